// The motion of Hart, Francis and Kauffman's demonstrator, a tick at a time.
import { angleBetween, cross, dot, length, one, product, rotated, scaled, turn, unit, vectorOf } from "./algebra.js";

/** @import { Quaternion, Vec } from "./algebra.js" */
/**
 * @typedef {object} Belt Its frames follow the great arc from 1 to q.
 * @property {Quaternion} q
 * @property {Vec} axis Of that arc. At ±1, q does not say what it is.
 */

export const ticksASecond = 60;
const epsilon = 0.02;
const mostSwing = 0.1;
/** A path that passes this near -1 is taken to hit it. */
const directHit = 1e-3;

/** @type {Belt} */
export const atRest = { q: one, axis: [0, 0, 1] };

/**
 * The axis times the twist, in degrees.
 * @type {(belt: Belt) => Vec}
 */
export const twistOf = ({ q, axis }) => scaled(axis, (Math.atan2(length(vectorOf(q)), q[0]) * 360) / Math.PI);

/** @type {(twist: Vec) => Belt} */
export const beltOf = (twist) => (length(twist) > 0 ? { q: turn((length(twist) * Math.PI) / 180, unit(twist)), axis: unit(twist) } : atRest);

/** @type {(belt: Belt, u: Vec, step: number) => Belt} */
function stepped(belt, u, step) {
  const q = product(belt.q, turn(2 * step, u));
  return { q, axis: length(vectorOf(q)) > 1e-12 ? unit(vectorOf(q)) : belt.axis };
}

/**
 * At -1 the tag waits, while the belt swings round to the axis by which the tag will leave.
 * @type {(belt: Belt, goal: Vec) => Belt}
 */
function swung(belt, goal) {
  if (angleBetween(belt.axis, goal) <= mostSwing) return { q: belt.q, axis: goal };
  let about = cross(belt.axis, goal);
  // Between opposite axes any way will do. From k to -k it is by i, as in the paper's figure 4.
  if (length(about) < 1e-2) about = cross(belt.axis, Math.abs(belt.axis[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0]);
  return { q: belt.q, axis: unit(rotated(belt.axis, turn(mostSwing, unit(about)))) };
}

/**
 * One tick of q ← q · (cos ε + u sin ε), slowed near -1 so that the belt's axis keeps to its speed limit.
 * @param {Belt} belt
 * @param {Vec} push The sum of the units that are held.
 * @returns {Belt}
 */
export function ticked(belt, push) {
  if (length(push) === 0) return belt;
  const u = unit(push);
  const v = vectorOf(belt.q);
  let step = epsilon * length(push);
  if (belt.q[0] < 0 && length(v) === 0) {
    const leaving = scaled(u, -1);
    return angleBetween(belt.axis, leaving) > 1e-9 ? swung(belt, leaving) : stepped(belt, u, step);
  }
  if (belt.q[0] < 0 && length(cross(v, u)) < directHit && dot(v, u) > 0 && dot(v, u) <= Math.sin(step)) {
    return { q: [-1, 0, 0, 0], axis: belt.axis };
  }

  let next = stepped(belt, u, step);
  const swing = () => (belt.q[0] < 0 && next.q[0] < 0 ? angleBetween(belt.axis, next.axis) : 0);
  // The paper's factor is right only to first order.
  for (let factor = mostSwing / swing(); swing() > mostSwing; factor = 0.5) next = stepped(belt, u, (step *= factor));
  return next;
}
