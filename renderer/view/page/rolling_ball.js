// Hanson's rolling ball. A hand that moves by r rolls a ball of radius R through atan(r / R), in the plane of the
// move and of the axis that is not seen. Small circles give the other freedoms.
import { length, one, turn, unit } from "./algebra.js";

/** @import { Quaternion, Vec } from "./algebra.js" */

/**
 * The turn of what is seen, with x to the right, y up and z towards the viewer.
 * @type {(x: number, y: number, radius: number) => Quaternion}
 */
export const roll3 = (x, y, radius) => roll4([-y, x, 0], radius);

/**
 * The l for which each point q of four dimensions goes to l q l. The real part is the axis that is not seen.
 * @type {(move: Vec, radius: number) => Quaternion}
 */
export function roll4(move, radius) {
  return length(move) > 0 ? turn(Math.atan(length(move) / radius), unit(move)) : one;
}
