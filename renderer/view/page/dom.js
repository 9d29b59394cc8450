// The page's elements. Whatever comes from a scene goes into them as text.

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function element(id, kind) {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`The page has no ${id}.`);
}

/** @type {(id: string) => HTMLElement} */
export const part = (id) => element(id, HTMLElement);

/** @type {(id: string) => HTMLButtonElement} */
export const button = (id) => element(id, HTMLButtonElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function create(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/**
 * Only if it differs, so that a selection in it lasts.
 * @type {(id: string, text: string) => void}
 */
export function write(id, text) {
  if (part(id).textContent !== text) part(id).textContent = text;
}

/**
 * Fills the box of this id, or hides it if the title is empty.
 * @type {(id: string, title: string, text?: string) => void}
 */
export function fillBox(id, title, text = "") {
  part(id).hidden = title === "";
  write(`${id}-title`, title);
  write(`${id}-text`, text);
}

/** @type {(file: Blob, name: string) => void} */
export function download(file, name) {
  const link = create("a", { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * Whether a key is meant for the page as a whole, and not for the browser or for the control that has the focus.
 * @type {(event: KeyboardEvent, withCtrl?: boolean) => boolean}
 */
export function isShortcut({ target, key, ctrlKey, metaKey, altKey }, withCtrl = false) {
  if (ctrlKey !== withCtrl || metaKey || altKey || !(target instanceof Element) || target.closest("dialog, [type=number]")) return false;
  return !(key.startsWith("Arrow") && target.matches("input")) && !(key === " " && target.matches("button, summary"));
}

/**
 * In lower case. On a keyboard with no Latin letters, it is the one that the key has on others.
 * @type {(event: KeyboardEvent) => string}
 */
export const keyOf = ({ key, code }) => (/^[ -~]+$/.test(key) ? key : code.replace(/^Key/, "")).toLowerCase();
