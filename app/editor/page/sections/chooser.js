// Chooses a section from the catalogue, by a shape's dimensions or by its walls, and shows it with its constants.

/** @import { Entry, SectionForm, Shapes } from "./forms.js" */
/** @import { Preview } from "./preview.js" */
import { h, render } from "../core/dom.js";
import { request } from "../core/requests.js";
import { diagnosticList } from "../widgets/diagnostics.js";
import { catalogForm, numberOrText, shapeForm } from "./forms.js";
import { newestOnly } from "./newest.js";
import { sectionPreview } from "./preview.js";
import { wallsForm } from "./walls_form.js";

/** By the key that marks each kind of section. */
const KINDS = { catalog: "Catalogue", shape: "Dimensions", points: "Walls" };
const UNITS = ["mm", "cm", "m", "in", "ft"];
/** A number without a unit, however its digits are grouped. */
const BARE = /^[-+−]?[\d.,' ]*\d[.,]?(e[-+]?\d+)?$/i;

/** @typedef {keyof typeof KINDS} Kind */

export class SectionChooser {
  /** Each form that has been shown, with the choice of the unit of its bare numbers. */
  #forms = /** @type {Partial<Record<Kind, SectionForm & { unit: HTMLSelectElement }>>} */ ({});
  #kind = /** @type {Kind} */ ("catalog");
  #valid = false;
  #check = newestOnly(() => this.#showPreview());
  #kinds = h("div", { class: "row grow kinds", role: "group", "aria-label": "How the section is given" });
  #unit = h("label", { class: "row note" });
  #host = h("div");
  #faults = h("div", { role: "status" });
  #preview = h("div", { class: "section-preview" });
  #model;
  #shapes;

  /**
   * @param {{ name: string, entry: Entry, length: string }} model The section as it is, and the model's unit.
   * @param {Shapes} shapes
   */
  constructor(model, shapes) {
    this.#model = model;
    this.#shapes = shapes;
    this.element = h("div", { class: "stack chooser" },
      h("div", { class: "row" }, this.#kinds, this.#unit), this.#host, this.#faults, this.#preview);
    this.#choose(/** @type {Kind[]} */ (Object.keys(KINDS)).find((key) => key in model.entry) ?? "catalog");
  }

  /** The keys of the chosen section, or null if it has errors, which are then shown. */
  async chosen() {
    await this.#form.settle?.();
    await this.#check();
    return this.#valid ? this.#entry() : null;
  }

  get #form() {
    return (this.#forms[this.#kind] ??= this.#newForm(this.#kind));
  }

  /** @param {Kind} kind */
  #newForm(kind) {
    const [{ entry, length }, changed] = [this.#model, () => void this.#check()];
    const given = kind in entry ? entry : {};
    const usual = ["in", "ft", "yd"].includes(length) ? "in" : "mm";
    const chosen = hasBareLength(given) ? length : usual;
    const options = [...new Set([...UNITS, chosen])].map((name) => h("option", { selected: name === chosen }, name));
    const form = {
      catalog: () => catalogForm(`${given.catalog ?? ""}`, changed),
      shape: () => shapeForm(given, this.#shapes, usual, changed),
      points: () => wallsForm(given, usual, changed),
    }[kind]();
    return { ...form, unit: h("select", { onchange: changed }, options) };
  }

  /** A bare number gets the chosen unit, unless that is the model's own. */
  #entry() {
    const unit = this.#form.unit.value;
    return this.#form.entry((typed) => {
      const value = numberOrText(typed);
      return unit !== this.#model.length && value !== 0 && BARE.test(`${value}`) ? `${value} ${unit}` : value;
    });
  }

  /** @param {Kind} kind */
  #choose(kind) {
    this.#kind = kind;
    render(this.#kinds, Object.entries(KINDS).map(([key, label]) => {
      const onclick = () => this.#choose(/** @type {Kind} */ (key));
      return h("button", { type: "button", "aria-pressed": key === kind, onclick }, label);
    }));
    this.#unit.hidden = kind === "catalog";
    this.#unit.replaceChildren("Numbers in", this.#form.unit);
    this.#host.replaceChildren(this.#form.element);
    this.#check();
  }

  async #showPreview() {
    const [{ name, length }, form, entry] = [this.#model, this.#form, this.#entry()];
    this.#valid = false;
    /** @type {Preview} */
    const preview = await request("section", { name, length, entry });
    const errors = preview.diagnostics.filter(({ severity }) => severity === "error");
    this.#valid = Boolean(preview.section);
    form.mark(errors.map((one) => ({ ...one, key: one.key.slice(2) })));
    render(this.#faults, diagnosticList(entry.catalog === "" ? [] : preview.diagnostics, { links: false }));
    this.#preview.classList.toggle("stale", !this.#valid);
    if (this.#valid) render(this.#preview, sectionPreview(preview));
  }
}

/**
 * Whether a dimension other than 0 relies on the model's unit.
 * @param {Entry} entry
 */
function hasBareLength(entry) {
  const lengths = Object.keys(entry).filter((key) => /^([hbdtcr]|tw|tf|points)(_top|_bottom)?$/.test(key));
  const thicknesses = Array.isArray(entry.walls) ? entry.walls.map((wall) => wall?.[2]) : [];
  return [...lengths.map((key) => entry[key]), thicknesses].flat(2).some((value) => value && BARE.test(`${value}`));
}
