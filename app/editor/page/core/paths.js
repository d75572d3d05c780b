// Key paths, such as ["supports", 2, "x"].

/** @import { Path } from "./types.js" */

/** The tables whose entries can be selected. */
export const LISTS = ["supports", "loads", "trains", "masses", "stiffeners", "copes", "openings"];
export const NAMED = ["members", "nodes", "joints", "sections", "materials", "combinations"];
/** The tables that are selected as a whole. */
export const SINGLE = ["imperfection", "local", "design"];

/** @type {(path: Path | null, start: Path | null) => boolean} */
export const startsWith = (path, start) => Boolean(path && start?.every((key, i) => path[i] === key));

/** @type {(a: Path | null, b: Path | null) => boolean} */
export const samePath = (a, b) => a?.length === b?.length && (!a || startsWith(a, b));

/**
 * @param {any} tables
 * @param {Path} path
 * @returns {any} Undefined if the path leads nowhere.
 */
export function valueAt(tables, path) {
  return path.reduce((value, key) => (Object.hasOwn(Object(value), key) ? value[key] : undefined), tables);
}

/**
 * The entry that a key belongs to, or null for a key of the model as a whole.
 * @param {Path} path
 */
export function entryOf(path) {
  if (SINGLE.includes(`${path[0]}`)) return path.slice(0, 1);
  return path.length > 1 && [...LISTS, ...NAMED].includes(`${path[0]}`) ? path.slice(0, 2) : null;
}

/**
 * As the diagnostics write it, such as supports[2].x.
 * @param {Path} path
 */
export function dotted(path) {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : i ? `.${key}` : key)).join("");
}
