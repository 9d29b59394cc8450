// The live demonstrator, in Chromium.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";

import {
  cameraOf, converged, copied, downloaded, dragBy, expectSameOffline, launchBrowser, near, openPage, saying, sleep, startViewer,
  textOf,
} from "./support.js";

const browser = await launchBrowser();
after(() => browser.close());

async function open(t) {
  const viewer = await startViewer(t, {}, ["--set", "render.samples=2"]);
  const page = await openPage(t, browser, viewer.address);
  await saying(page, "#value", "q = 1.00");
  return { viewer, page };
}

const valueOn = async (page) => (await textOf(page, "#value")).replaceAll("−", "-").replaceAll(" ", "").match(/-?[\d.]+/g).map(Number);

async function hold(page, key, milliseconds) {
  await page.keyboard.down(key);
  await sleep(milliseconds);
  await page.keyboard.up(key);
}

test("keys and buttons multiply q for as long as they are held", async (t) => {
  const { viewer, page } = await open(t);
  await page.evaluate(() => {
    window.times = [];
    for (const kind of ["keydown", "keyup"]) addEventListener(kind, () => window.times.push(performance.now()));
  });
  await hold(page, "i", 600);
  const [down, up] = await page.evaluate(() => window.times);
  const angle = (up - down) * 0.06 * 0.02;
  near(await valueOn(page), [Math.cos(angle), Math.sin(angle), 0, 0], 0.07);
  await expectSameOffline(page, viewer);

  await page.keyboard.press(" ");
  near(await valueOn(page), [1, 0, 0, 0]);
  await page.keyboard.down("Shift");
  await hold(page, "J", 700);
  await page.keyboard.up("Shift");
  assert.ok((await valueOn(page))[2] < -0.1);

  await page.getByRole("button", { name: "Back to 1" }).click();
  await page.getByRole("button", { name: "k", exact: true }).click({ delay: 700 });
  const value = await valueOn(page);
  assert.ok(value[3] > 0.1);
  await converged(page);
  assert.deepEqual(await valueOn(page), value);
});

test("a recording of a direct hit on -1 renders the same motion", async (t) => {
  const { viewer, page } = await open(t);
  await page.getByRole("button", { name: "Record" }).click();
  await hold(page, "k", 3600);
  await dragBy(page, 0.1, 0);
  await page.getByText("4D", { exact: true }).click();
  await dragBy(page, 0.1, 0);
  assert.equal(await downloaded(page, "Stop and save", join(viewer.folder, "recording.yaml")), "recording.yaml");

  const frames = viewer.sh("beltrace inspect recording.yaml").trim().split("\n").map((line) => JSON.parse(line));
  const belts = frames.map(({ objects }) => objects.find(({ name }) => name === "belt"));
  const waiting = belts.filter(({ twist }) => twist > 359.99);
  near(waiting.length, 16.5, 0.5);
  assert.ok(waiting.some(({ axis }) => axis[0] > 0.99), "the belt swings by way of i");
  const rising = belts.filter(({ twist, axis }) => twist > 0 && twist < 359.99 && axis[2] > 0);
  near(rising.length, 78.5, 0.5);
  rising.slice(1).forEach(({ twist }, n) => near(twist - rising[n].twist, (0.08 * 180) / Math.PI, 1e-3));
  near(belts.at(-1).quaternion, await valueOn(page), 0.006);
  near(frames.at(-1).camera.position, (await cameraOf(page)).position, 1e-3);
  assert.notDeepEqual(frames.at(-1).camera.position, frames[0].camera.position);
  assert.match(viewer.sh("cat recording.yaml"), /left:\n +keys:/);
  viewer.sh("beltrace render recording.yaml --frames 1-100x33 --size 64x36 --samples 1 -o recording.mp4");
});

test("a recording's last frame is the page's, after a far turn in 4D and a reset", async (t) => {
  const { viewer, page } = await open(t);
  await page.getByRole("button", { name: "Record" }).click();
  await hold(page, "j", 700);
  await page.getByText("4D", { exact: true }).click();
  for (const [x, y, shift] of [[0.4, 0], [0, 0.4], [0, 0.4, true], [0.4, 0], [0, -0.4], [0.4, 0.2, true], [0.4, 0], [0.4, 0]]) {
    if (shift) await page.keyboard.down("Shift");
    await dragBy(page, x, y);
    await page.keyboard.up("Shift");
  }
  await page.getByRole("button", { name: "Reset view" }).click();
  await dragBy(page, 0.1, 0.05);

  let asked = "";
  page.once("dialog", (dialog) => dialog.dismiss(void (asked = dialog.type())));
  await page.evaluate(() => location.reload());
  await downloaded(page, "Stop and save", join(viewer.folder, "recording.yaml"));
  assert.equal(asked, "beforeunload");
  await expectSameOffline(page, viewer);
  const [size] = (await copied(page, "Copy command")).match(/--size \S+/);
  const [, last] = viewer.sh("cat recording.yaml").match(/frames: (\d+)/);
  viewer.sh(`beltrace render recording.yaml --frames ${last} ${size} --samples 2 --set objects.belt.caption=false -o last.png`);
  viewer.sh("idiff -fail 0.25 -warn 1 -failpercent 0.05 saved.png last.png");
  assert.doesNotMatch(viewer.sh(`${await copied(page, "Copy command")} 2>&1`), /exists/);
});

test("the keys work on any layout, and after the help has closed", async (t) => {
  const { page } = await open(t);
  const send = (type) => page.locator("body").dispatchEvent(type, { key: "ш", code: "KeyI" });
  await send("keydown");
  await sleep(400);
  await send("keyup");
  const value = await valueOn(page);
  assert.ok(value[1] > 0.1);
  await page.reload();
  await saying(page, "#value", "q =");
  assert.deepEqual(await valueOn(page), value);

  await page.getByRole("button", { name: "Keys and gestures" }).click();
  await page.keyboard.press("Escape");
  await page.waitForFunction(() => document.activeElement === document.body);
  await page.keyboard.press(" ");
  assert.ok(await page.locator("#help").isHidden());
  near(await valueOn(page), [1, 0, 0, 0]);
});
