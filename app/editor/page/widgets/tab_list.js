// A row of tabs that the arrow keys move through.

/** @import { Child } from "../core/dom.js" */
import { h, render } from "../core/dom.js";

/**
 * Each tab controls the element whose id is "panel-" and its own id.
 * @param {HTMLElement} host It has the role "tablist".
 * @param {{ id: string, label: Child }[]} tabs
 * @param {string} chosen
 * @param {(id: string) => void} choose
 */
export function renderTabs(host, tabs, chosen, choose) {
  const buttons = tabs.map(({ id, label }, index) => {
    const onkeydown = (/** @type {KeyboardEvent} */ event) => {
      const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
      const next = target === undefined ? null : tabs.at(target % tabs.length);
      if (!next) return;
      event.preventDefault();
      choose(next.id);
      document.getElementById(`tab-${next.id}`)?.focus();
    };
    const aria = { role: "tab", "aria-selected": id === chosen, "aria-controls": `panel-${id}` };
    return h(
      "button",
      { id: `tab-${id}`, ...aria, tabindex: id === chosen ? 0 : -1, onclick: () => choose(id), onkeydown },
      label,
    );
  });
  render(host, buttons);
}
