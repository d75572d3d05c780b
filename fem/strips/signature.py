"""The signature curve of a section: its lowest buckling factor at each half-wavelength."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from numbers import Real
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from warpbeam.fem.model import Material, Support, Units
from warpbeam.fem.strips.classification import SectionTraits, anatomy, ordered, read, scan
from warpbeam.fem.strips.curve_warnings import curve_warnings, mesh_warnings, theory_warnings
from warpbeam.fem.strips.lowest_mode import CurvePoint, LoadedStrips
from warpbeam.fem.strips.result import Kind, LocalResult, Minimum
from warpbeam.fem.strips.strip_matrices import strip_model
from warpbeam.fem.strips.strip_mesh import MAX_STRIPS, divide, extent
from warpbeam.fem.strips.strip_stresses import stresses_under, unit_stresses
from warpbeam.fem.strips.strip_supports import attach
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError, SolveError
from warpbeam.sections.common.wording import length_text, rounded
from warpbeam.sections.section import Section, Walls

MAX_LENGTHS = 10_000
LENGTH_RANGE = (1e-4, 1e5)
"""The half-wavelengths that are accepted, in section sizes."""
TOLERANCE = 1e-3
"""The strips are halved until the estimated error of the factors is below this."""
DENSITY = 12
"""The first mesh has this many strips in a wall as wide as the section."""
PER_DECADE = 24
"""Points of the curve in a tenfold range of half-wavelengths."""
DEFAULT_UNITS = Units()


def local(
    section: Section,
    material: Material,
    *,
    N: float = 0.0,
    My: float = 0.0,
    Mz: float = 0.0,
    B: float = 0.0,
    lengths: ArrayLike | None = None,
    strips: Literal["auto", "as_drawn"] = "auto",
    supports: Sequence[Support] = (),
    units: Units = DEFAULT_UNITS,
    title: str = "",
) -> LocalResult:
    """The factors on the resultants at which a long member of this section buckles in sine waves.

    N < 0 is compression. `lengths` are the half-wavelengths; by default they span every mode.
    `strips="as_drawn"` makes one strip of each wall, where "auto" divides them until the factors converge.
    `supports` run along the member, as sheeting does.
    """
    walls, springs = attach(section, material, usable_walls(section, material), supports)
    resultants = _checked_resultants(section, walls, N=N, My=My, Mz=Mz, B=B)
    given = None if lengths is None else _checked_lengths(lengths, extent(walls))
    if strips not in ("auto", "as_drawn"):
        raise InputError(
            f"local.strips is {strips!r}",
            'write "auto", or "as_drawn" for one strip a wall',
            key=("local", "strips"),
        )
    stresses = stresses_under(section, walls, resultants)
    N, My, Mz, B = resultants.tolist()
    empty = LocalResult(
        title,
        units,
        (),
        section,
        material,
        N,
        My,
        Mz,
        B,
        walls,
        stresses,
        np.empty((0, 2)),
        (),
        supports=tuple(supports),
    )
    if stresses.min() >= 0:
        message = "no part of the mid-line is in compression, so nothing buckles"
        warning = Diagnostic("no-compression", "warning", message, "a compressive N is negative", ("local",))
        return replace(empty, diagnostics=(warning,))

    traits = replace(anatomy(section, walls), springs=springs)
    loaded, waves, error = converged(traits, material, resultants, given, strips)
    reading = read(loaded, traits, resultants, waves)
    if given is None:
        shown = ordered([*waves, *(wave for wave, _ in reading.dips + reading.shoulders)])
    else:
        wanted = set(given.tolist())
        shown = [wave for wave in waves if wave.length in wanted]
    result = replace(
        empty,
        strips=loaded.model.strips,
        stresses=loaded.stresses,
        curve=np.array([(wave.length, wave.factor) for wave in shown]).reshape(-1, 2),
        minima=tuple(_minimum(loaded, *dip) for dip in reading.dips),
        shoulders=tuple(replace(_minimum(loaded, *pair), shoulder=True) for pair in reading.shoulders),
    )
    diagnostics = (
        *curve_warnings(result, given, reading.masked),
        *mesh_warnings(result, error),
        *theory_warnings(result, traits),
    )
    return replace(result, diagnostics=diagnostics)


def usable_walls(section: Section, material: Material) -> Walls:
    """The section's walls, if finite strips can be made of them in this material."""
    name = f"section {section.name!r}" if section.name else "the section"
    if section.walls is None:
        raise InputError(
            f"{name} has no thin walls, and local buckling is the buckling of walls",
            "give it by a thin-walled shape, by points and walls, or from the catalogue",
            code="no-walls",
            key=("sections", section.name) if section.name else (),
        )
    if len(section.walls.t) > MAX_STRIPS:
        raise InputError(
            f"{name} has {len(section.walls.t):,} walls, and the limit is {MAX_STRIPS:,} strips",
            "draw it with fewer points",
            code="too-many-strips",
            key=("sections", section.name) if section.name else (),
        )
    if not (0 < material.E < math.inf and 0 < material.G < math.inf and material.nu <= 0.5 + 1e-9):
        name = f"material {material.name!r}" if material.name else "the material"
        raise InputError(
            f"{name} has G = {rounded(material.G / material.E if material.E else 0.0)} E, and finite strips "
            "need an isotropic plate, with E > 0 and G at least E/3",
            "check them, or give nu instead of G",
            code="not-isotropic",
            key=("materials", material.name) if material.name else (),
        )
    return section.walls


def load(traits: SectionTraits, material: Material, resultants: Array, strips: Walls) -> LoadedStrips:
    """The matrices of `strips`, under the stresses that the (4,) resultants cause."""
    return LoadedStrips(
        strip_model(strips, material, traits.springs), stresses_under(traits.section, strips, resultants)
    )


def _checked_resultants(section: Section, walls: Walls, **resultants: float) -> Array:
    for key, value in resultants.items():
        if not isinstance(value, Real) or not (value == 0 or 1e-100 < abs(value) < 1e100):
            raise InputError(
                f"local.{key} is {value!r}", "give a finite number of ordinary size", key=("local", key)
            )
    if not any(resultants.values()):
        raise InputError(
            "local has no load",
            'give at least one of N, My, Mz and B, such as N = "-1 kN"',
            code="no-load",
            key=("local",),
        )
    if resultants["B"] and not unit_stresses(section, walls)[:, 3].any():
        raise InputError(
            "the mid-line of this section does not warp, so the bimoment local.B puts no stress on it",
            "leave B out",
            code="no-warping",
            key=("local", "B"),
        )
    return np.array(list(resultants.values()), dtype=float)


def _checked_lengths(lengths: ArrayLike, size: float) -> Array:
    try:
        values = np.asarray(lengths, dtype=float).ravel()
    except (TypeError, ValueError):
        raise InputError(
            "local.lengths is not a list of numbers", "give the half-wavelengths", key=("local", "lengths")
        ) from None
    if not 0 < values.size <= MAX_LENGTHS:
        raise InputError(
            f"local.lengths has {values.size:,} values",
            f"give from 1 to {MAX_LENGTHS:,}, or leave it out",
            key=("local", "lengths"),
        )
    shortest, longest = (size * limit for limit in LENGTH_RANGE)
    outside = np.flatnonzero(~((values >= shortest) & (values <= longest)))
    if outside.size:
        raise InputError(
            f"local.lengths[{outside[0]}] is {length_text(values[outside[0]])}, and half-wavelengths for "
            f"this section lie between {length_text(shortest)} and {length_text(longest)}",
            "check its unit",
            key=("local", "lengths"),
        )
    return np.unique(values)


def converged(
    traits: SectionTraits, material: Material, resultants: Array, given: Array | None, strips: str
) -> tuple[LoadedStrips, list[CurvePoint], float | None]:
    """The strips, their curve, and its estimated error, which is None if no finer mesh could be tried."""

    def curve(loaded: LoadedStrips) -> list[CurvePoint]:
        return scan(loaded, traits, PER_DECADE, 100) if given is None else loaded.waves(_without_gaps(given))

    if strips == "as_drawn":
        loaded = load(traits, material, resultants, traits.walls)
        waves = curve(loaded)
        return loaded, waves, _error_as_drawn(loaded, traits, resultants, waves)
    meshes = _finer_and_finer(traits, resultants)
    loaded, error = load(traits, material, resultants, next(meshes)), None
    waves = curve(loaded)
    for mesh in meshes:
        finer = load(traits, material, resultants, mesh)
        change = _largest_change(finer, _check_points(loaded, waves, given is not None))
        # The error falls at least as the square of the strip width, so halving it shows 3/4 of the error.
        if change * 4 / 3 < TOLERANCE:
            return loaded, waves, change * 4 / 3
        loaded, waves, error = finer, curve(finer), change / 3
    return loaded, waves, error


def _largest_change(finer: LoadedStrips, points: list[CurvePoint]) -> float:
    """The largest relative difference between the factors of `points` and those of a finer mesh."""
    factors = {wave.length: wave.factor for wave in finer.waves([wave.length for wave in points])}
    return max((abs(wave.factor / factors.get(wave.length, math.inf) - 1) for wave in points), default=0)


def _error_as_drawn(
    loaded: LoadedStrips, traits: SectionTraits, resultants: Array, waves: list[CurvePoint]
) -> float | None:
    """The error of one strip a wall, against the first automatic mesh. None if that cannot be solved."""
    mesh = divide(traits.walls, loaded.stresses, DENSITY)
    if len(mesh.t) > MAX_STRIPS:
        return None
    try:
        finer = load(traits, loaded.model.material, resultants, mesh)
        return _largest_change(finer, _check_points(loaded, waves, all_matter=False))
    except (InputError, SolveError):
        return None


def _finer_and_finer(traits: SectionTraits, resultants: Array) -> Iterator[Walls]:
    stresses = stresses_under(traits.section, traits.walls, resultants)
    meshes = (divide(traits.walls, stresses, DENSITY * 2**level) for level in range(5))
    first = next(meshes)
    if len(first.t) > MAX_STRIPS:
        yield traits.walls
        return
    yield first
    for mesh in meshes:
        if len(mesh.t) > MAX_STRIPS:
            return
        yield mesh


def _check_points(loaded: LoadedStrips, waves: list[CurvePoint], all_matter: bool) -> list[CurvePoint]:
    """The points at which two meshes are compared: those beside the minima, and a spread of the others."""
    beside = [left for left, right in pairwise(waves) if left.slope < 0 < right.slope]
    if not all_matter:
        # The steep start of the curve has no minimum, so its accuracy does not matter.
        waves = waves[next((i for i, wave in enumerate(waves) if -1 < wave.slope < 1), 0) :]
    realistic = loaded.model.material.E / 20 / abs(loaded.stresses).max()
    waves = [wave for wave in waves if wave.factor < realistic] or waves[-1:]
    return ordered([*beside, *waves[:: max(len(waves) // 12, 1)], *waves[-1:]])


def _without_gaps(lengths: Array) -> Array:
    """The lengths, and more wherever they stand so far apart that a dip could hide between them."""
    steps = np.ceil(np.diff(np.log10(lengths)) * PER_DECADE / 3).astype(int)
    fill = [np.geomspace(lengths[i], lengths[i + 1], steps[i] + 1)[1:-1] for i in np.flatnonzero(steps > 1)]
    return np.sort(np.concatenate([lengths, *fill]))


def _minimum(loaded: LoadedStrips, wave: CurvePoint, kind: Kind) -> Minimum:
    shape = loaded.model.nodal(wave.vector)
    movement = np.hypot(shape[:, 1], shape[:, 2])
    # With one strip to a wall, a local mode turns the nodes and hardly moves them.
    largest = max(
        movement.max(), abs(loaded.model.motion[:, :, 2] @ wave.vector[loaded.model.dofs, None]).max()
    )
    lead = shape[movement.argmax(), 1:3]
    shape *= math.copysign(1 / largest, lead[abs(lead).argmax()])
    return Minimum(wave.length, wave.factor, kind, -float(loaded.stresses.min()) * wave.factor, shape)
