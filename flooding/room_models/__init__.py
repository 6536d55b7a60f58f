"""The models of the water in a room. `model.py` says what each file must offer."""

from importlib import import_module
from types import ModuleType

from flooding.options import FloodingOptions
from flooding.rooms import Room

# Each is a file of this folder. A room gets the last one that takes it.
ROOM_MODELS = (
    "flat",
    "sloshing",
)


def room_models() -> list[ModuleType]:
    """The files that hold the models, in the order of ROOM_MODELS."""
    return [import_module(f".{name}", __package__) for name in ROOM_MODELS]


def model_number(room: Room, options: FloodingOptions) -> int:
    """The place in ROOM_MODELS of the model that a room gets."""
    return max(number for number, model in enumerate(room_models()) if model.takes(room, options))
