// The demonstrator's keys, buttons and reading.
import { difference, length, sum } from "./algebra.js";
import { atRest, beltOf, ticked, ticksASecond, twistOf } from "./belt.js";
import { button, create, download, isShortcut, keyOf, part, write } from "./dom.js";
import { Recording } from "./recording.js";

/** @import { Vec } from "./algebra.js" */
/** @import { Pose } from "./pose.js" */
/** @import { View } from "./program.js" */

/** @type {Record<string, Vec>} */
const units = { i: [1, 0, 0], j: [0, 1, 0], k: [0, 0, 1], "-i": [-1, 0, 0], "-j": [0, -1, 0], "-k": [0, 0, -1] };
const tickMilliseconds = 1000 / ticksASecond;

export class Demonstrator {
  #view;
  #changed;
  #pose;
  #scene;
  #belt = atRest;
  /** @type {Map<string, string>} The units that keys hold, by the keys' codes. */
  #keys = new Map();
  #shifted = false;
  /** @type {Set<string>} */
  #pressed = new Set();
  /** @type {Recording | null} */
  #recording = null;
  /** @type {number | null} While it ticks, when the next is due. */
  #due = null;
  #timer = 0;
  #buttons = [...part("units").querySelectorAll("button")];

  /**
   * @param {View} view
   * @param {() => void} changed
   * @param {() => Pose} pose The camera, as it is now.
   * @param {string} scene The text that recordings are made from.
   */
  constructor(view, changed, pose, scene) {
    this.#view = view;
    this.#changed = changed;
    this.#pose = pose;
    this.#scene = scene;
    this.#belt = beltOf(view.twist ?? [0, 0, 0]);
    addEventListener("beforeunload", (event) => this.#recording && event.preventDefault());
    this.#listenToKeys();
    for (const each of this.#buttons) this.#listenTo(each);
    button("rest").onclick = () => this.#rest();
    button("record").onclick = () => this.#change(() => this.#toggleRecording());
    this.#show();
  }

  #listenToKeys() {
    addEventListener("keydown", (event) => this.#change(() => {
      this.#shifted = event.shiftKey;
      if (!isShortcut(event)) return;
      if (event.key === " ") this.#rest();
      if (/^[ijk]$/.test(keyOf(event))) this.#keys.set(event.code, keyOf(event));
    }));
    addEventListener("keyup", (event) => this.#change(() => {
      this.#shifted = event.shiftKey;
      this.#keys.delete(event.code);
    }));
    addEventListener("blur", () => this.#change(() => {
      this.#keys.clear();
      this.#pressed.clear();
    }));
  }

  /** @param {HTMLButtonElement} each It acts for as long as it is held. */
  #listenTo(each) {
    const name = each.dataset.unit ?? "";
    const press = () => this.#change(() => this.#pressed.add(name));
    const release = () => this.#change(() => this.#pressed.delete(name));
    each.onpointerdown = (event) => {
      each.setPointerCapture(event.pointerId);
      press();
    };
    each.onkeydown = (event) => {
      if (event.key === "Enter" || event.key === " ") press();
    };
    each.onpointerup = each.onpointercancel = each.onkeyup = each.onblur = release;
    each.oncontextmenu = (event) => event.preventDefault();
  }

  /** The names of the units that are held. */
  get #held() {
    return new Set([...this.#pressed, ...[...this.#keys.values()].map((name) => (this.#shifted ? `-${name}` : name))]);
  }

  /** @param {() => void} change It takes effect from now, whenever the timer last ran. */
  #change(change) {
    this.#catchUp();
    change();
    const busy = this.#held.size > 0 || this.#recording !== null;
    if (busy && this.#due === null) {
      this.#due = performance.now();
      this.#timer = setInterval(() => this.#change(() => {}), tickMilliseconds);
    } else if (!busy) {
      this.#due = null;
      clearInterval(this.#timer);
    }
    this.#show();
  }

  #catchUp() {
    const push = sum(...[...this.#held].map((name) => units[name]));
    for (; this.#due !== null && this.#due <= performance.now(); this.#due += tickMilliseconds) {
      this.#recording?.add(this.#moment);
      this.#belt = ticked(this.#belt, push);
      if (this.#recording?.isFull) this.#toggleRecording();
    }
  }

  #rest() {
    this.#belt = atRest;
    this.#show();
  }

  get #moment() {
    return { ...this.#pose(), twist: twistOf(this.#belt), left: this.#view.left, right: this.#view.right };
  }

  #toggleRecording() {
    if (this.#recording) {
      const fov = (Math.atan(this.#pose().height / 2) * 360) / Math.PI;
      download(new Blob([this.#recording.scene(this.#scene, this.#moment, fov)]), "recording.yaml");
    }
    this.#recording = this.#recording ? null : new Recording();
    button("record").setAttribute("aria-pressed", String(this.#recording !== null));
    write("record", this.#recording ? "Stop and save" : "Record");
  }

  #show() {
    const held = this.#held;
    for (const each of this.#buttons) each.setAttribute("aria-pressed", String(held.has(each.dataset.unit ?? "")));
    const twist = twistOf(this.#belt);
    const swinging = this.#belt.q[0] < -0.999 && held.size > 0;
    write("remark", swinging ? "The belt trick: the tag waits, and the belt goes round"
      : length(twist) > 0 ? `The belt is twisted by ${Math.round(length(twist))}°` : "Hold i, j or k; with Shift, the other way");
    if (part("value").hasChildNodes() && this.#view.twist && length(difference(twist, this.#view.twist)) === 0) return;

    part("value").replaceChildren(create("i", {}, "q"), " =", ...this.#belt.q.map((x, n) => {
      const digits = Math.abs(x).toFixed(2);
      const sign = x < 0 && digits !== "0.00" ? "−" : n > 0 ? "+" : "";
      const className = digits === "0.00" ? "nothing" : "";
      return create("span", { className }, n > 0 ? ` ${sign} ${digits}` : ` ${sign}${digits}`, create("b", {}, ["", "i", "j", "k"][n]));
    }));
    this.#view.twist = twist;
    this.#changed();
  }
}
