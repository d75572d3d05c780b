// Where the member, its objects and their labels go in the elevation. Lengths are in pixels, with y downward.

/** @import { Item } from "../core/types.js" */
/** @import { Beam } from "./member.js" */
/** @import { Place } from "./symbols.js" */
import { clamp } from "../../../report/browser/camera.js";
import { pointOf } from "./member.js";
import { nameOf } from "./names.js";

/** Room beside the member, and under it for the supports, their names and the dimensions. */
const MARGIN = { side: 58, below: 92 };
/** The member is drawn to scale if its depth then lies between these. */
const DEPTH = { least: 42, most: 64 };
/** The most that a row of loads takes, and the height of a line of text. */
const ROW = { load: 38, text: 13 };
/** About the width of a letter of a label. */
export const LETTER = 6.2;

export class ElevationLayout {
  /** @type {Map<Item, number>} */
  #rows = new Map();
  #rowHeight;

  /**
   * @param {Beam} beam
   * @param {number} width
   * @param {number} height
   */
  constructor(beam, width, height) {
    this.beam = beam;
    this.width = width;
    const levels = [beam.section, beam.endSection].flatMap(({ bounds }) => [bounds[1], bounds[3]]);
    const [low, high] = [Math.min(...levels), Math.max(...levels)];
    const depth = high - low || beam.length / 20;
    this.along = (width - 2 * MARGIN.side) / beam.length;
    this.across = clamp(depth * this.along, DEPTH.least, DEPTH.most) / depth;
    this.bottom = Math.round(Math.min(height - MARGIN.below, 0.5 * height + 50));
    this.top = this.bottom - depth * this.across;
    this.centroid = high > low ? this.bottom + low * this.across : (this.top + this.bottom) / 2;
    const rowCount = this.#arrange(beam.items.filter(isAbove));
    this.#arrange(beam.items.filter((item) => item.kind === "support" && !item.index));
    this.#rowHeight = Math.min(ROW.load, (this.top - 12) / Math.max(1, rowCount));
    /** The height that stays empty above the loads. */
    this.headroom = this.top - rowCount * this.#rowHeight;
  }

  /** @param {number} x */
  toPixel(x) {
    return MARGIN.side + x * this.along;
  }

  /** @param {number} pixel */
  toDistance(pixel) {
    return (pixel - MARGIN.side) / this.along;
  }

  /**
   * The levels of the upper and the lower face.
   * @param {number} x
   */
  faces(x) {
    const { section, endSection, length } = this.beam;
    const level = (/** @type {number} */ i) =>
      section.bounds[i] + ((endSection.bounds[i] - section.bounds[i]) * x) / length;
    return level(3) > level(1) ? [3, 1].map((i) => this.centroid - level(i) * this.across) : [this.top, this.bottom];
  }

  /**
   * @param {Item} item
   * @returns {Place}
   */
  placeOf(item) {
    const [start, end] = this.#extent(item);
    const [top, bottom] = this.faces(start);
    const z = item.kind === "opening" ? item.z : ((!item.span && item.point) || pointOf(this.beam, item))[1];
    const y =
      typeof z === "number" ? clamp(this.centroid - z * this.across, top - 20, bottom + 20) : (top + bottom) / 2;
    const covered = this.beam.items.some(
      ({ kind, span, point }) => kind === "support" && span && point && point[1] > 0,
    );
    const low = this.top - (covered ? 9 : 1) - (this.#rows.get(item) ?? 0) * this.#rowHeight;
    const lane = /** @type {[number, number]} */ ([low, low - Math.max(4, this.#rowHeight - ROW.text - 3)]);
    const outward = start < this.beam.length / 2 ? -1 : 1;
    return {
      x: this.toPixel(start),
      end: this.toPixel(end),
      y,
      top,
      bottom,
      outward,
      scale: [this.along, this.across],
      lane,
    };
  }

  /**
   * The text by an object and the middle of its base line, or null if it has none or there is no room.
   * @param {Item} item
   */
  labelOf(item) {
    const row = this.#rows.get(item);
    if (row === undefined || item.index || (!isAbove(item) && row > 1)) return null;
    const y = isAbove(item) ? this.placeOf(item).lane[1] - 4 : this.bottom + 35 + row * ROW.text;
    return { text: labelText(item), x: this.#labelCentre(item), y };
  }

  /** @param {Item} item */
  #extent({ x, span, end }) {
    const place = end ? Number(end === "end") * this.beam.length : x;
    return !end && span ? span : place === null ? [0, this.beam.length] : [place, place];
  }

  /** @param {Item} item */
  #labelCentre(item) {
    const [start, end] = this.#extent(item);
    const half = (LETTER * labelText(item).length) / 2 + 4;
    // The label of a span stands off its middle, where point loads and braces are most common.
    return clamp(this.toPixel(start + (end - start) / 4), half, this.width - half);
  }

  /**
   * Gives each item the first row in which it and its label overlap no other, and counts the rows.
   * @param {Item[]} items
   */
  #arrange(items) {
    /** @type {number[][][]} */
    const rows = [];
    for (const item of [...items].sort((a, b) => stacking(a) - stacking(b))) {
      const half = item.index ? 0 : (LETTER * labelText(item).length) / 2 + 3;
      const centre = item.index ? this.placeOf(item).x : this.#labelCentre(item);
      const ends = isAbove(item) ? this.#extent(item).map((x) => this.toPixel(x)) : [];
      const [left, right] = [Math.min(centre - half, ...ends), Math.max(centre + half, ...ends)];
      const free = rows.findIndex((row) => row.every(([a, b]) => right <= a + 1 || left >= b - 1));
      const row = free < 0 ? rows.push([]) - 1 : free;
      rows[row].push([left, right]);
      this.#rows.set(item, row);
    }
    return rows.length;
  }
}

/** @param {Item} item */
const isAbove = ({ path }) => ["loads", "trains", "masses"].includes(`${path[0]}`);

/** Line loads lie on the member, the arrows of point loads reach through them, and mere labels go on top. */
const stacking = (/** @type {Item} */ { kind, force }) => (kind === "line_load" ? 0 : force?.[2] ? 1 : force ? 2 : 3);

/** @param {Item} item */
function labelText(item) {
  if (!isAbove(item)) return item.name || nameOf(item);
  return `${item.case ? `${item.case}: ` : ""}${item.caption || nameOf(item)}${item.constant ? ", constant" : ""}`;
}
