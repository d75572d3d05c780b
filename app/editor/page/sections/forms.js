// What the three ways of giving a section share, and the forms for a catalogue name and for a shape.

/** @import { Diagnostic } from "../core/types.js" */
import { h, render } from "../core/dom.js";
import { asTyped, capitalised } from "../core/format.js";
import { CatalogSearch } from "./catalog_search.js";

/** @typedef {Record<string, any>} Entry The keys of a section, as in a model file. */
/** @typedef {Record<string, { key: string, kind: string, needed: boolean }[]>} Shapes The answer of api/shapes. */

/**
 * @typedef {object} SectionForm
 * @property {HTMLElement} element
 * @property {(length: (typed: string) => unknown) => Entry} entry `length` gives a typed length its unit.
 * @property {(diagnostics: Diagnostic[]) => void} mark Shows which fields are at fault. Keys start within the entry.
 * @property {() => Promise<void>} [settle] Finishes what is half typed.
 */

/** In the order of the fields. @type {Record<string, string | undefined>} */
const MEANINGS = {
  h: "Depth", b: "Width", d: "Diameter", t: "Thickness", tw: "Web", tf: "Flange", c: "Lip", sides: "Sides",
  angle: "Degrees", r: "Radius", lip_angle: "Degrees",
};
/** Dimensions that fit every shape, to start from. @type {Record<string, Record<string, number | undefined>>} */
const SAMPLES = {
  mm: { h: 300, b: 150, d: 150, t: 4, tw: 7, tf: 11, c: 25, angle: 180, sides: 8 },
  in: { h: 12, b: 6, d: 6, t: 0.125, tw: 0.25, tf: 0.375, c: 1, angle: 180, sides: 8 },
};

/** @type {(typed: string) => string | number} */
export const numberOrText = (typed) => (/^-?\d*\.?\d+$/.test(typed.trim()) ? Number(typed) : typed.trim());

/**
 * @param {string} name
 * @param {() => void} onChange
 * @returns {SectionForm}
 */
export function catalogForm(name, onChange) {
  const search = new CatalogSearch(name, onChange);
  return {
    element: search.element,
    entry: () => ({ catalog: search.name }),
    mark: (diagnostics) => (search.input.ariaInvalid = `${diagnostics.length > 0}`),
    settle: () => search.accept(),
  };
}

/**
 * @param {Entry} given A section by its shape, or an empty one.
 * @param {Shapes} shapes
 * @param {"mm" | "in"} sampleUnit
 * @param {() => void} onChange
 * @returns {SectionForm}
 */
export function shapeForm(given, shapes, sampleUnit, onChange) {
  let shape = Object.keys(shapes).find((name) => name.toLowerCase() === `${given.shape}`.toLowerCase()) ?? "I";
  /** What stands in each field. It is kept when the shape changes. */
  const typed = new Map(Object.entries(given).map(([key, value]) => [key, asTyped(value)]));
  const element = h("div", { class: "shape-fields" });
  const mark = (/** @type {Diagnostic[]} */ diagnostics) => {
    const options = Object.keys(shapes).map((name) =>
      h("option", { value: name, selected: name === shape }, capitalised(name.replace("_", " "))));
    const onchange = (/** @type {{ currentTarget: HTMLSelectElement }} */ event) => {
      chooseShape(event.currentTarget.value);
      onChange();
    };
    const rank = (/** @type {{ key: string }} */ { key }) => [...Object.keys(MEANINGS), key].indexOf(key);
    const fields = [...shapes[shape]].sort((a, b) => rank(a) - rank(b)).map(({ key, needed }) => {
      const oninput = (/** @type {{ currentTarget: HTMLInputElement }} */ event) => {
        typed.set(key, event.currentTarget.value);
        onChange();
      };
      const invalid = diagnostics.some((one) => one.key[0] === key);
      const input = h("input", { value: typed.get(key), placeholder: !needed && "optional", "aria-invalid": invalid, oninput });
      return h("label", { "data-key": key }, h("small", null, MEANINGS[key], " ", h("code", null, key)), input);
    });
    render(element, h("label", { class: "wide" }, h("small", null, "Shape"), h("select", { onchange }, options)), fields);
  };
  const chooseShape = (/** @type {string} */ name) => {
    shape = name;
    for (const { key, kind, needed } of shapes[name]) {
      const sample = `${SAMPLES[sampleUnit][key] ?? ""}`;
      // The unit of bare numbers is that of the given section, which need not be the sample's.
      if (needed && !typed.has(key)) typed.set(key, given.shape && kind === "length" ? `${sample} ${sampleUnit}` : sample);
    }
    mark([]);
  };
  if (given.shape) mark([]);
  else chooseShape(shape);
  return {
    element,
    mark,
    entry(length) {
      const filled = shapes[shape].filter(({ key }) => typed.get(key)?.trim());
      const values = filled.map(({ key, kind }) => [key, (kind === "length" ? length : numberOrText)(typed.get(key) ?? "")]);
      return { shape, ...Object.fromEntries(values) };
    },
  };
}
