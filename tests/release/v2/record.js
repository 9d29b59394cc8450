// Records a turn and two drags in the live demonstrator. usage: node record.js FILE
import { test } from "node:test";

import { downloaded, dragBy, launchBrowser, openPage, saying, sleep, startViewer } from "../../view/support.js";

test("record", async (t) => {
  const browser = await launchBrowser();
  const viewer = await startViewer(t, {});
  const page = await openPage(t, browser, viewer.address);
  t.after(() => browser.close());
  await saying(page, "#value", "q = 1.00");
  await page.getByRole("button", { name: "Record" }).click();
  await page.keyboard.down("k");
  await sleep(300);
  await page.keyboard.up("k");
  await dragBy(page, 0.1, 0);
  await page.getByText("4D", { exact: true }).click();
  await dragBy(page, 0.1, 0);
  await downloaded(page, "Stop and save", process.argv[2]);
});
