"""What a model test is run on: the loading beside its limiting KG, and the damage cases (3.1.1).

Both take seconds to find, so they are kept on disk under a digest of the ship, the loading and the code.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from flooding.side import Side
from hydro.support.cache import cached_arrays, digest
from hydro.support.errors import InputError
from hydro.support.parallel import in_parallel
from hydro.support.progress import Progress
from scenarios.protocol.departures import KG_TOLERANCE, damage_departures, loading_departures
from scenarios.protocol.method import MSC141, Method
from scenarios.protocol.selection import Choice, worst_cases
from scenarios.rules.damage import Damage
from scenarios.rules.damage_cases import DamageCase
from scenarios.rules.damage_names import names_of, resolve_damage, with_undescribed_space
from scenarios.rules.limiting_kg import first_failure, limiting_kg, required_cases
from scenarios.rules.registry import title_of
from scenarios.rules.residual_stability import Assessment, LoadedShip
from scenarios.runs.design import Design
from scenarios.ship.loading import Loading, loading_at
from scenarios.ship.ship import Ship

ASKED_FOR = "It was asked for by name."


@dataclass(frozen=True, eq=False)
class Programme:
    loading: Loading
    limiting_kg: float | None  # of the ship's rules, at the loading's draught and trim
    choices: tuple[Choice, ...]
    meets_rules: bool | None  # in this loading; None if that cannot be calculated
    rules_finding: str
    damage_departures: tuple[str, ...]
    loading_departures: tuple[str, ...]
    notices: tuple[str, ...]


def plan_programme(
    ship: Ship, loading: Loading, damage: str | None, at_limit: bool, progress: Progress, method: Method = MSC141
) -> Programme:
    """With no `damage`, the worst cases of the loading that is tested."""
    ship = ship.completed
    named = None if damage is None else _named_choices(ship, loading, damage)
    limit, unknown = _limit(ship, loading, at_limit, progress)
    if at_limit and limit is not None:
        loading = loading_at(ship, loading, limit)
    meets_rules, finding = _compliance(ship, loading, limit, progress)
    choices = named or chosen_cases(ship, loading, progress, method)
    return Programme(
        loading=loading,
        limiting_kg=limit,
        choices=tuple(choices),
        meets_rules=meets_rules,
        rules_finding=finding,
        damage_departures=tuple(_damage_departures(ship, loading, named, progress, method) if named else ()),
        loading_departures=tuple(loading_departures(ship, loading, limit)),
        notices=tuple([unknown] if limit is None else _kg_notices(loading.kg, limit, title_of(ship))),
    )


def at_limiting_kg(ship: Ship, loading: Loading, progress: Progress) -> Loading:
    """The loading that a test at the limit takes."""
    limit, _ = _limit(ship.completed, loading, is_needed=True, progress=progress)
    assert limit is not None
    return loading_at(ship, loading, limit)


def _named_choices(ship: Ship, loading: Loading, name: str) -> list[Choice]:
    """The damage; and again with the space in no room flooded, if its opening reaches any."""

    def resolve() -> list[dict[str, Any]]:
        damage = resolve_damage(ship, name)
        return [_plain(one) for one in (damage, *with_undescribed_space(ship, damage))]

    damage, *fuller = (_restored(ship, plain) for plain in kept_on_disk(ship, loading, f"damage {name}", resolve))
    reason = f"The opening of damage {damage.name} also reaches space that lies in no room, which floods here."
    return [Choice(damage, ASKED_FOR), *(Choice(one, reason) for one in fuller)]


def _limit(ship: Ship, loading: Loading, is_needed: bool, progress: Progress) -> tuple[float | None, str]:
    """The limiting KG, and why there is none if that is so."""
    task, rules = "Finding the limiting KG", title_of(ship)
    progress(task, 0.0)
    try:
        limit, governing = kept_on_disk(ship, loading, "limit", lambda: limiting_kg(ship, loading))
        unknown = f"No KG meets {rules} at this draught and trim: damage {governing} fails. See `drybasin check`."
    except InputError as error:
        if is_needed:
            raise
        limit, unknown = None, f"The limiting KG of {rules} is not known. {error}"
    progress(task, 1.0)
    if is_needed and limit is None:
        raise InputError(f"{ship.path}: there is no limiting KG to test at. {unknown}")
    return limit, unknown


def _compliance(ship: Ship, loading: Loading, limit: float | None, progress: Progress) -> tuple[bool | None, str]:
    """The loading itself is judged, since a KG under the limit is no proof: a heel or a time may fail there."""
    task = f"Judging the loading by {title_of(ship)}"
    progress(task, 0.0)
    try:
        failure = kept_on_disk(ship, loading, "compliance", lambda: first_failure(ship, loading))
    except InputError as error:
        return None, str(error).removeprefix(f"{ship.path}: ")
    finally:
        progress(task, 1.0)
    highest = "No KG meets it at this draught and trim" if limit is None else f"The limiting KG is {limit:.3f} m"
    if failure is None:
        return True, "All its damage cases pass." if limit is None else f"{highest}."
    return False, "Damage {}: {}. {}.".format(*failure, highest)


def _damage_departures(
    ship: Ship, loading: Loading, named: list[Choice], progress: Progress, method: Method
) -> list[str]:
    def other_names() -> list[str]:
        return [name for choice in named for name in names_of(ship, choice.damage)]

    try:
        asked = chosen_cases(ship, loading, progress, method)
    except InputError:
        return [f"Damage {named[0].damage.name} was given by name, and the resolution's own choice cannot be found."]
    tested = kept_on_disk(ship, loading, f"names of {named[0].damage.name}", other_names)
    return damage_departures(tested, named[0].damage, asked)


def chosen_cases(ship: Ship, loading: Loading, progress: Progress, method: Method = MSC141) -> list[Choice]:
    ship = ship.completed

    def choose() -> list[tuple[dict[str, Any], str, tuple[str, ...]]]:
        loaded = LoadedShip(ship, loading)
        assessments = [Assessment(loaded, case) for case in required_cases(ship)]
        in_parallel(_prepare, assessments, "Choosing the damage cases", progress)
        return [(_plain(one.damage), one.reason, one.equals) for one in worst_cases(ship, assessments, method)]

    kept = kept_on_disk(ship, loading, method.name, choose)
    choices = [Choice(_restored(ship, plain), reason, tuple(equals)) for plain, reason, equals in kept]
    if not choices:
        raise ship.fault("room", "no damage within ±35 % LBP of midships reaches one. Add the rooms, or name a damage.")
    return choices


def _prepare(assessment: Assessment) -> None:
    """Work out what the choice will ask for, which the assessment keeps."""
    for ending in assessment.endings:
        _ = ending.curve if ending.case.opens_deck else ending.loss


def kept_on_disk(ship: Ship, loading: Loading, what: str, compute: Callable[[], Any]) -> Any:
    """A result that JSON can hold."""
    key = digest(Design(ship, loading, None).key, what)
    return json.loads(str(cached_arrays("statics", key, lambda: {"json": np.array(json.dumps(compute()))})["json"]))


def _plain(damage: Damage) -> dict[str, Any]:
    return {**vars(damage), "rooms": damage.room_names}


def _restored(ship: Ship, plain: dict[str, Any]) -> Damage:
    fields = {**plain, "side": Side(plain["side"]), "rooms": tuple(r for r in ship.rooms if r.name in plain["rooms"])}
    return DamageCase(**{**fields, "span": tuple(plain["span"])}) if "span" in plain else Damage(**fields)


def _kg_notices(kg: float, limit: float, rules: str) -> list[str]:
    if kg > limit + KG_TOLERANCE:
        return [f"KG is {kg - limit:.2f} m above the {rules} limit. A model test does not replace {rules}."]
    if kg < limit - KG_TOLERANCE:
        return [
            f"KG is {limit - kg:.2f} m below the {rules} limit, at which MSC.141(76) 3.1.1 tests (--at-limit). "
            "To use this margin, the limiting curve must be adjusted (drybasin limits --tested-gm)."
        ]
    return []
