// The form of the model as a whole, and the list of its entries.

/** @import { Path } from "../core/types.js" */
import { beamNamed, distanceText } from "../beam/member.js";
import { edit, set } from "../core/document.js";
import { classes, h } from "../core/dom.js";
import { LISTS, samePath, valueAt } from "../core/paths.js";
import { state, update } from "../core/store.js";
import { diagnosticsAt } from "../widgets/diagnostics.js";
import { loadCases, moreFields, sectionRow, titleOf } from "./entry_form.js";
import { field } from "./fields.js";
import { labelOf } from "./schema.js";

/** A longer list is left to the drawing and the text. */
const MOST_LISTED = 60;

export function modelForm() {
  const member = valueAt(state.drawing?.members, [state.drawing?.beam ?? ""]);
  const own = member && state.drawing?.beam && valueAt(state.data, member.path);
  return [
    field(["title"]),
    own && [
      "length" in own && field([...member.path, "length"], "Span"),
      sectionRow(["sections", member.section]),
      ["E", "nu", "fy"].map((key) => field(["materials", member.material, key])),
    ],
    moreFields([field(["plane"]), field(["shear_deformation"])]),
    [...LISTS, "combinations", ...(own ? ["members"] : []), "sections", "materials"].map(entryList),
  ];
}

/** @param {string} table */
function entryList(table) {
  const entries = state.data?.[table];
  const keys = Array.isArray(entries) ? [...entries.keys()] : typeof entries === "object" ? Object.keys(entries ?? {}) : [];
  const adding = table === "combinations" && loadCases().length > 1 && h("button", { class: "link", onclick: addCombination }, "Add");
  if (!keys.length && !adding) return null;
  return h("section", { "data-key": table, class: "entries" },
    h("div", { class: "row" }, h("h3", { class: "grow" }, labelOf(table)), adding),
    keys.slice(0, MOST_LISTED).map((key) => entryButton([table, key])),
    keys.length > MOST_LISTED && h("p", { class: "note" }, `and ${keys.length - MOST_LISTED} more`),
  );
}

/** @param {Path} path */
function entryButton(path) {
  const items = state.valid ? (state.drawing?.items.filter((item) => samePath(item.path, path)) ?? []) : [];
  const [first] = items;
  const beam = beamNamed(state.drawing?.beam);
  const place = first && beam && first.x !== null ? `${distanceText(beam, first.x)} ${beam.unit.name}` : (first?.node ?? (beam ? null : first?.member));
  const summary = [items.length > 1 ? `${items.length} places` : place, first?.caption].filter(Boolean).join(": ");
  const severity = diagnosticsAt(path)[0]?.severity;
  const attributes = { class: classes({ quiet: true, [severity]: severity && severity !== "note" }), onclick: () => update({ selection: path }) };
  return h("button", attributes, typeof path[1] === "string" ? path[1] : titleOf(path), " ", h("small", null, summary));
}

function addCombination() {
  let number = 1;
  while (valueAt(state.data, ["combinations", `combination_${number}`])) number++;
  const path = ["combinations", `combination_${number}`];
  edit([set(path, Object.fromEntries(loadCases().map((name) => [name, 1])))], { select: path });
}
