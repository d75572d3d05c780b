// What the JSON Schema of a model says of each key, and the plain name of the key's field.

/** @import { Path } from "../core/types.js" */
import { capitalised } from "../core/format.js";
import { request } from "../core/requests.js";

/** @type {any} */
let schema = null;

export async function loadSchema() {
  schema ??= await request("schema");
}

/**
 * @param {Path} path
 * @returns {any} An empty object for a key that the schema does not know.
 */
export function schemaAt(path) {
  const child = (/** @type {any} */ parent, /** @type {string | number} */ key) => {
    const own = parent.properties && Object.hasOwn(parent.properties, key) && parent.properties[key];
    return typeof key === "number" ? (parent.prefixItems?.[key] ?? parent.items) : own || parent.additionalProperties;
  };
  return path.reduce(
    (parent, key) => (parent.anyOf ?? [parent]).map((/** @type {any} */ one) => child(one, key)).find(Boolean) ?? {},
    schema ?? {},
  );
}

/**
 * The keys that a table may have, without their other spellings.
 * @param {Path} path
 */
export function keysAt(path) {
  const properties = Object.entries(schemaAt(path).properties ?? {});
  return properties.filter(([, { description }]) => !description?.startsWith("another spelling")).map(([key]) => key);
}

/** Keys that are not words themselves. */
const LABELS = new Map(
  Object.entries({
    x: "Position",
    at: "Acts at",
    fix: "Holds",
    contact: "Bearing length",
    case: "Load case",
    every: "Repeat every",
    t: "Thickness",
    b: "Width",
    d: "Diameter",
    h: "Depth",
    z: "Level",
    r: "Radius",
    catalog: "Designation",
    E: "Modulus E",
    G: "Modulus G",
    nu: "Poisson's ratio",
    fy: "Yield strength",
    alpha: "Expansion",
    B: "Bimoment",
    mx: "Torque mx",
    Fx: "Force Fx",
    Fy: "Force Fy",
    Fz: "Force Fz",
    Mx: "Moment Mx",
    My: "Moment My",
    Mz: "Moment Mz",
    qx: "Load qx",
    qy: "Load qy",
    qz: "Load qz",
  }),
);

/** @param {string} key */
export function labelOf(key) {
  return LABELS.get(key) ?? (/^[a-z_]{4,}$/.test(key) ? capitalised(key.replaceAll("_", " ")) : key);
}
