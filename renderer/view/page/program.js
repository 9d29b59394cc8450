// The line to the program. protocol.cpp is the other end.

/** @import { Quaternion, Vec } from "./algebra.js" */
/** @import { Pose } from "./pose.js" */
/**
 * @typedef {object} View All that the user has changed.
 * @property {number} frame
 * @property {(Pose & {shot: number})[]} poses
 * @property {Record<string, number>} parameters By their sliders' paths.
 * @property {Quaternion} left
 * @property {Quaternion} right
 * @property {Vec} [twist]
 * @property {Choices} toggles
 * @property {Vec} [light] Where one sun is, as the camera sees it, in place of the scene's lights.
 */
/** @typedef {Record<string, string | number | boolean | undefined>} Choices By the toggles' names. */
/** @typedef {View & {room: [number, number], sketch?: number}} Order */
/** @typedef {{name: string, path: string, value: number, low: number, high: number, step: number}} Slider */
/** @typedef {{name: string, first: number, count: number, clear: number, key: string}} Shot `clear` is its first frame after the fade. */
/**
 * @typedef {object} FrameInfo
 * @property {number} frame
 * @property {number} fps
 * @property {Shot[]} shots
 * @property {number} shot
 * @property {boolean} hasControls In any shot.
 * @property {Slider[]} sliders
 * @property {boolean} hasPlots
 * @property {boolean} hasView4
 * @property {Choices | null} toggles The scene's own, if it has a surface or a mesh.
 * @property {Pose & {vertical: Vec}} camera The scene's own.
 * @property {[number, number]} size
 * @property {string} cameraYaml
 * @property {string} command
 * @property {number} builds
 */
/**
 * @typedef {object} Scene
 * @property {"scene"} kind
 * @property {string} name
 * @property {boolean} live
 * @property {number} revision
 * @property {string} mistakes
 * @property {string} slider The one that they are due to, if they are not the file's.
 * @property {string[]} warnings
 * @property {FrameInfo | null} facts
 */
/** @typedef {{kind: "picture", stage: "sketch" | "draft" | "final", seconds: number, bytes: number, file: Blob}} Picture */
/** @typedef {Scene | Picture | {kind: "progress", share: number} | {kind: "failure", message: string}} Message */
/** @typedef {{name: string, type: string, place: string, position: Vec}} Sighting */

const tab = crypto.randomUUID();

/** @type {(path: string, request?: RequestInit) => Promise<Response>} */
async function ask(path, request) {
  const response = await fetch(path, request);
  if (!response.ok && response.status !== 400) throw new Error(await response.text());
  return response;
}

/** @type {(path: string, content: object, signal?: AbortSignal) => Promise<Response>} */
const post = (path, content, signal) => ask(path, { method: "POST", body: JSON.stringify({ tab, ...content }), signal });

/** A stream of bytes, a piece at a time. */
class Pieces {
  #reader;
  #unread = new Uint8Array();

  /** @param {ReadableStream<Uint8Array<ArrayBuffer>>} stream */
  constructor(stream) {
    this.#reader = stream.getReader();
  }

  /** Empty at the end. */
  async line() {
    const decoder = new TextDecoder();
    let text = "";
    while (!text.endsWith("\n") && (await this.#fill())) {
      text += decoder.decode(this.#take(this.#unread.indexOf(10) + 1 || Infinity), { stream: true });
    }
    return text;
  }

  /** @param {number} count */
  async bytes(count) {
    const parts = [];
    for (let left = count; left > 0; left -= parts[parts.length - 1].length) {
      if (!(await this.#fill())) throw new Error("A picture was cut short.");
      parts.push(this.#take(left));
    }
    return new Blob(parts);
  }

  async #fill() {
    if (this.#unread.length === 0) this.#unread = (await this.#reader.read()).value ?? this.#unread;
    return this.#unread.length > 0;
  }

  /** @param {number} most */
  #take(most) {
    const taken = this.#unread.subarray(0, most);
    this.#unread = this.#unread.subarray(taken.length);
    return taken;
  }
}

/**
 * Each message is a line of JSON, and after a picture's comes its file.
 * @type {(view: Order, signal?: AbortSignal) => AsyncGenerator<Message>}
 */
export async function* pictures(view, signal) {
  const response = await post("pictures", { view }, signal);
  if (!response.ok || !response.body) {
    yield { kind: "failure", message: await response.text() };
    return;
  }
  const pieces = new Pieces(response.body);
  for (let line = await pieces.line(); line; line = await pieces.line()) {
    const message = JSON.parse(line);
    if (message.kind === "picture") message.file = await pieces.bytes(message.bytes);
    yield message;
  }
}

/** @type {(view: Order, at: [number, number]) => Promise<Sighting | null>} */
export const objectAt = async (view, at) => (await post("object", { view, at })).json();

/**
 * It goes up whenever one of the scene's files is saved.
 * @type {() => Promise<number>}
 */
export const revision = async () => (await ask("revision", { signal: AbortSignal.timeout(8000) })).json();

/** @type {() => Promise<string>} */
export const liveScene = async () => (await ask("live.yaml")).text();

export function sayGoodbye() {
  navigator.sendBeacon("close", JSON.stringify({ tab }));
}
