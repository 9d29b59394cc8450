// The program's side of the viewer, with no browser.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { test } from "node:test";

import { program, sleep, startViewer } from "./support.js";

const ball = "parameters: {size: 1}\nrender: {samples: 2}\nobjects: [{type: sphere, radius: size}]\n";
const endless = "render: {samples: 1000000}\nobjects: [{type: sphere}, {type: floor}]\n";
const view = { frame: 1, room: [64, 48], poses: [], parameters: {}, left: [1, 0, 0, 0], right: [1, 0, 0, 0] };

/** The path goes as it is written. */
function ask(address, path, { headers, body } = {}) {
  const { hostname, port } = new URL(address);
  return new Promise((resolve, reject) => {
    request({ hostname, port, path, headers, method: body ? "POST" : "GET", agent: false }, async (response) => {
      let text = "";
      for await (const chunk of response) text += chunk;
      resolve({ status: response.statusCode, text, headers: response.headers });
    }).on("error", reject).end(body);
  });
}

const order = (address, changes, signal) =>
  fetch(`${address}pictures`, { method: "POST", body: JSON.stringify({ tab: "a", view: { ...view, ...changes } }), signal });
const sceneIn = async (response) => JSON.parse((await response.text()).split("\n")[0]);

test("it listens on 127.0.0.1 alone, and opens the address that it prints", async (t) => {
  const viewer = await startViewer(t, { "xdg-open": '#!/bin/sh\nprintf %s "$1" >opening && mv opening opened\n' });
  const [, port] = viewer.address.match(/^http:\/\/127\.0\.0\.1:(\d+)\/[0-9a-f]{32}\/$/);
  const hex = Number(port).toString(16).toUpperCase().padStart(4, "0");
  const listening = readFileSync("/proc/net/tcp", "utf8").match(new RegExp(`\\w+(?=:${hex} \\w+:0000 0A)`, "g"));
  assert.deepEqual(listening, ["0100007F"]);
  while (!existsSync(join(viewer.folder, "opened"))) await sleep(20);
  assert.equal(viewer.sh("cat opened"), viewer.address);

  const second = spawnSync(program, ["view", "--no-open", "--port", port], { encoding: "utf8", timeout: 20_000 });
  assert.equal(second.status, 1);
  assert.match(second.stderr, /cannot listen on port/);
  assert.notEqual(new URL((await startViewer(t, {})).address).pathname, new URL(viewer.address).pathname);
});

test("it needs the token, its own Host and its own Origin, and serves nothing from disk", async (t) => {
  const { address } = await startViewer(t, { "a.yaml": ball }, ["a.yaml"]);
  const { pathname: root, host } = new URL(address);
  const status = async (...words) => (await ask(address, ...words)).status;
  const page = await ask(address, root);
  assert.equal(page.status, 200);
  assert.match(page.headers["content-security-policy"], /default-src 'self'/);
  for (const path of ["/", "/main.js", "/revision", `/${"0".repeat(32)}/`, root.slice(0, -2)]) assert.equal(await status(path), 403, path);
  for (const Host of ["example.test", "127.0.0.1.example.test:80", "localhost.example.test"]) assert.equal(await status(root, { headers: { Host } }), 403, Host);
  for (const Origin of ["http://example.test", "null", "http://127.0.0.1:1"]) assert.equal(await status(root, { headers: { Origin } }), 403, Origin);
  assert.equal(await status(root, { headers: { Origin: `http://${host}` } }), 200);
  assert.equal(await status(root, { headers: { Host: "localhost:9000", Origin: "http://localhost:9000" } }), 200, "through a tunnel");
  for (const path of ["a.yaml", "../a.yaml", "%2e%2e/a.yaml"]) assert.equal(await status(root + path), 404, path);
  assert.equal(await status("/", { headers: { Range: "bytes=900-,5-2000" } }) >= 400, true);
  assert.equal(await status(root), 200);
});

test("a request changes only what the controls do, within limits", async (t) => {
  const { address } = await startViewer(t, { "a.yaml": ball }, ["a.yaml"]);
  const pose = { shot: 0, position: [0, 0, 1e30], lookAt: [0, 0, 0], up: [0, 1, 0], height: 1 };
  for (const wrong of [{ room: [30000, 9] }, { room: [4096, 4096] }, { frame: 0 }, { frame: "1" }, { sketch: 50 }, { left: [0, 0, 0, 0] },
    { parameters: { "parameters.size": "{file: a}" } }, { poses: [pose] }, { poses: null, left: 3 }]) {
    assert.equal((await order(address, wrong)).status, 400, JSON.stringify(wrong));
  }
  const path = `${new URL(address).pathname}pictures`;
  assert.equal((await ask(address, path, { body: "[".repeat(50_000) })).status, 400);
  assert.equal((await ask(address, path, { body: " ".repeat(70_000) })).status, 413);

  const parameters = { "parameters.size": 2, "render.samples": 9e8, "parameters.other": 1 };
  const { facts } = await sceneIn(await order(address, { parameters, twist: [0, 0, 90], frame: 99 }));
  assert.equal(facts.command, "beltrace render 'a.yaml' --frames 1 --size 64x48 --denoise --set 'parameters.size=2' -o 'a.png'");
  assert.match((await sceneIn(await order(address, { parameters: { "parameters.size": -1 } }))).mistakes, /^a\.yaml:3:\d+: -1 .*out of range/);
});

test("it stops work when the page goes, and at Ctrl-C", async (t) => {
  const viewer = await startViewer(t, { "a.yaml": endless }, ["a.yaml"]);
  const leaving = new AbortController();
  await order(viewer.address, {}, leaving.signal);
  assert.ok((await viewer.load()) > 0.2);
  leaving.abort();
  await sleep(1500);
  assert.ok((await viewer.load()) < 0.05);

  const pictures = await order(viewer.address, {});
  const sketch = await fetch(`${viewer.address}pictures`, { method: "POST", body: JSON.stringify({ tab: "b", view: { ...view, sketch: 1 } }) });
  assert.match(await sketch.text(), /"stage":"sketch"/, "another tab does not wait");
  viewer.child.kill("SIGINT");
  assert.deepEqual(await viewer.ended, [130, null]);
  assert.doesNotMatch(await pictures.text().catch(() => ""), /"stage":"final"/);
});

test("a scene that is not there, or a setting that leads nowhere, is an error at once", () => {
  for (const [words, message] of [[["no-such.yaml"], /no-such\.yaml/], [["--set", "objects.nothing.radius=1"], /no item 'nothing'/]]) {
    const { status, stdout, stderr } = spawnSync(program, ["view", "--no-open", ...words], { encoding: "utf8", timeout: 20_000 });
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, message);
  }
});
