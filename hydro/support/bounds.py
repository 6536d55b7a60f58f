"""Limits as messages print them: rounded toward the permitted side, so that the printed figure is accepted."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal


def upper_bound(limit: float, digits: int = 3) -> str:
    """The greatest number of so many significant digits that is no more than the limit."""
    return _rounded(limit, digits, ROUND_FLOOR)


def lower_bound(limit: float, digits: int = 3) -> str:
    """The least number of so many significant digits that is no less than the limit."""
    return _rounded(limit, digits, ROUND_CEILING)


def _rounded(limit: float, digits: int, rounding: str) -> str:
    as_printed = Decimal(repr(float(limit)))  # so that 0.1 is not taken for the binary fraction just above it
    rounded = Context(prec=digits, rounding=rounding).plus(as_printed)
    return f"{rounded.normalize():f}"
