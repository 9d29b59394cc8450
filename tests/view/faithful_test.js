// What the viewer names, copies and keeps is what the screen showed. In Chromium.
import assert from "node:assert/strict";
import { after, test } from "node:test";

import {
  cameraOf, colorAt, converged, copied, downloaded, dragBy, launchBrowser, near, openPage, saying, startViewer, textOf,
} from "./support.js";

const browser = await launchBrowser();
after(() => browser.close());

const quick = "render: {samples: 1, bounces: 0}\n";
const facing = `${quick}camera: {position: [0, 0, 8], look_at: [0, 0, 0]}\n`;
const shots = [
  "  - {name: one, seconds: 1, objects: {name: ball, type: sphere}}\n",
  "  - {name: two, seconds: 1, fade: 0.5, parameters: {a: 1, b: 2, c: 3}, objects: {name: cube, type: box, size: a}}\n",
];
const film = `${facing}shots:\n${shots.join("")}`;

async function open(t, text, files = {}, options = {}) {
  const viewer = await startViewer(t, { "a.yaml": text, ...files }, ["a.yaml"]);
  const page = await openPage(t, browser, viewer.address, options);
  await converged(page);
  return { viewer, page };
}

async function goTo(page, frame) {
  await page.getByRole("slider", { name: "Frame" }).fill(String(frame));
  await converged(page);
}

async function names(page, x, name) {
  const { width, height } = await page.locator("canvas").boundingBox();
  await page.locator("canvas").click({ position: { x: x * width, y: height / 2 } }); // Once no notice covers it.
  await saying(page, "#notice-title", name);
}

test("in a fade, a click and a drag go to the shot that shows, and each shot keeps its camera", async (t) => {
  const { viewer, page } = await open(t, film);
  await goTo(page, 26);
  await names(page, 0.5, "ball");
  await dragBy(page, 0.1, 0);
  assert.match(await copied(page, "Copy command"), /shots\.0\.camera=(?!.*shots\.1\.camera)/);
  await goTo(page, 35);
  await names(page, 0.5, "cube");
  await goTo(page, 1);
  await page.getByRole("button", { name: "two" }).click();
  await saying(page, "#clock", " 37 / 48");
  await converged(page);
  await dragBy(page, 0, 0.1);
  await page.getByRole("slider", { name: "a", exact: true }).fill("1.5");
  assert.match(await copied(page, "Copy command"), /shots\.0\.camera=.*shots\.1\.camera=/);

  const camera = await cameraOf(page);
  viewer.save("a.yaml", `${facing}shots:\n  - {seconds: 2, objects: {type: torus}}\n${shots.join("")}`);
  await saying(page, "#clock", " 85 / 96");
  assert.deepEqual(await cameraOf(page), camera);
  assert.match(await copied(page, "Copy command"), /shots\.2\.parameters\.a=1\.5.*shots\.1\.camera=.*shots\.2\.camera=/);
  await page.reload();
  await converged(page);
  assert.deepEqual(await cameraOf(page), camera);
});

test("nothing moves from shot to shot, and a small window keeps its picture", async (t) => {
  const { page } = await open(t, film, {}, { viewport: { width: 667, height: 375 } });
  const boxes = () => Promise.all(["canvas", "#play", "#scrub"].map((part) => page.locator(part).boundingBox()));
  const before = await boxes();
  await goTo(page, 48);
  assert.deepEqual(await boxes(), before);
  assert.ok(before[0].height > 180, `${before[0].height}`);
});

test("a click names the innermost node, with its line", async (t) => {
  const { page } = await open(t, `${facing}objects:
  - name: all
    type: group
    deform: {type: twist, rate: 1}
    of:
      - {type: union, name: pair, of: [{type: box, size: 0.5},
          {name: left, type: sphere, radius: 0.5, translate: [-1.5, 0, 0]}]}
      - {type: sphere, radius: 0.5, translate: [1.5, 0, 0]}`);
  await names(page, 0.24, "left");
  assert.match(await textOf(page, "#notice-text"), /^sphere at .*\na\.yaml:9:/);
  await names(page, 0.5, "pair");
  await names(page, 0.76, "all");
});

test("a camera that is pasted over an include gives the same view", async (t) => {
  const scene = `include: base.yaml\n${quick}objects: {type: box}\n`;
  const { viewer, page } = await open(t, scene, { "base.yaml": "camera: {from: [1, 2, 3], zoom: 0.7, orbit: 40, projection: orthographic, height: 3}" });
  await dragBy(page, 0.1, 0.1);
  await converged(page);
  await downloaded(page, "Save picture", `${viewer.folder}/saved.png`);
  viewer.save("b.yaml", scene + (await copied(page, "Copy camera")));
  const [size] = (await copied(page, "Copy command")).match(/--size \S+/);
  viewer.sh(`beltrace render b.yaml ${size} --denoise -o b.png && idiff -fail 0 -warn 0 saved.png b.png`);
});

test("a slider that goes too far is named, and the last good scene still turns", async (t) => {
  const { page } = await open(t, `${facing}parameters: {size: 1}\nobjects: {type: sphere, radius: size}`);
  const slider = page.getByRole("slider", { name: "size" });
  await slider.fill("1.5");
  await converged(page);
  await slider.fill("0");
  await saying(page, "#trouble", "The slider size");
  await dragBy(page, 0.3, 0);
  assert.ok((await cameraOf(page)).position[0] < -4);
  assert.match(await copied(page, "Copy command"), /size=1\.5/);

  await page.getByRole("spinbutton").fill("2000");
  await page.getByRole("button", { name: "Reset size" }).click();
  await page.waitForSelector("[aria-label=size][max='2']");
  await page.locator("#trouble").waitFor({ state: "hidden" });
});

test("Plain and Sides act on every node, the axes are drawn once, and a slice is not turned", async (t) => {
  const patch = (x, turn, color) => `{type: surface, x: u + ${x}, y: ${turn}*v, z: 0, u: [-1, 1], v: [-1, 1], view4: {}, material: ${color}, back: ${color}}`;
  const { page } = await open(t, `${facing}objects:\n  - ${patch(-1.2, 1, "red")}\n  - ${patch(1.2, -1, "lime")}
  - {type: s3_plot, of: {ring: z}, view: slice, translate: [0, 9, 0]}`);
  const apart = async (key) => {
    await page.keyboard.press(key);
    await converged(page);
    const [left, right] = [await colorAt(page, 0.3, 0.5), await colorAt(page, 0.7, 0.5)];
    return Math.max(...left.map((level, c) => Math.abs(level - right[c])));
  };
  near(await apart("1"), 0, 15);
  assert.ok((await apart("2")) > 80);
  await page.keyboard.press("a");
  await page.getByText("4D", { exact: true }).click();
  await dragBy(page, 0.1, 0);
  const command = await copied(page, "Copy command");
  assert.equal(command.match(/axes/g).length, 1);
  assert.match(command, /objects\.1\.view4\.left(?!.*objects\.2)/);
});

test("seven tabs that are refining all keep their program", async (t) => {
  const viewer = await startViewer(t, { "a.yaml": "render: {samples: 100000}\nobjects: {type: box}" }, ["a.yaml"]);
  const pages = [await openPage(t, browser, viewer.address, { viewport: { width: 300, height: 300 } })];
  await pages[0].waitForSelector("canvas[data-stage=draft]");
  while (pages.length < 8) {
    pages.push(await pages[0].context().newPage());
    await pages.at(-1).goto(viewer.address, { timeout: 60_000 });
    await pages.at(-1).waitForSelector("canvas[data-stage=draft]", { timeout: 60_000 });
  }
  for (const page of pages) assert.ok(await page.locator("#trouble").isHidden());
});
