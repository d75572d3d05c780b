// The state of the page. The text is the model, and the server derives the rest from it.

/** @import { Buckling, Diagnostic, Drawing, Item, Path } from "./types.js" */

const current = {
  screen: /** @type {"start" | "model"} */ ("start"),
  /** The model's path from the editor's folder. */
  file: "",
  /** The text on disk, and the server's mark of that version. Both are null before the first save. */
  saved: /** @type {string | null} */ (null),
  stamp: /** @type {unknown} */ (null),
  text: "",
  /** It rises with each change of the text or the load case. */
  revision: 0,
  /** Whether a change still waits for the server's answer. */
  pending: false,
  canUndo: false,
  canRedo: false,
  /** The tables as typed and the line of each, from the last text that parsed. */
  data: /** @type {Record<string, any> | null} */ (null),
  lines: /** @type {[Path, number][]} */ ([]),
  /** Whether `data` is that of the text. */
  parses: false,
  /** From the last text without errors. */
  drawing: /** @type {Drawing | null} */ (null),
  /** Whether the drawing is that of the text. */
  valid: false,
  diagnostics: /** @type {Diagnostic[]} */ ([]),
  buckling: /** @type {Buckling | null} */ (null),
  /** The progress of the buckling solve that runs aside, or null if there is nothing left to do. */
  background: /** @type {{ text: string, share: number | null } | "cancelled" | null} */ (null),
  mode: 0,
  loadCase: /** @type {string | null} */ (null),
  /** Null stands for the model as a whole. */
  selection: /** @type {Path | null} */ (null),
  /** An object at the place that it is being moved to, until the server has answered. */
  preview: /** @type {Item | null} */ (null),
  side: /** @type {"properties" | "text"} */ ("properties"),
  online: true,
  /** Whether a server answers that does not know this page, because it was started after it. */
  restarted: false,
  /** A sentence for the banner. */
  notice: "",
};

/** @typedef {typeof current} State */

/** @type {Readonly<State>} */
export const state = current;

/** @type {{ keys: (keyof State)[], listener: () => void }[]} */
const watchers = [];

/** @param {Partial<State>} changes */
export function update(changes) {
  const keys = /** @type {(keyof State)[]} */ (Object.keys(changes));
  const changed = keys.filter((key) => changes[key] !== current[key]);
  Object.assign(current, changes);
  for (const watcher of [...watchers]) {
    if (watcher.keys.some((key) => changed.includes(key))) watcher.listener();
  }
}

/**
 * Calls the listener at once, and after each change of one of the keys.
 * @param {(keyof State)[]} keys
 * @param {() => void} listener
 */
export function watch(keys, listener) {
  watchers.push({ keys, listener });
  listener();
}

/**
 * Whether an answer is to the text as it stands, with no change on its way.
 * @param {{ revision: number } | null | undefined} answer
 */
export function isCurrent(answer) {
  return answer?.revision === state.revision && !state.pending;
}
