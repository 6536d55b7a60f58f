"""Port and starboard, and the signs that go with them."""

from enum import StrEnum


class Side(StrEnum):
    """A side of the ship. y points to port, and a positive roll puts starboard down."""

    PORT = "port"
    STARBOARD = "starboard"

    @property
    def y_sign(self) -> float:
        """The sign of y on this side."""
        return 1.0 if self is Side.PORT else -1.0

    @property
    def roll_sign(self) -> float:
        """The sign of a roll toward this side."""
        return -self.y_sign
