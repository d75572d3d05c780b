// The frame in the report's 3D view, with marks and names over it for picking.

/** @import { Drawing, Triple } from "../core/types.js" */
/** @import { Picked, Seen } from "./picking.js" */
import { h, render, svg } from "../core/dom.js";
import { state, watch } from "../core/store.js";
import { SceneView } from "../widgets/scene_view.js";
import { isSame, project, thingAt } from "./picking.js";

/** A frame with more members starts without names, and no more names than this are ever written. */
const MOST_NAMED = { atFirst: 24, ever: 120 };
/** A press that moves further, in pixels, turns the view and picks nothing. */
const CLICK_TRAVEL = 4;
/** The room of a name in pixels: its height, the width of a letter, and its distance from what it names. */
const TEXT = { height: 13, letter: 6.2, gap: 9 };

export class FrameView {
  /** @type {Picked | null} */
  #picked = null;
  /** @type {Picked | null} */
  #hovered = null;
  /** @type {{ file: string, drawing: Drawing, scene: { centre: Triple, width: number } } | null} */
  #shown = null;
  /** @type {Seen[]} */
  #things = [];
  #host = h("div");
  #view = new SceneView(this.#host);
  #marks = svg("svg", { class: "marks", "aria-hidden": true });
  #names = h("input", { type: "checkbox", onchange: () => this.#drawMarks() });

  /** @param {(picked: Picked | null) => void} onPick */
  constructor(onPick) {
    const controls = h("div", { class: "row controls" },
      h("div", { class: "grow", role: "group", "aria-label": "Look from" }, this.#view.sideButtons()),
      h("label", { class: "row" }, this.#names, "Names"));
    this.#host.append(this.#marks);
    this.element = h("div", { class: "frame-view" }, controls, this.#host);
    this.#followPointer(onPick);
    watch(["buckling"], () => this.#showScene());
    watch(["diagnostics"], () => this.#drawMarks());
    new ResizeObserver(() => this.#showScene()).observe(this.#host);
  }

  /** @param {Picked | null} picked */
  mark(picked) {
    this.#picked = picked;
    this.#drawMarks();
  }

  /** Only a new drawing needs a new scene: a later answer to the same text differs in its modes alone. */
  #showScene() {
    const [{ drawing, valid }, view] = [state, state.buckling?.view];
    this.#host.classList.toggle("empty", Object.keys(drawing?.members ?? {}).length === 0);
    if (!drawing || !valid || !view || drawing === this.#shown?.drawing || !this.#host.offsetParent) return;
    if (state.file !== this.#shown?.file) this.#names.checked = Object.keys(drawing.members).length <= MOST_NAMED.atFirst;
    this.#shown = { file: state.file, drawing, scene: view.scenes[0] };
    this.#view.show({ ...view, shapes: [] });
    if (this.#view.stage) this.#view.stage.onDraw = () => this.#project();
  }

  #project() {
    const [shown, camera] = [this.#shown, this.#view.stage?.camera];
    if (shown && camera) this.#things = project(shown.drawing, shown.scene, camera, this.#host.getBoundingClientRect());
    this.#drawMarks();
  }

  /** @param {(picked: Picked | null) => void} onPick */
  #followPointer(onPick) {
    const at = (/** @type {PointerEvent} */ { x, y }) => {
      const { left, top } = this.#host.getBoundingClientRect();
      return thingAt(this.#things, x - left, y - top);
    };
    const hover = (/** @type {Picked | null} */ thing) => {
      if (isSame(thing, this.#hovered)) return;
      this.#hovered = thing;
      this.#host.classList.toggle("pickable", Boolean(thing));
      this.#drawMarks();
    };
    let press = /** @type {PointerEvent | null} */ (null);
    this.#host.addEventListener("pointerdown", (event) => (press = event.button === 0 ? event : null));
    this.#host.addEventListener("pointermove", (event) => {
      if (press && Math.hypot(event.x - press.x, event.y - press.y) > CLICK_TRAVEL) press = null;
      if (!press) hover(event.buttons ? null : at(event));
    });
    this.#host.addEventListener("pointerup", (event) => {
      if (press) onPick(at(event));
      press = null;
    });
    this.#host.addEventListener("pointerleave", () => hover(null));
  }

  #drawMarks() {
    const things = this.#things;
    const faults = state.diagnostics.filter(({ severity }) => severity !== "note").map(({ key }) => `${key[0]} ${key[1]}`);
    const [picked, hovered] = [this.#picked, this.#hovered].map((one) => things.filter((thing) => isSame(thing, one)));
    const faulty = things.filter(({ table, name }) => faults.includes(`${table} ${name}`));
    const strokes = Object.entries({ faulty, hovered, picked }).map(([look, own]) =>
      own.map((thing) => svg("path", { class: `${look} ${thing.table}`, d: pathOf(thing) })));
    const dots = svg("path", { class: "dots", d: things.filter(({ table }) => table === "nodes").map(pathOf).join("") });
    const named = new Set([...picked, ...hovered, ...(this.#names.checked ? things : [])]);
    render(this.#marks, dots, strokes, names([...named], picked[0], this.#host.getBoundingClientRect()));
  }
}

/** A single point is a line of no length, whose round cap shows as a dot. @param {Seen} thing */
const pathOf = ({ line }) => `M${line.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}h0`;

/**
 * Each name at the first of its places that is in view and covers no earlier name.
 * @param {Seen[]} things
 * @param {Seen | undefined} picked
 * @param {{ width: number, height: number }} box
 */
function names(things, picked, box) {
  /** @type {{ x: number, y: number, half: number, thing: Seen }[]} */
  const placed = [];
  for (const thing of things) {
    const half = (TEXT.letter * thing.name.length) / 2;
    const place = placesFor(thing, half, box).find(([x, y]) =>
      x > half && x < box.width - half && y > TEXT.height && y < box.height - TEXT.gap &&
      placed.every((other) => Math.abs(other.y - y) >= TEXT.height || Math.abs(other.x - x) > other.half + half));
    if (place && placed.push({ x: place[0], y: place[1], half, thing }) === MOST_NAMED.ever) break;
  }
  return placed.map(({ x, y, thing }) => svg("text", { x, y, class: `${thing.table} ${thing === picked ? "picked" : ""}` }, thing.name));
}

/**
 * The middles that a name may have, the best first: outside the frame for a node, and inside it for a member.
 * @param {Seen} thing
 * @param {number} half Half the name's width.
 * @param {{ width: number, height: number }} box
 */
function placesFor({ line, table }, half, box) {
  const [a, b] = [line[Math.floor((line.length - 1) / 2)], line[Math.ceil((line.length - 1) / 2)]];
  const [x, y] = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  const outward = Math.atan2(y - box.height / 2, x - box.width / 2);
  const across = Math.atan2(b[0] - a[0], a[1] - b[1]);
  const inward = Math.cos(across - outward) > 0 ? across + Math.PI : across;
  const upright = (Math.sign(y - box.height / 2) || 1) * (Math.PI / 2);
  const angles = table === "nodes" ? [upright, outward, outward + Math.PI, -upright] : [inward, inward + Math.PI];
  return angles.map((angle) => {
    const [right, down] = [Math.cos(angle), Math.sin(angle)];
    const distance = TEXT.gap + half * Math.abs(right) + (TEXT.height / 2) * Math.abs(down);
    return [x + distance * right, y + distance * down];
  });
}
