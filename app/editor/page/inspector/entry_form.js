// The form of one entry: the keys that it has or is likely to need, and under "More" all others.

/** @import { Child } from "../core/dom.js" */
/** @import { Path } from "../core/types.js" */
import { beamNamed, inMemberAxes } from "../beam/member.js";
import { removeSelected } from "../beam/moves.js";
import { nameOf } from "../beam/names.js";
import { PRESETS } from "../beam/presets.js";
import { append, edit, set } from "../core/document.js";
import { h } from "../core/dom.js";
import { capitalised } from "../core/format.js";
import { dotted, LISTS, samePath, valueAt } from "../core/paths.js";
import { registry } from "../core/registry.js";
import { state, update } from "../core/store.js";
import { changeEntry } from "../tables/changes.js";
import { checkbox, field, fieldRow, textInput, wordChooser } from "./fields.js";
import { pointFields, positionFields, spanField } from "./place_fields.js";
import { restraintFields } from "./restraint_fields.js";
import { keysAt, labelOf } from "./schema.js";

/** The tables whose names other entries use. */
const REFERRED_TO = ["nodes", "members", "sections", "materials"];
const LINE_LOADS = ["qz", "qy", "qx", "mx"];
/** The keys that come first, in this order. Enter on an object in the drawing leads to the first of them. */
const LEADING = [...LINE_LOADS, "Fz", "Fy", "Fx", "My", "Mx", "Mz", "member", "node", "x", "span", "at"];
/** The keys that are shown although the entry lacks them. @type {Record<string, string[] | undefined>} */
const LIKELY = {
  supports: ["at"],
  loads: ["case", "constant"],
  stiffeners: ["sides", "b"],
  materials: ["E", "nu", "fy", "density"],
  members: ["section", "material", "roll"],
  joints: ["warping"],
};

/** The entry's first place in the drawing, if the drawing has as many entries as the text. @param {Path} path */
function itemAt(path) {
  const items = state.drawing?.items.filter((item) => item.path[0] === path[0]) ?? [];
  const inStep =
    state.valid || new Set(items.map((item) => item.path[1])).size === valueAt(state.data, [path[0]])?.length;
  const item = inStep ? items.find((one) => samePath(one.path, path)) : undefined;
  return item && inMemberAxes(item);
}

/**
 * A plain name for the entry at a path, such as "Fork" or "Material steel".
 * @param {Path} path
 */
export function titleOf(path) {
  const item = itemAt(path);
  const kind = capitalised(`${path[0]}`.replace(/(?<=ss)es$|s$/, ""));
  return item ? nameOf(item) : typeof path[1] === "string" ? `${kind} ${path[1]}` : kind;
}

/** @param {Path} path */
export function entryHeading(path) {
  const [title, listed] = [titleOf(path), LISTS.includes(`${path[0]}`)];
  const hint =
    listed &&
    Object.values(PRESETS)
      .flat()
      .find(({ label }) => label === title)?.hint;
  const duplicate = () => edit([append([path[0]], valueAt(state.data, path))], { select: [path[0], -1] });
  const removeEntry = () => (REFERRED_TO.includes(`${path[0]}`) ? changeEntry(path, "remove") : removeSelected(path));
  return [
    h(
      "div",
      { class: "row" },
      h(
        "button",
        {
          class: "quiet back",
          "aria-label": "Back to the model",
          title: "Back to the model",
          onclick: () => update({ selection: null }),
        },
        "‹",
      ),
      h("h2", { class: "grow", title: dotted(path) }, (listed && valueAt(state.data, [...path, "name"])) || title),
      listed && h("button", { class: "quiet", onclick: duplicate }, "Copy"),
      h("button", { class: "quiet", "data-key": "delete", onclick: removeEntry }, "Delete"),
    ),
    hint && h("p", { class: "note" }, hint),
  ];
}

/**
 * @param {Path} path
 * @returns {Child}
 */
export function entryForm(path) {
  const [table, entry] = [`${path[0]}`, valueAt(state.data, path)];
  const name = REFERRED_TO.includes(table) && nameField(path);
  if (typeof entry !== "object" || entry === null || Array.isArray(entry))
    return [name, field(path, table === "nodes" ? "X, Y, Z" : "Value")];
  if (table === "combinations")
    return [...new Set([...Object.keys(entry), ...loadCases()])].map((key) => field([...path, key], key));
  const item = itemAt(path);
  const beam = beamNamed(item?.member ?? state.drawing?.beam);
  const shown = [...new Set([...Object.keys(entry), ...(LIKELY[table] ?? []), ...likelyLoadKeys(table, entry)])];
  const rank = (/** @type {string} */ key) =>
    LEADING.includes(key) ? LEADING.indexOf(key) - LEADING.length : keysAt(path).indexOf(key);
  const inRows = table === "supports" ? ["fix", "springs"] : [];
  const fieldOf = (/** @type {string} */ key) => {
    const own = [...path, key];
    if (key === "x") return positionFields(own, beam);
    if (key === "span") return spanField(own, beam);
    if (key === "at") return pointFields(own, beam, item);
    if (LINE_LOADS.includes(key) && key in entry) return lineLoadFields(own);
    const names = { section: "sections", section_end: "sections", material: "materials" }[key];
    return typeof names === "string"
      ? fieldRow(labelOf(key), own, wordChooser(own, Object.keys(state.data?.[names] ?? {})))
      : field(own);
  };
  const rest = keysAt(path).filter((key) => !shown.includes(key) && !inRows.includes(key));
  return [
    name,
    table === "sections" && sectionRow(path),
    shown
      .filter((key) => !inRows.includes(key))
      .sort((a, b) => rank(a) - rank(b))
      .map(fieldOf),
    table === "supports" && restraintFields(path, beam),
    moreFields(rest.map((key) => field([...path, key]))),
  ];
}

/** @type {(table: string, entry: object) => string[]} */
function likelyLoadKeys(table, entry) {
  if (table !== "loads") return [];
  if (LINE_LOADS.some((key) => key in entry)) return ["span", "at"];
  return Object.keys(entry).some((key) => /^F[xyz]$/.test(key)) ? ["at"] : [];
}

/** The cases that the loads name. */
export const loadCases = () => [...new Set(state.drawing?.items.flatMap((item) => item.case ?? []))];

/** @param {Child[]} fields */
export function moreFields(fields) {
  return fields.length > 0 && h("details", null, h("summary", null, "More"), h("div", { class: "stack" }, fields));
}

/** @param {Path} path */
export function sectionRow(path) {
  const [entry, drawn] = [valueAt(state.data, path), valueAt(state.drawing?.sections, [path[1]])];
  const text = h("b", { class: "grow" }, `${entry?.catalog || drawn?.designation || entry?.shape || path[1]}`);
  const onclick = () => (registry.chooseSection ? registry.chooseSection(path) : update({ selection: path }));
  return fieldRow("Section", null, text, h("button", { "aria-label": "Change the section", onclick }, "Change…"));
}

/** @param {Path} path */
function nameField(path) {
  const onchange = (/** @type {Event} */ event) => {
    const input = /** @type {HTMLInputElement} */ (event.currentTarget);
    changeEntry(path, "type", input.value).then(() => (input.value = input.defaultValue));
  };
  return fieldRow("Name", null, h("input", { value: path[1], spellcheck: "false", onchange }));
}

/** One value, or one at each end. @param {Path} path */
function lineLoadFields(path) {
  const [value, label] = [valueAt(state.data, path), labelOf(`${path.at(-1)}`)];
  const varies = Array.isArray(value);
  const inputs = varies
    ? ["start", "end"].map((end, i) => textInput([...path, i], { label: `${label} at its ${end}` }))
    : [textInput(path)];
  return [
    fieldRow(label, path, ...inputs),
    fieldRow(
      `${path.at(-1)} varies`,
      null,
      checkbox(varies, (on) => [set(path, on ? [value, value] : value[0])]),
    ),
  ];
}
