// Sends pasted cells to the server, which reads them as it reads a CSV file.

import { h } from "../core/dom.js";
import { capitalised } from "../core/format.js";
import { request } from "../core/requests.js";
import { ask } from "../widgets/dialog.js";

/**
 * The server's answer, with a `remark` for the user. Where a number reads in two ways, the user chooses.
 * @param {string} route
 * @param {object} body
 */
export async function sendCells(route, body) {
  let answer = await request(route, body);
  if (answer.decimal) {
    const decimal = await ask({
      title: "Which is the decimal mark?",
      body: h("p", null, `${capitalised(answer.decimal)}.`),
      buttons: [{ label: "The comma, as in 1,5", value: "," }, { label: "The point, as in 1.5", value: "." }],
    });
    answer = decimal ? await request(route, { ...body, decimal }) : { refusal: "the decimal mark was not chosen" };
  }
  const sentences = (answer.remarks ?? []).map((/** @type {string} */ text) => capitalised(text).replace(/\.?$/, "."));
  return { ...answer, remark: answer.refusal ? `Not changed: ${answer.refusal}.` : sentences.join(" ") };
}
