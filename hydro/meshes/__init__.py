"""Hull meshes: reading them, mending them, and simplifying them. Nothing here is compiled."""
