// Connects the controls that parts/viewer.py writes to the 3D view, or to still pictures without WebGL.

/** @import { Shape, ViewData } from "./scene_data.js" */
import { Elements } from "./elements.js";
import { PathCursor } from "./path_cursor.js";
import { readData } from "./scene_data.js";
import { Stage } from "./stage.js";

/** Of the animation, in milliseconds. */
const PERIOD = 2200;
const STEP_TIME = 250;
/** In pixels: 220 to the inch across an A4 page. */
const PRINT_WIDTH = 1500;
const HINT = "Drag to turn, drag with the right button to move. After a click on the view, the wheel zooms.";

class Viewer {
  #data;
  /** @type {Stage | null} */
  #stage;
  #frameRequest = 0;
  #page;
  #mode;
  #side;
  #still;
  #firstStill;
  #firstIndex;
  #cursor;
  #rows;
  #colour;
  #scale;
  #animate;

  /**
   * @param {Elements} page Those of this view's analysis.
   * @param {ViewData} data
   */
  constructor(page, data) {
    this.#page = page;
    this.#data = data;
    this.#mode = page.required(".picker", HTMLSelectElement);
    this.#side = page.required(".side", HTMLSelectElement);
    this.#still = page.required(".still", HTMLImageElement);
    this.#firstStill = this.#still.src;
    this.#firstIndex = Math.max([...this.#mode.options].findIndex((option) => option.defaultSelected), 0);
    this.#cursor = PathCursor.open(page, (index) => this.#pick(index));
    this.#rows = page.all(".modes tbody tr");
    // A result that does not move has none of these.
    this.#colour = page.optional(".colour", HTMLSelectElement);
    this.#scale = page.optional(".scale", HTMLInputElement);
    this.#animate = page.optional(".animate", HTMLButtonElement);
    this.#stage = Stage.open(page.required(".stage", HTMLElement), data, () => {
      this.#stage = null;
      this.#stopAnimation();
      this.#showMode();
    });
    if (this.#stage) this.#stage.leastWidth = PRINT_WIDTH;
    this.#listen();
    this.#stage?.lookFrom(this.#side.value);
    this.#showMode();
    this.#stage?.draw();
  }

  /** @returns {Shape | undefined} */
  get #shape() {
    return this.#data.shapes[Number(this.#mode.value)];
  }

  #listen() {
    this.#mode.addEventListener("change", () => this.#showMode());
    this.#colour?.addEventListener("change", () => this.#showColouring());
    this.#scale?.addEventListener("input", () => this.#showScale());
    this.#animate?.addEventListener("click", () => {
      if (this.#frameRequest) this.#stopAnimation();
      else this.#startAnimation();
    });
    this.#side.addEventListener("change", () => this.#stage?.lookFrom(this.#side.value));
    this.#page.required(".reset", HTMLElement).addEventListener("click", () => {
      this.#side.value = "3D";
      this.#stage?.lookFrom("3D");
      if (this.#scale) this.#scale.value = "1";
      this.#stopAnimation();
    });
    this.#rows.slice(0, this.#data.shapes.length).forEach((row, index) => {
      row.classList.add("pickable");
      row.addEventListener("click", () => this.#pick(index));
    });
    addEventListener("beforeprint", () => {
      this.#stopAnimation();
      this.#stage?.draw();
    });
  }

  /** @param {number} index */
  #pick(index) {
    this.#mode.value = `${index}`;
    this.#showMode();
  }

  #showMode() {
    const [index, shape, stage] = [Number(this.#mode.value), this.#shape, this.#stage];
    for (const root of this.#page.roots) root.dataset.view = stage ? "live" : "still";
    for (const block of this.#page.all("[data-mode]")) {
      block.classList.toggle("picked", Number(block.dataset.mode) === index);
    }
    this.#rows.forEach((row, i) => row.classList.toggle("marked", i === index));
    this.#cursor?.moveTo(index);
    const picked = this.#page.optional(".picked img", HTMLImageElement);
    const still = index === this.#firstIndex ? this.#firstStill : picked?.src;
    this.#still.hidden = Boolean(stage) || !still;
    if (still) this.#still.src = still;
    this.#page.required(".hint", HTMLElement).textContent = stage
      ? HINT
      : `${still ? "This is a still picture" : "This mode has no still picture"}: the 3D view needs WebGL.`;
    stage?.show(shape);
    if (!shape) return;
    this.#page.required(".caption", HTMLElement).textContent = shape.label;
    const chosen = stage ? this.#colour?.value : null;
    this.#colour?.replaceChildren(
      ...shape.colourings.map(({ name, label }) => new Option(label.split(/ \(|[:;]/)[0], name, false, name === chosen)),
    );
    this.#showColouring();
    this.#showScale();
  }

  #showColouring() {
    const colouring = this.#shape?.colourings[this.#colour?.selectedIndex ?? 0];
    if (!colouring) return;
    const [label, strip, ticks] = this.#page.all(".view .bar > *");
    label.textContent = colouring.label;
    strip.style.background = colouring.gradient;
    colouring.ticks.forEach((tick, i) => (ticks.children[i].textContent = tick));
    this.#stage?.paint(colouring);
  }

  /** The multiple of the automatic scale. Still pictures are drawn at 1. */
  get #factor() {
    return this.#stage && this.#scale ? this.#scale.valueAsNumber : 1;
  }

  #showScale() {
    if (this.#shape && this.#data.magnified) {
      const magnification = Number((this.#factor * this.#shape.scale).toPrecision(3));
      this.#page.required(".magnification", HTMLElement).textContent = `drawn × ${magnification}`;
    }
    this.#stage?.deform(this.#factor);
  }

  #startAnimation() {
    const start = performance.now();
    const frame = (/** @type {number} */ now) => {
      if (this.#cursor) {
        // A load path plays its steps.
        const index = Math.floor(Math.max(now - start, 0) / STEP_TIME) % this.#data.shapes.length;
        if (index !== Number(this.#mode.value)) this.#pick(index);
        this.#frameRequest = requestAnimationFrame(frame);
        return;
      }
      // A mode swings both ways. A deflection has a sign, so it only grows and fades.
      const swing = Math.cos((2 * Math.PI * (now - start)) / PERIOD);
      this.#stage?.deform(this.#factor * (this.#data.magnified ? (1 + swing) / 2 : swing));
      this.#stage?.draw();
      this.#frameRequest = requestAnimationFrame(frame);
    };
    this.#frameRequest = requestAnimationFrame(frame);
    this.#animate?.setAttribute("aria-pressed", "true");
  }

  #stopAnimation() {
    cancelAnimationFrame(this.#frameRequest);
    this.#frameRequest = 0;
    this.#animate?.setAttribute("aria-pressed", "false");
    this.#showScale();
  }
}

for (const script of document.querySelectorAll("script")) {
  const analysis = script.dataset.scene;
  if (analysis) readData(script.text).then((data) => new Viewer(new Elements(analysis), data));
}
