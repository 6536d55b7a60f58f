"""The laws for the breach, of which `model.wave_at_opening` chooses one. `law.py` says what each file must offer."""

from importlib import import_module
from types import ModuleType
from typing import Any, NamedTuple

from flooding.options import LawTraits
from hydro.sea.waves import WaveTrain

# Each is a file of this folder.
BREACH_LAWS = (
    "notch",
    "incident",
    "disturbed",
)


class PreparedLaw(NamedTuple):
    """A case's law, with what its `prepare` gave."""

    name: str
    data: Any


class BreachLaws(NamedTuple):
    """A run's law. It travels with all the others, idle, so that one compiled time loop serves them all."""

    laws: tuple[Any, ...]  # in the order of BREACH_LAWS
    chosen: int


def law_named(name: str) -> ModuleType:
    """The file that holds a law."""
    return import_module(f".{name}", __package__)


def traits_of(name: str) -> LawTraits:
    """What a law's file says of the links that it wants."""
    law = law_named(name)
    return LawTraits(getattr(law, "SEES_SLOSHING", False), getattr(law, "SPREADS_JETS", False))


def start_law(prepared: PreparedLaw, train: WaveTrain, drift: float = 0.0) -> BreachLaws:
    """The law as it is at the start of a run in these waves, along which the ship will drift at `drift` m/s."""
    chosen = BREACH_LAWS.index(prepared.name)
    laws = [law_named(name).IDLE for name in BREACH_LAWS]
    laws[chosen] = law_named(prepared.name).start(prepared.data, train, drift)
    return BreachLaws(laws=tuple(laws), chosen=chosen)
