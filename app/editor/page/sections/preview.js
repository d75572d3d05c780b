// The drawing of a chosen section, and its constants.

/** @import { Diagnostic, Pair, Section } from "../core/types.js" */
import { h, svg } from "../core/dom.js";
import { figures } from "../core/format.js";

/**
 * @typedef {object} Preview The answer of api/section.
 * @property {Section | null} section
 * @property {Diagnostic[]} diagnostics
 * @property {Pair[]} corners The points that walls were given by.
 * @property {string} unit Of the dimensions that are written on the drawing.
 * @property {number} scale From the model's unit to that one.
 * @property {{ name: string, value: string, unit: string, meaning: string }[]} constants
 */

const SIZE = { width: 230, height: 180 };
/** The room for the dimensions, in pixels. */
const MARGIN = 30;

/** @param {Preview} preview */
export function sectionPreview(preview) {
  const rows = preview.constants.map(({ name, value, unit, meaning }) =>
    h("tr", { title: meaning }, h("th", { scope: "row" }, name), h("td", { class: "number" }, value), h("td", null, unit)));
  return [preview.section && drawing(preview.section, preview), h("table", { "aria-label": "Constants" }, h("tbody", null, rows))];
}

/**
 * @param {Section} section
 * @param {Preview} preview
 */
function drawing({ outline, points, bounds }, { corners, unit, scale }) {
  const [left, bottom, right, top] = bounds;
  const centre = points.shear_centre;
  const [y, z] = [[left, right, centre[0]], [bottom, top, centre[1]]].map((own) => [Math.min(...own), Math.max(...own)]);
  const zoom = Math.min((SIZE.width - 2 * MARGIN) / (y[1] - y[0]), (SIZE.height - 1.5 * MARGIN) / (z[1] - z[0]));
  /** @type {(point: Pair) => Pair} */
  const seen = (point) => [
    SIZE.width / 2 + zoom * (point[0] - (y[0] + y[1]) / 2),
    SIZE.height / 2 + 6 - zoom * (point[1] - (z[0] + z[1]) / 2),
  ];
  const [[x0, y0], [x1, y1], [gx, gy], [sx, sy]] = [seen([left, top]), seen([right, bottom]), seen([0, 0]), seen(centre)];
  const [width, depth] = [right - left, top - bottom].map((length) => `${figures(length * scale)} ${unit}`);
  const numbers = corners.map(seen).map(([x, y], i) => svg("text", { class: "corner", x: x + 7, y: y - 3 }, `${i}`));
  return svg("svg", { ...SIZE, role: "img", "aria-label": `The section, ${depth} deep and ${width} wide` },
    svg("path", { class: "steel", d: outline.map((loop) => `M${loop.map(seen).join("L")}Z`).join("") }),
    svg("path", { class: "dimension", d: `M${x0} ${y0 - 15}v6m0 -3H${x1}m0 -3v6M${x1 + 11} ${y0}h6m-3 0V${y1}m-3 0h6` }),
    svg("text", { x: (x0 + x1) / 2, y: y0 - 17 }, width),
    svg("text", { transform: `translate(${x1 + 27} ${(y0 + y1) / 2}) rotate(-90)` }, depth),
    svg("g", { class: "shear-centre" }, svg("title", null, "Shear centre"),
      svg("circle", { cx: sx, cy: sy, r: 4.5 }), svg("path", { d: `M${sx - 7} ${sy}h14m-7 -7v14` })),
    svg("circle", { class: "centroid", cx: gx, cy: gy, r: 2.2 }, svg("title", null, "Centroid")),
    numbers);
}
