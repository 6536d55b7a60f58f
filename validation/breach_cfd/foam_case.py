"""A case as a folder in which OpenFOAM's interFoam can be run. The flow is laminar, and the walls have no friction."""

import math
from pathlib import Path

import numpy as np

from validation.breach_cfd.cases import BREADTH, GRAVITY, WATER_DEPTH, Case
from validation.breach_cfd.foam_mesh import foam_list, write_foam_file, write_mesh
from validation.breach_cfd.grid import Grid, Space

_LONGEST_STEP = 0.04  # s, on the usual grid
_STALLED_STEP = 2e-4  # s: a computation whose step falls so far does not recover, and is stopped


def write_case(folder: Path, case: Case) -> None:
    grid = Grid(case)
    write_mesh(folder, grid)
    _write_fields(folder, grid)
    dictionaries = {
        "system/controlDict": _control(grid),
        "system/fvSchemes": _schemes(case),
        "system/fvSolution": _solvers(),
        "constant/transportProperties": "phases (water air); sigma 0;"
        "water { transportModel Newtonian; nu 1e-6; rho 1025; } air { transportModel Newtonian; nu 1.5e-5; rho 1.2; }",
        "constant/turbulenceProperties": "simulationType laminar;",
        "constant/waveProperties": f"inlet {{ alpha alpha.water; nPaddle 1; {_wave_maker(case)} }}"
        "outlet { alpha alpha.water; nPaddle 1; waveModel shallowWaterAbsorption; }",
    }
    for name, body in dictionaries.items():
        write_foam_file(folder / name, "dictionary", body)
    gravity = f"dimensions [0 1 -2 0 0 0 0]; value (0 0 {-GRAVITY});"
    write_foam_file(folder / "constant/g", "uniformDimensionedVectorField", gravity)
    if case.moves:
        _write_motion(folder, grid)


def _control(grid: Grid) -> str:
    operations = dict.fromkeys(grid.volume_zones(), "volIntegrate") | dict.fromkeys(grid.probe_zones(), "volAverage")
    functions = "\n".join(
        f"{zone} {{ type volFieldValue; libs (fieldFunctionObjects); regionType cellZone; name {zone}; "
        f"operation {operation}; fields (alpha.water); writeFields false; writeControl timeStep; writeInterval 2; "
        "log false; }"
        for zone, operation in operations.items()
    )
    functions += (
        "\nstall { type runTimeControl; libs (utilityFunctionObjects); "
        f"conditions {{ step {{ type minTimeStep; minValue {_STALLED_STEP}; }} }} }}"
    )
    return (
        f"application interFoam; startFrom startTime; startTime 0; stopAt endTime; endTime {grid.case.end_time};"
        "deltaT 0.01; writeControl runTime; writeInterval 1000; writePrecision 9; adjustTimeStep on;"
        f"maxCo 0.9; maxAlphaCo 0.7; maxDeltaT {_LONGEST_STEP / grid.case.refinement}; functions {{\n{functions}\n}}"
    )


def _schemes(case: Case) -> str:
    normal_gradient = "corrected" if case.heel or case.moves else "orthogonal"
    return (
        "ddtSchemes { default Euler; } gradSchemes { default Gauss linear; }"
        "divSchemes { default Gauss linear; div(rhoPhi,U) Gauss limitedLinearV 1; div(phi,alpha) Gauss vanLeer; }"
        f"laplacianSchemes {{ default Gauss linear {normal_gradient}; }} interpolationSchemes {{ default linear; }}"
        f"snGradSchemes {{ default {normal_gradient}; }}"
    )


def _solvers() -> str:
    # The coarse grids are made once, even where the cells move.
    multigrid = "preconditioner GAMG; updateInterval 1000000; smoother DIC; nVcycles 1; tolerance 1e-5; relTol 0;"
    pressure = f"solver PCG; preconditioner {{ {multigrid} }} tolerance 1e-7;"
    return (
        'solvers { "alpha.water.*" { nAlphaCorr 1; nAlphaSubCycles 2; cAlpha 1; }'
        f'"(pcorr.*|p_rgh)" {{ {pressure} relTol 0.02; }} p_rghFinal {{ {pressure} relTol 0; }}'
        "} PIMPLE { momentumPredictor no; nCorrectors 2; nNonOrthogonalCorrectors 0; correctPhi no; }"
    )


def _wave_maker(case: Case) -> str:
    if not case.height:
        return "waveModel shallowWaterAbsorption;"
    shared = f"rampTime {case.period}; activeAbsorption yes;"
    if case.second_period:
        return (
            f"waveModel irregularMultiDirectional; {shared} wavePeriods (({case.period} {case.second_period}));"
            f"waveHeights (({case.height} {case.height})); wavePhases ((0 0)); waveDirs ((0 0));"
        )
    return f"waveModel StokesII; {shared} waveHeight {case.height}; wavePeriod {case.period}; waveAngle 0; wavePhase 0;"


def _write_field(path: Path, kind: str, dimensions: str, inside: str, zero: str, patches: dict[str, str]) -> None:
    entries = " ".join(f'"{names}" {{ type {rule}; value uniform {zero}; }}' for names, rule in patches.items())
    body = f"dimensions [{dimensions} 0 0 0 0]; internalField {inside}; boundaryField {{ {entries} }}"
    write_foam_file(path, kind, body)


def _write_fields(folder: Path, grid: Grid) -> None:
    # OpenFOAM has no moving wall that slips, but on cells of this size laminar friction is negligible.
    ship = "movingWallVelocity" if grid.case.moves else "slip"
    velocity = {".*": "slip", "(inlet|outlet)": "waveVelocity", "sky": "pressureInletOutletVelocity", "ship": ship}
    _write_field(folder / "0/U", "volVectorField", "0 1 -1", "uniform (0 0 0)", "(0 0 0)", velocity)

    pressure = {".*": "fixedFluxPressure", "sky": "totalPressure; p0 uniform 0"}
    _write_field(folder / "0/p_rgh", "volScalarField", "1 -1 -2", "uniform 0", "0", pressure)

    shares = grid.water_at_start()[grid.spaces != Space.SOLID]
    inside = f"nonuniform List<scalar> {foam_list(shares.round(6))}"
    water = {".*": "zeroGradient", "sky": "inletOutlet; inletValue uniform 0"}
    if grid.case.height:
        water["inlet"] = "waveAlpha"
    _write_field(folder / "0/alpha.water", "volScalarField", "0 0 0", inside, "0", water)


def _write_motion(folder: Path, grid: Grid) -> None:
    """Each shell of cells follows a table of its share of the ship's motion. An inner one moves the shared corners."""
    case = grid.case
    centre = f"({BREADTH / 2 / math.cos(math.radians(case.heel))} 0 {WATER_DEPTH})"
    times = np.arange(0.0, case.end_time + 1.0, 0.05)
    motions = np.array([case.motion_at(time) for time in times])
    entries = []
    for name, (share, _) in grid.moving_shells().items():
        # A turn about +y lifts the weather side.
        rows = (
            f"({time:.2f} ((0 0 {heave:.7f}) (0 {-roll:.7f} 0)))"
            for time, (heave, roll) in zip(times, share * motions, strict=True)
        )
        (folder / f"constant/{name}.dat").write_text(foam_list(rows))
        entries.append(
            f"{name} {{ solidBodyMotionFunction tabulated6DoFMotion; "
            f'tabulated6DoFMotionCoeffs {{ CofG {centre}; timeDataFileName "<constant>/{name}.dat"; }} }}'
        )
    solver = (
        "dynamicFvMesh dynamicMotionSolverFvMesh; motionSolver multiSolidBodyMotionSolver;"
        f"multiSolidBodyMotionSolverCoeffs {{ {' '.join(entries)} }}"
    )
    write_foam_file(folder / "constant/dynamicMeshDict", "dictionary", solver)
