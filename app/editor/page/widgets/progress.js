// What a slow solve is doing, with a button to cancel it.

import { h } from "../core/dom.js";

/** @param {() => void} onCancel */
export function progressBar(onCancel) {
  const bar = h("progress", { max: 1, "aria-label": "Progress" });
  const words = h("span", { class: "note grow" });
  const cancel = h("button", { class: "quiet", onclick: onCancel }, "Cancel");
  const element = h("div", { class: "row progress", hidden: true }, bar, words, cancel);
  return {
    element,
    /** @type {(text: string, share?: number | null) => void} */
    show(text, share) {
      words.textContent = text;
      if (typeof share === "number") bar.value = share;
      else bar.removeAttribute("value");
      element.hidden = false;
    },
    hide() {
      element.hidden = true;
    },
  };
}
