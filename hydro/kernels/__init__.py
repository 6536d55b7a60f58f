"""Compiled code: how it is compiled and cached, and the small types that it works with."""
