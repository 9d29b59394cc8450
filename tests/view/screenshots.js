// Takes the manual's pictures of the viewer. `./run gallery` calls it.
import { converged, dragBy, launchBrowser, openPage, startViewer, withEndings } from "./support.js";

const inProject = (path) => new URL(`../../${path}`, import.meta.url).pathname;
const browser = await launchBrowser();

async function shoot(run, name, words, act) {
  const viewer = await startViewer(run, {}, words);
  const page = await openPage(run, browser, viewer.address, { viewport: { width: 1080, height: 720 } });
  await converged(page);
  await act(page);
  await converged(page);
  await page.screenshot({ path: inProject(`docs/images/${name}.jpg`), quality: 93 });
}

await withEndings(async (run) => {
  await shoot(run, "viewer", ["--set", "render.samples=64"], async (page) => {
    for (const [key, milliseconds] of [["k", 1250], ["j", 150]]) await page.keyboard.press(key, { delay: milliseconds });
  });
  await shoot(run, "viewer-scene", [inProject("scenes/dirac-strings.yaml")], async (page) => {
    await page.getByRole("slider", { name: "Frame" }).fill("470");
    await page.getByRole("slider", { name: "Frame" }).blur();
  });
  await shoot(run, "viewer-4d", [inProject("scenes/roman-surface.yaml")], async (page) => {
    await page.keyboard.down("Shift");
    await dragBy(page, 0.12, 0.1);
    await page.keyboard.up("Shift");
    for (const key of ["3", "p"]) await page.keyboard.press(key);
  });
});
await browser.close();
