// The form of the model as a whole, and the list of its entries.

/** @import { Beam } from "../beam/member.js" */
/** @import { Item, Path } from "../core/types.js" */
import { beamNamed, distanceText } from "../beam/member.js";
import { edit, set } from "../core/document.js";
import { classes, h } from "../core/dom.js";
import { LISTS, samePath, SINGLE, valueAt } from "../core/paths.js";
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
  const singles = SINGLE.filter((table) => state.data?.[table]);
  const material = ["materials", member?.material];
  return [
    field(["title"]),
    own && [
      "length" in own && field([...member.path, "length"], "Span"),
      sectionRow(["sections", member.section]),
      ["E", "G" in Object(valueAt(state.data, material)) ? "G" : "nu", "fy"].map((key) => field([...material, key])),
    ],
    moreFields([field(["plane"]), field(["shear_deformation"])]),
    [...LISTS, "combinations", ...(own ? ["members"] : []), "sections", "materials"].map(entryList),
    singles.length > 0 &&
      h(
        "section",
        { class: "entries" },
        h("h3", null, "Analyses"),
        singles.map((table) => entryButton([table], null)),
      ),
  ];
}

/** @param {string} table */
function entryList(table) {
  const entries = state.data?.[table];
  const keys = Array.isArray(entries)
    ? [...entries.keys()]
    : typeof entries === "object"
      ? Object.keys(entries ?? {})
      : [];
  const adding =
    table === "combinations" &&
    loadCases().length > 1 &&
    h("button", { class: "link", onclick: addCombination }, "Add");
  if (!keys.length && !adding) return null;
  const beam = beamNamed(state.drawing?.beam);
  return h(
    "section",
    { "data-key": table, class: "entries" },
    h("div", { class: "row" }, h("h3", { class: "grow" }, labelOf(table)), adding),
    keys.slice(0, MOST_LISTED).map((key) => entryButton([table, key], beam)),
    keys.length > MOST_LISTED && h("p", { class: "note" }, `and ${keys.length - MOST_LISTED} more`),
  );
}

/** @type {(items: Item[], beam: Beam | null) => string} */
function whereabouts(items, beam) {
  const names = items.map(({ x, node, member }) =>
    beam ? x !== null && `${distanceText(beam, x)} ${beam.unit.name}` : (node ?? member),
  );
  const distinct = [...new Set(names.filter(Boolean))];
  return distinct.length > 2 ? `${distinct[0]} and ${distinct.length - 1} more` : distinct.join(", ");
}

/** @type {(path: Path, beam: Beam | null) => HTMLElement} */
function entryButton(path, beam) {
  const items = state.valid ? (state.drawing?.items.filter((item) => samePath(item.path, path)) ?? []) : [];
  const [first] = items;
  const summary =
    first &&
    [[first.case, whereabouts(items, beam)].filter(Boolean).join(", "), first.caption !== first.kind && first.caption]
      .filter(Boolean)
      .join(": ");
  const severity = diagnosticsAt(path)[0]?.severity;
  const attributes = {
    class: classes({ quiet: true, [severity]: severity && severity !== "note" }),
    title: summary,
    onclick: () => update({ selection: path }),
  };
  return h("button", attributes, typeof path[1] === "string" ? path[1] : titleOf(path), " ", h("small", null, summary));
}

function addCombination() {
  let number = 1;
  while (valueAt(state.data, ["combinations", `combination_${number}`])) number++;
  const path = ["combinations", `combination_${number}`];
  edit([set(path, Object.fromEntries(loadCases().map((name) => [name, 1])))], { select: path });
}
