// Keeps what the user has changed with what it belongs to, when the page is loaded again or the scene is saved.

/** @import { Shot, View } from "./program.js" */

/** @type {(view: View) => View} */
export function keptOverReloads(view) {
  try {
    const storage = sessionStorage;
    addEventListener("pagehide", () => storage.setItem(location.pathname, JSON.stringify(view)));
    return Object.assign(view, JSON.parse(storage.getItem(location.pathname) ?? "{}"));
  } catch {
    return view; // The browser allows no storage.
  }
}

/**
 * Moves the cameras and the sliders along with their shots. Returns whether any had to.
 * @type {(view: View, before: Shot[], now: Shot[]) => boolean}
 */
export function followShots(view, before, now) {
  const keys = now.map(({ key }) => key);
  const places = before.map(({ key }) => {
    const place = keys.indexOf(key);
    if (place >= 0) keys[place] = "\0";
    return place;
  });
  // A shot that has been edited or renamed is the new one that follows its old neighbour.
  places.forEach((place, i) => {
    const next = (places[i - 1] ?? -1) + 1;
    if (place < 0 && next < now.length && !places.includes(next)) places[i] = next;
  });
  if (places.every((place, i) => place === i)) return false;

  view.poses = view.poses.map((pose) => ({ ...pose, shot: places[pose.shot] ?? -1 })).filter(({ shot }) => shot >= 0);
  const held = Object.entries(view.parameters);
  for (const [path] of held) delete view.parameters[path];
  for (const [path, value] of held) view.parameters[path.replace(/(?<=^shots\.)\d+/, (shot) => String(places[Number(shot)]))] = value;
  const shown = before.filter(({ first }) => first <= view.frame).length - 1;
  if (places[shown] >= 0) view.frame += now[places[shown]].first - before[shown].first;
  return true;
}
