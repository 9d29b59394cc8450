// Holds the view, and joins the controls to the picture.
import { clamp, one, product } from "./algebra.js";
import { Demonstrator } from "./demonstrator.js";
import { button, download, element, fillBox, part, write } from "./dom.js";
import { listenToGestures } from "./gestures.js";
import { rolledLight, showRay, spunLight } from "./light.js";
import { followShots, keptOverReloads } from "./memory.js";
import { ballRadius, inWorld, orbited, panned, projected, rolled, spun, zoomed } from "./pose.js";
import { liveScene, objectAt, revision, sayGoodbye } from "./program.js";
import { roll4 } from "./rolling_ball.js";
import { Screen } from "./screen.js";
import { Sliders } from "./sliders.js";
import { Timeline } from "./timeline.js";
import { Toggles } from "./toggles.js";

/** @import { Vec } from "./algebra.js" */
/** @import { Grip } from "./gestures.js" */
/** @import { Pose } from "./pose.js" */
/** @import { FrameInfo, Scene, View } from "./program.js" */

const pollMilliseconds = 400;
const noticeMilliseconds = 6000;

const view = keptOverReloads({ frame: 1, poses: [], parameters: {}, left: one, right: one, toggles: {} });
/** @type {Scene | null} */
let scene = null;
/** @type {FrameInfo | null} Of the last good picture. */
let facts = null;
let noticeTimer = 0;
let showsRay = false;

const screen = new Screen(view, {
  scene: showScene,
  failure: (message) => fillBox("trouble", "The picture could not be made", message),
  lost: showLoss,
});
const changed = () => screen.refresh();
const timeline = new Timeline(view, changed);
const sliders = new Sliders(view, changed);
const toggles = new Toggles(choose);

/** @type {(facts: FrameInfo) => Pose} */
const poseIn = ({ shot, camera }) => view.poses.find((pose) => pose.shot === shot) ?? camera;

/** @type {(name: string) => HTMLInputElement | null} */
const mode = (name) => document.querySelector(`[name=mode][value=${name}]`);

/** @param {Scene} next */
function showScene(next) {
  const first = facts === null && next.facts !== null;
  if (facts && next.facts && followShots(view, facts.shots, next.facts.shots)) changed();
  scene = next;
  facts = next.facts ?? facts;
  document.body.classList.remove("lost");
  document.body.classList.toggle("live", next.live);
  write("title", next.live ? "The quaternion demonstrator" : next.name);
  document.title = `${part("title").textContent} · beltrace`;
  const cause = next.slider ? `The slider ${next.slider} is at a value that the scene cannot take` : "The scene has a mistake";
  fillBox("trouble", next.mistakes && (facts ? `${cause}. This is the last good picture` : cause), next.mistakes);
  const { length: count } = next.warnings;
  fillBox("warnings", count > 0 ? `${count} warning${count > 1 ? "s" : ""}` : "", next.warnings.join("\n"));
  if (!next.facts) return;

  document.body.classList.toggle("film", next.facts.shots.length > 1 && next.facts.hasControls);
  timeline.show(next.facts);
  sliders.show(next.facts.sliders);
  toggles.show(next.facts, { ...view.toggles, ray: showsRay, camera: poseIn(next.facts).orthographic ? "orthographic" : "perspective" });
  part("four").hidden = !next.facts.hasPlots && !next.facts.hasView4;
  if (part("four").hidden && mode("four")?.checked) mode("ball")?.click();
  button("copy-camera").disabled = button("copy-command").disabled = false;
  screen.canvas.dataset.builds = String(next.facts.builds);
  if (first && next.live) void startDemonstrator(next.facts).catch(showLoss);
}

/** @param {FrameInfo} first */
async function startDemonstrator(first) {
  new Demonstrator(view, changed, () => poseIn(first), await liveScene());
  part("demonstrator").hidden = false;
}

function showLoss() {
  document.body.classList.add("lost");
  timeline.play(false);
  fillBox("trouble", "This page has lost its program", "beltrace view has ended, or cannot be reached. If you start it again, open the new address that it prints.");
}

/** @type {(title: string, text?: string) => void} */
function notify(title, text) {
  fillBox("notice", title, text);
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => fillBox("notice", ""), noticeMilliseconds);
}

/** @param {(pose: Pose, camera: FrameInfo["camera"]) => Pose} move */
function moveCamera(move) {
  if (!facts) return;
  const { shot, camera } = facts;
  const { position, lookAt, up, height, orthographic } = move(poseIn(facts), camera);
  view.poses = [...view.poses.filter((pose) => pose.shot !== shot), { shot, position, lookAt, up, height, orthographic }];
  changed();
}

/** @type {(x: number, y: number) => void} */
const pan = (x, y) => moveCamera((pose) => panned(pose, x, y));

/** @param {Vec} move As the camera sees it. */
function turnInFour(move) {
  if (!facts) return;
  const half = roll4(inWorld(poseIn(facts), move), ballRadius);
  view.left = product(half, view.left);
  view.right = product(view.right, half);
  changed();
}

/** @param {Vec | undefined} light */
function moveLight(light) {
  view.light = light;
  showRay(light, showsRay);
  changed();
}

/** @type {(x: number, y: number, grip: Grip) => void} */
function drag(x, y, { button, shift, ctrl }) {
  if (ctrl && facts?.toggles) return moveLight(button === "left" ? rolledLight(view.light, x, y) : spunLight(view.light, x / ballRadius));
  if (button === "left" && mode("four")?.checked) return turnInFour(shift ? [x, 0, -y] : [x, y, 0]);
  if (button === "right" && shift) return moveCamera((pose) => spun(pose, x / ballRadius));
  if (shift && facts?.hasView4) return turnInFour(button === "left" ? [x, y, 0] : [x, 0, -y]);
  if (shift || button !== "left") return pan(x, y);
  moveCamera((pose, camera) => (mode("orbit")?.checked ? orbited(pose, x, y, camera.vertical) : rolled(pose, x, y)));
}

/** @type {(name: string, value: string | number | boolean) => void} */
function choose(name, value) {
  if (name === "ray") return showRay(view.light, (showsRay = value === true));
  if (name === "camera") return moveCamera((pose) => projected(pose, value === "orthographic"));
  view.toggles = { ...view.toggles, [name]: value };
  changed();
}

function reset() {
  Object.assign(view, { poses: [], left: one, right: one });
  moveLight(undefined);
}

/** @param {[number, number]} at */
async function nameObject([x, y]) {
  const found = await objectAt(screen.order, [clamp(x, 0, 1), clamp(y, 0, 1)]);
  if (!found) return notify("");
  const place = found.position.map((coordinate) => Number(coordinate.toPrecision(4))).join(", ");
  notify(found.name, `${found.type} at [${place}]\n${found.place}`);
}

/** @param {"cameraYaml" | "command"} what */
async function copy(what) {
  timeline.play(false);
  await screen.settled;
  const text = facts?.[what] ?? "";
  try {
    await navigator.clipboard.writeText(text);
    notify("Copied", text);
  } catch {
    clearTimeout(noticeTimer);
    fillBox("notice", "The browser keeps its clipboard to itself. Copy this:", text);
  }
}

async function poll() {
  try {
    const latest = await revision();
    if ((scene && latest > scene.revision) || document.body.classList.contains("lost")) changed();
  } catch {
    showLoss();
  }
  setTimeout(poll, pollMilliseconds);
}

listenToGestures(screen.canvas, {
  drag,
  pan,
  reset,
  zoom: (factor) => moveCamera((pose, camera) => zoomed(pose, factor, camera)),
  click: (at) => void nameObject(at).catch(showLoss),
});
button("reset").onclick = reset;
button("copy-camera").onclick = () => copy("cameraYaml");
button("copy-command").onclick = () => copy("command");
button("save").onclick = () => screen.file && download(screen.file, `${scene?.name.replace(/\.[^.]*$/, "")}.png`);
button("ask").onclick = () => element("help", HTMLDialogElement).showModal();
button("close-help").onclick = () => element("help", HTMLDialogElement).close();
element("help", HTMLDialogElement).onclose = () => button("ask").blur(); // Or Space would open it again.
addEventListener("pagehide", sayGoodbye);
void poll();
