// Scenes in the viewer, in Chromium.
import assert from "node:assert/strict";
import { after, test } from "node:test";

import {
  cameraOf, colorAt, converged, copied, dragBy, expectSameOffline, launchBrowser, near, openPage, placeOf, saying, sleep,
  startViewer, textOf,
} from "./support.js";

const browser = await launchBrowser();
after(() => browser.close());

const quick = "render: {samples: 2, bounces: 1}\n";
const facing = `${quick}camera: {position: [0, 0, 8], look_at: [0, 0, 0]}\n`;
const lamp = (color) => `{type: emissive, color: ${color}, strength: 1}`;

async function open(t, text, { name = "a.yaml", files = {}, words = [], ...options } = {}) {
  const viewer = await startViewer(t, { [name]: text, ...files }, [name, ...words]);
  return { viewer, page: await openPage(t, browser, viewer.address, options) };
}

test("the mouse and the keys turn, pan, zoom and reset, and rebuild nothing", async (t) => {
  const { viewer, page } = await open(t, `${facing}objects: [{type: box}]`);
  await converged(page);
  assert.ok((await viewer.load()) < 0.05, "it rests");

  // Each of the eight steps rolls the ball through atan(r / R).
  await dragBy(page, 0.32, 0);
  const angle = 8 * Math.atan(1 / 8);
  near((await cameraOf(page)).position, [-8 * Math.sin(angle), 0, 8 * Math.cos(angle)], 0.05);
  await dragBy(page, 0.2, 0.2);
  assert.ok((await cameraOf(page)).up[1] < 0.95);
  await page.keyboard.press("r");
  assert.deepEqual(await cameraOf(page), { position: [0, 0, 8], lookAt: [0, 0, 0], up: [0, 1, 0] });

  await page.getByText("Orbit", { exact: true }).click();
  await dragBy(page, 0.16, 0.16);
  const orbit = await cameraOf(page);
  near([orbit.position[1], orbit.up], [8 * Math.sin(0.5), [0, 1, 0]], 0.05);
  await page.getByRole("button", { name: "Reset view" }).click();

  await dragBy(page, 0.25, 0, { button: "right" });
  near((await cameraOf(page)).lookAt, [-0.25 * 16 * Math.tan(Math.PI / 12), 0, 0], 0.02);
  await page.keyboard.press("r");
  await page.keyboard.press("+");
  await page.keyboard.press("Shift+ArrowUp");
  const keyed = await cameraOf(page);
  near(keyed.position[2], 8 / 1.1, 1e-3);
  assert.ok(keyed.lookAt[1] < -0.05);
  await page.keyboard.press("ArrowLeft");
  await page.mouse.move(...(await placeOf(page, 0.5, 0.5)));
  await page.mouse.wheel(0, 300);
  await sleep(300);
  const { position } = await cameraOf(page);
  assert.ok(position[0] > 0.3 && position[2] > 9);
  await converged(page);
  assert.equal(await page.locator("canvas").getAttribute("data-builds"), "1");
});

test("on a phone, one finger turns and two zoom, and everything fits", async (t) => {
  const { page } = await open(t, `${facing}animation: {frames: 9}\nparameters: {a: 1}\nobjects: [{type: box}]`,
    { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true });
  await converged(page);
  const session = await page.context().newCDPSession(page);
  const [x, y] = await placeOf(page, 0.5, 0.5);
  const swipe = async (...stages) => {
    for (const [n, offsets] of [...stages, []].entries()) {
      const type = n === 0 ? "touchStart" : n < stages.length ? "touchMove" : "touchEnd";
      await session.send("Input.dispatchTouchEvent", { type, touchPoints: offsets.map((offset, id) => ({ x: x + offset, y, id })) });
    }
  };
  await swipe([-40, 40], [-60, 60], [-80, 80]);
  near((await cameraOf(page)).position, [0, 0, 4], 0.15);
  await swipe([0], [30], [60]);
  assert.ok((await cameraOf(page)).position[0] < -1.5);
  for (const control of await page.locator("button:visible, input:visible, canvas").all()) {
    const box = await control.boundingBox();
    assert.ok(box.x >= 0 && box.x + box.width <= 360.5 && box.y + box.height <= 640, JSON.stringify(box));
  }
});

test("the command gives the very picture, with sliders, a lens, blur, labels and a turn in 4D", async (t) => {
  const { viewer, page } = await open(t, `${quick}animation: {frames: 9}
camera: {orbit: 40*time, zoom: 1.2, aperture: 0.1, shutter: 180}
parameters: {size: 0.5, twice: 2*size}
objects:
  - {name: box, type: box, size: size, rotate: {axis: y, angle: 300*time}, labels: [{text: A, at: [0, 0.6, 0]}]}
  - {type: s3_plot, of: box, left: {axis: x, angle: 40}, rotate: {axis: z, angle: 90}, translate: [2, 0, 0]}
`, { name: "it's $(here).yaml", words: ["--set", "image.background=white"] });
  await expectSameOffline(page, viewer);
  await page.keyboard.press(".");
  await page.getByRole("slider", { name: "size" }).fill("0.8");
  await dragBy(page, 0.1, 0.05);
  await page.getByText("4D", { exact: true }).click();
  await dragBy(page, 0.2, 0);
  assert.match(await expectSameOffline(page, viewer), /--frames 2 .*background=white.*size=0\.8.*objects\.1\.left=.*camera=/);
  assert.equal(await page.getByRole("slider", { name: "twice" }).inputValue(), "1.6");
  await page.getByRole("button", { name: "Reset size" }).click();
  assert.doesNotMatch(await copied(page, "Copy command"), /size=/);
});

test("a 4D drag takes the plot's 1 the way of the hand, however the plot is turned", async (t) => {
  const { page } = await open(t, `${facing}objects:
  - {name: plot, type: s3_plot, of: {wxyz: [1, 0, 0, 0]}, radius: 0.05, sphere: false, names: false, rotate: {euler: [20, 50, 90]}}`);
  await converged(page);
  await page.getByText("4D", { exact: true }).click();
  await dragBy(page, 0.32, 0);
  const x = Math.sin(8 * Math.atan(1 / 8));
  await page.mouse.click(...(await placeOf(page, 0.5 + (x / (16 * Math.tan(Math.PI / 12))) * 0.75, 0.5)));
  await saying(page, "#notice", "s3_plot at [0.8");
});

test("the timeline plays, scrubs and shows the shots, and a cross-fade's command is right too", async (t) => {
  const { viewer, page } = await open(t, `${quick}camera: {from: [0, 0, 1], orbit: 10, zoom: 0.9}
shots:
  - {name: <b>red</b>, seconds: 1, objects: [{type: sphere, material: ${lamp("red")}}]}
  - {title: Blue, seconds: 1, fade: 0.5, parameters: {a: time}, camera: {projection: orthographic}, objects: [{type: box, material: ${lamp("blue")}}]}
`);
  await converged(page);
  assert.deepEqual(await page.locator("#shots button").allTextContents(), ["<b>red</b>", "Blue"]);
  near(await colorAt(page, 0.5, 0.5), [255, 0, 0, 255], 2);
  await page.getByRole("slider", { name: "Frame" }).fill("48");
  await converged(page);
  near(await colorAt(page, 0.5, 0.5), [0, 0, 255, 255], 2);
  assert.equal(await textOf(page, "[aria-current=true]"), "Blue");

  await page.getByRole("slider", { name: "Frame" }).fill("33");
  await page.getByRole("slider", { name: "a", exact: true }).fill("0.5");
  await dragBy(page, 0.1, 0.1);
  assert.match(await expectSameOffline(page, viewer), /shots\.1\.parameters\.a=0\.5/);

  await page.getByRole("button", { name: "<b>red</b>" }).click();
  await saying(page, "#clock", " 1 / 48");
  await page.getByRole("button", { name: "Play" }).click();
  await saying(page, "[aria-current=true]", "Blue");
  await page.keyboard.press(" ");
  await converged(page);
});

test("a click names the object, as text", async (t) => {
  const name = "<img src=x onerror=alert(1)>";
  const { page } = await open(t, `${facing}objects:\n  - {name: ${name}, type: sphere}\n  - {type: box, translate: [2, 0, 0]}`);
  await converged(page);
  await page.mouse.click(...(await placeOf(page, 0.5, 0.5)));
  await saying(page, "#notice", "a.yaml:4:");
  assert.equal(await textOf(page, "#notice-title"), name);
  await page.mouse.click(...(await placeOf(page, 0.87, 0.5)));
  await saying(page, "#notice", "objects.1");
  await page.mouse.click(...(await placeOf(page, 0.1, 0.1)));
  await page.locator("#notice").waitFor({ state: "hidden" });
  assert.equal(await page.locator("img").count(), 0);
});

test("saving any of the scene's files keeps the view, and a mistake shows over the last good picture", async (t) => {
  const scene = `include: paint.yaml\n${facing}objects: [{type: mesh, file: m.obj, material: paint}]\n`;
  const triangle = (x) => `v ${x - 1} -1 0\nv ${x + 1} -1 0\nv ${x} 1 0\nf 1 2 3\n`;
  const paint = (color) => `materials: {paint: ${lamp(color)}}\n`;
  const { viewer, page } = await open(t, "objects: [{type: spere}]", { files: { "paint.yaml": paint("red"), "m.obj": triangle(0) } });
  const shows = async (color) => {
    for (let tries = 0; (await colorAt(page, 0.5, 0.5)).some((level, c) => Math.abs(level - (color[c] ?? 255)) > 3); ++tries) {
      assert.ok(tries < 1000, `the picture never became ${color}`);
      await sleep(50);
    }
  };
  await saying(page, "#trouble", "did you mean 'sphere'");
  viewer.save("a.yaml", scene);
  await shows([255, 0, 0]);
  await dragBy(page, 0.05, 0.05);
  const camera = await cameraOf(page);
  viewer.save("paint.yaml", paint("lime"));
  await shows([0, 255, 0]);

  viewer.save("paint.yaml", "\nmaterials: {paint: {type: <i>diffuse}}\n");
  await saying(page, "#trouble", /paint\.yaml:2:\d+: .*<i>diffuse.*;/);
  await shows([0, 255, 0]);
  viewer.save("paint.yaml", paint("blue"));
  await shows([0, 0, 255]);
  assert.ok(await page.locator("#trouble").isHidden());
  viewer.save("m.obj", triangle(20));
  await shows([0xee, 0xec, 0xe8]);
  assert.deepEqual(await cameraOf(page), camera);
  assert.equal(viewer.sh("cat a.yaml"), scene);
});

test("two tabs have a view each, a closed one costs nothing, and a page says when its program has gone", async (t) => {
  const { viewer, page } = await open(t, facing.replace("samples: 2", "samples: 100000") + "objects: [{type: box}]");
  const other = await openPage(t, browser, viewer.address);
  await other.waitForSelector("canvas[data-stage]");
  await dragBy(other, 0.3, 0);
  assert.ok((await cameraOf(other)).position[0] < -4);
  assert.deepEqual((await cameraOf(page)).position, [0, 0, 8]);
  await Promise.all([page.close(), other.close()]);
  await sleep(2000);
  assert.ok((await viewer.load()) < 0.05);

  const last = await openPage(t, browser, viewer.address);
  await last.waitForSelector("canvas[data-stage=draft]");
  viewer.child.kill("SIGINT");
  await saying(last, "#trouble", "lost its program");
});
