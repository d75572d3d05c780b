// Where the nodes and members of a frame are seen in the 3D view, and which of them is under the pointer.

/** @import { Camera } from "../../../report/browser/camera.js" */
/** @import { Drawing, Triple } from "../core/types.js" */

/** How near the pointer must come, in pixels. A node goes before the members that meet there. */
const REACH = { nodes: 6, members: 10 };
/** Within so many pixels two things are equally near, and the one in front is taken. */
const EQUALLY_NEAR = 2;

/** @typedef {{ table: "nodes" | "members", name: string }} Picked */
/** @typedef {Picked & { line: Triple[] }} Seen Its points: pixels from the left and the top, and toward the viewer. */

/**
 * @param {Drawing} drawing
 * @param {{ centre: Triple, width: number }} scene It relates the model's coordinates to the camera's.
 * @param {Camera} camera
 * @param {{ width: number, height: number }} box Of the canvas, in pixels.
 * @returns {Seen[]} The nodes, then the members.
 */
export function project(drawing, { centre, width }, camera, box) {
  const toward = camera.axes()[2];
  /** @type {(position: Triple) => Triple} */
  const seen = (position) => {
    const point = /** @type {Triple} */ (position.map((value, i) => (value - centre[i]) / width));
    const { left, top } = camera.project(point);
    return [left * box.width, top * box.height, point.reduce((sum, value, i) => sum + value * toward[i], 0)];
  };
  return /** @type {Seen[]} */ ([
    ...Object.entries(drawing.nodes).map(([name, position]) => ({ table: "nodes", name, line: [seen(position)] })),
    ...Object.entries(drawing.members).map(([name, { line }]) => ({ table: "members", name, line: line.map(seen) })),
  ]);
}

/**
 * The node or member at a point of the canvas, or null.
 * @param {Seen[]} things
 * @param {number} x
 * @param {number} y
 */
export function thingAt(things, x, y) {
  const near = things.map((thing) => ({ thing, ...approach(thing.line, x, y) })).filter((one) => one.gap <= REACH[one.thing.table]);
  const nodes = near.filter(({ thing }) => thing.table === "nodes");
  const rivals = nodes.length ? nodes : near;
  const least = Math.min(...rivals.map(({ gap }) => gap));
  return rivals.filter(({ gap }) => gap <= least + EQUALLY_NEAR).sort((a, b) => b.depth - a.depth)[0]?.thing ?? null;
}

/**
 * The least distance from a point to a line, and how far toward the viewer the line is there.
 * @param {Triple[]} line
 * @param {number} x
 * @param {number} y
 */
function approach(line, x, y) {
  const pieces = line.map((start, i) => {
    const [dx, dy, dz] = (line[i + 1] ?? start).map((value, axis) => value - start[axis]);
    const share = Math.max(0, Math.min(1, ((x - start[0]) * dx + (y - start[1]) * dy) / (dx * dx + dy * dy || 1)));
    return { gap: Math.hypot(start[0] + share * dx - x, start[1] + share * dy - y), depth: start[2] + share * dz };
  });
  return pieces.reduce((best, piece) => (piece.gap < best.gap ? piece : best));
}

/** @type {(a: Picked | null, b: Picked | null) => boolean} */
export const isSame = (a, b) => a?.table === b?.table && a?.name === b?.name;
