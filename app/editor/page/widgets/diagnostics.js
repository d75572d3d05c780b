// Errors, warnings and notes, the gravest first.

/** @import { Diagnostic, Path } from "../core/types.js" */
import { h } from "../core/dom.js";
import { capitalised } from "../core/format.js";
import { entryOf, startsWith, valueAt } from "../core/paths.js";
import { state, update } from "../core/store.js";

const SEVERITIES = ["error", "unsafe", "warning", "note"];

/** Whether it belongs before the figures. @param {Diagnostic} diagnostic */
export const isGrave = ({ severity }) => severity === "error" || severity === "unsafe";

/** @param {Diagnostic[]} diagnostics */
export function bySeverity(diagnostics) {
  return [...diagnostics].sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
}

/**
 * The current diagnostics of a key and of all keys under it.
 * @param {Path} path
 */
export function diagnosticsAt(path) {
  return bySeverity(state.diagnostics.filter(({ key }) => startsWith(key, path)));
}

/**
 * @param {Diagnostic[]} diagnostics
 * @param {object} options
 * @param {boolean} [options.links] Whether each has a button that leads to its cause.
 * @param {(diagnostic: Diagnostic) => void} [options.follow] What that button does.
 */
export function diagnosticList(diagnostics, { links = true, follow = reveal } = {}) {
  const items = bySeverity(diagnostics).map((diagnostic) => {
    const { severity, code, message, remedy, path, line } = diagnostic;
    const place = path || (line && `line ${line}`);
    return h(
      "li",
      { class: severity, "data-code": code },
      h("b", null, capitalised(severity)),
      " ",
      (remedy ? `${message}: ${remedy}` : message).split("`").map((part, i) => (i % 2 ? h("code", null, part) : part)),
      links &&
        place && [
          " ",
          h("button", { class: "link", "aria-label": `Locate ${place}`, onclick: () => follow(diagnostic) }, "Locate"),
        ],
    );
  });
  return h("ul", { class: "diagnostics", hidden: !items.length }, items);
}

/**
 * Selects the entry at fault. Where no form shows it, the text does.
 * @param {Diagnostic} diagnostic
 */
function reveal({ key }) {
  const entry = entryOf(key);
  if (entry && valueAt(state.data, entry) !== undefined) update({ selection: entry });
  else update({ selection: null, side: "text" });
}
