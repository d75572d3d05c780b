"""The peak stresses of each member, and their places."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from warpbeam.fem.basis import resample
from warpbeam.fem.geometry import Frame
from warpbeam.fem.results import MemberStress, Peak
from warpbeam.fem.system import System
from warpbeam.sections.section import Array, Section
from warpbeam.sections.stress import section_stresses

MEASURES = ("normal", "shear", "von_mises")
# From the seven internal forces, Tsv and Tw, to the order of `section_stresses`.
ORDER = [0, 1, 2, 7, 8, 4, 5, 6]
COARSE = np.linspace(0, 1, 5)


class StressFinder:
    def __init__(self, system: System) -> None:
        self.system = system
        self._tapered: dict[tuple[str, float], Section] = {}

    def __call__(self, forces: Array) -> dict[str, MemberStress]:
        """From the nine forces (9, e, GAUSS), for the members whose walls are known."""
        forces = self._in_the_web(forces)[ORDER]
        result = {}
        for i, frame in enumerate(self.system.problem.frames):
            if frame.member.section.walls is not None:
                found = list(self._candidates(frame, self.system.mesh.own(i), forces))
                normal, shear, von_mises = map(_highest, zip(*found, strict=True))
                fy = frame.member.material.fy
                result[frame.name] = MemberStress(
                    normal, shear, von_mises, von_mises.value / fy if fy else None
                )
        return result

    def _in_the_web(self, forces: Array) -> Array:
        """Sloping flanges carry part of the shear force, or add to it."""
        p, forces = self.system.profile, forces.copy()
        for flange in p.flanges:
            forces[2] -= (forces[0] / p.A + forces[4] * flange.z / p.Iy) * flange.area * flange.slope
        return forces

    def _candidates(self, frame: Frame, own: slice, forces: Array) -> Iterator[list[Peak]]:
        mesh = self.system.mesh
        x = mesh.start[own, None] + mesh.length[own, None] * COARSE
        values = forces[:, own] @ resample(COARSE)
        if frame.taper:
            for at, column in zip(x.ravel().tolist(), values.reshape(8, -1).T, strict=True):
                if (frame.name, at) not in self._tapered:
                    self._tapered[frame.name, at] = frame.section_at(at)
                yield _peaks(self._tapered[frame.name, at], np.array([at]), column[:, None])
            return
        coarse = _peaks(frame.member.section, x.ravel(), values.reshape(8, -1))
        yield coarse
        # A crest may lie between the samples, so look again in the elements around each.
        near = np.flatnonzero(
            np.any([(x[:, 0] <= peak.x) & (peak.x <= x[:, -1] * (1 + 1e-12)) for peak in coarse], axis=0)
        )
        fine = np.linspace(0, 1, 41)
        x = x[near, :1] + mesh.length[own][near, None] * fine
        yield _peaks(
            frame.member.section, x.ravel(), (forces[:, own][:, near] @ resample(fine)).reshape(8, -1)
        )


def _highest(peaks: tuple[Peak, ...]) -> Peak:
    top = max(abs(peak.value) for peak in peaks)
    return next(peak for peak in peaks if abs(peak.value) >= top * (1 - 1e-9))


def _peaks(section: Section, x: Array, forces: Array) -> list[Peak]:
    stresses, peaks = section_stresses(section, forces.T), []
    for measure in MEASURES:
        values = getattr(stresses, measure)
        # Of equal peaks the first is taken, so that round-off does not pick the place.
        size = np.abs(values)
        row, point = np.unravel_index((size >= size.max() * (1 - 1e-9)).argmax(), size.shape)
        place = np.where(np.abs(stresses.points[point]) > 1e-9 * section.A**0.5, stresses.points[point], 0.0)
        peaks.append(Peak(float(values[row, point]), float(x[row]), *place.tolist()))
    return peaks
