// The browser's storage, which Python mirrors.
import { dropBanner, showBanner } from "./banners.js";

const PREFIX = "pumpbook.";
// Each tab keeps its own project; the shared copy serves a new tab.
const CURRENT = "pumpbook.current";
// What could not be written, kept so that it is tried again and survives a restart of Python.
const unsaved = new Map();
let askedToPersist = false;

const isWork = (key) => key !== "pumpbook.units";

export const currentProject = () => sessionStorage.getItem(CURRENT) ?? localStorage.getItem(CURRENT);

export function readStore() {
  const store = {};
  try {
    for (const key of Object.keys(localStorage)) {
      if (key.startsWith(PREFIX)) store[key] = localStorage.getItem(key);
    }
    const own = sessionStorage.getItem(CURRENT);
    if (own && (own in store || unsaved.has(own))) store[CURRENT] = own;
    if (store[CURRENT]) sessionStorage.setItem(CURRENT, store[CURRENT]);
  } catch {
    // Denied. That is said when there is first something to keep.
  }
  for (const [key, text] of unsaved) {
    if (text === null) delete store[key];
    else store[key] = text;
  }
  return store;
}

export function writeStore(changes) {
  for (const change of Object.entries(changes)) unsaved.set(...change);
  // Removals go first, as they may make the room that the others need.
  for (const [key, text] of [...unsaved].sort((a, b) => (b[1] === null) - (a[1] === null))) {
    try {
      if (text === null) localStorage.removeItem(key);
      else localStorage.setItem(key, text);
      if (key === CURRENT) sessionStorage.setItem(key, text);
      unsaved.delete(key);
    } catch {
      // Left in `unsaved`.
    }
  }
  if ([...unsaved.keys()].some(isWork)) {
    const text = "This browser's storage is full or switched off, so your work is not being kept.";
    showBanner("storage", `${text} Save it as a file before you leave.`);
  } else {
    dropBanner("storage");
  }
  if (Object.keys(changes).some(isWork) && !askedToPersist) {
    askedToPersist = true;
    navigator.storage?.persist?.().catch(() => {});
  }
}

/** Calls `onChange(key, text)` for what other tabs store. */
export function watchStore(onChange) {
  addEventListener("storage", ({ key, newValue }) => {
    if (key?.startsWith(PREFIX) && key !== CURRENT) onChange(key, newValue);
  });
}
