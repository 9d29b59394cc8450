// The viewer in headless Chromium, in a window of 960 by 720. Prints one line of JSON for bench.py.
// usage: viewer.js SIMD
import { converged, launchBrowser, openPage, placeOf, sleep, startViewer, withEndings } from "../view/support.js";

const scene = (name) => new URL(`../../scenes/${name}.yaml`, import.meta.url).pathname;
const browser = await launchBrowser();
const count = async (page, name) => Number(await page.locator("canvas").getAttribute(`data-${name}`));

async function start(run, ...words) {
  const before = performance.now();
  const viewer = await startViewer(run, {}, [...words, "--simd", process.argv[2], "--threads", "2"]);
  const starting = performance.now() - before;
  const page = await openPage(run, browser, viewer.address, { viewport: { width: 960, height: 720 } });
  const loading = await page.evaluate(async () => {
    while (!document.querySelector("canvas[data-stage]")) await new Promise((resolve) => setTimeout(resolve, 5));
    return performance.now();
  });
  await converged(page);
  return { viewer, page, first: (starting + loading) / 1000 };
}

/** Over four seconds in which `step` is called about sixty times a second. */
async function picturesASecond(page, step) {
  const [before, start] = [await count(page, "number"), performance.now()];
  while (performance.now() - start < 4000) await Promise.all([step(performance.now() - start), sleep(16)]);
  return (((await count(page, "number")) - before) / (performance.now() - start)) * 1000;
}

/** It leaves the button down. */
async function circling(page) {
  const [x, y] = await placeOf(page, 0.5, 0.5);
  await page.mouse.move(x, y);
  await page.mouse.down();
  return picturesASecond(page, (time) => page.mouse.move(x + 150 * Math.cos(time / 400), y + 150 * Math.sin(time / 400)));
}

await withEndings(async (run) => {
  const { viewer, page, first } = await start(run, scene("spinning-cube"));
  const idle = await viewer.load(3);
  const builds = await count(page, "builds");
  const drag = await circling(page);
  const sketch = await page.locator("canvas").evaluate(({ width, height }) => `${width}x${height}`);
  await page.mouse.up();
  await converged(page);
  const rebuilds = (await count(page, "builds")) - builds;
  await page.close();

  const live = await start(run);
  await live.page.keyboard.down("i");
  const key = await picturesASecond(live.page, () => {});
  await live.page.close();

  const turning = {};
  for (const name of ["hypercube", "roman-surface"]) {
    const { page } = await start(run, scene(name), "--set", "render.samples=2");
    await page.keyboard.down("Shift");
    turning[name] = await circling(page);
    await page.close();
  }
  console.log(JSON.stringify({ first, idle, drag, sketch, rebuilds, key, turning }));
});
await browser.close();
