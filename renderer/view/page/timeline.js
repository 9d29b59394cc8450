// Playing and scrubbing.
import { clamp } from "./algebra.js";
import { button, create, element, isShortcut, part, write } from "./dom.js";

/** @import { FrameInfo, View } from "./program.js" */

export class Timeline {
  #scrub = element("scrub", HTMLInputElement);
  #view;
  #changed;
  #frames = 1;
  #fps = 24;
  #layout = "";
  /** @type {number | null} While it plays, when frame 1 was due. */
  #origin = null;

  /**
   * @param {View} view
   * @param {() => void} changed
   */
  constructor(view, changed) {
    this.#view = view;
    this.#changed = changed;
    button("play").onclick = () => this.play(this.#origin === null);
    this.#scrub.oninput = () => this.#jump(this.#scrub.valueAsNumber);
    addEventListener("keydown", (event) => {
      if (this.#frames === 1 || !isShortcut(event)) return;
      if (event.key === " " && !event.repeat) this.play(this.#origin === null);
      if (event.key === ",") this.#jump(view.frame - 1);
      if (event.key === ".") this.#jump(view.frame + 1);
    });
  }

  /** @param {FrameInfo} facts */
  show({ shots, shot, fps }) {
    this.#fps = fps;
    this.#frames = shots.reduce((frames, { count }) => frames + count, 0);
    this.#view.frame = Math.min(this.#view.frame, this.#frames);
    this.#scrub.max = String(this.#frames);
    part("timeline").hidden = this.#frames === 1;
    if (this.#layout !== JSON.stringify(shots)) {
      this.#layout = JSON.stringify(shots);
      part("shots").replaceChildren(...(shots.length > 1 ? shots : []).map(({ name, clear, count }) => {
        const mark = create("button", { title: name, onclick: () => this.#jump(clear) }, name);
        mark.style.flexGrow = String(count);
        return mark;
      }));
    }
    [...part("shots").children].forEach((mark, i) => mark.setAttribute("aria-current", String(i === shot)));
    this.#showFrame();
  }

  /** @param {boolean} playing It keeps to the clock, and leaves out the frames that it has no time for. */
  play(playing) {
    const origin = (this.#origin = playing ? performance.now() - ((this.#view.frame - 1) / this.#fps) * 1000 : null);
    button("play").setAttribute("aria-pressed", String(playing));
    write("play", playing ? "Pause" : "Play");
    const advance = () => {
      if (origin === null || origin !== this.#origin) return;
      this.#go((Math.floor(((performance.now() - origin) / 1000) * this.#fps) % this.#frames) + 1);
      requestAnimationFrame(advance);
    };
    requestAnimationFrame(advance);
  }

  /** @param {number} frame */
  #jump(frame) {
    this.play(false);
    this.#go(clamp(frame, 1, this.#frames));
  }

  /** @param {number} frame */
  #go(frame) {
    if (frame === this.#view.frame) return;
    this.#view.frame = frame;
    this.#showFrame();
    this.#changed();
  }

  #showFrame() {
    const { frame } = this.#view;
    this.#scrub.valueAsNumber = frame;
    write("clock", `${((frame - 1) / this.#fps).toFixed(2)} s · ${frame} / ${this.#frames}`);
  }
}
