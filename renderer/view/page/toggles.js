// Meshview's toggles, as buttons and as its keys. Each follows the scene until it is pressed.
import { create, isShortcut, keyOf, part } from "./dom.js";

/** @import { Choices, FrameInfo } from "./program.js" */
/** @typedef {[label: string, key: string, name: string, value?: string | number]} Toggle One with no value is a switch. */

/** @type {{title: string, toggles: Toggle[], forView4?: boolean}[]} */
const groups = [
  { title: "Show", toggles: [
    ["Faces", "f", "faces"], ["Edges", "e", "edges"], ["Vertices", "v", "vertices"], ["Normals", "n", "normals"],
    ["Sphere", "u", "sphere"], ["Axes", "a", "axes"], ["Palette", "p", "palette"], ["Light", "l", "ray"],
  ] },
  { title: "Colour", toggles: [
    ["Plain", "1", "coloring", "plain"], ["Sides", "2", "coloring", "sides"], ["Depth", "3", "coloring", "depth"],
    ["Own", "4", "coloring", "material"],
  ] },
  { title: "Faces", toggles: [["Solid", "5", "opacity", 1], ["Thin", "6", "opacity", 0.6], ["Faint", "7", "opacity", 0.25]] },
  { title: "Depth", forView4: true, toggles: [["x", "x", "drop", "x"], ["y", "y", "drop", "y"], ["z", "z", "drop", "z"], ["w", "w", "drop", "w"]] },
  { title: "From 4D", forView4: true, toggles: [
    ["Parallel", "Shift+o", "projection", "orthographic"], ["Perspective", "Shift+p", "projection", "perspective"],
  ] },
  { title: "Camera", toggles: [["Parallel", "Ctrl+o", "camera", "orthographic"], ["Perspective", "Ctrl+p", "camera", "perspective"]] },
];

export class Toggles {
  /** @type {Choices} */
  #state = {};
  /** @type {Map<Toggle, HTMLButtonElement>} */
  #buttons = new Map();

  /** @param {(name: string, value: string | number | boolean) => void} choose */
  constructor(choose) {
    for (const { title, toggles, forView4 } of groups) {
      const group = create("div", { role: "group", ariaLabel: title, className: forView4 ? "for-view4" : "" }, create("span", {}, title));
      for (const toggle of toggles) {
        const [label, key, name, value] = toggle;
        const onclick = () => {
          choose(name, (this.#state[name] = value ?? !this.#state[name]));
          this.#mark();
        };
        this.#buttons.set(toggle, group.appendChild(create("button", { title: key, onclick }, label)));
      }
      part("toggles").append(group);
    }
    addEventListener("keydown", (event) => this.#press(event));
  }

  /**
   * @param {FrameInfo} facts
   * @param {Choices} chosen
   */
  show({ toggles, hasView4 }, chosen) {
    part("toggles").hidden = toggles === null;
    document.body.classList.toggle("toggles", toggles !== null);
    document.body.classList.toggle("view4", hasView4);
    this.#state = { ...toggles, ...chosen };
    this.#mark();
  }

  #mark() {
    for (const [[, , name, value], button] of this.#buttons) button.ariaPressed = String(this.#state[name] === (value ?? true));
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (!isShortcut(event, event.ctrlKey) || event.repeat) return;
    // Some keyboards need Shift for a digit.
    const shifted = event.shiftKey && !/\d/.test(event.key);
    const pressed = `${event.ctrlKey ? "Ctrl+" : ""}${shifted ? "Shift+" : ""}${keyOf(event)}`;
    for (const [[, key], button] of this.#buttons) {
      if (key !== pressed || button.offsetParent === null) continue;
      event.preventDefault();
      button.click();
    }
  }
}
