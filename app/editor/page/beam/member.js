// One member of the drawing, with what stands on it turned to the member's own axes.

/** @import { Drawing, Item, Pair, Section, Triple } from "../core/types.js" */
import { figures, numberAndUnit } from "../core/format.js";
import { valueAt } from "../core/paths.js";
import { state } from "../core/store.js";

/** Two places closer than this share of the length are one. */
export const SAME_PLACE = 1e-6;
export const DOFS = ["ux", "uy", "uz", "rx", "ry", "rz", "warp"];
/** @type {Record<string, string[] | undefined>} */
export const HELD_BY = { fork: ["uy", "uz", "rx"], pin: ["ux", "uy", "uz"], clamped: DOFS };

/**
 * @typedef {object} Beam
 * @property {string} name
 * @property {number} length
 * @property {Section} section
 * @property {Section} endSection
 * @property {Item[]} items
 * @property {{ name: string, size: number, bare: boolean }} unit That in which its length is typed.
 * @property {boolean} alone Whether it is the model's only member.
 * @property {boolean} aligned Whether its axes are the global ones.
 */

/**
 * @param {string | null | undefined} name
 * @returns {Beam | null}
 */
export function beamNamed(name) {
  const { drawing } = state;
  if (!drawing || typeof name !== "string" || !Object.hasOwn(drawing.members, name)) return null;
  const member = drawing.members[name];
  const alone = Object.keys(drawing.members).length === 1;
  return {
    name,
    length: member.length,
    section: drawing.sections[member.section],
    endSection: drawing.sections[member.section_end ?? member.section],
    items: drawing.items.flatMap((item) => onMember(item, name, drawing)),
    unit: unitOf(drawing, name),
    alone,
    aligned: member.aligned,
  };
}

/**
 * @param {Item} item
 * @param {string} name
 * @param {Drawing} drawing
 * @returns {Item[]}
 */
function onMember(item, name, drawing) {
  if (item.member === name || (item.member === null && item.node === null)) return [inMemberAxes(item)];
  const { nodes, length } = drawing.members[name];
  const end = nodes.indexOf(item.node ?? "");
  // It belongs to a node that this member shares. Its point and its axes are another member's.
  return end < 0 ? [] : [{ ...item, kind: "shared", x: end * length, point: null }];
}

/** The last unit that was found for each member, which serves while the text has errors. @type {Map<string, Beam["unit"]>} */
const units = new Map();

/**
 * @param {Drawing} drawing
 * @param {string} name
 */
function unitOf(drawing, name) {
  const known = units.get(name);
  if (known && !state.valid) return known;
  const { path, length } = drawing.members[name];
  const typed = numberAndUnit(valueAt(state.data, [...path, "length"]));
  const unit = { name: typed?.unit ?? drawing.units.length, size: typed ? length / typed.number : 1, bare: !typed };
  units.set(name, unit);
  return unit;
}

/**
 * A degree of freedom in other axes is drawn as the nearest one of the member.
 * @param {Item} item
 * @returns {Item}
 */
export function inMemberAxes(item) {
  const { turn, force, moment, fix, springs } = item;
  if (!turn) return item;
  const turned = (/** @type {Triple} */ [x, y, z]) =>
    /** @type {Triple} */ (turn.map((row) => row[0] * x + row[1] * y + row[2] * z));
  const nearest = (/** @type {string} */ dof) => {
    if (dof === "warp") return dof;
    const sizes = turn.map((row) => Math.abs(row["xyz".indexOf(dof[1])]));
    return dof[0] + "xyz"[sizes.indexOf(Math.max(...sizes))];
  };
  const [first, last] = force ?? [];
  return {
    ...item,
    force:
      Array.isArray(first) && Array.isArray(last)
        ? [turned(first), turned(last)]
        : force && turned(/** @type {Triple} */ (force)),
    moment: moment && turned(moment),
    held: fix?.flatMap((word) => HELD_BY[word] ?? nearest(word)),
    springs: springs && Object.fromEntries(Object.entries(springs).map(([dof, value]) => [nearest(dof), value])),
  };
}

/** It tells one place from all others, and stays the same while the place moves. @param {Item} item */
export const keyOf = (item) => JSON.stringify([item.path, item.index, item.node]);

/** @type {(beam: Beam, x: number) => string} */
export const distanceText = ({ unit }, x) => figures(x / unit.size, 5);

/**
 * The named point at which an entry without `at` acts: along the member at the centroid, across it at the shear centre.
 * @param {Item} item
 */
export function defaultPoint({ kind, force, held, springs, shear }) {
  const acting = kind === "support" ? [...(held ?? []), ...Object.keys({ ...springs, ...shear })] : null;
  const across = acting ? acting.some((dof) => dof !== "ux") : force?.flat().some((value, i) => value && i % 3);
  return across ? "shear_centre" : "centroid";
}

/**
 * Where it acts on the section that is drawn, which of a taper is the first.
 * @param {Beam} beam
 * @param {Item} item
 * @returns {Pair}
 */
export function pointOf({ section, endSection }, item) {
  const named = section !== endSection && item.at ? section.points[item.at] : null;
  return named ?? item.point ?? section.points[defaultPoint(item)] ?? [0, 0];
}

/** Whether the entry takes the key `at`. @param {Item} item */
export const hasPoint = (item) => ["support", "point_load", "line_load", "train", "mass"].includes(item.kind);

/** Whether a load is part of the case or combination that is chosen. @param {Item} item */
export function acts(item) {
  const { loadCase, data } = state;
  if (loadCase === null || !item.case) return true;
  const combination = valueAt(data, ["combinations", loadCase]);
  return combination ? Object.hasOwn(combination, item.case) : item.case === loadCase;
}

/**
 * A starting value in the kind of units that the member's length has.
 * @type {(beam: Beam | null, metric: string, customary: string) => string}
 */
export const sized = (beam, metric, customary) =>
  /^(in|ft|f[eo]+t|y)/i.test(beam?.unit.name ?? "") ? customary : metric;
