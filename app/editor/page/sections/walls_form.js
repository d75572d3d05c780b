// A section by the mid-line of its walls: a table of points, joined in order or by a table of walls.

/** @import { Diagnostic } from "../core/types.js" */
/** @import { Column } from "../tables/grid.js" */
/** @import { Entry, SectionForm } from "./forms.js" */
import { h } from "../core/dom.js";
import { asTyped } from "../core/format.js";
import { Grid } from "../tables/grid.js";
import { sendCells } from "../tables/pasting.js";
import { numberOrText } from "./forms.js";

const HINT = "Points lie on the mid-line and count from 0. Cells can be pasted, and Ctrl+Delete removes a row.";
/** A channel to start from. */
const SAMPLES = {
  mm: { points: [[80, 100], [0, 100], [0, -100], [80, -100]], t: 4 },
  in: { points: [[3, 4], [0, 4], [0, -4], [3, -4]], t: 0.125 },
};

/** Rows of typed cells in a grid, each after its number. */
class NumberedRows {
  /** @type {Diagnostic[]} */
  #diagnostics = [];
  #noun;
  #keys;

  /**
   * @param {"point" | "wall"} noun
   * @param {string[]} keys
   * @param {unknown[][]} rows
   * @param {HTMLElement} status
   * @param {(removed?: number) => void} onChange
   */
  constructor(noun, keys, rows, status, onChange) {
    this.#noun = noun;
    this.#keys = keys;
    this.rows = rows.map((row) => keys.map((_, i) => asTyped(row?.[i])));
    const changed = (/** @type {string} */ remark, /** @type {number | undefined} */ removed = undefined) => {
      onChange(removed);
      this.show([]);
      return remark;
    };
    this.grid = new Grid(`${noun}s`, {
      type: async (row, column, text) => {
        this.#fill(row, { [keys[Math.max(column - 1, 0)]]: text });
        return changed("");
      },
      paste: async (row, column, text) => {
        const { rows = [], remark } = await sendCells("section/paste", { text, keys: keys.slice(Math.max(column - 1, 0)) });
        // A whole table that is pasted over the first row replaces the old one.
        if (row === 0 && rows.length > 1 && keys.every((key) => key in rows[0])) this.rows = [];
        rows.forEach((/** @type {Entry} */ values, /** @type {number} */ i) => this.#fill(row + i, values));
        return changed(remark);
      },
      remove: async (row) => {
        this.rows.splice(row, 1);
        return changed("", row);
      },
    }, status);
    this.grid.column = 1;
    this.show([]);
  }

  /** @type {(row: number, values: Entry) => void} */
  #fill(row, values) {
    const old = this.rows[row] ?? [];
    this.rows[Math.min(row, this.rows.length)] = this.#keys.map((key, i) => (key in values ? asTyped(values[key]) : old[i] ?? ""));
  }

  /** @param {Diagnostic[]} diagnostics */
  show(diagnostics = this.#diagnostics) {
    this.#diagnostics = diagnostics;
    /** @type {Column[]} */
    const columns = ["", ...this.#keys].map((key) => ({ key, heading: key || this.#noun, width: 46, numeric: true, hint: HINT }));
    this.grid.show(columns, this.rows.length, (row) => {
      const own = diagnostics.filter(({ key }) => key[0] === `${this.#noun}s` && key[1] === row);
      const cells = this.rows[row].map((text, i) => ({ text, diagnostics: own.filter(({ key }) => (key[2] ?? i) === i) }));
      return { name: `${this.#noun} ${row}`, cells: [{ text: `${row}`, locked: HINT }, ...cells] };
    });
  }
}

/**
 * @param {Entry} given A section by its points, or an empty one.
 * @param {"mm" | "in"} sampleUnit
 * @param {() => void} onChange
 * @returns {SectionForm}
 */
export function wallsForm(given, sampleUnit, onChange) {
  /** @type {Entry} */
  const start = Array.isArray(given.points) ? given : SAMPLES[sampleUnit];
  const [pointStatus, wallStatus] = [0, 1].map(() => h("p", { class: "grid-status", role: "status" }));
  const walls = new NumberedRows("wall", ["from", "to", "t"], listedWalls(start), wallStatus, () => onChange());
  const points = new NumberedRows("point", ["y", "z"], start.points, pointStatus, (removed) => {
    if (removed !== undefined) walls.rows = withoutPoint(walls.rows, removed);
    walls.show();
    onChange();
  });
  const listed = Boolean(start.walls) || Array.isArray(start.t);
  const joining = h("select", { "aria-label": "Joining", onchange: () => showJoining(true) },
    h("option", { value: "open" }, "Each point to the next"),
    h("option", { value: "closed", selected: start.closed === true }, "Each to the next, closed"),
    h("option", { value: "listed", selected: listed }, "By a table of walls"));
  const t = h("input", { value: asTyped(listed ? walls.rows[0]?.[2] : start.t), oninput: onChange });
  const r = h("input", { value: asTyped(start.r), placeholder: "optional", disabled: Array.isArray(start.r), oninput: onChange });
  const thickness = h("label", null, h("small", null, "Thickness ", h("code", null, "t")), t);
  const radius = h("label", null, h("small", null, "Radius ", h("code", null, "r")), r);
  const showJoining = (/** @type {boolean} */ changed) => {
    thickness.hidden = joining.value === "listed";
    walls.grid.element.hidden = !thickness.hidden;
    if (changed && !listed) walls.rows = listedWalls({ points: points.rows, t: t.value }).map((row) => row.map(asTyped));
    walls.show();
    if (changed) onChange();
  };
  showJoining(false);
  const settings = h("div", { class: "shape-fields" }, h("label", { class: "wide" }, h("small", null, "Joined"), joining), thickness, radius);
  return {
    element: h("div", { class: "stack walls" }, settings,
      h("div", { class: "row" }, points.grid.element, walls.grid.element), pointStatus, wallStatus),
    entry(length) {
      const joints = joining.value === "listed"
        ? { walls: walls.rows.map(([from, to, thick]) => [numberOrText(from), numberOrText(to), length(thick)]) }
        : { t: length(t.value), ...(joining.value === "closed" && { closed: true }) };
      const radii = r.disabled ? start.r : r.value.trim() && length(r.value);
      const bends = { ...(radii && { r: radii }), ...(start.arcs && { arcs: start.arcs }) };
      return { points: points.rows.map((row) => row.map(length)), ...joints, ...bends };
    },
    mark(diagnostics) {
      points.show(diagnostics);
      walls.show(diagnostics);
      for (const [key, input] of Object.entries({ t, r })) input.ariaInvalid = `${diagnostics.some((one) => one.key[0] === key)}`;
    },
  };
}

/**
 * The walls [from, to, t] of a section, also of one that is given as a chain.
 * @param {Entry} entry
 * @returns {unknown[][]}
 */
function listedWalls({ points, walls, t, closed }) {
  if (Array.isArray(walls)) return walls;
  const length = Math.max(0, closed ? points.length : points.length - 1);
  return Array.from({ length }, (_, i) => [i, (i + 1) % points.length, Array.isArray(t) ? t[i] : t]);
}

/**
 * The walls that do not end at a removed point, with the later points renumbered.
 * @param {string[][]} walls
 * @param {number} point
 */
function withoutPoint(walls, point) {
  const renumbered = (/** @type {string} */ end) => (Number(end) > point ? `${Number(end) - 1}` : end);
  const kept = walls.filter((wall) => !wall.slice(0, 2).includes(`${point}`));
  return kept.map(([from, to, t]) => [renumbered(from), renumbered(to), t]);
}
