"""One run, intact or damaged, in calm water or in regular or irregular waves."""

from dataclasses import replace

from hydro.errors import InputError
from hydro.hydrostatics import NoEquilibriumError
from hydro.progress import Progress
from hydro.support.threads import one_blas_thread
from hydro.water import Water
from scenarios.condition import Start, build_condition
from scenarios.loading import resolve_loading
from scenarios.protocol.criteria import ROLL_LIMIT
from scenarios.protocol.experiment import RunResult, check_duration, ready_case, run_experiment
from scenarios.protocol.seaway import Seaway, calm_seaway, irregular_seaway, regular_seaway
from scenarios.rules.damage_names import resolve_damage
from scenarios.rules.hsc import extent_notices
from scenarios.run_size import check_run_size
from scenarios.ship import Ship


def choose_seaway(hs: float | None, regular: tuple[float, float] | None, seed: int, water: Water) -> Seaway:
    if hs is not None and regular is not None:
        raise InputError("Give either hs or regular, not both.")
    if regular is not None:
        return regular_seaway(*regular, water)
    return irregular_seaway(hs, seed, water) if hs else calm_seaway()


def single_run(
    ship: Ship,
    seaway: Seaway,
    *,
    loading: str | None,
    damage: str | None,
    duration: float,
    initial_heel: float | None,
    start: Start,
    heeling_moment: bool,
    forces: bool,
    progress: Progress,
) -> RunResult:
    check_duration(duration)
    if initial_heel is not None and not abs(initial_heel) < ROLL_LIMIT:
        raise InputError(f"initial heel is {initial_heel:g}; give less than {ROLL_LIMIT:g}°, which is a capsize.")
    if start not in ("flooded", "intact"):
        raise InputError(f"start is {start!r}; give 'flooded' or 'intact'.")
    state, case = resolve_loading(ship, loading), None if damage is None else resolve_damage(ship, damage)
    try:
        condition = build_condition(
            ship, state, case, heeling_moment=heeling_moment, start=start, initial_heel=initial_heel
        )
    except NoEquilibriumError as error:
        raise ship.fault(
            f"damage.{damage}", f"the ship {error} in calm water, so there is nothing to run. Flood fewer rooms."
        ) from None
    check_run_size(condition, duration, filmed=1, forces=forces)
    prepared = ready_case(condition, progress)
    with one_blas_thread():
        result = run_experiment(condition, prepared, seaway, duration, lambda done: progress("Running", done), forces)
    sized = extent_notices(ship) if case else []
    return replace(result, notices=(*ship.notices, *sized, *condition.notices, *prepared.notices))
