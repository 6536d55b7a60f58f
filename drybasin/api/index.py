"""The subdivision index."""

from drybasin.api.progress import progress_bars
from drybasin.files.claim import PathName, claim_folder
from drybasin.files.inputs import ship_inputs
from drybasin.outputs.index import INDEX_FILES, save_index
from drybasin.outputs.studies import store_in
from scenarios.protocol.seaway import GREATEST_HS
from scenarios.runs.runner import Runner
from scenarios.runs.workers import workers_for
from scenarios.ship.loading import resolve_loading
from scenarios.ship.ship import Ship
from scenarios.subdivision.index import subdivision_index
from scenarios.subdivision.result import IndexResult
from scenarios.subdivision.simulated import Simulations
from scenarios.subdivision.standards import Rules

__all__ = ["IndexResult", "index"]


def index(
    ship: Ship,
    *,
    loading: str | None = None,
    rules: Rules = "solas2020",
    hs: float = GREATEST_HS,
    simulate: int = 0,
    model_test: bool = False,
    most_runs: int = 96,
    seed: int = 0,
    jobs: int | None = None,
    out: PathName | None = None,
    overwrite: bool = False,
    progress: bool = False,
) -> IndexResult:
    """The attained subdivision index against the required one, and the same ship under Stockholm.

    `loading` is judged by Stockholm, and lends its KG to a draught that has no loading of its own. `hs` (m) is the
    route's limit: for the normalised s, for Stockholm and for the `model_test`, which is run only on request.
    `simulate` is the number of cases, the weightiest in 1 − A, whose critical Hs is to be simulated, with `most_runs`
    for each. `out` names a folder for the tables and the plot, whose finished runs are reused.
    """
    simulations = Simulations(simulate, most_runs, seed)
    with (
        claim_folder(out, INDEX_FILES, overwrite, ship_inputs(ship)) as folder,
        workers_for(jobs, None) as workers,
        progress_bars(progress) as bars,
    ):
        result = subdivision_index(
            ship,
            resolve_loading(ship, loading),
            rules=rules,
            hs=hs,
            simulations=simulations,
            model_test=model_test,
            jobs=jobs,
            runner=Runner(workers, store_in(folder if simulate or model_test else None), bars),
        )
        return result if folder is None else save_index(result, folder)
