// One sun that the user moves, and its ray, which is drawn over the picture.
import { rotated, turn, unit } from "./algebra.js";
import { element } from "./dom.js";
import { ballRadius } from "./pose.js";
import { roll3 } from "./rolling_ball.js";

/** @import { Vec } from "./algebra.js" */

/** Where the studio's main light is, as the camera sees it. */
const home = unit([-0.75, 1.25, 0.8]);

/** @type {(light: Vec | undefined, x: number, y: number) => Vec} */
export const rolledLight = (light, x, y) => rotated(light ?? home, roll3(x, y, ballRadius));

/** @type {(light: Vec | undefined, angle: number) => Vec} */
export const spunLight = (light, angle) => rotated(light ?? home, turn(-angle, [0, 0, 1]));

/**
 * Its end is hollow while the sun is behind the scene.
 * @type {(light: Vec | undefined, shown: boolean) => void}
 */
export function showRay(light, shown) {
  const [x, y, z] = light ?? home;
  const ray = element("ray", SVGElement);
  ray.toggleAttribute("hidden", !shown);
  ray.querySelector("path")?.setAttribute("d", `M0 0L${x} ${-y}`);
  ray.querySelector("circle")?.setAttribute("transform", `translate(${x} ${-y})`);
  ray.classList.toggle("behind", z < 0);
}
