// The start view: a new model, the models in the folder, and the examples.

import { h, render } from "../core/dom.js";
import { discardWork, openModel } from "../core/files.js";
import { setStartView } from "../core/registry.js";
import { reportFailure, request } from "../core/requests.js";
import { state, watch } from "../core/store.js";
import { newModelForm } from "./new_model.js";

/** @typedef {{ file: string, title: string, modified: number, draft: boolean }} ListedFile */
/** @typedef {{ name: string, title: string, thumbnail: string, kind: string }} Example */

const GROUPS = { beam: "Examples of one member", frame: "Examples of frames", section: "Examples of a section alone" };
const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

setStartView((host) => {
  const [left, right] = [h("section"), h("section", { class: "stack", "aria-label": "Open a model" })];
  host.append(h("div", { class: "start" }, left, right));
  const show = async () => {
    // An old list would change its order under the pointer.
    if (state.screen !== "start") render(right);
    if (state.screen !== "start" || !state.online) return;
    try {
      const [{ folder, files, examples }, shapes] = await Promise.all([request("start"), request("shapes")]);
      render(right, fileList(folder, files, show), Object.entries(GROUPS).map(([kind, heading]) => gallery(heading, examples, kind)));
      if (!left.hasChildNodes()) left.append(newModelForm(shapes));
      left.querySelector("input")?.focus();
    } catch (error) {
      reportFailure("The models were not listed", error);
    }
  };
  watch(["screen", "online"], show);
});

/**
 * @param {string} folder
 * @param {ListedFile[]} files
 * @param {() => void} refresh
 */
function fileList(folder, files, refresh) {
  const rows = files.map(({ file, title, modified, draft }) =>
    h("li", { class: "row" }, h("button", { class: "quiet", onclick: () => openModel({ file }) },
      h("b", null, file), " ",
      h("span", { class: "grow" }, title), " ",
      draft && h("small", { class: "unsaved" }, "unsaved work"), " ",
      h("small", null, DATE.format(1000 * modified))),
    draft && h("button", { class: "quiet", "aria-label": `Discard the work on ${file}`, onclick: () => discardWork(file).then(refresh) }, "Discard")));
  return [
    h("h2", null, "In this folder ", h("small", { title: folder }, folder.split(/[\\/]/).at(-1))),
    files.length ? h("ul", { class: "files" }, rows) : h("p", { class: "note" }, "It has no models yet."),
  ];
}

/**
 * @param {string} heading
 * @param {Example[]} examples
 * @param {string} kind
 */
function gallery(heading, examples, kind) {
  const cards = examples.filter((one) => one.kind === kind).map(({ name, title, thumbnail }) =>
    h("button", { onclick: () => openModel({ example: name }) }, h("img", { src: thumbnail, alt: "" }), title));
  return [h("h2", null, heading), h("div", { class: "gallery" }, cards)];
}
