// Numbers and values as text.

/**
 * With so many significant figures, and no trailing zeros.
 * @param {number} value
 */
export function figures(value, count = 4) {
  return `${Number(value.toPrecision(count))}`;
}

/**
 * A value of the model as it would be typed in a field: TOML, but a string alone has no quotes.
 * @param {unknown} value
 */
export function asTyped(value) {
  if (value === undefined || value === null) return "";
  return typeof value === "string" ? value : toml(value);
}

/**
 * @param {unknown} value
 * @returns {string}
 */
function toml(value) {
  if (Array.isArray(value)) return `[${value.map(toml).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const pairs = Object.entries(value).map(([key, item]) => `${/^[\w-]+$/.test(key) ? key : toml(key)} = ${toml(item)}`);
  return `{ ${pairs.join(", ")} }`;
}

/**
 * The two parts of a plain quantity such as "6 m". Null for anything else, such as 6000, "L/2" or "12 ft 6 in".
 * @param {unknown} value
 */
export function numberAndUnit(value) {
  const match =
    typeof value === "string" && /^\s*([-+−]?\d*[.,]?\d+(?:e[-+]?\d+)?)\s*(?!L\b|e\d)(\p{L}\S*)\s*$/u.exec(value);
  return match ? { number: Number(match[1].replace(",", ".").replace("−", "-")), unit: match[2] } : null;
}

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
