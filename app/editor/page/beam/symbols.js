// The symbols of the elevation. Lengths are in pixels, with y downward.

/** @import { Item, Triple } from "../core/types.js" */
import { svg } from "../core/dom.js";

/**
 * @typedef {object} Place Where an object is drawn.
 * @property {number} x Its place, or the start of its span.
 * @property {number} end The end of its span.
 * @property {number} y The level at which it acts.
 * @property {number} top The member's upper face there.
 * @property {number} bottom
 * @property {number} outward −1 in the left half of the member, and 1 in the right.
 * @property {[number, number]} scale Pixels for a unit of length, along the member and across it.
 * @property {[number, number]} lane The lower and upper level of a load's arrows.
 */

/** @type {(d: string, kind: string) => SVGElement} */
const path = (d, kind) => svg("path", { d, class: kind });
/** The area that takes the pointer. @type {(left: number, top: number, right: number, bottom: number) => SVGElement} */
const target = (left, top, right, bottom) =>
  svg("rect", {
    class: "target",
    x: left,
    y: Math.min(top, bottom),
    width: right - left,
    height: Math.abs(bottom - top),
    rx: 4,
  });
/** @type {(x: number, y: number, r: number) => string} */
const circle = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
/** @type {(x: number, y: number) => string} */
const crossed = (x, y) => `${circle(x, y, 6)}M${x - 4} ${y - 4}l8 8m0 -8l-8 8`;

/** @type {(x0: number, y0: number, x1: number, y1: number, head?: number) => string} */
function arrow(x0, y0, x1, y1, head = 7) {
  const angle = Math.atan2(y1 - y0, x1 - x0);
  const barb = (/** @type {number} */ turn) =>
    `${x1 - head * Math.cos(angle + turn)} ${y1 - head * Math.sin(angle + turn)}`;
  return `M${x0} ${y0}L${x1} ${y1}M${barb(0.45)}L${x1} ${y1}L${barb(-0.45)}`;
}

/** Places from one to the other, about so many pixels apart. @type {(from: number, to: number, gap: number) => number[]} */
function spaced(from, to, gap) {
  const count = Math.max(1, Math.round((to - from) / gap));
  return Array.from({ length: count + 1 }, (_, i) => from + ((to - from) * i) / count);
}

/** @typedef {(item: Item, place: Place) => (SVGElement | false | undefined)[]} DrawSymbol */

/** @type {DrawSymbol} */
function pointSupport({ held = [], springs = {}, point }, { x, y, top, bottom, outward }) {
  const [holds, sprung] = [
    (/** @type {string} */ dof) => held.includes(dof),
    (/** @type {string} */ dof) => dof in springs,
  ];
  const kind = (/** @type {string} */ dof) => (holds(dof) ? "brace" : "spring");
  if (holds("uz") && holds("ry")) {
    const hatch = spaced(top - 10, bottom + 4, 8).map((level) => `M${x} ${level}l${7 * outward} 7`);
    return [
      target(x - 10, top - 14, x + 10, bottom + 14),
      path(`M${x} ${top - 12}V${bottom + 12}`, "support heavy"),
      path(hatch.join(""), "support"),
    ];
  }
  const [base, down] = point && y < top + (bottom - top) / 4 ? [top, -1] : [bottom, 1];
  const stands = holds("uz") || sprung("uz");
  const fork = !point && holds("uy") && holds("rx");
  const seat = !fork && holds("uz") && holds("rx");
  const foot = seat ? `M${x - 9} ${base}v${16 * down}h18V${base}Z` : `M${x} ${base}l-9 ${16 * down}h18Z`;
  const ground = holds("ux") ? 16 : 20;
  return [
    stands || fork
      ? target(x - 14, down > 0 ? top - 7 : bottom + 7, x + 14, base + 24 * down)
      : target(x - 11, y - 11, x + 11, y + 11),
    holds("uz") && path(`${foot}M${x - 13} ${base + ground * down}h26`, "support filled"),
    sprung("uz") &&
      path(
        `M${x} ${base}v${3 * down}l6 ${2 * down}l-12 ${4 * down}l12 ${4 * down}l-6 ${2 * down}v${5 * down}m-9 0h18`,
        "spring",
      ),
    fork && path(`M${x - 3} ${top - 5}V${bottom}h6V${top - 5}`, "support"),
    !fork &&
      !seat &&
      (holds("rx") || sprung("rx")) &&
      path(`M${x + 9} ${y + 6}a11 11 0 1 1 0 -12m-5 -1l5 1l1 -5`, kind("rx")),
    !fork && ((holds("uy") && !holds("uz")) || sprung("uy")) && path(crossed(x, y), `${kind("uy")} hollow`),
    !stands && (holds("ux") || sprung("ux")) && path(`M${x} ${y}l${12 * outward} -6v12Z`, `${kind("ux")} filled`),
    ["ry", "rz", "warp"].some((dof) => holds(dof) || sprung(dof)) &&
      path(`M${x - 4} ${(top + bottom) / 2 - 4}h8v8h-8Z`, "warping filled"),
  ];
}

/** @type {DrawSymbol} */
function lineSupport({ held = [], shear = {} }, { x, end, y, top, bottom }) {
  const out = y < (top + bottom) / 2 ? -1 : 1;
  const places = spaced(x, end, 16);
  const pitch = places[1] - places[0];
  const ribs = places
    .slice(1)
    .map(() => `h${pitch / 4}l${pitch / 8} ${6 * out}h${pitch / 4}l${pitch / 8} ${-6 * out}h${pitch / 4}`);
  const hatch = spaced(x, end - 6, 9).map((place) => `M${place} ${y}l6 ${7 * out}`);
  const line = Object.keys(shear).length
    ? path(`M${x} ${y + out}${ribs.join("")}`, "panel")
    : path(`M${x} ${y}H${end}${hatch.join("")}`, held.length ? "line" : "spring");
  return [target(x, y - 3 * out, end, y + 9 * out), line];
}

/** @type {DrawSymbol} */
function pointLoad({ force, moment }, { x, y, top, bottom, outward, lane }) {
  const [[Fx, Fy, Fz], [Mx, My, Mz]] = [/** @type {Triple} */ (force), moment ?? [0, 0, 0]];
  const [middle, radius] = [(top + bottom) / 2, (bottom - top) / 2 + 10];
  const far = x + 38 * outward;
  const tip = middle + radius * Math.sign(My) * outward;
  const shapes = [
    Fz && [target(x - 8, lane[1], x + 8, y - 7), Fz < 0 ? arrow(x, lane[1], x, y, 9) : arrow(x, y, x, lane[1], 9)],
    Fx && [
      target(Math.min(x, far), y - 7, Math.max(x, far), y + 7),
      Fx * outward < 0 ? arrow(far, y, x, y, 9) : arrow(x, y, far, y, 9),
    ],
    My && [
      target(x + outward * (radius - 2) - 10, middle - radius, x + outward * (radius - 2) + 10, middle + radius),
      `M${x} ${middle - radius}a${radius} ${radius} 0 0 ${outward > 0 ? 1 : 0} 0 ${2 * radius}${arrow(x + outward, tip, x, tip, 9)}`,
    ],
    Fy && [target(x - 9, y - 9, x + 9, y + 9), Fy > 0 ? crossed(x, y) : circle(x, y, 6) + circle(x, y, 1)],
    (Mx || Mz || !(Fx || Fy || Fz || My)) && [
      target(x - 11, y - 11, x + 11, y + 11),
      circle(x, y, 9) + circle(x, y, 5),
    ],
  ];
  const drawn = shapes.flatMap((shape) =>
    shape ? [/** @type {SVGElement} */ (shape[0]), path(`${shape[1]}`, "load heavy")] : [],
  );
  // Without a vertical arrow, a thin line leads from the label to the load.
  const beside = Fx || My ? x + 20 * outward : x;
  return [...drawn, !Fz && path(`M${beside} ${lane[1]}V${(My ? top - 2 : y) - 8}`, "thin")];
}

/** @type {DrawSymbol} */
function lineLoad({ force }, { x, end, y, top, lane: [low, high] }) {
  const [first, last] = /** @type {[Triple, Triple]} */ (force).map((components) => components[2]);
  const largest = Math.max(Math.abs(first), Math.abs(last));
  const places = spaced(x, end, 28);
  const values = places.map((_, i) => (largest ? (first + ((last - first) * i) / (places.length - 1)) / largest : 0));
  const levels = values.map((value) => low - (low - high) * (largest ? Math.abs(value) : 0.3));
  const arrows = places.map((place, i) => {
    if (Math.abs(values[i]) < 0.2) return `M${place} ${low}V${levels[i]}`;
    return values[i] < 0 ? arrow(place, levels[i], place, low, 5) : arrow(place, low, place, levels[i], 5);
  });
  const outline = places.map((place, i) => `${i ? "L" : "M"}${place} ${levels[i]}`);
  return [
    target(x, high - 3, end, low),
    path([...outline, ...arrows].join(""), "load"),
    Math.abs(y - top) > 3 && path(`M${x} ${y}H${end}`, "load dashed"),
  ];
}

/** A train that may be anywhere is drawn in the middle, with arrows both ways. @type {DrawSymbol} */
function train({ wheels = [], train_position: position }, { x, end, y, scale, lane }) {
  const length = Math.max(...wheels) * scale[0];
  const first = typeof position === "number" ? x + position * scale[0] : (x + end + length) / 2;
  const places = wheels.map((behind) => first - behind * scale[0]);
  const travel =
    typeof position === "number"
      ? ""
      : arrow(first, lane[1], first + 24, lane[1], 5) + arrow(first, lane[1], first - length - 24, lane[1], 5);
  const drawn = places.map((place) => `M${place} ${lane[1]}V${y - 5}${circle(place, y, 5)}`);
  return [
    target(first - length - 8, lane[1] - 4, first + 8, y + 6),
    path(`M${first} ${lane[1]}h${-length}${travel}${drawn.join("")}`, "load"),
  ];
}

/** @type {DrawSymbol} */
function opening({ length = 0, height = 0, round }, { x, y, scale }) {
  const [width, tall] = [Math.max(5, length * scale[0]), height * scale[1]];
  const box = {
    x: x - width / 2,
    y: y - tall / 2,
    width,
    height: tall,
    rx: round ? width / 2 : 0,
    ry: round ? tall / 2 : 0,
  };
  return [
    target(box.x - 4, box.y - 4, box.x + width + 4, box.y + tall + 4),
    svg("rect", { ...box, class: "cutout hollow" }),
  ];
}

/** @type {DrawSymbol} */
function cope({ length = 0, depth = 0, flange }, { x, top, bottom, outward, scale }) {
  const [face, inward] = flange === "top" ? [top, 1] : [bottom, -1];
  const [inner, level] = [x - outward * length * scale[0], face + inward * depth * scale[1]];
  return [
    path(`M${x + outward} ${face - inward}H${inner}V${level}H${x + outward}Z`, "erased"),
    target(Math.min(x, inner), face - 6 * inward, Math.max(x, inner) + 2, level + 2 * inward),
    path(`M${inner} ${face}V${level}H${x}`, "cutout"),
  ];
}

/** @type {DrawSymbol} */
function mass({ span }, { x, end, y }) {
  return [
    target(x - 8, y - 8, end + 8, y + 8),
    span ? path(`M${x} ${y}H${end}`, "mass heavy") : path(circle(x, y, 6), "mass filled"),
  ];
}

/** By the item's kind. A kind without a symbol has only its label. @type {Record<string, DrawSymbol | undefined>} */
export const SYMBOLS = {
  support: (item, place) => (item.span ? lineSupport : pointSupport)(item, place),
  point_load: pointLoad,
  line_load: lineLoad,
  stiffener: (_, { x, top, bottom }) => [
    target(x - 6, top, x + 6, bottom),
    path(`M${x - 1.5} ${top}h3V${bottom}h-3Z`, "stiffener solid"),
  ],
  shared: (_, { x, y }) => [target(x - 9, y - 9, x + 9, y + 9), path(circle(x, y, 5), "support filled")],
  train,
  opening,
  cope,
  mass,
};
