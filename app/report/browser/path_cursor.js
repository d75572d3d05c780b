// The cursor on the curve of a load path, which parts/path_cursor.py draws.

/** @import { Elements } from "./elements.js" */

export class PathCursor {
  #chart;
  #slider;
  #ring;
  #points;

  /**
   * Null if the analysis has no load path.
   * @param {Elements} page
   * @param {(shape: number) => void} onPick Called when the user picks a step.
   */
  static open(page, onPick) {
    return page.optional(".path", HTMLElement) && new PathCursor(page, onPick);
  }

  /**
   * @param {Elements} page
   * @param {(shape: number) => void} onPick
   */
  constructor(page, onPick) {
    this.#chart = page.required(".path svg", SVGSVGElement);
    this.#slider = page.required(".step", HTMLInputElement);
    this.#ring = page.required(".cursor", SVGCircleElement);
    this.#points = /** @type {SVGCircleElement[]} */ (page.all("[data-shape]"));
    this.#slider.addEventListener("input", () => onPick(this.#slider.valueAsNumber));
    const follow = (/** @type {PointerEvent} */ event) => {
      if (event.buttons === 1) onPick(this.#nearest(event));
    };
    this.#chart.addEventListener("pointerdown", follow);
    this.#chart.addEventListener("pointermove", follow);
  }

  /** @param {PointerEvent} event */
  #nearest({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.#chart.getScreenCTM()?.inverse());
    const distances = this.#points.map(({ cx, cy }) => Math.hypot(cx.baseVal.value - x, cy.baseVal.value - y));
    return distances.indexOf(Math.min(...distances));
  }

  /** @param {number} shape */
  moveTo(shape) {
    this.#slider.value = `${shape}`;
    for (const name of ["cx", "cy"]) this.#ring.setAttribute(name, this.#points[shape].getAttribute(name) ?? "0");
  }
}
