// Changes the text of the model, one request at a time, and keeps the texts that undo and redo go to.

/** @import { Operation, Path } from "./types.js" */
import { keepBackup } from "./backup.js";
import { valueAt } from "./paths.js";
import { reportFailure, request } from "./requests.js";
import { state, update, watch } from "./store.js";

const MOST_UNDO_STEPS = 500;

/**
 * @typedef {object} Change
 * @property {() => Promise<void> | void} apply
 * @property {object} [gesture] A waiting change is replaced by the next one of the same gesture.
 * @property {((applied: boolean) => void)[]} callers
 */

/** @type {Change[]} */
const waiting = [];
/** @type {{ undo: string[], redo: string[] }} */
const steps = { undo: [], redo: [] };
/** The gesture that made the last undo step, and the text before it. */
let open = /** @type {{ gesture: object, base: string } | null} */ (null);
/** The last text that the server has received. */
let received = "";
/** Whether the model is as it was opened. The server need not store it then, so an example leaves no file behind. */
let untouched = true;
/** The gesture of all requests that only read the text. */
const READING = {};

/** @type {(path: Path, value: unknown) => Operation} */
export const set = (path, value) => ({ op: "set", path, value });
/** @type {(path: Path) => Operation} */
export const remove = (path) => ({ op: "remove", path });
/** @type {(path: Path, value: unknown) => Operation} */
export const append = (path, value) => ({ op: "append", path, value });

/**
 * Applies operations to the text as one undo step, and solves. It resolves to whether they were applied.
 * @param {Operation[] | (() => Operation[] | Promise<Operation[]>)} operations A function is called once all earlier
 *   changes are applied.
 * @param {object} [options]
 * @param {object} [options.gesture] Calls with the same object are one step, and each starts from the text before it.
 * @param {Path | null} [options.select] What to select afterwards. An index of -1 is the last entry.
 */
export function edit(operations, { gesture, select } = {}) {
  return enqueue(async () => {
    const { revision, text } = state;
    const base = gesture && open?.gesture === gesture ? open.base : text;
    const wanted = typeof operations === "function" ? await operations() : operations;
    if (state.revision !== revision || !(wanted.length || gesture)) return;
    const answer = await send(base, revision + 1, wanted);
    if (state.revision !== revision) return; // The user has typed in the meantime, and that text stands.
    record(answer.text, gesture);
    show(answer, select);
  }, gesture);
}

/**
 * Replaces the text at once, and has it read and solved.
 * @param {string} text
 * @param {object} [gesture] Calls with the same object are one undo step.
 */
export function setText(text, gesture) {
  record(text, gesture);
  return replaceText(text);
}

/**
 * Starts on another file.
 * @param {Pick<typeof state, "file" | "saved" | "stamp">} file
 * @param {string} known The text that the server has for it.
 * @param {string} text If it is not the saved text, that is one undo step back.
 */
export function load(file, known, text) {
  steps.undo = file.saved === null || file.saved === text ? [] : [file.saved];
  steps.redo = [];
  [open, received, untouched] = [null, known, text === known && steps.undo.length === 0];
  const blank = { data: null, lines: [], drawing: null, valid: false, diagnostics: [], buckling: null };
  update({ ...file, ...blank, selection: null, loadCase: null, mode: 0, notice: "" });
  return replaceText(text);
}

/** Makes the current text the earliest that undo goes back to. */
export function forgetSteps() {
  steps.undo = [];
  update(stepsLeft());
}

export const undo = () => step(steps.undo, steps.redo);
export const redo = () => step(steps.redo, steps.undo);

/** @param {string | null} loadCase */
export function chooseCase(loadCase) {
  update({ loadCase, mode: 0, revision: state.revision + 1 });
  return read();
}

/** Resolves once the changes that are on their way have been applied. */
export const settled = () => (state.pending ? enqueue(() => {}) : Promise.resolve(true));

/**
 * @param {string[]} from
 * @param {string[]} to
 */
async function step(from, to) {
  await settled();
  const text = from.pop();
  if (text === undefined) return;
  to.push(state.text);
  open = null;
  await replaceText(text);
}

/**
 * Makes the step from the current text to this one undoable. A gesture that ends where it began leaves no step.
 * @param {string} text
 * @param {object} [gesture]
 */
function record(text, gesture) {
  if (text === state.text) return;
  untouched = false;
  if (!gesture || open?.gesture !== gesture) {
    steps.undo = [...steps.undo.slice(1 - MOST_UNDO_STEPS), state.text];
    steps.redo = [];
    open = gesture ? { gesture, base: state.text } : null;
  } else if (text === open.base) {
    steps.undo.pop();
    open = null;
  }
}

const stepsLeft = () => ({ canUndo: steps.undo.length > 0, canRedo: steps.redo.length > 0 });

/** @param {string} text */
function replaceText(text) {
  keepBackup(state.file, received, text);
  update({ text, revision: state.revision + 1, ...stepsLeft() });
  return read();
}

function read() {
  return enqueue(async () => {
    if (!state.online) return;
    const answer = await send(state.text, state.revision, []);
    if (answer.revision === state.revision) show(answer);
  }, READING);
}

/**
 * @param {string} text
 * @param {number} revision
 * @param {Operation[]} operations
 */
async function send(text, revision, operations) {
  const { file, stamp, loadCase, mode, revision: before } = state;
  const keep = operations.length > 0 || !untouched;
  const answer = await request("edit", {
    file,
    text,
    stamp,
    revision,
    operations,
    keep,
    case: loadCase,
    modes: mode + 1,
  });
  if (file === state.file) {
    received = answer.text;
    keepBackup(file, received, state.revision === before ? received : state.text);
  }
  return answer;
}

/**
 * @param {any} answer
 * @param {Path | null} [select]
 */
function show(answer, select = state.selection) {
  const { text, revision, diagnostics, result, view, slow } = answer;
  const data = answer.data ?? state.data;
  const selection = select?.[1] === -1 ? [select[0], data?.[select[0]]?.length - 1] : select;
  update({
    text,
    revision,
    diagnostics,
    data,
    parses: Boolean(answer.data),
    lines: answer.data ? answer.lines : [],
    drawing: answer.drawing ?? state.drawing,
    valid: Boolean(answer.drawing),
    preview: waiting.length ? state.preview : null,
    buckling: { revision, result, view, slow },
    selection: selection && valueAt(data, selection) !== undefined ? selection : null,
    ...stepsLeft(),
  });
  if (state.loadCase !== null && answer.drawing && !answer.drawing.cases.includes(state.loadCase)) chooseCase(null);
}

/**
 * @param {Change["apply"]} apply
 * @param {object} [gesture]
 * @returns {Promise<boolean>}
 */
function enqueue(apply, gesture) {
  return new Promise((resolve) => {
    const replaced = gesture && waiting.at(-1)?.gesture === gesture ? waiting.pop() : null;
    waiting.push({ apply, gesture, callers: [...(replaced?.callers ?? []), resolve] });
    if (!state.pending) applyWaiting();
  });
}

async function applyWaiting() {
  update({ pending: true });
  try {
    for (let change; (change = waiting.shift());) {
      let applied = true;
      try {
        await change.apply();
      } catch (error) {
        applied = false;
        reportFailure("That change was not made", error);
      }
      for (const resolve of change.callers) resolve(applied);
    }
  } finally {
    update({ pending: false });
  }
}

watch(["online"], () => state.online && state.file && read());
