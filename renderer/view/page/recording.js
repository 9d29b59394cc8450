// What the user does with the demonstrator, as a scene that renders the same motion.
import { ticksASecond } from "./belt.js";

/** @import { Quaternion, Vec } from "./algebra.js" */
/** @typedef {{twist: Vec, position: Vec, lookAt: Vec, up: Vec, left: Quaternion, right: Quaternion}} Moment */

const ticksAFrame = 2;
const fps = ticksASecond / ticksAFrame;
const mostFrames = 10 * 60 * fps;

/** @type {(numbers: readonly number[]) => string} */
const list = (numbers) => `[${numbers.map((x) => Number(x.toFixed(5))).join(", ")}]`;

/**
 * With a key at each frame, but for those in the midst of a rest.
 * @type {(values: string[], indent: string) => string}
 */
function keyed(values, indent) {
  if (values.every((value) => value === values[0])) return ` ${values[0]}`;
  const keys = values.flatMap((value, i) =>
    value === (values[i - 1] ?? value) && value === (values[i + 1] ?? value) ? [] : [`${indent}    - [${i}/${fps}, ${value}]`],
  );
  return ["", `${indent}  keys:`, ...keys].join("\n");
}

export class Recording {
  /** @type {Moment[]} */
  #frames = [];
  #ticks = 0;

  /** @param {Moment} moment At each tick, from the first. */
  add(moment) {
    if (this.#ticks++ % ticksAFrame === 0) this.#frames.push(moment);
  }

  get isFull() {
    return this.#frames.length >= mostFrames;
  }

  /**
   * @param {string} live The demonstrator's own scene.
   * @param {Moment} last
   * @param {number} fov
   */
  scene(live, last, fov) {
    const frames = [...this.#frames, last];
    /** @type {(name: keyof Moment, indent: string) => string} */
    const track = (name, indent) =>
      keyed(frames.map((frame) => (frame[name].length === 4 ? `{wxyz: ${list(frame[name])}}` : list(frame[name]))), indent);
    const camera = [`fov: ${Number(fov.toFixed(4))}`, `position:${track("position", "  ")}`, `look_at:${track("lookAt", "  ")}`, `up:${track("up", "  ")}`];
    return live
      .replace(/^#.*/, "# A recording of the demonstrator. Make the film with: beltrace render recording.yaml -o recording.mp4")
      .replace(/^animation:.*/m, `animation: {frames: ${frames.length}, fps: ${fps}}`)
      .replace(/^camera:.*/m, ["camera:", ...camera].join("\n  "))
      .replace("caption: false", "caption: true")
      .replace(/^( +)(twist|left|right):.*/gm, (_, indent, name) => `${indent}${name}:${track(name, indent)}`);
  }
}
