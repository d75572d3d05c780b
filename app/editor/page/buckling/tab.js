// The buckling tab: the factor, the diagnostics and the mode.

import { h, render } from "../core/dom.js";
import { addTab } from "../core/registry.js";
import { isCurrent, state, update, watch } from "../core/store.js";
import { diagnosticList, isGrave } from "../widgets/diagnostics.js";
import { factList } from "../widgets/facts.js";
import { progressBar } from "../widgets/progress.js";
import { SceneView } from "../widgets/scene_view.js";
import { cancel, findMoreModes, solve, solveInBackground } from "./background.js";

addTab({ id: "buckling", label: "Buckling", order: 10, mount });

/** @param {HTMLElement} panel */
function mount(panel) {
  const [figures, picture, controls] = [
    h("div", { id: "headline", class: "stack" }),
    h("div"),
    h("div", { class: "row mode-controls" }),
  ];
  const scene = new SceneView(picture);
  panel.append(h("div", { class: "split" }, figures, h("div", { class: "mode-view" }, picture, controls)));
  mountFigures(figures);
  watch(["buckling", "mode"], () => {
    const view = state.buckling?.view;
    // While the text has errors, the last picture of this file stays, faded.
    if (view || state.valid || !state.drawing) picture.parentElement?.toggleAttribute("hidden", !view);
    if (view) scene.show(view, shownMode());
    renderControls(controls, scene);
  });
  watch(["buckling", "revision", "pending"], () => {
    const stale = !isCurrent(state.buckling);
    for (const element of [figures, controls]) element.classList.toggle("stale", stale);
    figures.ariaBusy = `${stale}`;
    picture.classList.toggle("stale", stale || !state.buckling?.view);
  });
  solveInBackground();
}

/**
 * The factor, then what makes it unsafe, then the shell's check or its progress, and the rest.
 * @param {HTMLElement} host
 */
function mountFigures(host) {
  const [first, grave, rest] = [
    h("div", { role: "status" }),
    h("div", { role: "alert" }),
    h("div", { class: "stack" }),
  ];
  const progress = progressBar(cancel);
  host.append(first, grave, progress.element, rest);
  watch(["buckling", "diagnostics", "background"], () => {
    const { buckling, background, diagnostics } = state;
    const result = buckling?.result;
    render(first, result && factList(result.facts.slice(0, 1)));
    render(grave, diagnosticList(diagnostics.filter(isGrave)));
    render(
      rest,
      background === "cancelled" && resumeRow(),
      state.valid &&
        !buckling?.view &&
        !diagnostics.length &&
        h("p", { class: "note" }, "The model has no member. See Local buckling."),
      result && factList(result.facts.slice(1)),
      diagnosticList(diagnostics.filter((diagnostic) => !isGrave(diagnostic))),
      result?.remark && h("p", { class: "note" }, result.remark),
    );
    if (!background || background === "cancelled") progress.hide();
    else progress.show(result ? "Checking the walls with a shell" : background.text || "Solving", background.share);
  });
}

const shownMode = () => Math.max(0, Math.min(state.mode, (state.buckling?.view?.shapes.length ?? 0) - 1));

function resumeRow() {
  const left = state.buckling?.result ? "Not checked with the walls free to deform." : "The solve was cancelled.";
  return h(
    "div",
    { class: "row resume" },
    h("span", { class: "note grow" }, left),
    h("button", { onclick: solve }, "Resume"),
  );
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
  render(
    host,
    h(
      "div",
      { class: "grow" },
      state.buckling?.result && shapes.length ? modeChooser(shapes) : h("b", null, shapes[0]?.label),
    ),
    scene.stage && scene.sideButtons(),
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
  const options = shapes.map(({ label }, index) =>
    h("option", { value: index, selected: index === shownMode() }, label),
  );
  return h("select", { "aria-label": "Mode", onchange }, options, h("option", null, "More modes…"));
}
