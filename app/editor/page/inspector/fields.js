// The fields of the inspector. Each shows one value as it is typed in the file, with its diagnostics under it.

/** @import { Child } from "../core/dom.js" */
/** @import { Operation, Path } from "../core/types.js" */
import { edit, remove, set } from "../core/document.js";
import { byId, h } from "../core/dom.js";
import { asTyped, numberAndUnit } from "../core/format.js";
import { dotted, valueAt } from "../core/paths.js";
import { state, update } from "../core/store.js";
import { diagnosticList, diagnosticsAt } from "../widgets/diagnostics.js";
import { labelOf, schemaAt } from "./schema.js";

/**
 * @typedef {object} InputOptions
 * @property {string} [label] For screen readers, where no label stands beside it.
 * @property {unknown} [value] Shown in place of the file's.
 * @property {string} [unit] Given to a bare number, unless the value that stands there has its own.
 * @property {string} [placeholder]
 * @property {(typed: Operation) => Operation[]} [operations] All that must change, from the operation that sets the value.
 */

/**
 * Shows the inspector and gives the focus to the first field at or under a path.
 * @param {Path} [path]
 */
export function focusField(path = []) {
  update({ side: "properties" });
  const fields = [...byId("panel-properties").querySelectorAll("input")];
  const field = fields.find(({ name }) => name.startsWith(dotted(path)));
  field?.focus();
  field?.select();
}

/** Gives the focus to the selected object of the elevation, if one is drawn. */
export function focusDrawnObject() {
  /** @type {SVGElement | null} */ (document.querySelector("#workspace > :not([hidden]) .object.chosen"))?.focus();
}

/** @param {Path} path */
function described(path) {
  const invalid = diagnosticsAt(path).some(({ severity }) => severity === "error");
  const { description } = schemaAt(path);
  return { name: dotted(path), title: description && `${path.at(-1)}: ${description}`, "aria-invalid": invalid };
}

/**
 * A number typed over "6 m" is in metres too, and the field then shows so.
 * @param {Path} path
 * @param {InputOptions} options
 */
export function textInput(path, { label, value = valueAt(state.data, path), unit, placeholder, operations } = {}) {
  const { type } = schemaAt(path);
  const isText = type === "string" || `${type}` === "string,integer";
  const ownUnit = isText || (typeof value === "number" && value) ? null : (numberAndUnit(value)?.unit ?? unit);
  const onchange = async (/** @type {Event} */ event) => {
    const input = /** @type {HTMLInputElement} */ (event.currentTarget);
    const entered = input.value;
    const isBare = /^\s*[-+−]?[\d.,]*\d[.,]?(e[-+]?\d+)?\s*$/i.test(entered);
    const typed = ownUnit && isBare ? `${entered.trim()} ${ownUnit}` : entered.trim();
    const setting = isText && typed ? set(path, typed) : { op: "set", path, typed };
    await edit(operations?.(setting) ?? [setting]);
    if (input.value === entered) input.value = input.defaultValue;
  };
  const onkeydown = (/** @type {KeyboardEvent} */ { key, currentTarget }) => {
    if (key !== "Escape" || !(currentTarget instanceof HTMLInputElement)) return;
    currentTarget.value = currentTarget.defaultValue;
    focusDrawnObject();
  };
  const behaviour = { spellcheck: "false", autocomplete: "off", onchange, onkeydown };
  return h("input", {
    ...described(path),
    "data-key": dotted(path),
    "aria-label": label,
    value: asTyped(value),
    placeholder,
    ...behaviour,
  });
}

/**
 * @param {[string, string][]} options The value and the text of each.
 * @param {string} chosen
 * @param {(value: string) => Operation[]} operations
 * @param {Record<string, unknown>} attributes
 */
export function chooser(options, chosen, operations, attributes) {
  const onchange = (/** @type {Event} */ event) =>
    edit(operations(/** @type {HTMLSelectElement} */ (event.currentTarget).value));
  const all = options.some(([value]) => value === chosen) ? options : [...options, [chosen, chosen]];
  return h(
    "select",
    { ...attributes, onchange },
    all.map(([value, text]) => h("option", { value, selected: value === chosen }, text)),
  );
}

/**
 * @param {Path} path
 * @param {string[]} words
 */
export function wordChooser(path, words) {
  const options = ["", ...words].map((word) => /** @type {[string, string]} */ ([word, word || "default"]));
  return chooser(
    options,
    asTyped(valueAt(state.data, path)),
    (word) => [word ? set(path, word) : remove(path)],
    described(path),
  );
}

/** @type {(checked: boolean, operations: (checked: boolean) => Operation[], attributes?: object) => HTMLElement} */
export function checkbox(checked, operations, attributes) {
  const onchange = (/** @type {Event} */ event) =>
    edit(operations(/** @type {HTMLInputElement} */ (event.currentTarget).checked));
  return h("input", { type: "checkbox", checked, onchange, ...attributes });
}

/**
 * Collects the paths that have a field, so that the form can show the other diagnostics at its head.
 * @type {Path[]}
 */
export const shownPaths = [];

/**
 * One line of a form.
 * @param {string} label
 * @param {Path | null} path The key whose diagnostics stand under it.
 * @param {Child[]} controls
 */
export function fieldRow(label, path, ...controls) {
  if (path) shownPaths.push(path);
  const line = h(
    controls.length > 1 ? "div" : "label",
    { class: "field" },
    h("span", null, label),
    h("div", { class: "row" }, controls),
  );
  return h(
    "div",
    { "data-key": `${label} ${path}` },
    line,
    path && diagnosticList(diagnosticsAt(path), { links: false }),
  );
}

/**
 * The field that suits a key, by its value and its schema. A table has a field for each of its keys.
 * @param {Path} path
 * @param {string} [label]
 * @returns {Child}
 */
export function field(path, label = labelOf(`${path.at(-1)}`)) {
  const [value, schema] = [valueAt(state.data, path), schemaAt(path)];
  if (value && typeof value === "object" && !Array.isArray(value) && Object.keys(value).length) {
    return Object.keys(value).map((key) => field([...path, key], `${label} ${key}`));
  }
  if (schema.type === "boolean") {
    return fieldRow(
      label,
      path,
      checkbox(value === true, (on) => [on ? set(path, true) : remove(path)], described(path)),
    );
  }
  if (schema.enum)
    return fieldRow(
      label,
      path,
      wordChooser(
        path,
        schema.enum.filter((/** @type {any} */ word) => isNaN(word)),
      ),
    );
  const isRow =
    Array.isArray(value) &&
    (schema.anyOf ?? [schema]).some((/** @type {any} */ one) => one.prefixItems?.length === value.length);
  if (isRow)
    return fieldRow(
      label,
      path,
      ...value.map((_, i) => textInput([...path, i], { label: `${label}, ${i + 1} of ${value.length}` })),
    );
  return fieldRow(label, path, textInput(path));
}
