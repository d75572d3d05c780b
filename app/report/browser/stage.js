// Shows a scene on a canvas, and keeps the letters and the axes over it in place.

/** @import { Vector } from "./camera.js" */
/** @import { Mesh } from "./renderer.js" */
/** @import { Colouring, Scene, Shape, ViewData } from "./scene_data.js" */
import { Camera } from "./camera.js";
import { navigate } from "./navigation.js";
import { placeLetters, turnTriad } from "./overlays.js";
import { Renderer } from "./renderer.js";
import { bytes, deformation, floats, integers } from "./scene_data.js";

/** @type {Record<string, Vector | undefined>} */
const SIDES = { "−Y": [0, -1, 0], "+Y": [0, 1, 0], "−X": [-1, 0, 0], "+X": [1, 0, 0], "+Z": [0, 0, 1] };
/** A view from a side leaves more room than the first, for the letters and for a mode to swing. */
const SIDE_MARGIN = 1.15;

export class Stage {
  /** Called after each drawing. @type {() => void} */
  onDraw = () => {};
  /** The canvas is never fewer pixels wide than this, which a printer may need. */
  leastWidth = 0;
  #canvas;
  #renderer;
  #data;
  #side = "3D";
  /** Whether the user has moved the camera since `lookFrom`. */
  #moved = false;
  #frameRequest = 0;
  /** @type {{ scene: Scene, surface: Mesh, edges: Mesh, meshes: Mesh[], notes: Float32Array } | null} */
  #shown = null;
  /** @type {((scale: number) => Float32Array) | null} */
  #deformation = null;

  /**
   * Puts a canvas into `host`, under its letters (`.tag`) and axes (`.triad`) if it has any.
   * The page's styles give the canvas its size. Null where WebGL does not work.
   * @param {HTMLElement} host
   * @param {ViewData} data
   * @param {() => void} onLost Called if WebGL stops working, once the canvas is gone again.
   */
  static open(host, data, onLost) {
    const canvas = Object.assign(document.createElement("canvas"), { ariaLabel: "3D view" });
    const renderer = Renderer.open(canvas, data.light);
    if (!renderer) return null;
    const overlays = [...host.querySelectorAll(".tag, .triad")];
    const originals = overlays.map((element) => element.cloneNode(true));
    canvas.addEventListener("webglcontextlost", () => {
      canvas.remove();
      overlays.forEach((element, i) => element.replaceWith(originals[i]));
      onLost();
    });
    host.prepend(canvas);
    return new Stage(canvas, renderer, data);
  }

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Renderer} renderer
   * @param {ViewData} data
   */
  constructor(canvas, renderer, data) {
    this.#canvas = canvas;
    this.#renderer = renderer;
    this.#data = data;
    this.camera = new Camera(data.aspect);
    navigate(canvas, this.camera, () => {
      this.#moved = true;
      this.#requestDraw();
    });
    new ResizeObserver(() => this.draw()).observe(canvas);
    // The page's zoom, or another screen, changes the size of a pixel but not always that of the canvas.
    addEventListener("resize", () => this.#requestDraw());
  }

  /**
   * Takes other data for the next `show`. A camera that the user has moved stays as it is.
   * @param {ViewData} data
   */
  load(data) {
    this.#data = data;
  }

  /** @param {Shape | undefined} shape Without one, the unloaded structure is shown. */
  show(shape) {
    const scene = this.#data.scenes[shape?.scene ?? 0];
    this.#deformation = shape ? deformation(scene, shape) : null;
    if (scene === this.#shown?.scene) return;
    const keepCamera = this.#moved && !this.#data.scenes.includes(this.#shown?.scene ?? scene);
    for (const mesh of this.#shown?.meshes ?? []) mesh.dispose();
    this.#shown = this.#build(scene, Boolean(shape));
    if (keepCamera) this.#requestDraw();
    else this.lookFrom(this.#side);
  }

  /**
   * @param {Scene} scene
   * @param {boolean} withGhost Whether to draw the undeformed edges too.
   */
  #build(scene, withGhost) {
    const [renderer, { colours }] = [this.#renderer, this.#data];
    const points = floats(scene.points);
    /** @type {(colour: string, opacity: number) => Mesh} */
    const lines = (colour, opacity) =>
      renderer.mesh({ kind: "lines", points, indices: integers(scene.edges), colour, opacity });
    const surface = renderer.mesh({ kind: "triangles", points, indices: integers(scene.faces), colour: colours.plain });
    const symbols = scene.glyphs.map(({ points, faces, colour, opacity }) =>
      renderer.mesh({ kind: "triangles", points: floats(points), indices: integers(faces), colour, opacity }),
    );
    const ghost = withGhost ? [lines(colours.ghost, Math.min(0.8, 2 * scene.edgeOpacity))] : [];
    const edges = lines(colours.edge, 1.2 * scene.edgeOpacity);
    // The edges come last, so that they show where the ghost coincides with them.
    return { scene, surface, edges, meshes: [surface, ...symbols, ...ghost, edges], notes: floats(scene.notes) };
  }

  /** @param {Colouring} colouring */
  paint(colouring) {
    this.#shown?.surface.paint(bytes(colouring.levels), bytes(colouring.palette));
    this.#requestDraw();
  }

  /** @param {number} scale A multiple of the automatic scale. */
  deform(scale) {
    if (!this.#shown || !this.#deformation) return;
    const points = this.#deformation(scale);
    this.#shown.surface.move(points);
    this.#shown.edges.move(points);
    this.#requestDraw();
  }

  /** @param {string} side One of `SIDES`, which is fitted to what it shows, or "3D" for the first view. */
  lookFrom(side) {
    [this.#side, this.#moved] = [side, false];
    this.#aim();
    this.#requestDraw();
  }

  #aim() {
    if (!this.#shown) return;
    const [{ scene, meshes }, side, { aspect, margin }] = [this.#shown, SIDES[this.#side], this.#data];
    this.camera.lookFrom(side ?? scene.toward);
    if (side) this.camera.fit(meshes.map((mesh) => mesh.points), SIDE_MARGIN * margin);
    else this.camera.zoom = Math.min(1, aspect / this.camera.aspect);
  }

  #requestDraw() {
    this.#frameRequest ||= requestAnimationFrame(() => this.draw());
  }

  draw() {
    cancelAnimationFrame(this.#frameRequest);
    this.#frameRequest = 0;
    const [canvas, host, camera] = [this.#canvas, this.#canvas.parentElement, this.camera];
    const box = canvas.getBoundingClientRect();
    if (!this.#shown || !host || !box.height) return;
    const width = Math.round(Math.max(this.leastWidth, canvas.clientWidth * devicePixelRatio));
    const height = Math.round((width * box.height) / box.width);
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
      camera.aspect = width / height;
      if (!this.#moved) this.#aim();
    }
    this.#renderer.draw(this.#shown.meshes, camera);
    placeLetters(host, this.#shown.notes, camera);
    turnTriad(host, camera);
    this.onDraw();
  }
}
