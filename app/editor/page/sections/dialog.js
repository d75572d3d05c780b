// The dialog that replaces a section of the model.

/** @import { Path } from "../core/types.js" */
import { edit, set } from "../core/document.js";
import { h } from "../core/dom.js";
import { valueAt } from "../core/paths.js";
import { setSectionChooser } from "../core/registry.js";
import { reportFailure, request } from "../core/requests.js";
import { state } from "../core/store.js";
import { SectionChooser } from "./chooser.js";

/** The keys that the chooser's forms hold, besides the dimensions of shapes. */
const FORM_KEYS = ["catalog", "shape", "points", "walls", "closed", "arcs", "made"];

setSectionChooser((path) => void chooseSection(path));

/** @param {Path} path Such as ["sections", "main"]. */
export async function chooseSection(path) {
  const shapes = await request("shapes").catch((error) => reportFailure("The section cannot be chosen", error));
  if (!shapes) return;
  const [name, entry] = [`${path[1]}`, Object(valueAt(state.data, path))];
  const length = state.drawing?.units.length ?? state.data?.units?.length ?? "mm";
  const chooser = new SectionChooser({ name, entry, length }, shapes);
  const held = [...FORM_KEYS, ...Object.values(shapes).flat().map(({ key }) => key)];
  // A constant beside the old geometry would be wrong beside a new one.
  const dropped = Object.keys(entry).filter((key) => !held.includes(key));
  const users = Object.values(state.drawing?.members ?? {}).filter((one) => [one.section, one.section_end].includes(name));
  const onsubmit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    const chosen = await chooser.chosen();
    if (!chosen) return;
    const made = entry.made && !chosen.catalog && { made: entry.made };
    dialog.close();
    await edit([set(path, { ...chosen, ...made })]);
  };
  const form = h("form", { class: "stack", onsubmit },
    h("h2", null, `Section ${name} `, users.length > 1 && h("small", null, `of ${users.length} members`)),
    chooser.element,
    dropped.length > 0 && h("p", { class: "dropped" }, `A section that is chosen here replaces the given ${dropped.join(", ")}.`),
    h("div", { class: "row buttons" },
      h("button", { type: "button", onclick: () => dialog.close() }, "Cancel"),
      h("button", { class: "primary" }, "Use this section")));
  const dialog = h("dialog", { class: "section-dialog", "aria-label": `Section ${name}`, onclose: () => dialog.remove() }, form);
  document.body.append(dialog);
  dialog.showModal();
  dialog.querySelector("input")?.focus();
}
