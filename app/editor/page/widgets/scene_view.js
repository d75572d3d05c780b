// The report's 3D view in a box of the page, with a mode that swings.

/** @import { Vector } from "../../../report/browser/camera.js" */
/** @import { ViewData } from "../../../report/browser/scene_data.js" */
import { Stage } from "../../../report/browser/stage.js";
import { h, svg } from "../core/dom.js";
import { watch } from "../core/store.js";

/** Of the animation, in milliseconds. */
const PERIOD = 2200;
const SIDES = { "3D": "3D", "−Y": "Side", "+Z": "Plan", "+X": "End" };

export class SceneView {
  /** Null before the first scene, and without WebGL. @type {Stage | null} */
  stage = null;
  #host;
  #noWebGL = h("p", { class: "note", hidden: true }, "The 3D view needs WebGL, which this browser does not give.");
  #animated = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  /** The direction of the first scene of a model. Later ones keep it, or the view would jump during a drag. */
  #toward = /** @type {Vector | null} */ (null);
  #hasShape = false;
  #inSight = false;
  #frameRequest = 0;

  /** @param {HTMLElement} host */
  constructor(host) {
    this.#host = host;
    const arms = ["X", "Y", "Z"].map((name) => [svg("line"), svg("text", null, name)]);
    host.classList.add("scene");
    host.append(svg("svg", { class: "triad", viewBox: "-38 -38 76 76", "aria-hidden": true }, arms), this.#noWebGL);
    new IntersectionObserver((entries) => {
      this.#inSight = Boolean(entries.at(-1)?.isIntersecting);
      this.#swing();
    }).observe(host);
    watch(["file"], () => {
      this.#toward = null;
      this.stage?.lookFrom("3D");
    });
  }

  /**
   * @param {ViewData} data
   * @param {number} index Of the shape. Without such a shape, the unloaded structure is shown.
   */
  show(data, index = 0) {
    if (this.#noWebGL.hidden) this.stage ??= Stage.open(this.#host, data, () => (this.stage = null));
    this.#noWebGL.hidden = Boolean(this.stage);
    const shape = data.shapes[index];
    this.#hasShape = Boolean(shape);
    const toward = (this.#toward ??= data.scenes[0].toward);
    this.stage?.load({ ...data, scenes: data.scenes.map((scene) => ({ ...scene, toward })) });
    this.stage?.show(shape);
    if (shape?.colourings.length) this.stage?.paint(shape.colourings[0]);
    this.#swing();
  }

  sideButtons() {
    return Object.entries(SIDES).map(([side, label]) =>
      h("button", { class: "quiet", "aria-label": `${label} view`, onclick: () => this.stage?.lookFrom(side) }, label),
    );
  }

  get animated() {
    return this.#animated;
  }

  set animated(animated) {
    this.#animated = animated;
    this.#swing();
  }

  /** The phase comes from the clock, so that a new shape takes over from the last without a jump. */
  #swing() {
    cancelAnimationFrame(this.#frameRequest);
    const moving = this.#animated && this.#hasShape && this.#inSight && this.stage;
    this.stage?.deform(moving ? Math.cos((2 * Math.PI * performance.now()) / PERIOD) : 1);
    if (!moving) return;
    this.#frameRequest = requestAnimationFrame(() => {
      // Every other frame is enough, and leaves a machine without a graphics card time to solve.
      this.#frameRequest = requestAnimationFrame(() => this.#swing());
    });
  }
}
