// The form that starts a beam or a frame from a span and a section.

/** @import { Diagnostic } from "../core/types.js" */
/** @import { Shapes } from "../sections/forms.js" */
import { set } from "../core/document.js";
import { h, render } from "../core/dom.js";
import { openModel } from "../core/files.js";
import { reportFailure, request } from "../core/requests.js";
import { SectionChooser } from "../sections/chooser.js";
import { diagnosticList } from "../widgets/diagnostics.js";

const SYSTEMS = {
  SI: { label: "SI", length: "m", load: "kN/m", span: "5", height: "4", section: "IPE 240", steel: "355 MPa" },
  US: { label: "US", length: "ft", load: "kip/ft", span: "20", height: "12", section: "W 12x26", steel: "50 ksi" },
};
const KINDS = { beam: { label: "Beam" }, frame: { label: "Frame" } };
const SUPPORTS = { forks: "A fork at each end", cantilever: "Cantilever", none: "None yet" };
const FRAME_NOTE = "A portal on pinned bases, held sideways at its eaves. Its tables then take any nodes and members.";
/** Where the browser keeps the system of units for the next visit. */
const STORED_SYSTEM = "warpbeam system";

/** @param {Shapes} shapes */
export function newModelForm(shapes) {
  const choice = { kind: "beam", system: localStorage.getItem(STORED_SYSTEM) === "US" ? "US" : "SI" };
  const [top, section, bottom] = [h("div", { class: "stack" }), h("div"), h("div", { class: "row" })];
  const form = h("form", { class: "stack new-model", "aria-label": "New model", onsubmit: create }, top, section, bottom);
  const system = () => SYSTEMS[/** @type {"SI" | "US"} */ (choice.system)];
  let chooser = newChooser();
  let creating = false;
  show([]);
  return form;

  function newChooser() {
    const made = new SectionChooser({ name: "main", entry: { catalog: system().section }, length: system().length }, shapes);
    section.replaceChildren(made.element);
    return made;
  }

  /** @type {(key: "kind" | "system", label: string, options: Record<string, { label: string }>) => HTMLElement} */
  function switcher(key, label, options) {
    return h("div", { class: "row kinds", role: "group", "aria-label": label }, Object.keys(options).map((value) => {
      const onclick = () => {
        if (choice[key] === value) return;
        choice[key] = value;
        if (key === "system") {
          localStorage.setItem(STORED_SYSTEM, value);
          chooser = newChooser();
        }
        show([]);
      };
      return h("button", { type: "button", "aria-pressed": choice[key] === value, onclick }, options[value].label);
    }));
  }

  /** @param {Diagnostic[]} errors */
  function show(errors) {
    const [own, isBeam] = [system(), choice.kind === "beam"];
    /** @type {(name: string, label: string, unit: string, attributes: object) => HTMLElement} */
    const field = (name, label, unit, attributes) =>
      h("label", { "data-key": `${name} ${unit}` }, h("small", null, `${label}, ${unit}`), h("input", {
        name,
        autocomplete: "off",
        "aria-invalid": errors.some(({ key }) => key[0] === name),
        onfocus: (/** @type {{ currentTarget: HTMLInputElement }} */ event) => event.currentTarget.select(),
        ...attributes,
      }));
    const chosen = new FormData(form).get("supports");
    const supports = Object.entries(SUPPORTS).map(([value, label]) => h("option", { value, selected: value === chosen }, label));
    render(top,
      h("div", { class: "row" }, h("h2", { class: "grow" }, "New model"),
        switcher("kind", "Kind of model", KINDS), switcher("system", "Units", SYSTEMS)),
      h("div", { class: "sizes" },
        field("span", "Span", own.length, { value: own.span }),
        !isBeam && field("height", "Height", own.length, { value: own.height }),
        field("load", "Uniform load on top", own.load, { placeholder: "none yet" }),
        isBeam && h("label", null, h("small", null, "Supports"), h("select", { name: "supports" }, supports))),
      diagnosticList(errors, { links: false }),
      !isBeam && h("p", { class: "note" }, FRAME_NOTE),
      h("h3", null, "Section"));
    render(bottom,
      h("span", { class: "note grow" }, `Steel with fy = ${own.steel}. All can be changed later.`),
      h("button", { class: "primary" }, `Create ${choice.kind}`));
  }

  /** @param {Event} event */
  async function create(event) {
    event.preventDefault();
    if (creating) return;
    creating = true;
    try {
      const entry = await chooser.chosen();
      const typed = Object.fromEntries(new FormData(form));
      const { tables, diagnostics } = await request("new", { ...choice, ...typed, section: entry ?? {} });
      show(diagnostics);
      if (entry && tables) await openModel({ name: choice.kind }, Object.keys(tables).map((key) => set([key], tables[key])));
      else /** @type {HTMLElement | null} */ (form.querySelector('[aria-invalid="true"]'))?.focus();
    } catch (error) {
      reportFailure("The model was not made", error);
    } finally {
      creating = false;
    }
  }
}
