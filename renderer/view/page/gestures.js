// From the mouse, fingers and keys to moves, in heights of the picture and with y up.
import { isShortcut, keyOf } from "./dom.js";

/** @typedef {{button: "left" | "middle" | "right", shift: boolean, ctrl: boolean}} Grip */
/**
 * @typedef {object} Moves
 * @property {(x: number, y: number, grip: Grip) => void} drag
 * @property {(x: number, y: number) => void} pan
 * @property {(factor: number) => void} zoom
 * @property {(at: [number, number]) => void} click In shares of the picture, from its top left.
 * @property {() => void} reset
 */

/** In CSS pixels. A press that stays within this is a click. */
const steadyHand = 4;
const keyStep = 0.028;
/** @type {Record<string, [number, number] | undefined>} */
const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** @type {Record<string, number | undefined>} */
const zooms = { "+": 1.1, "=": 1.1, "-": 1 / 1.1, _: 1 / 1.1 };

/** @type {(surface: HTMLElement, moves: Moves) => void} */
function listenToPointers(surface, moves) {
  /** @type {Map<number, PointerEvent>} */
  const down = new Map();
  let dragged = false;
  /** @type {(a: PointerEvent, b: PointerEvent) => number} */
  const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);

  surface.addEventListener("contextmenu", (event) => event.preventDefault());
  surface.addEventListener("pointerdown", (event) => {
    surface.setPointerCapture(event.pointerId);
    dragged = down.size > 0 || event.button !== 0;
    down.set(event.pointerId, event);
  });
  surface.addEventListener("pointermove", (event) => {
    const last = down.get(event.pointerId);
    if (!last || (!dragged && apart(event, last) < steadyHand)) return;
    dragged = true;
    down.set(event.pointerId, event);
    const x = (event.clientX - last.clientX) / surface.clientHeight;
    const y = (last.clientY - event.clientY) / surface.clientHeight;
    const other = [...down.values()].find((pointer) => pointer !== event);
    if (other) {
      moves.pan(x / 2, y / 2);
      moves.zoom(Math.max(apart(event, other), 1) / Math.max(apart(last, other), 1));
    } else {
      const button = event.buttons >= 4 ? "middle" : event.buttons >= 2 ? "right" : "left";
      moves.drag(x, y, { button, shift: event.shiftKey, ctrl: event.ctrlKey });
    }
  });
  surface.addEventListener("pointercancel", (event) => down.delete(event.pointerId));
  surface.addEventListener("pointerup", (event) => {
    if (!down.delete(event.pointerId) || dragged) return;
    const { left, top, width, height } = surface.getBoundingClientRect();
    moves.click([(event.clientX - left) / width, (event.clientY - top) / height]);
  });
  surface.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    moves.zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.0012))); // A trackpad's pinch comes with Ctrl.
  }, { passive: false });
}

/** @type {(surface: HTMLElement, moves: Moves) => void} */
export function listenToGestures(surface, moves) {
  listenToPointers(surface, moves);
  addEventListener("keydown", (event) => {
    if (!isShortcut(event)) return;
    const arrow = arrows[event.key];
    const zoom = zooms[event.key];
    if (arrow) moves.drag(arrow[0] * keyStep, arrow[1] * keyStep, { button: "left", shift: event.shiftKey, ctrl: false });
    else if (zoom) moves.zoom(zoom);
    else if (keyOf(event) === "r") moves.reset();
    else return;
    event.preventDefault();
  });
  // A control that was clicked gives the keys back, or Space would press it again. One reached by Tab keeps them.
  addEventListener("pointerup", () => setTimeout(() => {
    const focused = document.activeElement;
    if (focused instanceof HTMLElement && !focused.closest("dialog, [type=number]")) focused.blur();
  }));
}
