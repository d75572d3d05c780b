// Where a dragged object comes to rest, along the member and on the section.

/** @import { Pair, Section } from "../core/types.js" */
/** @import { Beam } from "./member.js" */
import { figures } from "../core/format.js";
import { SAME_PLACE } from "./member.js";

/** In pixels: how near an object must come to a notable place to land on it. */
export const REACH = 7;
const SHARES = [0, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4, 1];

/** The largest of 1, 2 and 5 times a power of ten that is no more than the size. @param {number} size */
export function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([5, 2].find((digit) => digit * power <= size) ?? 1);
}

/** @type {(value: number, step: number) => number} */
export const rounded = (value, step) => Number(figures(Math.round(value / step) * step, 12));

/** About a hundredth of the length, and round in the unit that the length is typed in. @param {Beam} beam */
export const gridOf = ({ length, unit }) => roundStep(length / unit.size / 100) * unit.size;

/**
 * The ends of the member, and of all that stands on it.
 * @param {Beam} beam
 */
export function stationsOf({ items, length }) {
  const places = [0, length, ...items.flatMap(({ x, span }) => span ?? x ?? [])].sort((a, b) => a - b);
  return places.filter((x, i) => !i || x - places[i - 1] > SAME_PLACE * length);
}

/**
 * Another object or a simple share of the length if one is within reach, or else the grid.
 * @param {Beam} beam
 * @param {number} x
 * @param {number} reach In the model's units. 0 also makes the grid ten times finer.
 */
export function snapAlong(beam, x, reach) {
  const distance = (/** @type {number} */ place) => Math.abs(place - x);
  const notable = [...stationsOf(beam), ...SHARES.map((share) => share * beam.length)];
  const [nearest] = notable.sort((a, b) => distance(a) - distance(b));
  if (distance(nearest) < reach) return nearest;
  return Math.max(0, Math.min(beam.length, rounded(x, gridOf(beam) / (reach ? 1 : 10))));
}

/**
 * The named points, of which no two coincide.
 * @param {Section} section
 * @param {string} preferred The name that stays where several have one point.
 */
export function namedPoints({ points, bounds }, preferred) {
  const near = SAME_PLACE * (bounds[3] - bounds[1]);
  const names = [...new Set([preferred, "shear_centre", "centroid", "top", "bottom", ...Object.keys(points)])];
  const all = names.filter((name) => name in points).map((name) => ({ name, point: points[name] }));
  return all.filter(({ point }, i) => all.findIndex((other) => apart(point, other.point) <= near) === i);
}

/** @type {(a: Pair, b: Pair) => number} */
export const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/**
 * The next named point in a direction. Those straight ahead go first, and the middle of a flange gives way to its face.
 * @param {{ name: string, point: Pair }[]} points
 * @param {Pair} from
 * @param {Pair} direction A unit vector along y or z.
 */
export function nextPoint(points, from, [right, up]) {
  const size = Math.max(...points.map(({ point }) => apart(point, from)));
  const costs = points.flatMap((named) => {
    const [y, z] = [named.point[0] - from[0], named.point[1] - from[1]];
    const [ahead, aside] = [y * right + z * up, Math.abs(y * up - z * right)];
    const face = points.find(({ name }) => `${name}_flange` === named.name);
    const hidden = face && apart(face.point, named.point) < size / 10;
    return ahead > size / 10 && !hidden ? [{ named, cost: ahead + 3 * aside }] : [];
  });
  return costs.sort((a, b) => a.cost - b.cost)[0]?.named;
}
