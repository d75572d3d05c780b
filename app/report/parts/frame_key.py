"""The key to a frame: the names of its members and nodes, its supports and its dimensions."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from warpbeam.fem.model import DOF_NAMES, PRESETS, Support
from warpbeam.fem.units import LENGTH, brief, display_unit
from warpbeam.report.parts.frame_drawing import FULL, HALF, THIRD, Frame, FrameDrawing, Projection
from warpbeam.report.parts.labels import TEXT_HEIGHT, shortened, text_width
from warpbeam.report.parts.markup import Content, Html, join, note, tag
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.wording import rounded

MOST_OBLIQUE = 16
"""A space frame of more members is named in plans and elevations."""
SHORTEST_NAMED = 14
"""Where most members are drawn shorter than this, names could not be told apart."""
FLATTEST = 7
"""A plan or an elevation that is more times as wide as it is high is drawn with its height doubled."""
MARGINS = np.array([70, 40, 30, 72])
DIMENSION_GAP, DIMENSION_PITCH = 40, 22
"""From the frame to its first line of dimensions, and from there to the overall one."""
TRIANGLE = np.array([[0, 0], [-5, 9], [5, 9], [0, 0]])
CROSS = np.array([[[-2.5, -2.5], [2.5, 2.5]], [[-2.5, 2.5], [2.5, -2.5]]])


def key(frame: Frame) -> Html:
    if len(frame.lines) < 2:
        return Html()
    whole = frame.whole
    projections = frame.planes if whole.is_oblique and len(frame.lines) > MOST_OBLIQUE else []
    writer = _Key(frame)
    drawings = [writer.draw(projection) for projection in projections]
    if not projections or len(writer.met_members) < len(frame.lines):
        drawings.append(writer.draw(whole))
    text = "Members are named in blue and nodes in bold."
    if writer.supports:
        text += " A triangle is a support that carries load, and a cross is a restraint at a point."
    if whole.is_oblique:
        sizes = (brief(size, LENGTH, frame.units, 5) for size in np.ptp(frame.points, axis=0))
        text += " The structure measures {} along X, {} along Y and {} along Z.".format(*sizes)
    if not all(one.is_oblique for one in projections or [whole]):
        text += f" Dimensions are in {display_unit(LENGTH, frame.units, frame.size)[0]}."
    if writer.unnamed:
        text += f" {writer.unnamed:,} of the names have no room here: the input lists them all."
    return join(note(text), tag("div", drawings, class_="drawings"))


class _Key:
    """Draws one projection after another, and names each member and node in the first that shows it."""

    def __init__(self, frame: Frame) -> None:
        self.frame, layout = frame, frame.layout
        self.met_members: set[str] = set()
        self.met_nodes: set[str] = set()
        self.unnamed = 0
        located = ((one, layout.locate(one.place, one.label)) for one in layout.structure.supports)
        self.supports = [(one, location) for one, location in located if not location.is_line]

    def draw(self, projection: Projection) -> Html:
        members = [name for name in projection.members if name not in self.met_members]
        across, up = np.ptp(self.frame.extent(projection), axis=0)
        if len(members) > MOST_OBLIQUE and FLATTEST * up < across < 100 * up and not projection.is_oblique:
            title = f"{projection.title} (height doubled)".strip()
            projection = replace(projection, title=title, axes=projection.axes * [[1], [2]])
        drawing = self._smallest_legible(projection, members)
        nodes = {
            node: drawing.lines[name][end]
            for name in projection.members
            for node, end in zip(self.frame.layout.structure.members[name].nodes, (0, -1), strict=True)
        }
        marks: list[Content] = [
            drawing.heading(projection.title) if projection.title else None,
            drawing.labels.lines(drawing.lines.values(), "axis"),
            [tag("circle", cx=x, cy=y, r=2) for x, y in nodes.values()],
            self._support_marks(drawing, nodes),
            list(self._dimensions(drawing, np.array(list(nodes.values())))) * (not projection.is_oblique),
            list(_axes(drawing)),
        ]
        new_nodes = [node for node in nodes if node not in self.met_nodes]
        self.met_members.update(members)
        self.met_nodes.update(new_nodes)
        names: list[Html | None] = [None] * (len(members) + len(new_nodes))
        if np.median([drawing.length(name) for name in members]) >= SHORTEST_NAMED:
            middle = np.mean(list(nodes.values()), axis=0) - [0, 1]
            names = [_member_name(drawing, name) for name in sorted(members, key=drawing.length)]
            names += [
                drawing.labels.beside(shortened(node), nodes[node], nodes[node] - middle, "name", reach=24)
                for node in new_nodes
            ]
        self.unnamed += names.count(None)
        return drawing.svg(f"The names of members and nodes. {projection.title}", marks, names)

    def _smallest_legible(self, projection: Projection, members: Collection[str]) -> FrameDrawing:
        """The narrowest drawing in which most members are longer than their names."""
        for width, tallest in ((THIRD, 200), (HALF, 270), (FULL, 300), (FULL, 440)):
            drawing = FrameDrawing(self.frame, projection, width, tallest, MARGINS)
            room = [drawing.length(name) / (text_width(shortened(name)) + 14) for name in members]
            if np.percentile(room, 25) >= 0.85 and (width == FULL or projection is not self.frame.whole):
                break
        return drawing

    def _support_marks(self, drawing: FrameDrawing, nodes: dict[str, Array]) -> Html:
        triangles, crosses = [], []
        for support, location in self.supports:
            if location.node in nodes:
                point = nodes[location.node]
            elif (name := location.placed.name) in drawing.lines:
                point = drawing.along(name, [location.x[0] / location.placed.length])[0]
            else:
                continue
            if _carries_load(support):
                triangles.append(point + TRIANGLE)
            else:
                crosses.extend(point + CROSS)
        return drawing.labels.lines([*triangles, *crosses], "support")

    def _dimensions(self, drawing: FrameDrawing, nodes: Array) -> Iterator[Content]:
        """Below and left of the frame: the distances between its nodes if they fit, and the overall ones."""
        to_unit = display_unit(LENGTH, self.frame.units, self.frame.size)[1]
        edges = (nodes[:, 1].max() + DIMENSION_GAP, nodes[:, 0].min() - 0.75 * DIMENSION_GAP)
        for axis, level in enumerate(edges):
            scale = to_unit / drawing.scale / float(np.linalg.norm(drawing.axes[axis]))
            stops = np.sort(nodes[:, axis])
            stops = stops[np.diff(stops, prepend=-np.inf) > 0.05]
            fits = all(text_width(rounded(gap * scale, 4)) < gap + 6 for gap in np.diff(stops))
            chains = [stops] * (fits and len(stops) > 2) + [stops[[0, -1]]] * (len(stops) > 1)
            for row, chain in enumerate(chains):
                yield _chain(drawing, axis, level + row * DIMENSION_PITCH * (1 - 2 * axis), chain, scale)


def _carries_load(support: Support) -> bool:
    """Whether it holds uz or two translations, as a bearing does and a brace does not."""
    held = {dof for word in support.fix for dof in PRESETS.get(word, (word,))}.intersection(DOF_NAMES[:3])
    return "uz" in held or len(held) > 1


def _chain(drawing: FrameDrawing, axis: int, level: float, stops: Array, scale: float) -> Content:
    """A line of dimensions along the drawing's `axis`, with a tick at each of the `stops`."""
    order = [axis, 1 - axis]
    ticks = [np.array([[stop, level - 2], [stop, level + 2]])[:, order] for stop in stops]
    line = np.array([[stops[0], level], [stops[-1], level]])[:, order]
    marks: list[Content] = [drawing.labels.lines([line, *ticks], "thin")]
    for start, end in pairwise(stops):
        centre = np.array([(start + end) / 2, level - TEXT_HEIGHT / 2 - 4])[order]
        marks.append(drawing.labels.at(rounded((end - start) * scale, 4), centre, "faint", -axis * np.pi / 2))
    return marks


def _axes(drawing: FrameDrawing) -> Iterator[Content]:
    """The global axes, in the corner. One that is seen almost end on is left out."""
    corner = np.array([8.0 + 14 * (drawing.axes[0] < -0.4).any(), drawing.height - 10.0])
    for name, direction in zip("XYZ", drawing.axes.T / np.linalg.norm(drawing.axes, axis=1), strict=True):
        if np.hypot(*direction) > 0.4:
            yield drawing.labels.lines([[corner, corner + 14 * direction]], "thin")
            yield drawing.labels.beside(name, corner + 14 * direction, direction, "faint", reach=7)


def _member_name(drawing: FrameDrawing, member: str) -> Html | None:
    """Along the member if it is long enough, and otherwise beside its middle."""
    text, normal = shortened(member), drawing.normal(member)
    if text_width(text) < drawing.length(member):
        points = drawing.along(member, [0.5, 0.38, 0.62, 0.27, 0.73])
        centres = points[:, None] + np.outer([1, -1], normal) * (TEXT_HEIGHT / 2 + 2.5)
        if written := drawing.labels.at(text, centres, "accent", float(np.arctan2(normal[0], -normal[1]))):
            return written
    return drawing.labels.beside(text, drawing.along(member, [0.5])[0], normal, "accent")
