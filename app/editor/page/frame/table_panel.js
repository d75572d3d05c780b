// One table of the model, with the buttons that add and remove its rows.

/** @import { TableChange } from "../tables/changes.js" */
/** @import { TableColumn, TableName } from "./table_contents.js" */
import { h } from "../core/dom.js";
import { state } from "../core/store.js";
import { chooseSection } from "../sections/dialog.js";
import { changeTable, entriesOf } from "../tables/changes.js";
import { Grid } from "../tables/grid.js";
import { columnsOf, rowNames, rowOf, TABLES } from "./table_contents.js";

export class TablePanel {
  /** @type {TableColumn[]} */
  #columns = [];
  /** What the rows were made from. @type {unknown[]} */
  #sources = [];
  #table;
  #grid;
  #buttons;
  #onRow;

  /**
   * @param {TableName} table
   * @param {(name: string) => void} onRow Called when the user comes to a row, or has changed it.
   */
  constructor(table, onRow) {
    this.#table = table;
    this.#onRow = onRow;
    const status = h("p", { class: "grid-status grow", role: "status" });
    this.#grid = new Grid(TABLES[table], {
      type: (row, column, text) => this.#change("type", row, column, text),
      paste: (row, column, text) => this.#change("paste", row, column, text),
      remove: (row) => this.#change("remove", row, 0),
      visit: () => this.#tellRow(),
    }, status);
    const onclick = () => this.#grid.report(this.#change("remove", this.#grid.row, 0));
    this.#buttons = [
      table === "sections" && h("button", { onclick: () => chooseSection([table, this.#name]) }, "Change…"),
      h("button", { title: "Ctrl+Delete", onclick }, "Remove row"),
    ];
    const add = h("button", { onclick: () => this.#add() }, "Add row");
    this.element = h("div", { class: "table-panel" }, this.#grid.element, h("div", { class: "row" }, status, add, this.#buttons));
  }

  reset() {
    this.#columns = [];
    this.#grid.row = this.#grid.column = 0;
  }

  show() {
    const sources = [state.data, state.drawing, state.diagnostics];
    if (this.#columns.length && sources.every((source, i) => source === this.#sources[i])) return;
    const [table, names, before] = [this.#table, rowNames(this.#table), this.#columns.map(({ key }) => key)];
    // A column stays where it is, since a cell in it may be half typed.
    const rank = (/** @type {TableColumn} */ { key }) => [...before, key].indexOf(key);
    const columns = columnsOf(table).sort((a, b) => rank(a) - rank(b));
    [this.#sources, this.#columns] = [sources, columns];
    this.#grid.show(columns, names.length, (index) => rowOf(table, names[index], columns));
    this.element.inert = !state.parses;
    this.#enableButtons();
  }

  /** Brings the cursor to the row of this name. @param {string} name */
  reveal(name) {
    const row = rowNames(this.#table).indexOf(name);
    if (row >= 0 && row !== this.#grid.row) this.#grid.moveTo(row);
    this.#enableButtons();
  }

  /** That of the cursor's row. */
  get #name() {
    return rowNames(this.#table)[this.#grid.row];
  }

  #enableButtons() {
    const isOwn = Object.hasOwn(entriesOf(this.#table), this.#name ?? "");
    for (const button of this.#buttons) if (button) button.disabled = !isOwn;
  }

  #tellRow() {
    this.#enableButtons();
    if (this.#name !== undefined) this.#onRow(this.#name);
  }

  async #add() {
    await this.#grid.report(this.#change("add", 0, 0));
    this.#grid.moveTo(rowNames(this.#table).length - 1, 0, true);
    this.#tellRow();
  }

  /**
   * The row goes by its number, since an earlier change that is still on its way may rename it.
   * @param {TableChange["action"]} action
   * @param {number} row
   * @param {number} column
   * @param {string} [text]
   */
  async #change(action, row, column, text) {
    const [table, keys] = [this.#table, this.#columns.slice(column).map(({ key }) => key)];
    const { remark } = await changeTable(() => ({ table, action, names: rowNames(table).slice(row), keys, text }));
    if (this.element.contains(document.activeElement)) this.#tellRow();
    return remark;
  }
}
