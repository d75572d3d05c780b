// The controls with which the panels of the analyses take their options.

/** @import { Child } from "../core/dom.js" */
/** @import { Panel } from "./panel.js" */
import { h } from "../core/dom.js";

/** @param {Event} event */
const control = (event) => /** @type {HTMLInputElement} */ (event.currentTarget);

/** @type {(label: string, content: Child) => HTMLElement} */
const field = (label, content) => h("label", { class: "field", "data-key": label }, h("span", null, label), content);

/** @type {(panel: Panel, option: string, label: string) => HTMLElement} */
export function checkbox(panel, option, label) {
  const onchange = (/** @type {Event} */ event) => panel.choose({ [option]: control(event).checked });
  const box = h("input", { type: "checkbox", checked: Boolean(panel.options[option]), onchange });
  return h("label", { class: "row", "data-key": label }, box, label);
}

/**
 * A field for a text, or with the type "number" for a number. An empty one gives null.
 * @type {(panel: Panel, option: string, label: string, attributes?: Record<string, unknown>) => HTMLElement}
 */
export function entry(panel, option, label, attributes) {
  const onchange = (/** @type {Event} */ event) => {
    const input = control(event);
    const value = input.type === "number" ? input.valueAsNumber : input.value.trim();
    if (input.reportValidity()) panel.choose({ [option]: input.value.trim() ? value : null });
  };
  const value = panel.options[option] ?? "";
  return field(label, h("input", { value, autocomplete: "off", spellcheck: "false", onchange, ...attributes }));
}

/** @type {(label: string, choices: [string, string][], chosen: string, onChoice: (value: string) => void) => HTMLElement} */
export function chooser(label, choices, chosen, onChoice) {
  const options = choices.map(([value, text]) => h("option", { value, selected: value === chosen }, text));
  const onchange = (/** @type {Event} */ event) => onChoice(control(event).value);
  return field(label, h("select", { "aria-label": label, onchange }, options));
}

/** @type {(label: string, onclick: () => void) => HTMLElement} */
export const action = (label, onclick) => h("div", { "data-key": label }, h("button", { type: "button", onclick }, label));

/**
 * Hands a file to the browser, which saves it where the user keeps downloads.
 * @param {string} name
 * @param {Blob} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(content);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The name of a model's file, without its folder and its suffix. */
export const stem = (/** @type {string} */ file) => file.replace(/^.*\/|\.[^.]*$/g, "");
