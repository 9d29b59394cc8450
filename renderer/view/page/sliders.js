// The scene's parameters. Each follows the scene until it is moved, and then holds until it is let go.
import { create, part } from "./dom.js";

/** @import { Slider, View } from "./program.js" */

/** @type {(x: number) => string} */
const tidy = (x) => String(Number(x.toPrecision(5)));

export class Sliders {
  #view;
  #changed;
  #layout = "";
  /** @type {((value: number) => void)[]} */
  #rows = [];

  /**
   * @param {View} view
   * @param {() => void} changed
   */
  constructor(view, changed) {
    this.#view = view;
    this.#changed = changed;
  }

  /** @param {Slider[]} sliders */
  show(sliders) {
    const layout = JSON.stringify(sliders.map(({ path, low, high, step }) => [path, low, high, step]));
    if (layout !== this.#layout) {
      this.#layout = layout;
      part("sliders").replaceChildren();
      part("sliders").hidden = sliders.length === 0;
      this.#rows = sliders.map((slider) => this.#addRow(slider));
    }
    sliders.forEach(({ value }, i) => this.#rows[i](value));
  }

  /**
   * @param {Slider} slider
   * @returns {(value: number) => void} What shows the scene's value in it.
   */
  #addRow({ name, path, low, high, step }) {
    const held = this.#view.parameters;
    const range = create("input", { type: "range", min: tidy(low), max: tidy(high), step: tidy(step), ariaLabel: name });
    const box = create("input", { type: "number", step: "any", ariaLabel: `${name}, as a number` });
    const release = create("button", { title: "Back to the scene's value", ariaLabel: `Reset ${name}` }, "↺");
    const label = create("span", { title: name }, name);
    part("sliders").append(create("div", { className: "slider" }, label, range, box, release));

    /** @param {number} own */
    const show = (own) => {
      const value = held[path] ?? own;
      if (!(path in held)) Object.assign(range, { min: tidy(low), max: tidy(high) });
      if (value < Number(range.min)) range.min = tidy(Math.floor(value / step) * step);
      if (value > Number(range.max)) range.max = tidy(Math.ceil(value / step) * step);
      range.valueAsNumber = value;
      if (document.activeElement !== box) box.value = tidy(value);
      release.disabled = !(path in held);
    };
    for (const input of [range, box]) {
      input.oninput = () => {
        if (!(Math.abs(input.valueAsNumber) <= 1e9)) return;
        show((held[path] = input.valueAsNumber));
        this.#changed();
      };
    }
    release.onclick = () => {
      delete held[path];
      this.#changed();
    };
    return show;
  }
}
