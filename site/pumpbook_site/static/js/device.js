// The browser's locale and shortcuts, what it promises of its storage, and whether the site is installed. See Device in browser.py.
import { showBanner } from "./banners.js";
import { localeUnits } from "./units.js";

const WARNED = "pumpbook-warned";
const TAP = 500; // milliseconds in which a tap elsewhere ends
// Every browser on an iPad is Safari underneath.
export const isSafari = navigator.vendor === "Apple Computer, Inc.";
const isInstalled = () => navigator.standalone === true || matchMedia("(display-mode: standalone)").matches;

// The lists of shortcuts.py. They are not work, so they stay out of the database.
const SHORTCUTS = ["pinned", "recent"];
const LONGEST_LIST = 4000;

export class Device {
  #isPersistent = false;
  #hasAsked = false;
  #installPrompt;
  #onChange;
  #unstored = {}; // lists that storage refused, which then last as long as the tab

  constructor(onChange) {
    this.#onChange = onChange;
    navigator.storage?.persisted?.().then((answer) => this.#learn(answer), () => {});
    addEventListener("beforeinstallprompt", (event) => {
      this.#installPrompt = event;
      onChange();
    });
    addEventListener("appinstalled", () => this.#ask());
    document.addEventListener("click", ({ target }) => {
      if (!target.closest?.("[data-install]")) return;
      this.#installPrompt?.prompt();
      this.#installPrompt = undefined;
      onChange();
    });
  }

  get facts() {
    return {
      locale_units: localeUnits(),
      ...Object.fromEntries(SHORTCUTS.map((name) => [name, this.#list(name)])),
      is_persistent: this.#isPersistent,
      is_safari: isSafari,
      is_installed: isInstalled(),
      can_install: Boolean(this.#installPrompt),
    };
  }

  #list(name) {
    try {
      return this.#unstored[name] ?? localStorage.getItem(`pumpbook-${name}`)?.slice(0, LONGEST_LIST) ?? "";
    } catch {
      return "";
    }
  }

  /** Keeps the lists of shortcuts that a message from Python has changed. */
  keepShortcuts(message) {
    for (const name of SHORTCUTS.filter((each) => each in message)) {
      try {
        localStorage.setItem(`pumpbook-${name}`, message[name]);
        delete this.#unstored[name];
      } catch {
        this.#unstored[name] = message[name];
      }
    }
  }

  #learn(isPersistent) {
    this.#isPersistent ||= isPersistent === true;
    this.#onChange();
  }

  async #ask() {
    this.#learn(await navigator.storage?.persist?.().catch(() => false));
  }

  /** Asks the browser to keep the work, once there is some. `showAdvice()` opens the page that says more. */
  async askToKeep(showAdvice) {
    if (this.#hasAsked) return;
    this.#hasAsked = true;
    await this.#ask();
    if (this.#isPersistent || !isSafari || isInstalled()) return;
    // The warning would cover the box that is being typed in.
    if (document.activeElement.matches("input, textarea")) {
      await new Promise((resolve) => document.activeElement.addEventListener("blur", () => setTimeout(resolve, TAP), { once: true }));
    }
    try {
      if (localStorage.getItem(WARNED)) return;
      localStorage.setItem(WARNED, "yes");
    } catch {
      // The warning is then given on each visit.
    }
    const text = "Safari deletes your work after seven days without a visit, unless pumpbook is installed.";
    showBanner("safekeeping", text, { action: ["Keep it safe", showAdvice] });
  }
}
