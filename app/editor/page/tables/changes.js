// Changes the rows of a table of names through the server, which follows each name to where it is used.

/** @import { Path } from "../core/types.js" */
import { edit } from "../core/document.js";
import { state, update, watch } from "../core/store.js";
import { sendCells } from "./pasting.js";

/**
 * @typedef {object} TableChange As api/table takes it.
 * @property {string} table
 * @property {"type" | "paste" | "add" | "remove"} action
 * @property {string[]} names The rows from the cursor on.
 * @property {string[]} keys The columns from the cursor on.
 * @property {string} [text]
 */

/**
 * Makes one undo step. It resolves to a sentence for the user, which may be empty, and the row's name afterwards.
 * @param {() => TableChange} describe Called once all earlier changes are applied.
 * @returns {Promise<{ remark: string, name?: string | null }>}
 */
export async function changeTable(describe) {
  let answer = { remark: "", operations: [] };
  const applied = await edit(async () => {
    const change = describe();
    answer = await sendCells("table", { ...change, data: state.data, made: madeNames(change.table) });
    return answer.operations ?? [];
  });
  return applied ? answer : { remark: "" };
}

/**
 * Renames or removes the entry at a path such as ["nodes", "A"]. The banner tells what else that changes.
 * @param {Path} path
 * @param {"type" | "remove"} action
 * @param {string} [text] The new name.
 */
export async function changeEntry([table, old], action, text) {
  const { remark, name } = await changeTable(() => ({ table: `${table}`, action, names: [`${old}`], keys: ["name"], text }));
  update({ notice: remark });
  if (name && action === "type" && !state.selection) update({ selection: [table, name] });
}

/** @param {string} table @returns {Record<string, any>} */
export const entriesOf = (table) => (Array.isArray(state.data?.[table]) ? {} : Object(state.data?.[table]));

/** By table, the names without an entry when the drawing was made. It lags behind while the text has errors. */
let made = /** @type {Record<string, string[] | undefined>} */ ({});
watch(["drawing"], () => {
  const lacking = (/** @type {"nodes" | "members"} */ table) =>
    Object.keys(state.drawing?.[table] ?? {}).filter((name) => !Object.hasOwn(entriesOf(table), name));
  made = { nodes: lacking("nodes"), members: lacking("members") };
});

/**
 * The nodes or members that a mesh gives, or a member's length.
 * @param {string} table
 */
export function madeNames(table) {
  return made[table]?.filter((name) => !Object.hasOwn(entriesOf(table), name)) ?? [];
}
