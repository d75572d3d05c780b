// Moves and deletes what stands on a member. An object is drawn where it is going before the server has answered.

/** @import { Item, Operation, Pair, Path } from "../core/types.js" */
/** @import { Beam } from "./member.js" */
import { edit, remove, set } from "../core/document.js";
import { startsWith, valueAt } from "../core/paths.js";
import { state, update, watch } from "../core/store.js";
import { defaultPoint, hasPoint, keyOf, pointOf } from "./member.js";
import { gridOf, namedPoints, nextPoint, rounded } from "./snapping.js";

/** @type {Record<string, Pair | undefined>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** The gesture of the key that is held down, which is one undo step. */
let keyPress = {};
addEventListener("keyup", () => (keyPress = {}));
watch(["pending"], () => state.pending || update({ preview: null }));

/**
 * The member with the object that is moving at its new place.
 * @param {Beam | null} beam
 */
export function previewed(beam) {
  const { preview } = state;
  return beam && preview
    ? { ...beam, items: beam.items.map((item) => (keyOf(item) === keyOf(preview) ? preview : item)) }
    : beam;
}

/** Whether it can be dragged along the member. While the text has errors, the drawing's entries may not be the text's. */
export const isMovable = (/** @type {Item} */ { x, span, kind, path }) =>
  state.valid &&
  (x !== null || span !== null) &&
  !["shared", "cope", "train", "gravity"].includes(kind) &&
  path[0] !== "mesh";

/**
 * @param {Item} moved
 * @param {Operation[]} operations
 * @param {object} [gesture]
 */
function apply(moved, operations, gesture) {
  edit(operations, { gesture });
  update({ preview: moved });
}

/**
 * @param {Item} item
 * @param {{ x: number } | { span: Pair }} place
 * @param {object} gesture
 */
export function moveAlong(item, place, gesture) {
  const { path, index, member } = item;
  apply({ ...item, ...place }, [{ op: "move", path, index, member, ...place }], gesture);
}

/**
 * The span moved as a whole, as far as the member allows.
 * @type {(beam: Beam, span: Pair, start: number) => { span: Pair }}
 */
export function shifted({ length }, [a, b], start) {
  return {
    span: start + b - a >= length ? [length - (b - a), length] : [Math.max(start, 0), Math.max(start, 0) + b - a],
  };
}

/**
 * At its default point the entry loses `at`, so that a fork holds the whole section again.
 * @param {Item} item
 * @param {{ name: string | null, point: Pair }} target
 * @param {object} [gesture]
 */
export function moveOnSection(item, { name, point }, gesture) {
  const key = (/** @type {string} */ own) => [...item.path, own];
  const placing =
    name === defaultPoint(item) ? [remove(key("at")), remove(key("contact"))] : [set(key("at"), name ?? point)];
  apply({ ...item, at: name, point }, [...placing, remove(key("offset"))], gesture);
}

/**
 * To the next named point in a direction.
 * @type {(beam: Beam, item: Item, direction: Pair) => void}
 */
export function stepOnSection(beam, item, direction) {
  const next = nextPoint(namedPoints(beam.section, defaultPoint(item)), pointOf(beam, item), direction);
  if (next && hasPoint(item) && state.valid) moveOnSection(item, next, keyPress);
}

/**
 * By a number of steps of the grid.
 * @type {(beam: Beam, item: Item, steps: number) => void}
 */
export function stepAlong(beam, item, steps) {
  if (!isMovable(item)) return;
  const start = rounded((item.span?.[0] ?? item.x ?? 0) + steps * gridOf(beam), gridOf(beam));
  moveAlong(
    item,
    item.span ? shifted(beam, item.span, start) : { x: Math.max(0, Math.min(beam.length, start)) },
    keyPress,
  );
}

/**
 * Removes one place of a list, or else the whole entry.
 * @param {Item} item
 */
export function deleteItem({ path, index, count }) {
  const listed = count > 1 && Array.isArray(valueAt(state.data, [...path, "x"]));
  if (state.valid) removeSelected(listed ? [...path, "x", index] : path);
}

/**
 * Removes the selected entry or a part of it. A second press finds nothing selected, and so spares the next entry.
 * @param {Path} path
 */
export function removeSelected(path) {
  edit(() => (startsWith(path, state.selection) ? [remove(path)] : []), { select: null });
}
