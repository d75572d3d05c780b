// A table that is worked like a spreadsheet. The cell at the cursor holds the one input, so that typing, copying and
// pasting are the browser's own. Only the rows in view are built.

/** @import { Diagnostic } from "../core/types.js" */
import { classes, h, render } from "../core/dom.js";

/** As in tables.css, in pixels. */
const ROW_HEIGHT = 24;
/** Rows that are built above and below those in view. */
const SPARE_ROWS = 12;
const PAGE_ROWS = 10;

/**
 * @typedef {object} Column
 * @property {string} key
 * @property {string} heading
 * @property {number} width In pixels, at least.
 * @property {boolean} [numeric]
 * @property {string} [hint] What to type, shown while the cursor is in the column.
 */

/**
 * @typedef {object} Cell
 * @property {string} text
 * @property {string} [placeholder] What an empty cell stands for.
 * @property {string} [locked] Why it cannot be changed.
 * @property {Diagnostic[]} [diagnostics]
 */

/** @typedef {{ name: string, cells: Cell[] }} Row */

/**
 * @typedef {object} Actions Each may answer with a sentence for the user. The row after the last is the new one.
 * @property {(row: number, column: number, text: string) => Promise<string>} type
 * @property {(row: number, column: number, text: string) => Promise<string>} paste
 * @property {(row: number) => Promise<string>} remove
 * @property {(row: number) => void} [visit] The user has moved the cursor to a row.
 */

export class Grid {
  row = 0;
  column = 0;
  /** @type {Column[]} */
  #columns = [];
  #count = 0;
  /** @type {(index: number) => Row} */
  #rowAt = () => ({ name: "", cells: [] });
  /** Whether the arrow keys move within the cell's text. */
  #inText = false;
  /** What was typed, by row and column, until it has been applied. @type {Map<string, string>} */
  #typed = new Map();
  #remark = "";
  #label;
  #actions;

  /**
   * @param {string} label
   * @param {Actions} actions
   * @param {HTMLElement} status It tells of the cell at the cursor, and of the last change.
   */
  constructor(label, actions, status) {
    this.#label = label;
    this.#actions = actions;
    this.status = status;
    this.element = h("div", { class: "grid", onscroll: () => this.#render() });
    new ResizeObserver(() => this.#render()).observe(this.element);
  }

  /**
   * @param {Column[]} columns
   * @param {number} count
   * @param {(index: number) => Row} rowAt
   */
  show(columns, count, rowAt) {
    [this.#columns, this.#count, this.#rowAt] = [columns, count, rowAt];
    this.row = Math.min(this.row, count + this.#typed.size);
    this.column = Math.min(this.column, columns.length - 1);
    this.#render();
  }

  /**
   * Brings the cursor to a cell, and that into view.
   * @param {number} row
   * @param {number} column
   */
  moveTo(row, column = this.column, focus = false) {
    const hadFocus = focus || this.element.contains(document.activeElement);
    this.#commit();
    this.row = Math.max(0, Math.min(row, this.#lastRow));
    this.column = Math.max(0, Math.min(column, this.#columns.length - 1));
    this.#inText = false;
    this.#render();
    this.#input?.parentElement?.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (hadFocus) this.#focus();
  }

  /** @param {Promise<string>} change Its sentence is shown once it is made. */
  async report(change) {
    this.#remark = "";
    this.#remark = await change;
    this.#render();
  }

  get #input() {
    return this.element.querySelector("input");
  }

  /** The empty row at the end. One that has just been typed into has another after it. */
  get #lastRow() {
    return Math.max(this.#count, ...[...this.#typed.keys()].map((place) => parseInt(place) + 1));
  }

  #focus() {
    this.#input?.focus({ preventScroll: true });
    this.#input?.select();
  }

  /** @type {(row: number, column: number) => void} */
  #visit(row, column) {
    this.#remark = "";
    this.moveTo(row, column, true);
    this.#actions.visit?.(this.row);
  }

  #commit() {
    const input = this.#input;
    if (!input || input.value === input.defaultValue) return;
    const [place, text] = [`${this.row} ${this.column}`, input.value];
    input.defaultValue = text;
    this.#typed.set(place, text);
    const applied = this.#actions.type(this.row, this.column, text);
    this.report(applied.finally(() => this.#typed.get(place) === text && this.#typed.delete(place)));
    this.#render();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const input = /** @type {HTMLInputElement} */ (event.currentTarget);
    const changed = input.value !== input.defaultValue;
    const target = event.isComposing ? null : this.#target(event, changed);
    if (target) {
      this.#visit(...target);
    } else if (event.key === "F2") {
      this.#inText = true;
      input.setSelectionRange(input.value.length, input.value.length);
    } else if (event.key === "Escape" && (changed || this.#inText)) {
      input.value = input.defaultValue;
      this.moveTo(this.row);
    } else if (event.key === "Delete" && (event.ctrlKey || event.metaKey) && !changed && this.row < this.#count) {
      this.report(this.#actions.remove(this.row));
    } else {
      return;
    }
    event.preventDefault();
  }

  /**
   * The cell that a key leads to. Tab leaves the table at the end of a row, unless something was typed there.
   * @param {KeyboardEvent} event
   * @param {boolean} changed
   * @returns {[number, number] | undefined}
   */
  #target({ key, shiftKey, ctrlKey, metaKey }, changed) {
    const [{ row, column }, last, step] = [this, this.#columns.length - 1, shiftKey ? -1 : 1];
    if (key === "Tab") {
      if (this.#columns[column + step]) return [row, column + step];
      return changed && !shiftKey ? [row + 1, 0] : undefined;
    }
    const down = { Enter: step, ArrowDown: 1, ArrowUp: -1, PageDown: PAGE_ROWS, PageUp: -PAGE_ROWS }[key];
    if (down) return [row + down, column];
    const across = { ArrowLeft: column - 1, ArrowRight: column + 1, Home: 0, End: last }[key];
    if (across === undefined || this.#inText || shiftKey) return undefined;
    return [(ctrlKey || metaKey) && !key.startsWith("Arrow") ? Math.sign(across) * this.#count : row, across];
  }

  /** @param {ClipboardEvent} event One value goes into the cell's text, as in any input. */
  #onPaste(event) {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!/[\t\r\n]/.test(text)) return;
    event.preventDefault();
    const input = /** @type {HTMLInputElement} */ (event.currentTarget);
    input.value = input.defaultValue;
    this.report(this.#actions.paste(this.row, this.column, text));
  }

  #render() {
    const [{ scrollTop, clientHeight }, columns] = [this.element, this.#columns];
    const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const last = Math.min(this.#lastRow, Math.ceil((scrollTop + clientHeight) / ROW_HEIGHT) + SPARE_ROWS);
    const inView = Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
    const indices = [...new Set([...inView, this.row])].sort((a, b) => a - b);
    /** @type {(after: number, before: number) => HTMLElement | false} */
    const gap = (after, before) => before - after > 1 &&
      h("tr", { "data-key": `gap ${before}`, "aria-hidden": true }, h("td", { height: ROW_HEIGHT * (before - after - 1) }));
    const rows = indices.map((index, i) => [gap(indices[i - 1] ?? -1, index), this.#rowElement(index)]);
    const headings = columns.map(({ heading, width, numeric }) => h("th", { width, class: numeric && "number" }, heading));
    const table = h("table", { role: "grid", "aria-label": this.#label, "aria-rowcount": this.#lastRow + 2 },
      h("thead", null, h("tr", { "aria-rowindex": 1 }, headings)),
      h("tbody", null, rows, gap(indices.at(-1) ?? 0, this.#lastRow + 1)));
    const [before, text] = [this.#input, this.#input?.value];
    const hadFocus = before === document.activeElement;
    render(this.element, table);
    if (hadFocus && (this.#input !== before || this.#input?.value !== text)) this.#focus();
    if (this.element.offsetParent) this.#renderStatus();
  }

  /** @param {number} index */
  #rowElement(index) {
    const row = index < this.#count ? this.#rowAt(index) : null;
    const cells = this.#columns.map((_, column) => {
      const cell = row?.cells[column] ?? { text: "", placeholder: column ? "" : "new…" };
      const text = this.#typed.get(`${index} ${column}`) ?? cell.text;
      return this.#cellElement(index, column, { ...cell, text }, row?.name ?? "a new row");
    });
    const attributes = { "data-key": `${index}`, "aria-rowindex": index + 2, "aria-selected": index === this.row };
    return h("tr", attributes, cells);
  }

  /** @type {(row: number, column: number, cell: Cell, name: string) => HTMLElement} */
  #cellElement(row, column, { text, placeholder, locked, diagnostics = [] }, name) {
    const { heading, numeric } = this.#columns[column];
    const severity = diagnostics[0]?.severity;
    const look = classes({ number: numeric, locked, implied: !text, [severity]: severity });
    if (row !== this.row || column !== this.column) {
      const onmousedown = (/** @type {MouseEvent} */ event) => {
        event.preventDefault();
        this.#visit(row, column);
      };
      return h("td", { class: look, title: diagnostics[0]?.message ?? text, onmousedown }, text || placeholder);
    }
    const input = h("input", {
      value: text,
      placeholder,
      readonly: Boolean(locked),
      spellcheck: "false",
      "aria-label": `${heading} of ${name}`,
      "aria-invalid": severity === "error",
      onkeydown: (/** @type {KeyboardEvent} */ event) => this.#onKey(event),
      onpaste: (/** @type {ClipboardEvent} */ event) => this.#onPaste(event),
      onchange: () => this.#commit(),
      onmousedown: (/** @type {MouseEvent} */ event) => {
        this.#inText = event.currentTarget === document.activeElement;
        if (this.#inText) return;
        event.preventDefault();
        this.#visit(row, column);
      },
    });
    return h("td", { class: `cursor ${look}` }, input);
  }

  /** The cell's own diagnostic comes first, then any in its row, then what the user may do there. */
  #renderStatus() {
    const cells = this.row < this.#count ? this.#rowAt(this.row).cells : [];
    const fault = [cells[this.column], ...cells].flatMap((cell) => cell?.diagnostics ?? [])[0];
    const help = cells[this.column]?.locked ?? this.#columns[this.column]?.hint;
    const words = fault && [fault.message, fault.remedy].filter(Boolean).join(": ");
    render(this.status,
      this.#remark && h("b", null, this.#remark, " "),
      fault ? h("span", { class: fault.severity }, words) : !this.#remark && help);
  }
}
