// The page's mathematics, against the values in the papers.
import assert from "node:assert/strict";
import { test } from "node:test";

import { angleBetween, length, one, product, rotated, turn, unit } from "../../renderer/view/page/algebra.js";
import { atRest, ticked, twistOf } from "../../renderer/view/page/belt.js";
import { orbited, zoomed } from "../../renderer/view/page/pose.js";
import { roll3, roll4 } from "../../renderer/view/page/rolling_ball.js";
import { near } from "./support.js";

const [i, j, k] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
const rowsOf = (columns, factor) => columns.map((_, row) => columns.map((column) => column[row] * factor));

/** The belt before the first tick, and after each. */
function held(belt, push, ticks) {
  const all = [belt];
  while (all.length <= ticks) all.push(ticked(all.at(-1), push));
  return all;
}

test("the rolling ball has Hanson's matrix in three dimensions", () => {
  const columns = [i, j, k].map((axis) => rotated(axis, roll3(3, 4, 12)));
  near(rowsOf(columns, 325), [[316, -12, 75], [-12, 309, 100], [-75, -100, 300]]);
  assert.deepEqual(roll3(0, 0, 12), one);
});

test("and in four", () => {
  const l = roll4([1, 2, 2], 4);
  const columns = [[0, ...i], [0, ...j], [0, ...k], one].map((q) => product(product(l, q), l)).map(([w, ...v]) => [...v, w]);
  near(rowsOf(columns, 45), [[44, -2, -2, 9], [-2, 41, -4, 18], [-2, -4, 41, 18], [-9, -18, -18, 36]]);
});

test("a small circle turns the other way about the line of sight", () => {
  const q = [[0.01, 0], [0, 0.01], [-0.01, 0], [0, -0.01]].reduce((sofar, [x, y]) => product(roll3(x, y, 1), sofar), one);
  near(2 * q[3], -1e-4, 5e-8);
});

test("an orbit stays upright, even from straight above and past the pole", () => {
  const above = { position: [0, 0, 5], lookAt: [0, 0, 0], up: j, height: 1 };
  const tipped = orbited(above, 0, (0.32 * Math.PI) / 2, k);
  near([tipped.position, tipped.up], [[0, -5, 0], k]);
  assert.ok(orbited(tipped, 0, -9, k).position[1] < 0);
  near(length(zoomed(above, 1e9, above).position), 0.005);
});

test("a held key goes to its unit, to -1, through the belt trick, and back to 1", () => {
  for (const u of [i, j, k, [0, -1, 0]]) {
    const belts = held(atRest, u, 350);
    assert.ok(belts[78].q[0] > 0 && belts[79].q[0] < 0);
    near(belts[78].q, turn(78 * 0.04, u));
    const waiting = belts.flatMap(({ q }, tick) => (q[0] === -1 ? [tick] : []));
    assert.deepEqual([waiting[0], waiting.length - 1], [158, 32]);
    near(belts[190].axis, u.map((x) => -x));
    near(belts[190 + 157].q, turn(2 * Math.PI + 157 * 0.04, u));
  }
});

test("units multiply on the right", () => {
  const after = (a, b) => held(held(atRest, a, 79).at(-1), b, 79).at(-1).q;
  near(after(i, j), [0, ...k], 0.02);
  near(after(j, i), [0, 0, 0, -1], 0.02);
});

test("however nearly it hits -1, the belt keeps to its speed limit and gets past", () => {
  for (const miss of [0, 1e-12, 1e-6, 9e-4, 1.1e-3, 0.02, 0.3]) {
    for (const push of [k, [0, 1, 1]]) {
      const belts = held({ q: turn(2 * miss, i), axis: i }, push, 400);
      belts.slice(1).forEach((belt, tick) => {
        assert.ok(length(twistOf(belt)) <= 360 + 1e-9);
        if (belt.q[0] < 0) assert.ok(angleBetween(belt.axis, belts[tick].axis) <= 0.1 + 1e-9, `${miss} at ${tick}`);
      });
      const beyond = belts.find(({ q }, tick) => tick > 100 && q[0] > 0);
      near(beyond.axis, unit(push).map((x) => -x), miss + 1e-6);
    }
  }
});
