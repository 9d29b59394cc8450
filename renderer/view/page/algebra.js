// Vectors and quaternions, as arrays that are never changed.

/** @typedef {readonly [number, number, number]} Vec */
/** @typedef {readonly [number, number, number, number]} Quaternion w, x, y and z. */

/** @type {Quaternion} */
export const one = [1, 0, 0, 0];

/** @type {(x: number, low: number, high: number) => number} */
export const clamp = (x, low, high) => Math.min(Math.max(x, low), high);

/** @type {(...terms: Vec[]) => Vec} */
export const sum = (...terms) => terms.reduce((a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]], [0, 0, 0]);

/** @type {(v: Vec, factor: number) => Vec} */
export const scaled = (v, factor) => [v[0] * factor, v[1] * factor, v[2] * factor];

/** @type {(a: Vec, b: Vec) => Vec} */
export const difference = (a, b) => sum(a, scaled(b, -1));

/** @type {(a: Vec, b: Vec) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(a: Vec, b: Vec) => Vec} */
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** @type {(v: Vec) => number} */
export const length = (v) => Math.hypot(...v);

/** @type {(v: Vec) => Vec} */
export const unit = (v) => scaled(v, 1 / length(v));

/** @type {(a: Vec, b: Vec) => number} */
export const angleBetween = (a, b) => Math.atan2(length(cross(a, b)), dot(a, b));

/** @type {(q: Quaternion) => Vec} */
export const vectorOf = (q) => [q[1], q[2], q[3]];

/** @type {(q: Quaternion) => Quaternion} */
export const conjugate = (q) => [q[0], -q[1], -q[2], -q[3]];

/**
 * The turn by an angle in radians about a unit axis.
 * @type {(angle: number, axis: Vec) => Quaternion}
 */
export const turn = (angle, axis) => [Math.cos(angle / 2), ...scaled(axis, Math.sin(angle / 2))];

/**
 * Of unit quaternions. It is normalised, so that rounding cannot build up.
 * @type {(a: Quaternion, b: Quaternion) => Quaternion}
 */
export function product(a, b) {
  const w = a[0] * b[0] - dot(vectorOf(a), vectorOf(b));
  const v = sum(scaled(vectorOf(b), a[0]), scaled(vectorOf(a), b[0]), cross(vectorOf(a), vectorOf(b)));
  const size = Math.hypot(w, ...v);
  return [w / size, ...scaled(v, 1 / size)];
}

/** @type {(p: Vec, q: Quaternion) => Vec} */
export function rotated(p, q) {
  const v = vectorOf(q);
  return sum(p, scaled(cross(v, sum(cross(v, p), scaled(p, q[0]))), 2));
}
