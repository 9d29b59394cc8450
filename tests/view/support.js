// What the viewer's tests share: the program, a browser, and a scratch folder.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";

export { sleep };
export const program = process.env.BELTRACE_PROGRAM;

export function near(actual, expected, tolerance = 1e-9) {
  const [a, b] = [[actual].flat(2), [expected].flat(2)];
  assert.ok(a.length === b.length && a.every((x, i) => Math.abs(x - b[i]) <= tolerance), `${a} is not near ${b}`);
}

/** Starts `beltrace view` in a folder that holds these files. `t.after` ends it. */
export async function startViewer(t, files, words = [], environment = {}) {
  const folder = mkdtempSync(join(tmpdir(), "beltrace-view-"));
  const save = (name, text, options) => writeFileSync(join(folder, name), text, options);
  for (const [name, text] of Object.entries(files)) save(name, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  const env = { ...process.env, PATH: `${folder}:${dirname(program)}:${process.env.PATH}`, ...environment };
  const open = "xdg-open" in files ? [] : ["--no-open"];
  const child = spawn(program, ["view", ...open, ...words], { cwd: folder, env, stdio: ["ignore", "pipe", "ignore"] });
  const ended = once(child, "exit");
  t.after(async () => {
    child.kill("SIGKILL");
    await ended;
    rmSync(folder, { recursive: true });
  });
  const [address] = await Promise.race([once(createInterface(child.stdout), "line"), ended]);
  assert.equal(typeof address, "string", "it ended before it gave an address");

  const cpuSeconds = () => {
    const fields = readFileSync(`/proc/${child.pid}/stat`, "utf8").split(") ")[1].split(" ");
    return (Number(fields[11]) + Number(fields[12])) / 100;
  };
  return {
    address, child, ended, folder, save,
    sh: (command) => execFileSync("sh", ["-c", command], { cwd: folder, env, encoding: "utf8", stdio: "pipe" }),
    /** The share of one core that it uses over the next while. */
    async load(seconds = 1) {
      const before = cpuSeconds();
      await sleep(seconds * 1000);
      return (cpuSeconds() - before) / seconds;
    },
  };
}

/** For a script that is no test: `use` gets what stands for a test's `t`. */
export async function withEndings(use) {
  const endings = [];
  try {
    await use({ after: (ending) => endings.unshift(ending) });
  } finally {
    for (const ending of endings) await ending();
  }
}

export async function launchBrowser() {
  const { chromium } = await import("playwright-core");
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu"] });
}

/** The test fails if the page has a script error, or asks anyone else for anything. */
export async function openPage(t, browser, address, options = {}) {
  const context = await browser.newContext({ viewport: { width: 700, height: 460 }, ...options });
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  page.setDefaultTimeout(90_000);
  await page.goto(address);
  return page;
}

export const converged = (page) => page.waitForSelector("canvas[data-stage=final]");
export const textOf = (page, selector) => page.locator(selector).textContent();
export const saying = (page, selector, text) => page.locator(selector, { hasText: text }).waitFor();

export async function copied(page, label) {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await page.getByRole("button", { name: label }).click();
  for (let tries = 0; tries < 2000; ++tries, await sleep(20)) {
    const text = await page.evaluate(() => navigator.clipboard.readText());
    if (text) return text;
  }
  assert.fail("nothing was copied");
}

/** The camera's position, look_at and up. */
export async function cameraOf(page) {
  const [position, lookAt, up] = (await copied(page, "Copy camera")).match(/\[.*?\]/g).map((list) => JSON.parse(list));
  return { position, lookAt, up };
}

/** Where these shares of the picture are in the window. */
export async function placeOf(page, x, y) {
  const box = await page.locator("canvas").boundingBox();
  return [box.x + x * box.width, box.y + y * box.height];
}

/** From the middle, by these heights of the picture, with y down. */
export async function dragBy(page, x, y, options = {}) {
  const { height } = await page.locator("canvas").boundingBox();
  const [left, top] = await placeOf(page, 0.5, 0.5);
  await page.mouse.move(left, top);
  await page.mouse.down(options);
  await page.mouse.move(left + x * height, top + y * height, { steps: 8 });
  await page.mouse.up(options);
}

export const colorAt = (page, x, y) =>
  page.locator("canvas").evaluate((canvas, [x, y]) => [...canvas.getContext("2d").getImageData(x * canvas.width, y * canvas.height, 1, 1).data], [x, y]);

export async function downloaded(page, label, path) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: label }).click()]);
  await download.saveAs(path);
  return download.suggestedFilename();
}

/** The copied command must give the saved picture's very pixels. Returns that command. */
export async function expectSameOffline(page, viewer) {
  await converged(page);
  const command = await copied(page, "Copy command");
  const name = await downloaded(page, "Save picture", join(viewer.folder, "saved.png"));
  viewer.sh(command);
  execFileSync("idiff", ["-fail", "0", "-warn", "0", "saved.png", command.match(/-o '(.*)'$/)[1].replaceAll("'\\''", "'")], { cwd: viewer.folder });
  assert.match(name, /\.png$/);
  return command;
}
