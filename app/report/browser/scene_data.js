// The data that parts/viewer.py writes into the page, and how a shape moves a surface.
// Arrays are packed as base 64. Lengths are shares of the width of the first view, from its middle.

/** @import { Vector } from "./camera.js" */

/**
 * @typedef {object} ViewData
 * @property {number} aspect The picture's width over its height.
 * @property {number} margin The size of the picture over that of the structure.
 * @property {boolean} magnified Whether the shape has a true size.
 * @property {Vector} light
 * @property {{ ghost: string, edge: string, plain: string }} colours
 * @property {Scene[]} scenes
 * @property {Shape[]} shapes
 */

/**
 * @typedef {object} Scene The undeformed surface of a structure, with the symbols of its supports and loads.
 * @property {Vector} centre The middle of the first view, in global axes.
 * @property {number} width The width of the first view, in the model's unit.
 * @property {string} points
 * @property {string} omega The sectorial coordinate of each point.
 * @property {string} station The cross-section that each point belongs to.
 * @property {string} centres The point about which each cross-section turns.
 * @property {string} axes The member's axis at each cross-section.
 * @property {string} faces
 * @property {string} edges
 * @property {number} edgeOpacity
 * @property {Vector} toward The direction to the viewer in the first view.
 * @property {string} notes The points that the letters stand at.
 * @property {{ points: string, faces: string, colour: string, opacity: number }[]} glyphs
 */

/**
 * @typedef {object} Shape A mode or a deflection: how each cross-section moves at the automatic scale.
 * @property {number} scene
 * @property {string} label
 * @property {number} scale
 * @property {string} translation
 * @property {string} rotation
 * @property {string} warp
 * @property {Colouring[]} colourings
 */

/**
 * @typedef {object} Colouring
 * @property {string} name
 * @property {string} label
 * @property {string} levels The palette's entry for each point.
 * @property {string} palette
 * @property {string} gradient The palette as CSS.
 * @property {string[]} ticks
 */

/** @param {string} packed */
export function bytes(packed) {
  const letters = atob(packed);
  const values = new Uint8Array(letters.length);
  for (let i = 0; i < values.length; i++) values[i] = letters.charCodeAt(i);
  return values;
}

/**
 * Whole numbers as `_whole` in parts/viewer.py packs them, and the size of their unit.
 * @param {string} packed
 */
function unpack(packed) {
  const all = bytes(packed);
  const [stride, unit, count] = new Float64Array(all.buffer, 0, 3);
  const planes = all.subarray(24);
  const values = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    let code = 0;
    for (let at = i, shift = 0; at < planes.length; at += count, shift += 8) code |= planes[at] << shift;
    values[i] = ((code >>> 1) ^ -(code & 1)) + (i < stride ? 0 : values[i - stride]);
  }
  return { values, unit };
}

/** @param {string} packed */
export function floats(packed) {
  const { values, unit } = unpack(packed);
  return new Float32Array(values).map((value) => value * unit);
}

export const integers = (/** @type {string} */ packed) => new Uint32Array(unpack(packed).values.buffer);

/**
 * @param {string} packed Deflated JSON.
 * @returns {Promise<ViewData>}
 */
export function readData(packed) {
  return new Response(new Blob([bytes(packed)]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

/**
 * A function that gives the surface's points at a scale, in an array that it reuses.
 * Cross-sections turn as rigid bodies, and warp.
 * @param {Scene} scene
 * @param {Shape} shape
 * @returns {(scale: number) => Float32Array}
 */
export function deformation(scene, shape) {
  const [points, centres, axes, omega] = [scene.points, scene.centres, scene.axes, scene.omega].map(floats);
  const [shift, turn, warp] = [shape.translation, shape.rotation, shape.warp].map(floats);
  const station = integers(scene.station);
  const moved = new Float32Array(points.length);
  return (scale) => {
    let last = -1, x = 0, y = 0, z = 0, sine = 0, versine = 0;
    for (let n = 0; n < station.length; n++) {
      const p = 3 * n, s = 3 * station[n];
      if (s !== last) {
        [last, x, y, z] = [s, scale * turn[s], scale * turn[s + 1], scale * turn[s + 2]];
        const angle = Math.hypot(x, y, z) || 1e-9;
        sine = Math.sin(angle) / angle;
        versine = 2 * (Math.sin(angle / 2) / angle) ** 2;
      }
      // Rodrigues' formula: with a the arm and b = θ × a, the rotation adds sine·b + versine·θ × b.
      const ax = points[p] - centres[s], ay = points[p + 1] - centres[s + 1], az = points[p + 2] - centres[s + 2];
      const bx = y * az - z * ay, by = z * ax - x * az, bz = x * ay - y * ax;
      const along = -omega[n] * warp[station[n]];
      for (let k = 0; k < 3; k++) moved[p + k] = points[p + k] + scale * (shift[s + k] + along * axes[s + k]);
      moved[p] += sine * bx + versine * (y * bz - z * by);
      moved[p + 1] += sine * by + versine * (z * bx - x * bz);
      moved[p + 2] += sine * bz + versine * (x * by - y * bx);
    }
    return moved;
  };
}
