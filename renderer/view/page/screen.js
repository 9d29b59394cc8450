// Keeps the picture up with the view: sketches while it changes, and then better and better pictures until the final.
import { clamp } from "./algebra.js";
import { element, part } from "./dom.js";
import { pictures } from "./program.js";

/** @import { Order, Picture, Scene, View } from "./program.js" */
/** @typedef {{scene: (scene: Scene) => void, failure: (message: string) => void, lost: () => void}} Listener */

/** A sketch's size is fitted so that it comes in this time, but its tracing gets at least the second. */
const sketchSeconds = 0.036;
const leastTracingSeconds = 0.012;
const leastScale = 0.15;
const restMilliseconds = 160;
/** The program's limits. */
const greatestSide = 4096;
const greatestArea = 2560 * 1600;

export class Screen {
  canvas = element("picture", HTMLCanvasElement);
  /** @type {Blob | null} The best picture so far of the view as it is, unless that is a sketch. */
  file = null;
  /** Once this is done, the listener has heard of the view as it is. */
  settled = Promise.resolve();

  #progress = element("progress", HTMLProgressElement);
  #save = element("save", HTMLButtonElement);
  #view;
  #listener;
  #scale = 0.35;
  #stale = false;
  #sketching = false;
  #refining = new AbortController();
  /** @type {(changed: void) => void} */
  #wake = () => {};
  #arrived = 0;
  #drawn = 0;
  /** @type {[number, number]} */
  #room = [1, 1];
  #density = 1;

  /**
   * @param {View} view It is read at each request.
   * @param {Listener} listener
   */
  constructor(view, listener) {
    this.#view = view;
    this.#listener = listener;
    new ResizeObserver(() => this.#measure()).observe(part("stage"));
  }

  /** @returns {Order} */
  get order() {
    return { ...this.#view, room: this.#room };
  }

  /** To be called whenever the view has changed. */
  refresh() {
    this.#stale = true;
    this.#wake();
    this.#refining.abort();
    this.#keep(null);
    this.#progress.hidden = true;
    if (this.canvas.dataset.stage) this.canvas.dataset.stage = "sketch";
    if (!this.#sketching) this.settled = this.#follow();
  }

  #measure() {
    const { clientWidth: width, clientHeight: height } = part("stage");
    if (width === 0 || height === 0) return;
    this.#density = Math.min(devicePixelRatio, greatestSide / Math.max(width, height), Math.sqrt(greatestArea / (width * height)));
    this.#room = [Math.max(Math.floor(width * this.#density), 1), Math.max(Math.floor(height * this.#density), 1)];
    this.refresh();
  }

  /** The next sketch is asked for once the last is being traced, so that the program never waits, and is never far behind. */
  async #follow() {
    this.#sketching = true;
    let previous = Promise.resolve();
    while (this.#stale) {
      this.#stale = false;
      const earlier = previous;
      await new Promise((begun) => {
        previous = this.#receive({ ...this.order, sketch: this.#scale }, undefined, () => begun(earlier));
      });
      if (!this.#stale) await Promise.race([previous, new Promise((wake) => (this.#wake = wake))]);
    }
    this.#sketching = false;
    void this.#refine();
  }

  async #refine() {
    const { signal } = (this.#refining = new AbortController());
    await new Promise((resolve) => setTimeout(resolve, restMilliseconds));
    // A browser opens only six connections to one program, so its tabs take turns. The latest to change goes first.
    for (let steal = true; !signal.aborted; steal = false) {
      const turn = new AbortController();
      try {
        const refine = () => this.#receive(this.order, AbortSignal.any([signal, turn.signal]));
        return await navigator.locks.request(location.pathname, steal ? { steal } : { signal }, refine);
      } catch (error) {
        if (!(error instanceof DOMException && error.name === "AbortError")) return this.#receive(this.order, signal);
        turn.abort();
      }
    }
  }

  /**
   * @param {Order} order
   * @param {AbortSignal} [signal]
   * @param {() => void} [heard] Called once the program has answered, or has failed to.
   */
  async #receive(order, signal, heard) {
    const asked = performance.now();
    try {
      for await (const message of pictures(order, signal)) {
        if (signal?.aborted) return;
        heard?.();
        if (message.kind === "scene") this.#takeScene(message);
        if (message.kind === "picture") void this.#takePicture(message, signal);
        if (message.kind === "picture" && order.sketch) this.#fitScale(message.seconds, asked);
        if (message.kind === "failure") this.#listener.failure(message.message);
        if (message.kind === "progress" && signal) Object.assign(this.#progress, { hidden: false, value: message.share });
      }
    } catch {
      if (!signal?.aborted) this.#listener.lost();
    }
    heard?.();
    this.#progress.hidden = true;
  }

  /**
   * By half of what one sketch's times call for, since they are uneven.
   * @param {number} tracing In seconds.
   * @param {number} asked When it was asked for.
   */
  #fitScale(tracing, asked) {
    const all = (performance.now() - Math.max(asked, this.#arrived)) / 1000;
    this.#arrived = performance.now();
    const allowed = Math.max(sketchSeconds - (all - tracing), leastTracingSeconds);
    this.#scale = clamp(this.#scale * clamp(allowed / tracing, 0.2, 2) ** 0.25, leastScale, 1);
  }

  /** @param {Scene} scene */
  #takeScene(scene) {
    if (scene.facts) {
      const [width, height] = scene.facts.size.map((pixels) => `${pixels / this.#density}px`);
      Object.assign(this.canvas.style, { width, height });
    }
    this.#listener.scene(scene);
  }

  /**
   * @param {Picture} picture
   * @param {AbortSignal} [signal]
   */
  async #takePicture({ stage, file }, signal) {
    const number = ++this.#drawn;
    const bitmap = await createImageBitmap(file);
    // Pictures are decoded side by side, and a later one may be done first.
    if (number > Number(this.canvas.dataset.number ?? 0) && !signal?.aborted) {
      Object.assign(this.canvas, { width: bitmap.width, height: bitmap.height });
      this.canvas.getContext("2d")?.drawImage(bitmap, 0, 0);
      Object.assign(this.canvas.dataset, { stage, number });
      this.#keep(stage === "sketch" ? null : file);
    }
    bitmap.close();
  }

  /** @param {Blob | null} file */
  #keep(file) {
    this.file = file;
    this.#save.disabled = file === null;
  }
}
