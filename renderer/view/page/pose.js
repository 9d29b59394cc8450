// Moving the camera. Moves are in heights of the picture, with y up, and are those of the scene as it is seen.
import { clamp, conjugate, cross, difference, dot, length, rotated, scaled, sum, turn, unit, vectorOf } from "./algebra.js";
import { roll3 } from "./rolling_ball.js";

/** @import { Quaternion, Vec } from "./algebra.js" */
/**
 * @typedef {object} Pose
 * @property {Vec} position
 * @property {Vec} lookAt
 * @property {Vec} up
 * @property {number} height Of the view: in the world if it is orthographic, and otherwise at unit distance.
 * @property {boolean} orthographic
 */

export const ballRadius = 0.32;
const steepest = (89 * Math.PI) / 180;

/** @type {(pose: Pose) => Vec} */
const backOf = (pose) => difference(pose.position, pose.lookAt);

/**
 * The picture's height in the world, where the camera looks.
 * @type {(pose: Pose) => number}
 */
const spanOf = (pose) => pose.height * (pose.orthographic ? 1 : length(backOf(pose)));

/**
 * From x to the right, y up and z towards the viewer.
 * @type {(pose: Pose, v: Vec) => Vec}
 */
export function inWorld(pose, [x, y, z]) {
  const back = unit(backOf(pose));
  const right = unit(cross(pose.up, back));
  return sum(scaled(right, x), scaled(cross(back, right), y), scaled(back, z));
}

/** @type {(pose: Pose, q: Quaternion) => Pose} */
function carried(pose, q) {
  return { ...pose, position: sum(pose.lookAt, rotated(backOf(pose), q)), up: rotated(inWorld(pose, [0, 1, 0]), q) };
}

/** @type {(pose: Pose, x: number, y: number) => Pose} */
export function rolled(pose, x, y) {
  const seen = roll3(x, y, ballRadius);
  return carried(pose, conjugate([seen[0], ...inWorld(pose, vectorOf(seen))]));
}

/** @type {(pose: Pose, x: number, y: number, vertical: Vec) => Pose} */
export function orbited(pose, x, y, vertical) {
  const back = unit(backOf(pose));
  const level = (/** @type {Vec} */ v) => cross(vertical, cross(v, vertical));
  // From straight above, the foot of the picture says which side the camera is on.
  const side = unit(length(level(back)) > 1e-6 ? level(back) : level(inWorld(pose, [0, -dot(back, vertical), 0])));
  const elevation = clamp(Math.asin(clamp(dot(back, vertical), -1, 1)) - y / ballRadius, -steepest, steepest);
  const turned = rotated(side, turn(-x / ballRadius, vertical));
  const direction = sum(scaled(turned, Math.cos(elevation)), scaled(vertical, Math.sin(elevation)));
  return { ...pose, position: sum(pose.lookAt, scaled(direction, length(backOf(pose)))), up: vertical };
}

/** @type {(pose: Pose, angle: number) => Pose} */
export const spun = (pose, angle) => carried(pose, turn(angle, unit(backOf(pose))));

/**
 * What is as far off as the point that it looks at keeps its size.
 * @type {(pose: Pose, orthographic: boolean) => Pose}
 */
export const projected = (pose, orthographic) => ({ ...pose, orthographic, height: spanOf(pose) / (orthographic ? 1 : length(backOf(pose))) });

/** @type {(pose: Pose, x: number, y: number) => Pose} */
export function panned(pose, x, y) {
  const shift = scaled(inWorld(pose, [-x, -y, 0]), spanOf(pose));
  return { ...pose, position: sum(pose.position, shift), lookAt: sum(pose.lookAt, shift) };
}

/**
 * It stops at a thousand times nearer or farther than `home`.
 * @type {(pose: Pose, factor: number, home: Pose) => Pose}
 */
export function zoomed(pose, factor, home) {
  /** @type {(now: number, first: number) => number} */
  const within = (now, first) => clamp(now / factor, first / 1000, first * 1000);
  if (pose.orthographic) return { ...pose, height: within(pose.height, spanOf(home)) };
  const distance = within(length(backOf(pose)), length(backOf(home)));
  return { ...pose, position: sum(pose.lookAt, scaled(unit(backOf(pose)), distance)) };
}
