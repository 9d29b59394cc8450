// What the user does with the demonstrator, as a scene that renders the same motion.
import { conjugate, length, product, turn, unit, vectorOf } from "./algebra.js";
import { ticksASecond } from "./belt.js";

/** @import { Quaternion, Vec } from "./algebra.js" */
/** @typedef {{twist: Vec, position: Vec, lookAt: Vec, up: Vec, left: Quaternion, right: Quaternion}} Moment */

const ticksAFrame = 2;
const fps = ticksASecond / ticksAFrame;
const mostFrames = 10 * 60 * fps;

/** @type {(numbers: readonly number[]) => string} */
const list = (numbers) => `[${numbers.map((x) => Number(x.toFixed(5))).join(", ")}]`;

/** @type {(value: Vec | Quaternion) => string} */
const written = (value) => (value.length === 4 ? `{wxyz: ${list(value)}}` : list(value));

/**
 * Keys of a rotation take the short way, which would change the sign of one of the plot's two factors, and mirror it.
 * These two lead from a to b itself.
 * @type {(a: Vec | Quaternion, b: Vec | Quaternion) => Quaternion[]}
 */
function detour(a, b) {
  if (a.length !== 4 || b.length !== 4) return [];
  const step = product(conjugate(a), b);
  const [axis, angle] = [vectorOf(step), 2 * Math.atan2(length(vectorOf(step)), step[0])];
  return step[0] > 0.1 ? [] : [1, 2].map((thirds) => product(a, turn((angle * thirds) / 3, length(axis) > 1e-9 ? unit(axis) : [1, 0, 0])));
}

/**
 * With a key at each frame, but for those in the midst of a rest.
 * @type {(values: (Vec | Quaternion)[], indent: string) => string}
 */
function keyed(values, indent) {
  const texts = values.map(written);
  if (texts.every((text) => text === texts[0])) return ` ${texts[0]}`;
  const keys = texts.flatMap((text, i) => {
    if (text === (texts[i - 1] ?? text) && text === (texts[i + 1] ?? text)) return [];
    const before = i > 0 ? detour(values[i - 1], values[i]) : [];
    return [...before.map((q, n) => `[${3 * i - 2 + n}/${3 * fps}, ${written(q)}]`), `[${i}/${fps}, ${text}]`];
  });
  return ["", `${indent}  keys:`, ...keys.map((key) => `${indent}    - ${key}`)].join("\n");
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
    const track = (name, indent) => keyed(frames.map((frame) => frame[name]), indent);
    const camera = [`fov: ${Number(fov.toFixed(4))}`, `position:${track("position", "  ")}`, `look_at:${track("lookAt", "  ")}`, `up:${track("up", "  ")}`];
    return live
      .replace(/^#.*/, "# A recording of the demonstrator. Make the film with: beltrace render recording.yaml -o recording.mp4")
      .replace(/^animation:.*/m, `animation: {frames: ${frames.length}, fps: ${fps}}`)
      .replace(/^camera:.*/m, ["camera:", ...camera].join("\n  "))
      .replace("caption: false", "caption: true")
      .replace(/^( +)(twist|left|right):.*/gm, (_, indent, name) => `${indent}${name}:${track(name, indent)}`);
  }
}
