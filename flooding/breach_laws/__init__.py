"""The laws for the breach, of which `model.wave_at_opening` chooses one. `law.py` says what each file must offer."""

from importlib import import_module
from types import ModuleType
from typing import Any, NamedTuple

from hydro.sea.waves import WaveTrain

# Each is a file of this folder.
BREACH_LAWS = (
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


def start_law(prepared: PreparedLaw, train: WaveTrain) -> BreachLaws:
    """The law as it is at the start of a run in these waves."""
    chosen = BREACH_LAWS.index(prepared.name)
    laws = [law_named(name).IDLE for name in BREACH_LAWS]
    laws[chosen] = law_named(prepared.name).start(prepared.data, train)
    return BreachLaws(laws=tuple(laws), chosen=chosen)
