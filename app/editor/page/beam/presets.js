// The details that the palette adds, and the keys that each stands for. docs/gallery.md has a model of most.

/** @import { Operation } from "../core/types.js" */
/** @import { Beam } from "./member.js" */
import { append, set } from "../core/document.js";
import { figures } from "../core/format.js";
import { valueAt } from "../core/paths.js";
import { state } from "../core/store.js";
import { acts, distanceText, SAME_PLACE, sized } from "./member.js";
import { nameOf } from "./names.js";

/**
 * @typedef {object} Preset
 * @property {string} label
 * @property {string} hint What it does to the real beam.
 * @property {string} table
 * @property {string} role Its colour, as a class.
 * @property {string} sketch A path in a box of 32 × 24, over the section or, if `side`, over the member's side.
 * @property {boolean} [side]
 * @property {(beam: Beam) => number} [place] Where it goes on a click. Without this it has no x.
 * @property {(beam: Beam, x: number) => Record<string, unknown>} keys
 */

/** A share of the section's depth, in the model's units. @type {(beam: Beam, share: number) => number} */
const ofDepth = ({ section: { bounds } }, share) => Number(figures(share * (bounds[3] - bounds[1]), 2));

/**
 * The point of a flange that is loaded or held. On a channel or a zed, `top` is not over the middle of the flange.
 * @param {Beam} beam
 * @param {"top" | "bottom"} side
 */
function flange({ section: { points, bounds } }, side) {
  const [face, middle] = [points[side], points[`${side}_flange`]];
  return face && middle && Math.abs(face[0] - middle[0]) > 0.01 * (bounds[2] - bounds[0]) ? `${side}_flange` : side;
}

/** @type {(beam: Beam, ...names: string[]) => number[]} */
const placesOf = ({ items }, ...names) => items.flatMap((item) => (names.includes(nameOf(item)) ? (item.x ?? []) : []));
/** @type {(beam: Beam, ...dofs: string[]) => number[]} */
const heldIn = ({ items }, ...dofs) =>
  items.flatMap(({ x, held, springs }) => (dofs.some((dof) => held?.includes(dof) || springs?.[dof]) ? (x ?? []) : []));

/**
 * The first of the wanted places that is not taken, or else the middle of the widest gap.
 * @param {Beam} beam
 * @param {number[]} wanted
 * @param {number[]} taken
 */
function firstFree({ length }, wanted, taken) {
  const free = wanted.find((x) => taken.every((other) => Math.abs(other - x) > SAME_PLACE * length));
  const places = [0, ...taken, length].sort((a, b) => a - b);
  const gaps = places.slice(1).map((x, i) => x - places[i]);
  const widest = gaps.findIndex((gap) => gap > Math.max(...gaps) - SAME_PLACE * length);
  return free ?? places[widest] + gaps[widest] / 2;
}

/** @type {(beam: Beam, taken: number[]) => number} */
const freeEnd = (beam, taken) => firstFree(beam, [0, beam.length], taken);
const nextSupport = (/** @type {Beam} */ beam) => freeEnd(beam, heldIn(beam, "uz"));
const nextBrace = (/** @type {Beam} */ beam) => firstFree(beam, [], heldIn(beam, "uy", "rx"));

/** A lone beam needs one support that holds it lengthwise, and a second would restrain it. */
const anchor = (/** @type {Beam} */ beam) =>
  beam.alone && !beam.items.some(({ held }) => held?.includes("ux")) ? ["ux"] : [];

/** @type {Record<string, Preset[]>} */
export const PRESETS = {
  Supports: [
    {
      label: "Fork",
      hint: "Holds the whole section vertically, sideways and against twist. It is free to turn in plan and to warp.",
      table: "supports",
      role: "support",
      sketch: "M7 2V22H25V2",
      place: nextSupport,
      keys: (beam) => ({ fix: anchor(beam).length ? ["fork", "ux"] : "fork" }),
    },
    {
      label: "Bearing",
      hint: "The bottom flange is bolted to a seat. The top flange is free to sway on the web, unless you add a stiffener.",
      table: "supports",
      role: "support",
      sketch: "M7 21H25V23H7ZM12 16V21M20 16V21",
      place: nextSupport,
      keys: (beam) => ({
        fix: [...anchor(beam), "uy", "uz", "rx"],
        at: flange(beam, "bottom"),
        contact: sized(beam, "150 mm", "6 in"),
      }),
    },
    {
      label: "Rocker",
      hint: "Holds the bottom flange vertically and sideways, and leaves the section free to roll over.",
      table: "supports",
      role: "support",
      sketch: "M16 19L12 23H20Z",
      place: nextSupport,
      keys: (beam) => ({ fix: [...anchor(beam), "uy", "uz"], at: flange(beam, "bottom") }),
    },
    {
      label: "Fixed end",
      hint: "Holds all seven degrees of freedom, warping too. Few real joints do: free those that yours does not hold.",
      table: "supports",
      role: "support",
      side: true,
      sketch: "M5 2V22M5 4L1 8M5 10L1 14M5 16L1 20",
      place: nextSupport,
      keys: () => ({ fix: "clamped" }),
    },
  ],
  Braces: [
    {
      label: "Purlin",
      hint: "Holds the top flange sideways, rigidly, at one point. It must itself be tied to bracing.",
      table: "supports",
      role: "brace",
      sketch: "M2 1H30V3.5H2Z",
      place: nextBrace,
      keys: (beam) => ({ fix: "uy", at: flange(beam, "top") }),
    },
    {
      label: "Fly brace",
      hint: "Runs from a purlin to the bottom flange, and holds that flange sideways. Add the purlin too.",
      table: "supports",
      role: "brace",
      sketch: "M2 2H30M29 2L20 18",
      place: (beam) => firstFree(beam, placesOf(beam, "Purlin"), placesOf(beam, "Fly brace")),
      keys: (beam) => ({ fix: "uy", at: flange(beam, "bottom") }),
    },
    {
      label: "Spring",
      hint: "A flexible brace. Give its stiffness, with that of its connections and of what it is tied to.",
      table: "supports",
      role: "spring",
      sketch: "M21 5L23 2L25 8L27 2L29 8L31 5M31 1V9",
      place: nextBrace,
      keys: (beam) => ({ springs: { uy: sized(beam, "200 kN/m", "1 kip/in") }, at: flange(beam, "top") }),
    },
    {
      label: "Cross-beam",
      hint: "Resists the twist of the whole section, as through a stiffener. Give its stiffness. If it is bolted to one flange, move it there.",
      table: "supports",
      role: "spring",
      sketch: "M18 9H31V15H18Z",
      place: nextBrace,
      keys: (beam) => ({ springs: { rx: sized(beam, "200 kNm/rad", "150 kip-ft/rad") } }),
    },
    {
      label: "Sheeting",
      hint: "A shear panel and a rotational spring along the flange. Give both stiffnesses for your sheeting and its fasteners.",
      table: "supports",
      role: "panel",
      sketch: "M1 4H4L6 1H10L12 4H20L22 1H26L28 4H31",
      keys: (beam) => ({
        span: "all",
        shear: { uy: sized(beam, "2000 kN", "450 kip") },
        springs: { rx: sized(beam, "1.5 kNm/rad/m", "0.3 kip-ft/rad/ft") },
        at: flange(beam, "top"),
      }),
    },
    {
      label: "Slab",
      hint: "Holds the top flange sideways and against twist along its length. It adds no bending stiffness and no weight.",
      table: "supports",
      role: "line",
      sketch: "M1 1H31V4H1ZM5 1V4M12 1V4M20 1V4M27 1V4",
      keys: (beam) => ({ span: "all", fix: ["uy", "rx"], at: flange(beam, "top") }),
    },
  ],
  Details: [
    {
      label: "Stiffener",
      hint: "A plate on both sides of the web, which keeps the section in shape.",
      table: "stiffeners",
      role: "stiffener",
      side: true,
      sketch: "M15 7H17V17H15Z",
      place: (beam) =>
        firstFree(
          beam,
          placesOf(beam, "Bearing", "Rocker", "Hanger", "Cross-beam", "Point load"),
          placesOf(beam, "Stiffener"),
        ),
      keys: (beam) => ({ t: sized(beam, "10 mm", "0.375 in") }),
    },
    {
      label: "End plate",
      hint: "A plate across the end, which resists warping and keeps the section in shape. It is not a support.",
      table: "stiffeners",
      role: "stiffener",
      side: true,
      sketch: "M3 5H5V19H3Z",
      place: (beam) => freeEnd(beam, placesOf(beam, "Stiffener")),
      keys: (beam) => ({ t: sized(beam, "20 mm", "0.75 in") }),
    },
    {
      label: "Cope",
      hint: "A notch that cuts a flange away at an end. Only the shell sees it.",
      table: "copes",
      role: "cutout",
      side: true,
      sketch: "M5 11H13V7",
      keys: (beam) => ({
        end: beam.items.some(({ end }) => end === "start") ? "end" : "start",
        flange: "top",
        length: ofDepth(beam, 0.5),
        depth: ofDepth(beam, 0.15),
      }),
    },
    {
      label: "Opening",
      hint: "A hole in the web. Only the shell sees it.",
      table: "openings",
      role: "cutout",
      side: true,
      sketch: "M15 12a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
      place: (beam) => firstFree(beam, [], placesOf(beam, "Opening", "Stiffener")),
      keys: (beam) => ({ d: ofDepth(beam, 0.5) }),
    },
  ],
  Loads: [
    {
      label: "Line load",
      hint: "A force per length. Negative is down. The higher it acts on the section, the lower the factor.",
      table: "loads",
      role: "load",
      side: true,
      sketch: "M8 0V6M6 4L8 6L10 4M17 0V6M15 4L17 6L19 4M26 0V6M24 4L26 6L28 4",
      keys: (beam) => ({ qz: sized(beam, "-10 kN/m", "-1 kip/ft"), at: flange(beam, "top") }),
    },
    {
      label: "Point load",
      hint: "A force at one place. Negative is down. The higher it acts on the section, the lower the factor.",
      table: "loads",
      role: "load",
      side: true,
      sketch: "M17 0V6M14 3L17 6L20 3",
      place: (beam) => firstFree(beam, [freeEnd(beam, heldIn(beam, "uz"))], placesOf(beam, "Point load")),
      keys: (beam) => ({ Fz: sized(beam, "-20 kN", "-5 kip"), at: flange(beam, "top") }),
    },
    {
      label: "Moment",
      hint: "Positive My is clockwise in the drawing: it sags the member at its left end, and hogs it at its right end.",
      table: "loads",
      role: "load",
      side: true,
      sketch: "M9 21A9 9 0 0 1 10 3M7 1L10 3L7.5 6",
      place: (beam) => freeEnd(beam, placesOf(beam, "Moment")),
      keys: (beam, x) => ({ My: (x > beam.length / 2 ? "-" : "") + sized(beam, "50 kNm", "40 kip-ft") }),
    },
    {
      label: "Axial",
      hint: "A force along the member. It is added as compression, at the end that is free to slide.",
      table: "loads",
      role: "load",
      side: true,
      sketch: "M0 12H13M10 9L13 12L10 15",
      place: (beam) => firstFree(beam, [beam.length, 0], heldIn(beam, "ux")),
      keys: (beam, x) => ({ Fx: (x > (heldIn(beam, "ux")[0] ?? 0) ? "-" : "") + sized(beam, "100 kN", "20 kip") }),
    },
    {
      label: "Weight",
      hint: "The weight of all members and masses. A material that has no density is given that of steel.",
      table: "loads",
      role: "load",
      side: true,
      sketch: "M17 12V23M14 20L17 23L20 20",
      keys: () => ({ gravity: [0, 0, "-9.81 m/s2"] }),
    },
  ],
};

/**
 * The operations that add a preset to a member.
 * @param {Preset} preset
 * @param {Beam} beam
 * @param {number} [dropped] Where it was dropped, if it was dragged.
 * @returns {Operation[]}
 */
export function adding({ table, place, keys }, beam, dropped) {
  const x = place ? (dropped ?? place(beam)) : 0;
  const own = { ...keys(beam, x), ...(table === "loads" && caseOfNewLoad()) };
  if ("gravity" in own) {
    const densities = Object.keys(state.data?.materials ?? {}).map((name) => ["materials", name, "density"]);
    const missing = densities.filter((path) => valueAt(state.data, path) === undefined);
    return [...missing.map((path) => set(path, "7850 kg/m3")), append([table], own)];
  }
  const axes = !beam.aligned && ["supports", "loads"].includes(table) && { axes: "local" };
  return [
    append([table], {
      ...(!beam.alone && { member: beam.name }),
      ...(place && { x: written(beam, x) }),
      ...own,
      ...axes,
    }),
  ];
}

/** The first case that is shown. Beside loads that have cases, one without would act unfactored in all of them. */
export function caseOfNewLoad() {
  const name = state.drawing?.items.find((item) => item.case && acts(item))?.case;
  return name ? { case: name } : {};
}

/**
 * A place as the file should have it. The middle and the far end are shares, which follow a change of the span.
 * @param {Beam} beam
 * @param {number} x
 */
function written(beam, x) {
  const share = { 0: 0, 0.5: "L/2", 1: "L" }[x / beam.length];
  return share ?? (beam.unit.bare ? Number(distanceText(beam, x)) : `${distanceText(beam, x)} ${beam.unit.name}`);
}
