// The section, on which each support and load is moved to the point where it acts. y points right and z up.

/** @import { Item, Pair } from "../core/types.js" */
/** @import { Beam } from "./member.js" */
import { edit } from "../core/document.js";
import { classes, render, svg } from "../core/dom.js";
import { figures } from "../core/format.js";
import { samePath } from "../core/paths.js";
import { state, update } from "../core/store.js";
import { followDrag } from "./drag.js";
import { defaultPoint, hasPoint, keyOf, pointOf } from "./member.js";
import { ARROWS, moveOnSection, stepOnSection } from "./moves.js";
import { nameOf } from "./names.js";
import { apart, namedPoints, REACH, rounded, roundStep } from "./snapping.js";

/** In pixels: room round the section for the symbols, and for the two lines of text. */
const MARGIN = { side: 44, top: 54, bottom: 46 };

/** @typedef {{ scale: number, toPixel: (point: Pair) => Pair, box: DOMRect }} Frame */

/**
 * @param {SVGSVGElement} element
 * @param {Beam | null} beam
 */
export function drawSection(element, beam) {
  const box = element.getBoundingClientRect();
  if (!beam || !box.width) return render(element);
  const frame = fitted(beam, box);
  const entries = beam.items.filter((item) => hasPoint(item) && !item.index);
  const chosen = state.preview ?? entries.find(({ path }) => samePath(path, state.selection));
  const others = entries.filter(({ path }) => !samePath(path, chosen?.path ?? null));
  const outline = beam.section.outline.map((polygon) => `M${polygon.map(frame.toPixel).join("L")}Z`).join("");
  render(
    element,
    svg("text", { class: "heading", x: box.width / 2, y: 18 }, beam.section.designation || beam.section.name),
    svg("path", { class: "steel", d: outline, "fill-rule": "evenodd" }),
    svg("path", { class: "thin", d: `M10 ${box.height - 52}v22h22` }),
    svg("text", { x: 10, y: box.height - 56 }, "z"),
    svg("text", { x: 39, y: box.height - 27 }, "y"),
    centres(beam, frame),
    !outline && svg("text", { x: box.width / 2, y: 34 }, "given by its constants"),
    others.map((item) => marker(item, beam, frame, false)),
    chosen && hasPoint(chosen) && [snapPoints(chosen, beam, frame), marker(chosen, beam, frame, true)],
    svg(
      "text",
      { "data-key": "caption", x: box.width / 2, y: box.height - 8 },
      chosen && hasPoint(chosen) ? caption(chosen) : "",
    ),
  );
}

/**
 * @param {Beam} beam
 * @param {DOMRect} box
 * @returns {Frame}
 */
function fitted({ section: { bounds, points }, length }, box) {
  const corners = [bounds.slice(0, 2), bounds.slice(2), ...Object.values(points)];
  const [[left, right], [low, high]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((pick) => pick(...corners.map((point) => point[axis]))),
  );
  const room = [box.width - 2 * MARGIN.side, Math.max(40, box.height - MARGIN.top - MARGIN.bottom)];
  const scale = 1 / (Math.max((right - left) / room[0], (high - low) / room[1]) || length / 20 / room[1]);
  const middle = [box.width / 2, MARGIN.top + room[1] / 2];
  return {
    scale,
    box,
    toPixel: ([y, z]) => [middle[0] + (y - (left + right) / 2) * scale, middle[1] - (z - (low + high) / 2) * scale],
  };
}

/**
 * The centroid and the shear centre, where they are apart.
 * @param {Beam} beam
 * @param {Frame} frame
 */
function centres({ section: { points } }, { toPixel }) {
  const [centroid, shearCentre] = [points.centroid, points.shear_centre].map(toPixel);
  return (
    apart(centroid, shearCentre) > REACH &&
    Object.entries({ C: centroid, S: shearCentre }).map(([letter, [x, y]]) => [
      svg("path", { class: "thin", d: `M${x - 5} ${y}h10m-5 -5v10` }),
      svg("text", { x: x + 11, y: y - 5 }, letter),
    ])
  );
}

/** @param {Item} item */
function caption(item) {
  const { at, point } = item;
  if (at) return `${nameOf(item)} at ${at.replaceAll("_", " ")}`;
  if (point) return `y = ${figures(point[0])}, z = ${figures(point[1])} ${state.drawing?.units.length}`;
  return item.kind === "support"
    ? `${nameOf(item)}: the whole section`
    : `${nameOf(item)} at ${defaultPoint(item).replace("_", " ")}`;
}

/** @type {(item: Item, beam: Beam, frame: Frame) => SVGElement} */
function snapPoints(item, beam, frame) {
  const dots = namedPoints(beam.section, defaultPoint(item))
    .reverse()
    .map((named) => {
      const [cx, cy] = frame.toPixel(named.point);
      const onclick = () => state.valid && moveOnSection(item, named);
      return svg(
        "circle",
        { cx, cy, r: 2.5, "data-point": named.name, onclick },
        svg("title", null, named.name.replaceAll("_", " ")),
      );
    });
  return svg("g", { "data-key": "points", class: "named-points" }, dots);
}

/**
 * A load's arrow, or the strut of a support, with its tip at the origin.
 * @param {Item} item
 */
function symbol({ kind, force, forces, held = [], springs = {} }) {
  if (kind === "support") {
    if (held.includes("uz")) return svg("path", { class: "support filled", d: "M0 0l-7 12h14Z" });
    if (held.length) return svg("path", { class: "brace", d: "M0 0h30m0 -6v12" });
    return svg("path", {
      class: "spring",
      d: "uy" in springs ? "M0 0h8l2 -4l4 8l4 -8l4 8l2 -4h6m0 -6v12" : "M9 6a11 11 0 1 1 0 -12m-5 -1l5 1l1 -5",
    });
  }
  const components = (force ?? forces)?.flat() ?? [];
  const [y, z] = [1, 2].map((axis) => components[axis] + (components[axis + 3] ?? 0));
  if (!y && !z) return svg("circle", { class: kind === "mass" ? "mass" : "load", r: 8 });
  return svg("path", {
    class: "load heavy",
    d: "M-28 0H0m-8 -4l8 4l-8 4",
    transform: `rotate(${(-180 * Math.atan2(z, y)) / Math.PI})`,
  });
}

/** @type {(item: Item, beam: Beam, frame: Frame, chosen: boolean) => SVGElement} */
function marker(item, beam, frame, chosen) {
  const onkeydown = (/** @type {KeyboardEvent} */ event) => {
    const direction = ARROWS[event.key];
    if (!direction) return;
    event.preventDefault();
    stepOnSection(beam, item, direction);
  };
  const attributes = {
    "data-key": keyOf({ ...item, index: 0 }),
    class: classes({ marker: true, chosen }),
    transform: `translate(${frame.toPixel(pointOf(beam, item))})`,
    tabindex: chosen ? 0 : -1,
    role: "button",
    "aria-label": `${caption(item)}. The arrow keys move it to another point.`,
    onpointerdown: (/** @type {PointerEvent} */ event) => drag(event, item, beam, frame),
    onkeydown,
  };
  return svg(
    "g",
    attributes,
    svg("title", null, caption(item)),
    symbol(item),
    svg("circle", { class: chosen ? "handle" : "target", r: chosen ? 5 : 9 }),
  );
}

/** @type {(press: PointerEvent, item: Item, beam: Beam, frame: Frame) => void} */
function drag(press, item, beam, { scale, toPixel, box }) {
  if (!samePath(item.path, state.selection)) update({ selection: item.path });
  if (!state.valid) return;
  const points = namedPoints(beam.section, defaultPoint(item));
  const [origin, start] = [toPixel([0, 0]), toPixel(pointOf(beam, item))];
  const gesture = {};
  let last = "";
  const move = (/** @type {PointerEvent} */ event) => {
    const left = Math.max(0, Math.min(box.width, start[0] + event.x - press.x));
    const top = Math.max(0, Math.min(box.height, start[1] + event.y - press.y));
    const target = snapped(
      points,
      [(left - origin[0]) / scale, (origin[1] - top) / scale],
      event.altKey ? 0 : REACH / scale,
      scale,
    );
    if (JSON.stringify(target) !== last) moveOnSection(item, target, gesture);
    last = JSON.stringify(target);
  };
  followDrag(press, { move, drop() {}, cancel: () => edit([], { gesture }) });
}

/**
 * The nearest named point within reach. Otherwise round coordinates, which keep to a vertical through such a point.
 * @param {{ name: string, point: Pair }[]} points
 * @param {Pair} free
 * @param {number} reach
 * @param {number} scale
 * @returns {{ name: string | null, point: Pair }}
 */
function snapped(points, free, reach, scale) {
  // The middle of a flange is within a few pixels of its face, which is meant more often, and is safer for a load.
  const distance = (/** @type {typeof points[0]} */ { name, point }) =>
    apart(point, free) + (name.endsWith("_flange") ? reach / 2 : 0);
  const [nearest] = [...points].sort((a, b) => distance(a) - distance(b));
  if (nearest && apart(nearest.point, free) < 1.5 * reach) return nearest;
  const step = roundStep(4 / scale);
  const vertical = points.find(({ point }) => Math.abs(point[0] - free[0]) < reach);
  return {
    name: null,
    point: [vertical ? rounded(vertical.point[0], step / 1000) : rounded(free[0], step), rounded(free[1], step)],
  };
}
