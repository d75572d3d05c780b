// Keeps the letters and the drawing of the global axes, which lie over a canvas, in step with its camera.

/** @import { Camera } from "./camera.js" */

/** In pixels: the least distance between the middles of two letters. */
const LETTER_PITCH = 17;
/** A letter that would cover another tries this many places, on a spiral around its point. */
const TRIES = 60;

/**
 * Puts each letter beside its point, where it stood in the first view or else at the nearest free place.
 * @param {HTMLElement} host
 * @param {Float32Array} points
 * @param {Camera} camera
 */
export function placeLetters(host, points, camera) {
  const { clientWidth: width, clientHeight: height } = host;
  /** @type {number[][]} */
  const taken = [];
  /** @type {NodeListOf<HTMLElement>} */ (host.querySelectorAll(".tag")).forEach((letter, i) => {
    const { left, top } = camera.project([points[3 * i], points[3 * i + 1], points[3 * i + 2]]);
    let [angle, reach] = [Number(letter.dataset.angle ?? 0), Number(letter.dataset.reach ?? 0) * width];
    const middle = () => [left * width + reach * Math.cos(angle), top * height + reach * Math.sin(angle)];
    const covers = (/** @type {number[]} */ [x, y]) => taken.some(([a, b]) => Math.hypot(x - a, y - b) < LETTER_PITCH);
    for (let n = 0; n < TRIES && covers(middle()); n++) [angle, reach] = [angle + 0.7, reach + 1];
    taken.push(middle());
    Object.assign(letter.style, { left: `${100 * left}%`, top: `${100 * top}%` });
    letter.style.setProperty("--angle", `${angle}rad`);
    letter.style.setProperty("--reach", `${(100 * reach) / width}cqw`); // It must shrink with the view on paper.
  });
}

/**
 * Turns the drawing of the global axes. One that points at the viewer loses its name.
 * @param {HTMLElement} host
 * @param {Camera} camera
 */
export function turnTriad(host, camera) {
  const [right, up] = camera.axes();
  const names = /** @type {NodeListOf<SVGElement>} */ (host.querySelectorAll(".triad text"));
  host.querySelectorAll(".triad line").forEach((line, axis) => {
    line.setAttribute("x2", `${22 * right[axis]}`);
    line.setAttribute("y2", `${-22 * up[axis]}`);
    const seen = Math.hypot(right[axis], up[axis]);
    const beyond = 22 + 8 / Math.max(seen, 0.2);
    names[axis].setAttribute("x", `${beyond * right[axis]}`);
    names[axis].setAttribute("y", `${4 - beyond * up[axis]}`);
    names[axis].style.opacity = seen > 0.2 ? "1" : "0";
  });
}
