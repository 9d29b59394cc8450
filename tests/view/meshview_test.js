// Four dimensions, Meshview's toggles and bare mesh files, in Chromium.
import assert from "node:assert/strict";
import { after, test } from "node:test";

import { colorAt, converged, copied, dragBy, expectSameOffline, launchBrowser, near, openPage, startViewer } from "./support.js";

const browser = await launchBrowser();
after(() => browser.close());

async function open(t, name, text, words = []) {
  const viewer = await startViewer(t, { [name]: text }, [name, "--set", "render={samples: 2, bounces: 0}", ...words]);
  const page = await openPage(t, browser, viewer.address, { viewport: { width: 700, height: 560 } });
  await converged(page);
  return { viewer, page };
}

async function holding(page, key, act) {
  await page.keyboard.down(key);
  await act();
  await page.keyboard.up(key);
}

/** Where the copied command puts the middle of the first object. */
async function middleOf(page, viewer) {
  const settings = (await copied(page, "Copy command")).replace(/^beltrace render/, "").replace(/--size \S+|--denoise|-o '.*'$/g, "");
  viewer.sh(`beltrace export ${settings} -o a.obj`);
  const points = viewer.sh("grep '^v ' a.obj").trim().split("\n").map((line) => line.split(" ").slice(1, 4).map(Number));
  return [0, 1, 2].map((i) => (Math.min(...points.map((p) => p[i])) + Math.max(...points.map((p) => p[i]))) / 2);
}

test("the 4D ball takes the point nearest the eye along with the hand, however the node is placed", async (t) => {
  for (const [point, keys] of [["0, 0, 0, 1", "view4: {}"], ["0, 1, 0, 0", "view4: {drop: y}, rotate: {euler: [20, 50, 70]}"]]) {
    const { viewer, page } = await open(t, "a.yaml", `camera: {position: [8, 0, 0], look_at: [0, 0, 0]}
objects: [{type: mesh, vertices: [[${point}]], faces: [], ${keys}}]`);
    const far = Math.sin(8 * Math.atan(1 / 8));
    await holding(page, "Shift", () => dragBy(page, 0.32, 0));
    near(await middleOf(page, viewer), [0, 0, -far], 0.02);
    await page.keyboard.press("r");
    await holding(page, "Shift", () => dragBy(page, 0, 0.32, { button: "middle" }));
    near(await middleOf(page, viewer), [far, 0, 0], 0.02);
  }
});

test("the keys x, y and z turn their axis onto the depth, and so mirror nothing", async (t) => {
  const { viewer, page } = await open(t, "a.yaml", "objects: [{type: mesh, vertices: [[1, 2, 3, 4]], faces: [], view4: {}}]");
  for (const [key, place] of [["x", [-4, 2, 3]], ["y", [1, -4, 3]], ["z", [1, 2, -4]], ["w", [1, 2, 3]]]) {
    await page.keyboard.press(key);
    near(await middleOf(page, viewer), place, 0.01);
  }
});

test("each key changes the picture, and the command gives that very picture", async (t) => {
  const { viewer, page } = await open(t, "a.yaml", `camera: {position: [7, 3, 1], look_at: [0, 0, 0]}
objects: [{type: surface, x: u, y: v, z: u*v, w: u^2 - v^2 + u, u: [-1, 1], v: [-1, 1], lines: [3, 3], back: red, view4: {}}]`);
  const picture = async () => {
    await converged(page);
    return page.locator("canvas").evaluate((canvas) => canvas.toDataURL());
  };
  const seen = new Set([await picture()]);
  for (const key of ["1", "3", "e", "v", "n", "a", "p", "6", "7", "Shift+P", "x", "y", "z", "Control+o", "u", "f"]) {
    await page.keyboard.press(key);
    const now = await picture();
    assert.ok(!seen.has(now), key);
    seen.add(now);
  }
  assert.equal(await page.getByRole("button", { name: "Edges" }).getAttribute("aria-pressed"), "true");
  await page.keyboard.press("f");
  await holding(page, "Shift", () => dragBy(page, 0.1, 0.2));
  await holding(page, "Control", () => dragBy(page, 0.2, 0));
  assert.match(await expectSameOffline(page, viewer), /view4\.left=.*/);
});

test("a mesh file is a scene, lit from where the hand puts the light", async (t) => {
  const square = "4OFF 4 1 0\n-1 -1 0 0.1\n1 -1 0 0\n1 1 0 0\n-1 1 0 0\n4 0 1 2 3 1 0 0\n";
  const { viewer, page } = await open(t, "it's a square", square);
  const [red, green] = await colorAt(page, 0.5, 0.5);
  assert.ok(red > 2 * green);
  await page.keyboard.press("l");
  assert.ok(await page.locator("#ray").isVisible());
  await holding(page, "Control", async () => {
    await dragBy(page, -0.3, 0);
    await dragBy(page, -0.3, 0);
  });
  await expectSameOffline(page, viewer);
  assert.ok((await colorAt(page, 0.5, 0.5))[0] < red - 10);

  viewer.save("it's a square", square.replace(/1 0 0\n$/, "0 1 0\n"));
  await page.waitForFunction(() => {
    const canvas = document.querySelector("canvas");
    const [r, g] = canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
    return g > 2 * r;
  });
});
