"""The jobs. Each first runs both sides untimed, which loads their code, and compares the answers."""

from __future__ import annotations

import json
import math
import sys
import sysconfig
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import models
import numpy as np
import peers
import releases
from models import Data
from timing import DisagreementError, Row, agree, duration, figure, medians, one_core, race, usable_cores

import warpbeam as wb


def factors(data: Data, modes: int = 1) -> list[float]:
    return [mode.factor for mode in wb.buckle(wb.Model.from_dict(data), modes).modes]


def beam(quick: bool) -> Iterator[Row]:
    data = models.beam()
    ours, theirs = partial(factors, data), partial(peers.opensees_beam, data)
    our_error = agree("our factor and the exact one", ours(), [models.BEAM_FACTOR], 1e-4)
    their_error = agree("OpenSees' factor and the exact one", theirs(), models.BEAM_FACTOR, 5e-3)
    times = medians(3 if quick else 20, ours, theirs, batch=5)
    answers = f"ours {our_error} from the exact value, its {their_error}"
    yield race("Beam on forks, to 0.01 %", "OpenSees, 20 elements", times, answers)


def building(quick: bool) -> Iterator[Row]:
    releases.compile_this_tree()
    with tempfile.TemporaryDirectory() as name:
        folder, path = Path(name), Path(name, "building.toml")
        releases.unpack_first_release(folder)
        wb.Model.from_dict(models.building()).write(path)
        command = "buckle", path, "--no-screen"
        ours, theirs = (
            partial(releases.this_tree, *command),
            partial(releases.first_release, folder, *command),
        )
        found = (json.loads(run("--json")) for run in (ours, theirs))
        both = ([*one["combinations"].values(), one["reversed_factor"]] for one in found)
        difference = agree("our factors and those of the first release", *both, 1e-4)
        outputs = {
            flag: (folder / f"ours{suffix}", folder / f"theirs{suffix}")
            for flag, suffix in (("--png", ".png"), ("--report", ".html"))
        }
        writing = [
            partial(run, flag, own)
            for flag in outputs
            for run, own in zip((ours, theirs), outputs[flag], strict=True)
        ]
        plain, *longer = np.reshape(medians(1 if quick else 3, ours, theirs, *writing), (-1, 2))
        sizes = [
            " against ".join(f"{own.stat().st_size / 1e6:.2g} MB" for own in pair)
            for pair in outputs.values()
        ]
    job = "Building of 204 members, 2 combinations, `buckle --no-screen`, whole process"
    yield race(job, "warpbeam 1.0.0", plain.tolist(), f"{difference} apart")
    for flag, times, size in zip(outputs, longer, sizes, strict=True):
        yield race(f"What `{flag}` adds to that", "warpbeam 1.0.0", (times - plain).tolist(), size)


def growth(quick: bool) -> Iterator[Row]:
    runs = [_measured(models.building(), 1) for _ in range(1 if quick else 3)]
    small = sorted(runs, key=lambda run: run["seconds"])[len(runs) // 2]
    large = _measured(models.large_building(), 1)
    longer, larger = (figure(large[key] / small[key]) for key in ("seconds", "bytes"))
    result = f"{longer} times as long, {larger} times the memory"
    beside = f"204 members: {_cost(small)}"
    yield Row("Building of 2,037 members", _cost(large), beside, result, _confirmation(large))


def frame(quick: bool) -> Iterator[Row]:
    data = models.frame()
    ours, theirs = partial(factors, data, 3), partial(peers.pyfe3d_frame, data, 3)
    # BeamC has shear strain and no warping stiffness, and both lower its factors.
    difference = agree("our factors and pyfe3d's", ours(), theirs(), 0.02)
    times = medians(2 if quick else 7, ours, theirs)
    answers = f"{difference} apart: it has shear strain and no warping"
    yield race("Frame of 11,424 DOFs, 3 modes", "pyfe3d, 9,792 DOFs", times, answers)


def signature(quick: bool) -> Iterator[Row]:
    data = models.signature()
    theirs = partial(peers.cufsm_signature, data)

    def ours() -> peers.Array:
        return wb.local(wb.Model.from_dict(data)).curve[:, 1]

    answers = f"{agree('our curve and that of cufsm-rs', ours(), theirs(), 1e-3)} apart"
    job, repeats = "Signature curve, 40 strips, 100 half-wavelengths", 3 if quick else 21
    # cufsm-rs starts a thread on every core that it may use, and has no setting for it.
    with one_core() as cores:
        times = medians(repeats, ours, theirs)
    yield race(job, f"cufsm-rs on {cores} core{'s' * (cores > 1)}", times, answers)
    if usable_cores() > cores:
        times = medians(repeats, ours, theirs)
        yield race("The same, ours still on one core", f"cufsm-rs on {usable_cores()} cores", times, answers)


def constants(quick: bool) -> Iterator[Row]:
    data = models.lipped_channel()
    theirs = partial(peers.sectionproperties_constants, data)

    def ours() -> list[float]:
        s = wb.section(wb.Model.from_dict(data))
        return [s.A, s.Iy, s.Iz, s.It, s.Iw, s.ys, s.beta_z]

    # The coarsest mesh overrates It by 1 %: elements of 1 mm² bring it from 1031 to 1022, and ours is 1019.
    difference = agree("our constants and those of sectionproperties", ours(), theirs(), 0.02)
    times = medians(1 if quick else 7, ours, theirs, batch=7)
    answers = f"{difference} apart: it meshes the solid outline"
    yield race("Constants of a lipped channel", "sectionproperties, coarsest mesh", times, answers)


def memory(quick: bool) -> Iterator[Row]:
    for warping in ("continuous", "free"):
        found = _measured(models.large_frame(warping), 3)
        job = f"Frame of {found['dofs']:,} DOFs, 3 modes, {warping} warping"
        yield Row(job, _cost(found), "", "", _confirmation(found))


def spans(quick: bool) -> Iterator[Row]:
    euler = math.pi**2 * models.STEEL["E"] * models.CONSTANTS["Iz"] / models.SPAN**2
    for compressed, load in (False, "under a uniform load"), (True, "in compression"):
        long, short = (partial(factors, models.spans(count, compressed)) for count in (500, 50))
        if compressed:
            error = agree("the factors and Euler's", long() + short(), [euler, euler], 2e-4)
            answers = f"{error} from Euler's load"
        else:  # The end spans buckle first, however many lie between them.
            answers = f"{agree('the factors of 500 and 50 spans', long(), short(), 2e-4)} apart"
        times = medians(1 if quick else 7, long, short)
        yield _slower(f"Beam of 500 spans, {load}", "50 spans", times, answers)


def startup(quick: bool) -> Iterator[Row]:
    releases.compile_this_tree()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "beam.toml")
        wb.Model.from_dict(models.beam(models.SHAPE)).write(path)
        ours = partial(releases.output, Path(sysconfig.get_path("scripts"), "warpbeam"), "buckle", path)
        theirs = partial(releases.output, sys.executable, "-c", "import scipy.sparse.linalg")
        factor = json.loads(ours("--json"))["modes"][0]["factor"]
        error = agree("the command's factor and the exact one", factor, models.BEAM_FACTOR, 2e-4)
        ours()
        theirs()
        times = medians(3 if quick else 11, ours, theirs)
    job = "`warpbeam buckle` on that beam by its shape, whole process"
    yield _slower(job, "importing `scipy.sparse.linalg`", times, f"{error} from the exact value")


def sweep(quick: bool) -> Iterator[Row]:
    if usable_cores() < 2:
        raise RuntimeError("the sweep is timed on two cores, and this process has one")
    side, found = 20 if quick else 50, {}

    def run(side: int, workers: int) -> None:
        data, vary = models.study(side)
        found[workers] = wb.sweep(wb.Model.from_dict(data), vary=vary, workers=workers)["factor"]

    def compare() -> str:
        agree("the first row and the exact factor", found[2][0], models.BEAM_FACTOR, 2e-4)
        return agree("the rows from two workers and from one", found[2], found[1], 1e-9)

    run(5, 2)
    run(5, 1)
    compare()
    times = medians(1 if quick else 2, partial(run, side, 2), partial(run, side, 1))
    job = f"Sweep of {side**2:,} rows on two cores, with the workers' start"
    yield race(job, "one core", times, f"{compare()} apart")


def _measured(data: Data, modes: int) -> Any:
    """What `peak_memory.py` finds for a model."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.json")
        path.write_text(json.dumps(data))
        script = Path(__file__).with_name("peak_memory.py")
        found = json.loads(releases.output(sys.executable, script, path, str(modes)))
    if len(found["factors"]) != modes:
        raise DisagreementError(f"expected {modes} factors, and got {found}")
    return found


def _cost(found: Any) -> str:
    return f"{duration(found['seconds'])}, {figure(found['bytes'] / 1e6)} MB"


def _confirmation(found: Any) -> str:
    return "; ".join(found["warnings"]) or "confirmed by the pivot count"


def _slower(job: str, base: str, times: list[float], answers: str) -> Row:
    ours, theirs = times
    result = f"{figure(ours / theirs)} times as long"
    return Row(job, duration(ours), f"{base}: {duration(theirs)}", result, answers)


JOBS: dict[str, Callable[[bool], Iterator[Row]]] = {
    job.__name__: job
    for job in (beam, building, growth, frame, signature, constants, memory, spans, startup, sweep)
}
