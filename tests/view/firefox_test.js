// The viewer's main path in Firefox, through a forwarded port, as from a laptop to a cluster.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { test } from "node:test";

import puppeteer from "puppeteer-core";

import { near, startViewer } from "./support.js";

/** Returns the address at the near end. */
async function forwarded(t, address) {
  const url = new URL(address);
  const port = Number(url.port);
  const tunnel = createServer((here) => {
    const there = connect(port, "127.0.0.1");
    for (const [from, to] of [[here, there], [there, here]]) from.on("error", () => to.destroy()).pipe(to);
  });
  await once(tunnel.listen(0, "127.0.0.1"), "listening");
  t.after(() => tunnel.close());
  return Object.assign(url, { port: tunnel.address().port }).href;
}

test("it converges, turns, names, follows a slider and a save, and copies its command", async (t) => {
  const scene = (color) => `render: {samples: 2}\ncamera: {position: [0, 0, 8], look_at: [0, 0, 0]}\nparameters: {size: 1}
objects: {name: ball, type: sphere, radius: size, material: {type: emissive, color: ${color}, strength: 1}}`;
  const viewer = await startViewer(t, { "a.yaml": scene("red") }, ["a.yaml"]);
  const executablePath = process.env.FIREFOX ?? execFileSync("sh", ["-c", "command -v firefox-esr || command -v firefox"], { encoding: "utf8" }).trim();
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, timeout: 120_000 });
  t.after(() => browser.close());
  const page = await browser.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.setDefaultTimeout(90_000);
  await page.goto(await forwarded(t, viewer.address));

  const shows = (x, channel) => page.waitForFunction((x, channel) => {
    const canvas = document.querySelector("canvas");
    const levels = [...canvas.getContext("2d").getImageData(x * canvas.width, canvas.height / 2, 1, 1).data].slice(0, 3);
    return canvas.dataset.stage === "final" && levels.every((level, c) => Math.abs(level - (c === channel ? 255 : 0)) < 3);
  }, {}, x, channel);
  const noticeWith = async (words) => {
    await page.waitForFunction((words) => document.querySelector("#notice").textContent.includes(words), {}, words);
    return page.$eval("#notice-text", (notice) => notice.textContent);
  };
  await shows(0.5, 0);
  await page.click("canvas");
  await noticeWith("ball");

  const { x, y, width, height } = await (await page.$("canvas")).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + 0.32 * height, y + height / 2, { steps: 8 });
  await page.mouse.up();
  await page.click("#copy-camera");
  const angle = 8 * Math.atan(1 / 8);
  near(JSON.parse((await noticeWith("camera:")).match(/\[.*?\]/)[0]), [-8 * Math.sin(angle), 0, 8 * Math.cos(angle)], 0.1);

  await page.focus("[type=range][aria-label=size]");
  await page.keyboard.press("End");
  await shows(0.8, 0);
  viewer.save("a.yaml", scene("blue"));
  await shows(0.8, 2);
  await page.click("#copy-command");
  const command = await noticeWith("beltrace render");
  assert.match(command, /size=2.*camera=/);
  viewer.sh(command);
  assert.deepEqual(faults, []);
});
