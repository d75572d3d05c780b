"""Reading a signature curve: where its modes are, and of what kind."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from warpbeam.fem.strips.distortion import MAX_WALLS, distortional_length
from warpbeam.fem.strips.matrices import strip_model, tangents, widths
from warpbeam.fem.strips.mesh import extent
from warpbeam.fem.strips.result import Kind
from warpbeam.fem.strips.stresses import moments, stresses_under
from warpbeam.fem.strips.waves import LoadedStrips, Wave
from warpbeam.sections.section import Array, Section, Walls

FOLDS_MOVE = 0.12
"""The membrane share of the energy above which the fold lines move. A local dip has under 0.05 as a rule,
and a distortional one 0.2 to 0.45."""
RIGID = 0.15
"""The distortion below which the section moves as a whole."""
LEVEL = 1e-4
"""A slope of the curve that counts as none."""


@dataclass(frozen=True, eq=False)
class Anatomy:
    """What the form of a section says about its modes."""

    section: Section
    walls: Walls
    outstands: bool
    """The walls meet in one fold line (an angle, a tee, a cruciform): twisting about it is local buckling."""
    round: bool
    """A smooth ring has no fold lines, so nothing tells its distortion from its local buckling."""

    def kind(self, wave: Wave) -> Kind:
        folds_move = wave.membrane > FOLDS_MOVE
        if wave.distortion < RIGID:
            return "local" if self.outstands and not folds_move else "global"
        return "distortional" if folds_move and not (self.round or self.outstands) else "local"


def anatomy(section: Section, walls: Walls) -> Anatomy:
    _, mid_line, own = moments(section, walls)
    flat = np.linalg.eigvalsh(mid_line[1:3, 1:3])[0] < np.trace(own[1:3, 1:3])
    outstands = not section.closed and not flat and mid_line[3, 3] < own[3, 3]
    return Anatomy(section, walls, bool(outstands), section.shape == "tube" or _is_smooth_ring(walls))


def _is_smooth_ring(walls: Walls) -> bool:
    if np.any(np.bincount(walls.ends.ravel()) != 2):
        return False
    meeting = tangents(walls)[np.argsort(walls.ends.ravel()).reshape(-1, 2) // 2]
    cosines = abs(np.einsum("pi,pi->p", meeting[:, 0], meeting[:, 1]))
    b = widths(walls)
    return bool(0.95 < cosines.min() <= cosines.max() < 1 - 1e-9 and b.max() < 0.3 * extent(walls))


def ordered(waves: Iterable[Wave]) -> list[Wave]:
    return sorted({wave.length: wave for wave in waves}.values(), key=lambda wave: wave.length)


def ladder(shortest: float, longest: float, per_decade: int) -> Array:
    """The powers of 10^(1/per_decade) that span the range."""
    first, last = (per_decade * math.log10(length) for length in (shortest, longest))
    return 10 ** (np.arange(math.floor(first + 1e-9), math.ceil(last - 1e-9) + 1) / per_decade)


def scan(loaded: LoadedStrips, form: Anatomy, per_decade: int, reach: float) -> list[Wave]:
    """The curve from below its shortest mode to `reach` section sizes, and on until the section is rigid."""
    size, t = extent(form.walls), form.walls.t.min()
    waves = loaded.waves(size * ladder(0.1, reach, per_decade))
    if not waves:
        return []
    # No plate buckles under E·(k·t)²/12, which rules out the waves for which that is far above the curve.
    strain = -loaded.stresses.min() * min(
        wave.factor for wave in waves if wave.length <= max(size, waves[0].length)
    )
    shortest = max(math.pi * t / math.sqrt(12 * 10 * strain / loaded.model.material.E), t) / size
    if shortest < 0.1:
        waves += loaded.waves(size * ladder(shortest, 0.1, per_decade)[:-1])
    waves = ordered(waves)
    if waves[-1].distortion > RIGID and waves[-1].slope < 1:
        waves += loaded.waves(size * ladder(reach, 10 * reach, per_decade)[1:])
    return waves


def dips(loaded: LoadedStrips, waves: list[Wave], level: float = LEVEL) -> list[Wave]:
    """The minima, refined until the slope is under `level`.

    Where two branches cross, the lower one has a peak. So every minimum is smooth, and its slope finds it.
    """
    sloping = [wave for wave in waves if abs(wave.slope) > LEVEL / 10]
    brackets = [(left, right) for left, right in pairwise(sloping) if left.slope < 0 < right.slope]
    for _ in range(20):
        unsettled = [i for i, pair in enumerate(brackets) if min(abs(wave.slope) for wave in pair) > level]
        if not unsettled:
            break
        for i, wave in zip(unsettled, loaded.waves([_lowest(*brackets[i]) for i in unsettled]), strict=True):
            brackets[i] = (wave, brackets[i][1]) if wave.slope < 0 else (brackets[i][0], wave)
    return [min(pair, key=lambda wave: abs(wave.slope)) for pair in brackets]


def _lowest(left: Wave, right: Wave) -> float:
    """The length at the minimum of the cubic through two points of the curve, on logarithmic axes."""
    step = math.log(right.length / left.length)
    a = left.slope + right.slope - 3 * math.log(right.factor / left.factor) / step
    b = math.sqrt(a**2 - left.slope * right.slope)
    return right.length * math.exp(-step * (right.slope + b - a) / (right.slope - left.slope + 2 * b))


def shoulders(
    loaded: LoadedStrips, form: Anatomy, resultants: Array, waves: list[Wave], found: list[Wave]
) -> list[tuple[Wave, Kind]]:
    """The local and the distortional mode, for whichever of them has no dip among `found`."""
    kinds = {form.kind(wave) for wave in found}
    hidden: list[tuple[Wave, Kind]] = []
    if "local" not in kinds:
        hidden += [(wave, "local") for wave in _local_shoulder(loaded, form, waves)]
    if "distortional" not in kinds and not (form.outstands or form.round) and len(form.walls.t) <= MAX_WALLS:
        stresses = stresses_under(form.section, form.walls, resultants)
        length = distortional_length(strip_model(form.walls, loaded.model.material), stresses)
        # A cell distorts so stiffly that the curve at that length is often still a local mode.
        allowed = ("distortional",) if form.section.closed else ("distortional", "local")
        if length and waves[0].length <= length <= waves[-1].length:
            hidden += [(wave, "distortional") for wave in loaded.waves(length) if form.kind(wave) in allowed]
    return hidden


def _local_shoulder(loaded: LoadedStrips, form: Anatomy, waves: list[Wave]) -> list[Wave]:
    """Where the local modes fall least steeply, unless that is only where the curve begins or ends."""
    i = _flattest(form, waves)
    if i is None or i == 0 or (i == len(waves) - 1 and waves[i].slope < -0.05):
        return []
    around = np.geomspace(waves[i - 1].length, waves[min(i + 1, len(waves) - 1)].length, 8)[1:-1]
    near = ordered([waves[i], *loaded.waves(around)])
    return [near[_flattest(form, near) or 0]]


def _flattest(form: Anatomy, waves: list[Wave]) -> int | None:
    falling = [
        i
        for i, wave in enumerate(waves)
        if form.kind(wave) == "local" and wave.slope < LEVEL and (form.round or wave.membrane <= FOLDS_MOVE)
    ]
    return max(falling, key=lambda i: waves[i].slope, default=None)
