// A question that must be answered before work goes on.

/** @import { Child } from "../core/dom.js" */
import { h } from "../core/dom.js";

/**
 * Resolves to the value of the button that is pressed, or to null for Cancel and Escape. Enter presses the primary one.
 * @template T
 * @param {{ title: string, body: Child, buttons: { label: string, value: T, primary?: boolean }[] }} question
 * @returns {Promise<T | null>}
 */
export function ask({ title, body, buttons }) {
  const choices = buttons.map(({ label, primary }, index) => {
    const onclick = primary ? null : () => dialog.close(`${index}`);
    const type = primary ? "submit" : "button";
    return h("button", { type, value: index, class: primary && "primary", autofocus: primary, onclick }, label);
  });
  const cancel = h("button", { type: "button", onclick: () => dialog.close() }, "Cancel");
  const content = [h("h2", null, title), h("div", null, body), h("div", { class: "row buttons" }, cancel, choices)];
  const dialog = h("dialog", { "aria-label": title }, h("form", { method: "dialog", class: "stack" }, content));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue ? buttons[Number(dialog.returnValue)].value : null);
    });
  });
}
