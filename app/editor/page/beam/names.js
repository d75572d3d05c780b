// Plain names for what the entries describe, which are those of the presets where the keys match.

/** @import { Item } from "../core/types.js" */

/** @type {Record<string, string | undefined>} */
const KINDS = {
  line_load: "Line load",
  gravity: "Weight",
  temperature: "Temperature",
  settlement: "Settlement",
  train: "Train",
  mass: "Mass",
  stiffener: "Stiffener",
  cope: "Cope",
  opening: "Opening",
  shared: "At the node",
};

/**
 * The plain name of what an entry's keys describe.
 * @param {Item} item In the axes of its member.
 */
export function nameOf(item) {
  if (item.kind === "support") return supportName(item);
  if (item.kind !== "point_load") return KINDS[item.kind] ?? item.kind;
  const [along, ...across] = item.force ?? [];
  return across.some(Boolean) ? "Point load" : along ? "Axial" : "Moment";
}

/** @param {Item} item */
function supportName({ held = [], springs = {}, shear = {}, span, at, point }) {
  const holds = (/** @type {string[]} */ ...dofs) => dofs.every((dof) => held.includes(dof));
  const [top, bottom] = ["top", "bottom"].map((side) => at === side || at === `${side}_flange`);
  if (span) return Object.keys(shear).length ? "Sheeting" : top && holds("uy", "rx") ? "Slab" : "Line restraint";
  if (holds("uy", "uz", "rx", "ry")) return "Fixed end";
  if (holds("uy", "uz", "rx") && !point) return "Fork";
  if (holds("uy", "uz") && bottom) return holds("rx") ? "Bearing" : "Rocker";
  if (holds("uz")) return !holds("uy") ? "Prop" : top ? "Hanger" : "Support";
  if (!held.length) return `${Object.keys(springs)}` === "rx" ? "Cross-beam" : "Spring";
  if (`${held}` === "uy" && (top || bottom)) return top ? "Purlin" : "Fly brace";
  return "Brace";
}
