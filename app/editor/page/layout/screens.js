// Shows the start view or the model, and for a model the workspace that suits it.

import { byId, h } from "../core/dom.js";
import { registry } from "../core/registry.js";
import { state, update, watch } from "../core/store.js";
import { renderTabs } from "../widgets/tab_list.js";

const SIDES = [
  { id: "properties", label: "Properties" },
  { id: "text", label: "Text" },
];
/** The least height of the workspace and of the results, and the step of an arrow key, in pixels. */
const SPLIT = { least: 150, step: 30 };

export function mountScreens() {
  watch(["screen"], showScreen);
  watch(["screen", "drawing"], showWorkspace);
  watch(["side"], showSide);
  watch(["pending", "valid", "online"], () => {
    document.body.dataset.busy = `${state.pending}`;
    byId("workspace").classList.toggle("outdated", !state.valid || !state.online);
    byId("workspace").inert = byId("panel-properties").inert = !state.online;
  });
  followSplitter(byId("splitter"));
}

function showScreen() {
  const [start, model] = [byId("start"), byId("model")];
  start.hidden = state.screen !== "start";
  model.hidden = !start.hidden;
  if (!start.hidden && !start.hasChildNodes()) registry.mountStart?.(start);
}

function showWorkspace() {
  const { drawing, screen } = state;
  if (screen !== "model") return;
  const chosen = drawing && registry.workspaces.find(({ suits }) => suits(drawing));
  const id = `workspace-${chosen?.id ?? "none"}`;
  for (const host of byId("workspace").children) host.toggleAttribute("hidden", host.id !== id);
  if (chosen && !document.getElementById(id)) chosen.mount(byId("workspace").appendChild(h("div", { id })));
}

function showSide() {
  renderTabs(byId("side-tabs"), SIDES, state.side, (id) => update({ side: id === "text" ? id : "properties" }));
  for (const { id } of SIDES) byId(`panel-${id}`).hidden = id !== state.side;
  byId("model").dataset.side = state.side;
}

/** @param {HTMLElement} splitter */
function followSplitter(splitter) {
  const moveTo = (/** @type {number} */ y) => {
    const { top, height } = byId("model").getBoundingClientRect();
    const percent = Math.round((100 * Math.max(SPLIT.least, Math.min(height - SPLIT.least, y - top))) / height);
    byId("model").style.setProperty("--split", `${percent}%`);
    splitter.ariaValueNow = `${percent}`;
  };
  splitter.onpointerdown = (event) => splitter.setPointerCapture(event.pointerId);
  splitter.addEventListener("pointermove", (event) => splitter.hasPointerCapture(event.pointerId) && moveTo(event.y));
  splitter.addEventListener("keydown", (event) => {
    const direction = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (direction) moveTo(splitter.getBoundingClientRect().top + direction * SPLIT.step);
  });
}
