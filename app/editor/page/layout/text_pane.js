// The text of the file, in step with the drawing. The lines of diagnostics and of the selected entry are marked.

import { setText } from "../core/document.js";
import { byId, h, render } from "../core/dom.js";
import { entryOf, samePath } from "../core/paths.js";
import { state, update, watch } from "../core/store.js";
import { bySeverity, diagnosticList } from "../widgets/diagnostics.js";

/** In pixels, as in style.css. */
const LINE_HEIGHT = 18;
/** A pause of this many milliseconds in the typing ends an undo step. */
const PAUSE = 1000;

const area = h("textarea", { "aria-label": "The model file", spellcheck: "false", wrap: "off", autocapitalize: "off" });
const numbers = h("pre", { class: "line-numbers" });
const marks = h("div");
const backdrop = h("div", { class: "backdrop", "aria-hidden": true }, marks, numbers);
const messages = h("div", { class: "text-messages" });

export function mountTextPane() {
  byId("panel-text").append(h("div", { class: "text" }, backdrop, area), messages);
  let typing = { time: -Infinity };
  area.addEventListener("input", ({ timeStamp }) => {
    if (timeStamp - typing.time > PAUSE) typing = { time: timeStamp };
    typing.time = timeStamp;
    setText(area.value, typing);
  });
  area.addEventListener("scroll", () => (backdrop.style.translate = `0 ${-area.scrollTop}px`));
  for (const type of ["click", "keyup"]) area.addEventListener(type, selectEntryAtCaret);
  watch(["text"], showText);
  watch(["lines", "diagnostics", "selection", "side"], showMarks);
}

/** Replaces only what differs, so that the caret and the scrolling stay. */
function showText() {
  const [before, after] = [area.value, state.text];
  if (before !== after) {
    const shorter = Math.min(before.length, after.length);
    let [head, tail] = [0, 0];
    while (head < shorter && before[head] === after[head]) head++;
    while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
    area.setRangeText(after.slice(head, after.length - tail), head, before.length - tail, "end");
  }
  numbers.textContent = after
    .split("\n")
    .map((_, index) => index + 1)
    .join("\n");
}

/** The first and last line of each entry and table. One ends where the next begins, less blank lines and comments. */
function blocks() {
  const text = state.text.split("\n");
  const starts = [...state.lines].sort((a, b) => a[1] - b[1] || a[0].length - b[0].length);
  return starts.map(([path, first], index) => {
    let last = Math.max(first, (starts[index + 1]?.[1] ?? text.length + 1) - 1);
    while (last > first && /^\s*(#|$)/.test(text[last - 1] ?? "")) last--;
    return { path, first, last };
  });
}

function selectEntryAtCaret() {
  const line = area.value.slice(0, area.selectionStart).split("\n").length;
  const block = blocks()
    .filter(({ first, last }) => first <= line && line <= last)
    .at(-1);
  const selection = block ? entryOf(block.path) : null;
  if (!samePath(selection, state.selection)) update({ selection });
}

function showMarks() {
  if (state.side !== "text") return;
  const selected = blocks().find(({ path }) => samePath(path, state.selection));
  const located = bySeverity(state.diagnostics).filter(({ line, severity }) => line || severity === "error");
  marks.replaceChildren(
    ...(selected ? [mark("selected", selected.first, selected.last)] : []),
    ...located.flatMap(({ severity, line }) => (line ? [mark(severity, line, line)] : [])).reverse(),
  );
  area.ariaInvalid = `${!state.valid}`;
  render(
    messages,
    diagnosticList(
      located.map((diagnostic) => ({ ...diagnostic, path: null })),
      { follow: goToLine },
    ),
  );
  const line = selected?.first ?? located[0]?.line;
  if (line && document.activeElement !== area) scrollToLine(line);
}

/**
 * @param {string} kind
 * @param {number} first
 * @param {number} last
 */
function mark(kind, first, last) {
  const element = h("div", { class: `mark ${kind}`, "data-line": first });
  Object.assign(element.style, {
    top: `${(first - 1) * LINE_HEIGHT}px`,
    height: `${(last - first + 1) * LINE_HEIGHT}px`,
  });
  return element;
}

/** @param {{ line: number | null }} diagnostic */
function goToLine({ line }) {
  if (!line) return;
  const end = area.value.split("\n", line).join("\n").length;
  area.focus();
  area.setSelectionRange(end, end);
  scrollToLine(line);
}

/** @param {number} line */
function scrollToLine(line) {
  const top = (line - 1) * LINE_HEIGHT;
  const inSight = top >= area.scrollTop && top + 4 * LINE_HEIGHT <= area.scrollTop + area.clientHeight;
  if (!inSight) area.scrollTop = top - area.clientHeight / 3;
}
