// The buckling tab: the factor, the diagnostics and the mode.

/** @import { Result } from "../core/types.js" */
import { classes, h, render } from "../core/dom.js";
import { addTab } from "../core/registry.js";
import { isCurrent, state, update, watch } from "../core/store.js";
import { diagnosticList } from "../widgets/diagnostics.js";
import { progressBar } from "../widgets/progress.js";
import { SceneView } from "../widgets/scene_view.js";
import { cancel, findMoreModes, solve, solveInBackground } from "./background.js";

const SIDES = { "3D": "3D", "−Y": "Side", "+Z": "Plan", "+X": "End" };

addTab({ id: "buckling", label: "Buckling", order: 10, mount });

/** @param {HTMLElement} panel */
function mount(panel) {
  const [grave, rest] = [h("div", { role: "alert" }), h("div")];
  const figures = h("div", { id: "headline", class: "stack", role: "status" });
  const [picture, controls] = [h("div"), h("div", { class: "row mode-controls" })];
  const progress = progressBar(cancel);
  const resume = h("div");
  const scene = new SceneView(picture);
  const text = h("div", { class: "stack" }, grave, figures, progress.element, resume, rest);
  panel.append(h("div", { class: "split" }, text, h("div", { class: "mode-view" }, picture, controls)));

  watch(["buckling", "diagnostics", "valid", "background"], () => {
    const isGrave = (/** @type {{ severity: string }} */ { severity }) => severity === "error" || severity === "unsafe";
    render(grave, diagnosticList(state.diagnostics.filter(isGrave)));
    render(figures, headline(state.buckling?.result ?? null));
    render(rest, diagnosticList(state.diagnostics.filter((diagnostic) => !isGrave(diagnostic))));
    render(resume, state.background === "cancelled" && resumeRow());
    const running = state.background === "cancelled" ? null : state.background;
    if (running) progress.show(running.text || (state.buckling?.result ? "Checking with a shell…" : "Solving…"), running.share);
    else progress.hide();
  });
  watch(["buckling", "mode"], () => {
    if (state.buckling?.view) scene.show(state.buckling.view, shownMode());
    renderControls(controls, scene);
  });
  watch(["buckling", "revision", "pending"], () => {
    const stale = !isCurrent(state.buckling);
    for (const element of [figures, rest, controls]) element.classList.toggle("stale", stale);
    figures.ariaBusy = `${stale}`;
    picture.classList.toggle("stale", stale || !state.buckling?.view);
    picture.hidden = !state.drawing;
  });
  solveInBackground();
}

const shownMode = () => Math.max(0, Math.min(state.mode, (state.buckling?.view?.shapes.length ?? 0) - 1));

/** @param {Result | null} result */
function headline(result) {
  if (!result) return state.buckling && !state.background && h("p", { class: "note" }, "There is no factor for the model as it stands.");
  const cards = result.facts.map(({ label, value, remark, alarming }) =>
    h("div", { class: classes({ alarming }) }, h("small", null, label), h("b", null, value), h("small", null, remark)),
  );
  return [h("div", { class: "facts" }, cards), result.remark && h("p", { class: "note" }, result.remark)];
}

function resumeRow() {
  const left = state.buckling?.result ? "Not checked with the walls free to deform." : "The solve was cancelled.";
  return h("div", { class: "row" }, h("span", { class: "note grow" }, left), h("button", { onclick: solve }, "Resume"));
}

/**
 * @param {HTMLElement} host
 * @param {SceneView} scene
 */
function renderControls(host, scene) {
  const shapes = state.buckling?.view?.shapes ?? [];
  const animate = () => {
    scene.animated = !scene.animated;
    renderControls(host, scene);
  };
  const sides = Object.entries(SIDES).map(([side, label]) =>
    h("button", { class: "quiet", "aria-label": `${label} view`, onclick: () => scene.stage?.lookFrom(side) }, label),
  );
  render(
    host,
    h("div", { class: "grow" }, state.buckling?.result && shapes.length ? modeChooser(shapes) : h("b", null, shapes[0]?.label)),
    scene.stage && sides,
    scene.stage && shapes.length > 0 && h("button", { "aria-pressed": scene.animated, onclick: animate }, "Animate"),
  );
}

/** @param {{ label: string }[]} shapes */
function modeChooser(shapes) {
  const onchange = (/** @type {Event} */ event) => {
    const mode = /** @type {HTMLSelectElement} */ (event.currentTarget).selectedIndex;
    update({ mode });
    if (mode === shapes.length) findMoreModes();
  };
  const options = shapes.map(({ label }, index) => h("option", { value: index, selected: index === shownMode() }, label));
  return h("select", { "aria-label": "Mode", onchange }, options, h("option", null, "More modes…"));
}
