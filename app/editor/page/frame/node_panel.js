// What stands at a picked node: its supports and loads, the buttons that add more, and its members.

/** @import { Drawing, Item } from "../core/types.js" */
/** @import { Picked } from "./picking.js" */
import { caseOfNewLoad } from "../beam/presets.js";
import { append, edit } from "../core/document.js";
import { classes, h } from "../core/dom.js";
import { figures } from "../core/format.js";
import { samePath } from "../core/paths.js";
import { state, update } from "../core/store.js";
import { titleOf } from "../inspector/entry_form.js";
import { madeNames } from "../tables/changes.js";
import { lockedReason } from "./table_contents.js";

/** @type {{ label: string, hint: string, table: string, keys: (metric: boolean) => object }[]} */
const ADDITIONS = [
  { label: "Pin", hint: "Holds X, Y and Z, and no rotation.", table: "supports", keys: () => ({ fix: "pin" }) },
  { label: "Fixed", hint: "Holds all seven degrees of freedom.", table: "supports", keys: () => ({ fix: "clamped" }) },
  { label: "Roller", hint: "Holds Z alone.", table: "supports", keys: () => ({ fix: "uz" }) },
  { label: "Brace", hint: "Holds Y alone.", table: "supports", keys: () => ({ fix: "uy" }) },
  { label: "Spring", hint: "A spring along Y.", table: "supports", keys: (metric) => ({ springs: { uy: metric ? "500 kN/m" : "3 kip/in" } }) },
  { label: "Force", hint: "A force in global axes.", table: "loads", keys: (metric) => ({ Fz: metric ? "-10 kN" : "-2 kip" }) },
  { label: "Moment", hint: "A moment in global axes.", table: "loads", keys: (metric) => ({ My: metric ? "10 kNm" : "10 kip-ft" }) },
  { label: "Mass", hint: "For self-weight and vibration.", table: "masses", keys: (metric) => ({ mass: metric ? "100 kg" : "200 lb" }) },
];

/**
 * @param {string} node
 * @param {Drawing} drawing
 * @param {(picked: Picked) => void} pick
 */
export function nodePanel(node, drawing, pick) {
  const members = Object.keys(drawing.members).filter((name) => drawing.members[name].nodes.includes(node));
  const items = drawing.items.filter((item) => nodeOf(item, drawing) === node);
  const position = drawing.nodes[node].map((value, i) => `${"XYZ"[i]} = ${figures(value, 7)}`).join(", ");
  const links = members.map((name) => h("button", { class: "link", onclick: () => pick({ table: "members", name }) }, name));
  const additions = ADDITIONS.map((addition) =>
    h("button", { title: addition.hint, disabled: !members.length, onclick: () => add(addition, node, drawing) }, addition.label));
  return h("div", { class: "stack node-panel" },
    h("p", null, `${position} ${drawing.units.length}. `,
      madeNames("nodes").includes(node) && h("span", { class: "note" }, lockedReason("nodes"))),
    h("div", { class: "row" }, members.length ? ["Members:", links] : "No member meets this node, so nothing can act on it."),
    h("div", { class: "row", role: "group", "aria-label": "Add at the node" }, "Add:", additions),
    h("h3", null, "Supports and loads"),
    items.length ? h("div", { class: "entries" }, items.map(itemButton)) : h("p", { class: "note" }, "None act here."));
}

/**
 * The node at which an item acts, whether it names the node or the end of a member.
 * @param {Item} item
 * @param {Drawing} drawing
 */
export function nodeOf({ node, member, x }, drawing) {
  if (node !== null || member === null || x === null) return node;
  const { nodes, length } = drawing.members[member];
  return nodes[[0, length].indexOf(x)] ?? null;
}

/** @param {Item} item */
function itemButton({ path, node, member, caption, case: loadCase }) {
  const places = state.drawing?.items.filter((item) => samePath(item.path, path)).length ?? 1;
  const facts = [caption, loadCase && `case ${loadCase}`, node === null && `on ${member}`, places > 1 && `one of ${places} places`];
  const look = classes({ quiet: true, selected: samePath(path, state.selection) });
  const onclick = () => update({ selection: path, side: "properties" });
  return h("button", { class: look, disabled: !state.valid, onclick }, titleOf(path), " ", h("small", null, facts.filter(Boolean).join(", ")));
}

/**
 * @param {typeof ADDITIONS[number]} addition
 * @param {string} node
 * @param {Drawing} drawing
 */
function add({ table, keys }, node, { units }) {
  const entry = { node, ...keys(!["lbf", "kip"].includes(units.force)), ...(table === "loads" && caseOfNewLoad()) };
  edit([append([table], entry)], { select: [table, -1] });
}
