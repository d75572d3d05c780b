// The columns and rows of the tables of nodes, members, sections, materials and combinations.

/** @import { Path } from "../core/types.js" */
/** @import { Cell, Column, Row } from "../tables/grid.js" */
import { asTyped, figures } from "../core/format.js";
import { startsWith, valueAt } from "../core/paths.js";
import { state } from "../core/store.js";
import { loadCases } from "../inspector/entry_form.js";
import { entriesOf, madeNames } from "../tables/changes.js";
import { diagnosticsAt } from "../widgets/diagnostics.js";

/** @typedef {Column & { path: Path }} TableColumn `path` leads from the row's entry to the cell's value. */

export const TABLES = { nodes: "Nodes", members: "Members", sections: "Sections", materials: "Materials", combinations: "Combinations" };
/** @typedef {keyof typeof TABLES} TableName */

const NAME_HINT = "Renaming changes the name everywhere. Rows can be pasted from a spreadsheet.";
const RELEASE_HINT = "Hinges in the member's axes, such as ry rz, or stiffnesses, such as ry = 5000 kNm/rad.";
/** @type {Record<string, string | undefined>} */
const HINTS = {
  section_end: "The section at the second node, for a taper.",
  roll: "The turn of the section about the member's axis, in degrees.",
  align: "The point of the section that lies on the line between the nodes, such as top.",
  release_start: RELEASE_HINT,
  release_end: RELEASE_HINT,
};
/** The keys that have a column although no row gives them. @type {Partial<Record<TableName, string[]>>} */
const USUAL_KEYS = {
  members: ["section", "release_start", "release_end", "roll", "align", "section_end", "material"],
  sections: ["catalog"],
  materials: ["E", "nu", "fy", "density"],
};
const NUMERIC_KEYS = ["roll", "elements", "E", "G", "nu", "fy", "density"];
/** The width of a column, in pixels: that of a letter, the padding, and the limits. */
const WIDTH = { letter: 7.2, padding: 22, least: 56, most: 190 };

/**
 * The names that have no entry of their own, and then the others in the order of the file.
 * @param {TableName} table
 */
export function rowNames(table) {
  const own = entriesOf(table);
  // JavaScript puts names that are whole numbers first.
  const lines = new Map(state.lines.filter(([path]) => path[0] === table).map(([path, line]) => [`${path[1]}`, line]));
  const ordered = Object.keys(own).sort((a, b) => (lines.get(a) ?? 0) - (lines.get(b) ?? 0));
  return [...madeNames(table), ...ordered];
}

/** Why a node or member without an entry cannot be changed here. @param {TableName} table */
export function lockedReason(table) {
  const { file, [table]: sheet } = Object(state.data?.mesh);
  if (!(file ?? sheet)) return "It follows from a member's length. Change that, or give the member nodes.";
  const shared = table === "members" ? " Its section and releases may come from [mesh.groups] in the text." : "";
  return `It comes from ${file ?? sheet}, which the editor only reads. Change it there.${shared}`;
}

/**
 * @param {TableName} table
 * @returns {TableColumn[]}
 */
export function columnsOf(table) {
  const [entries, names] = [Object.values(entriesOf(table)), rowNames(table)];
  const unit = state.drawing ? ` (${state.drawing.units.length})` : "";
  /** @type {(key: string, path: Path, more?: Partial<Column>) => TableColumn} */
  const column = (key, path, more) => {
    const heading = more?.heading ?? key;
    const texts = [heading, ...names.map((name) => (path.length ? cellText(table, name, path) : name))];
    const letters = texts.reduce((most, text) => Math.max(most, text.length), 0);
    const width = Math.round(Math.max(WIDTH.least, Math.min(WIDTH.most, WIDTH.padding + WIDTH.letter * letters)));
    return { key, path, heading, width, numeric: NUMERIC_KEYS.includes(key), hint: HINTS[key], ...more };
  };
  const name = column("name", [], { hint: NAME_HINT });
  if (table === "nodes") {
    return [name, ...["x", "y", "z"].map((key, i) => column(key, [i], { heading: key + unit, numeric: true }))];
  }
  const given = entries.flatMap((entry) => (typeof entry === "object" ? Object.keys(entry) : []));
  if (table === "combinations") {
    const hint = "The factor on this load case. An empty cell leaves the case out.";
    return [name, ...[...new Set([...loadCases(), ...given])].map((key) => column(key, [key], { numeric: true, hint }))];
  }
  // A section's dimensions are left to its chooser, and a member's length to its form.
  const others = table === "sections" ? [] : given.filter((key) => key !== "nodes" && key !== "length");
  const usual = USUAL_KEYS[table] ?? [];
  const keys = new Set([usual[0], ...usual.filter((key) => given.includes(key)), ...others, ...usual]);
  const ends = table === "members" ? ["start", "end"].map((key, i) => column(key, ["nodes", i])) : [];
  return [name, ...ends, ...[...keys].map((key) => column(key, [key]))];
}

/**
 * @param {TableName} table
 * @param {string} name
 * @param {TableColumn[]} columns
 * @returns {Row}
 */
export function rowOf(table, name, columns) {
  const isOwn = Object.hasOwn(entriesOf(table), name);
  const diagnostics = diagnosticsAt([table, name]).filter(({ severity }) => severity !== "note");
  // A diagnostic stands at the cell of its key, or at each cell within that key, or else at the name.
  const fits = (/** @type {Path} */ key, /** @type {Path} */ path) =>
    path.length > 0 && key.length > 2 && (startsWith(key.slice(2), path) || startsWith(path, key.slice(2)));
  const cells = columns.map(({ key: heading, path }) => {
    /** @type {Cell} */
    const cell = path.length
      ? { text: cellText(table, name, path), diagnostics: diagnostics.filter(({ key }) => fits(key, path)) }
      : { text: name, diagnostics: diagnostics.filter(({ key }) => !columns.some((other) => fits(key, other.path))) };
    if (!isOwn) return { ...cell, locked: lockedReason(table) };
    if (heading === "catalog" && !cell.text) return { ...cell, ...otherSection(entriesOf(table)[name]) };
    return { ...cell, placeholder: table === "members" ? asTyped(resolved(table, name, path)) : "" };
  });
  return { name, cells };
}

/** @type {(table: TableName, name: string, path: Path) => string} */
function cellText(table, name, path) {
  if (!Object.hasOwn(entriesOf(table), name)) {
    const value = resolved(table, name, path);
    return typeof value === "number" ? figures(value, 8) : asTyped(value);
  }
  const value = valueAt(entriesOf(table), [name, ...path]);
  if (!`${path[0]}`.startsWith("release_") || typeof value !== "object") return asTyped(value);
  return Array.isArray(value) ? value.join(" ") : Object.entries(value).map((pair) => pair.join(" = ")).join(", ");
}

/** What the reader has made of a value. @type {(table: TableName, name: string, path: Path) => unknown} */
const resolved = (table, name, path) => valueAt(state.drawing, [table, name, ...path]);

/** The cell of a section that is not from the catalogue. @param {Record<string, unknown>} entry */
function otherSection(entry) {
  const placeholder = Object.entries(Object(entry)).map(([key, value]) => `${key} = ${asTyped(value)}`).join(", ");
  return { placeholder, locked: placeholder && "Change… gives it other dimensions, other walls or a name in the catalogue." };
}
