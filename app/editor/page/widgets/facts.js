// The main figures of a result.

/** @import { Fact } from "../core/types.js" */
import { classes, h } from "../core/dom.js";

/** @param {Fact[]} facts */
export function factList(facts) {
  const rows = facts.map(({ label, value, remark, alarming }) =>
    h("div", { class: classes({ alarming }) }, h("small", null, label), h("b", null, value), h("small", null, remark)),
  );
  return h("div", { class: "facts", hidden: !rows.length }, rows);
}
