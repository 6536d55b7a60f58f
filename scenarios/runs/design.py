"""One ship, loading and damage of a study, and the digest by which its runs are known again."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import version
from typing import Any

from hydro.statics.hydrostatics import NoEquilibriumError
from hydro.support.cache import digest, source_digest
from hydro.support.lazy import cached_property
from hydro.support.progress import Progress
from scenarios.load_ship import with_overrides
from scenarios.protocol.method import MSC141, Method
from scenarios.rules.damage import Damage
from scenarios.runs.condition import Condition, build_condition
from scenarios.ship.loading import Loading, loading_at, resolve_loading
from scenarios.ship.ship import Ship
from scenarios.ship_file.reader import beside
from simulator.case import Case, prepare_case
from simulator.setup import BEAM


@cache
def solver_digest() -> str:
    """Changes with any code or library that a run's outcome depends on."""
    libraries = (version(name) for name in ("capytaine", "manifold3d", "numba", "numpy", "scipy"))
    return digest(source_digest("hydro", "flooding", "simulator", "scenarios"), *libraries)


@dataclass(frozen=True, eq=False)
class Design:
    ship: Ship
    loading: Loading
    damage: Damage | None
    heeling_moment: bool = True
    heading: float = BEAM
    method: Method = MSC141
    extra_heel: float = 0.0

    @cached_property
    def key(self) -> str:
        ship, damage, damping = self.ship, self.damage, self.ship.tables.roll_damping
        record = beside(ship.path, damping.decay) if damping and damping.decay else None
        return digest(
            solver_digest(),
            ship.tables.model_dump_json(),
            self.loading.table.model_dump_json(),
            repr(damage and (damage.name, damage.x, damage.side, damage.room_names)),
            repr((self.heeling_moment, self.heading, self.method, self.extra_heel)),
            record.read_bytes() if record and record.is_file() else b"",
            repr(ship.completed.doubtful_decks),  # which turn on a key being left out
            ship.corners,
            *(room.corners for room in ship.rooms),
        )

    @cached_property
    def attempt(self) -> Condition | str:
        """The condition, though calm water may capsize it; or why the ship cannot float even upright."""
        try:
            condition = build_condition(
                self.ship,
                self.loading,
                self.damage,
                heeling_moment=self.heeling_moment,
                method=self.method,
                extra_heel=self.extra_heel,
            )
        except NoEquilibriumError as error:
            return str(error)
        return replace(condition, setup=replace(condition.setup, heading=self.heading))

    @property
    def condition(self) -> Condition | None:
        """None for a ship that calm water sinks or capsizes."""
        return self.attempt if isinstance(self.attempt, Condition) and self.attempt.has_equilibrium else None

    def prepared(self, progress: Progress) -> Case:
        assert self.condition is not None
        return prepare_case(self.condition.setup, progress)

    def at_kg(self, kg: float) -> "Design":
        return replace(self, loading=loading_at(self.ship, self.loading, kg))

    def changed(self, overrides: Mapping[str, Any]) -> "Design":
        """With other keys of the ship file, but the same draught, trim, KG and flooded rooms."""
        ship, now = with_overrides(self.ship, overrides), self.loading
        loading = loading_at(ship, resolve_loading(ship, now.name), now.kg, now.draught, now.trim)
        if self.damage is None:
            return replace(self, ship=ship, loading=loading)
        rooms = tuple(room for room in ship.completed.rooms if room.name in self.damage.room_names)
        return replace(self, ship=ship, loading=loading, damage=replace(self.damage, rooms=rooms))
