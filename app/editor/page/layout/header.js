// The header's buttons, their keyboard shortcuts, and the banner under it.

import { redo, undo } from "../core/document.js";
import { byId, h, render } from "../core/dom.js";
import { download, save, saveAs } from "../core/files.js";
import { state, update, watch } from "../core/store.js";

export function mountHeader() {
  watch(["screen", "file", "text", "saved", "canUndo", "canRedo", "online"], renderHeader);
  watch(["online", "restarted", "notice"], renderBanner);
  addEventListener("keydown", runShortcut);
}

function renderHeader() {
  const [editing, unsaved] = [state.screen === "model", state.text !== state.saved];
  /** @type {(label: string, title: string, onclick: () => void, enabled: boolean) => HTMLElement} */
  const button = (label, title, onclick, enabled) =>
    h("button", { class: "quiet", title, onclick, disabled: !enabled }, label);
  document.title = editing ? `${unsaved ? "• " : ""}${state.file} – warpbeam` : "warpbeam";
  render(
    byId("file"),
    editing && [h("b", null, state.file), h("span", { class: "note" }, unsaved ? "not saved" : "saved")],
  );
  byId("actions").hidden = !editing;
  const editingButtons = [
    button(
      "New or open…",
      "Start another model. Unsaved work is kept.",
      () => update({ screen: "start" }),
      state.online,
    ),
    button("Undo", "Ctrl+Z", undo, state.canUndo),
    button("Redo", "Ctrl+Shift+Z", redo, state.canRedo),
    button("Save", "Ctrl+S", save, state.online),
    button("Save as…", "Ctrl+Shift+S", saveAs, state.online),
  ];
  const back = state.file && button(`Back to ${state.file}`, "", () => update({ screen: "model" }), true);
  render(byId("commands"), editing ? editingButtons : back);
}

function renderBanner() {
  const [what, remedy] = state.restarted
    ? ["The server was started again.", "Go on at the new address that it printed, where your unsaved work is."]
    : ["The server does not answer.", "If it has stopped, run warpbeam edit again: it has kept your unsaved work."];
  const lost = [
    h("span", { class: "grow" }, h("b", null, what), ` ${remedy} Download the model to keep later changes.`),
    state.file && h("button", { onclick: download }, "Download the model"),
  ];
  const notice = state.notice && [
    h("span", { class: "grow" }, state.notice),
    h("button", { class: "quiet", onclick: () => update({ notice: "" }) }, "Dismiss"),
  ];
  byId("banner").classList.toggle("lost", !state.online);
  render(byId("banner"), state.online ? notice : lost);
}

/** @param {KeyboardEvent} event */
function runShortcut(event) {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  if (state.screen !== "model" || document.querySelector("dialog[open]")) return;
  const key = event.key.toLowerCase();
  const field = event.target instanceof HTMLInputElement ? event.target : null;
  const typing = field?.type === "text" && field.value !== field.defaultValue;
  if (key === "s") {
    // What is half typed in a field is saved too.
    if (typing) field.dispatchEvent(new Event("change"));
    (event.shiftKey ? saveAs : save)();
  } else if (!typing && (key === "z" || key === "y")) {
    (key === "y" || event.shiftKey ? redo : undo)();
  } else {
    return;
  }
  event.preventDefault();
}
