// The reader's work on the device, which Python mirrors. store.py says what each key holds.
import { dropBanner, showBanner } from "./banners.js";
import { resultOf, transact } from "./database.js";
import { migrate } from "./migration.js";
import { Retry } from "./retry.js";
import { CHOSEN_UNITS } from "./units.js";
import { dropVersionsOfDeleted, isDocument, versionsOf, writeRecord } from "./versions.js";

// Each tab has its own open project and network. The shared copy of these keys serves a new tab.
const OPEN_ON = new Map([["pumpbook.current", "workbench"], ["pumpbook.current-network", "network"]]);
const CALCULATOR_DRAFT = "pumpbook.draft.calculator.";
// early.js reads this list of the pages that have stored work, since it cannot wait for the database.
const ROUTES_WITH_WORK = "pumpbook-routes";

// A calculator's inputs are in its address too, so they are not worth a warning.
const isWork = (key) => key !== "pumpbook.units" && !key.startsWith(CALCULATOR_DRAFT) && !OPEN_ON.has(key);
const isDraft = (key) => key.startsWith("pumpbook.draft.");
const put = (texts, key, text) => (text === null ? texts.delete(key) : texts.set(key, text));

function unlessDenied(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

function readRecords(keys) {
  return transact("readonly", async ({ records }) => {
    const wanted = keys ?? (await resultOf(records.getAllKeys()));
    const found = await Promise.all(wanted.map((key) => resultOf(records.get(key))));
    return new Map(wanted.map((key, i) => [key, found[i]?.text ?? null]));
  });
}

export class Store {
  /** Whether the last reading or writing of work succeeded. */
  isKeeping = true;
  #known = new Map(); // what Python has been given, and what it has had saved
  #unsaved = new Map(); // tried again until it is written, and given to a Python that restarts
  #incoming = new Map(); // what other tabs have stored, and Python has yet to hear of
  #unmoved = new Set(); // keys that are still only in localStorage
  #refused = new Map(); // texts that did not fit, and are not tried again at every keystroke
  #queue;
  #sitting;
  #channel = new BroadcastChannel("pumpbook");
  #retry = new Retry();
  #onIncoming;
  #onSaved;
  #onStored;

  /** `onIncoming()` is called when another tab has changed something, and `onSaved(isWork)` after a write. */
  constructor({ onIncoming, onSaved }) {
    [this.#onIncoming, this.#onSaved] = [onIncoming, onSaved];
    this.startSitting();
    this.#queue = this.#load();
    this.#channel.onmessage = ({ data: keys }) => this.#refresh(keys);
    // A page that the browser kept frozen has missed what other tabs said.
    document.addEventListener("visibilitychange", () => document.hidden || this.#refresh());
    addEventListener("beforeunload", (event) => this.unsavedWork.length && event.preventDefault());
  }

  /** The keys of the work that is not stored. */
  get unsavedWork() {
    return this.isKeeping ? [] : [...this.#unsaved.keys()].filter(isWork);
  }

  // One thing is done at a time, so that a reading never overtakes a writing.
  #inTurn(work) {
    return (this.#queue = this.#queue.then(work));
  }

  async #load() {
    const unmoved = await migrate();
    try {
      this.#known = await readRecords();
      dropVersionsOfDeleted().catch(() => {});
    } catch {
      this.isKeeping = false;
      const text = "This browser did not let pumpbook read your saved work. Nothing has been deleted.";
      if (unlessDenied(() => localStorage.getItem(ROUTES_WITH_WORK))) showBanner("storage", text, { action: ["Reload", () => location.reload()] });
    }
    for (const [key, text] of unmoved) {
      this.#unmoved.add(key);
      this.#known.set(key, text);
    }
    for (const key of OPEN_ON.keys()) {
      const own = unlessDenied(() => sessionStorage.getItem(key));
      if (this.#known.has(own)) this.#known.set(key, own);
    }
    if (this.isKeeping) this.#leaveHints();
  }

  #leaveHints() {
    const routes = [...this.#known.keys()].filter((key) => key.startsWith(CALCULATOR_DRAFT)).map((key) => key.slice(CALCULATOR_DRAFT.length));
    if (this.#known.has("pumpbook.network")) routes.push("network");
    for (const [key, route] of OPEN_ON) {
      if (!this.#known.has(key)) continue;
      routes.push(route);
      unlessDenied(() => sessionStorage.setItem(key, this.#known.get(key)));
    }
    unlessDenied(() => localStorage.setItem(ROUTES_WITH_WORK, routes.join(" ")));
    const units = this.#known.get("pumpbook.units");
    unlessDenied(() => (units ? localStorage.setItem(CHOSEN_UNITS, units) : localStorage.removeItem(CHOSEN_UNITS)));
  }

  /** Resolves to every text by its key, for a Python that has just started. */
  read() {
    return this.#inTurn(() => {
      this.takeIncoming();
      const texts = new Map(this.#known);
      for (const change of this.#unsaved) put(texts, ...change);
      return Object.fromEntries(texts);
    });
  }

  /** The next edit of each project or network keeps what it holds now as a version. */
  startSitting() {
    this.#sitting = Math.random().toString(36).slice(2);
  }

  /**
   * Writes Python's changes, and any that failed before. After each try it calls `onStored(isStored)`.
   * `isStored(key)` says whether edits to that record are in the store, or with no key, whether all are.
   */
  save(changes = {}, onStored) {
    for (const [key, text] of Object.entries(changes)) {
      this.#unsaved.set(key, text);
      this.#incoming.delete(key);
    }
    this.#onStored = onStored;
    this.#inTurn(async () => {
      const covered = this.#onStored;
      const failed = this.#unsaved.size ? [...(await this.#writeUnsaved())] : [];
      covered((key) => !failed.some((each) => !key || each === key || isDraft(each)));
    });
  }

  /** Resolves once every write so far has succeeded or failed. */
  whenIdle() {
    return this.#queue;
  }

  // One item that does not fit must not keep the others out. Resolves to the keys that failed.
  async #writeWhatFits(changes) {
    // These wait for other changes: a draft for the project that was made of it, a removal for its
    // copy in or out of "Recently deleted", and the key of the open record for that record.
    const waitsFor = ([key, text], other) =>
      isDraft(key) ? isWork(key) && other.startsWith("pumpbook.project.")
      : text === null ? other === `pumpbook.deleted.${key}` || key === `pumpbook.deleted.${other}`
      : OPEN_ON.has(key) && other === text && !this.#known.has(text);
    // Removals may make room, so they go first.
    const place = (change) => (changes.some(([other]) => waitsFor(change, other)) ? Number.MAX_VALUE : (change[1]?.length ?? 0));
    const failed = new Set();
    for (const change of [...changes].sort((a, b) => place(a) - place(b))) {
      const [key, text] = change;
      const waits = [...failed].some((other) => waitsFor(change, other));
      // A version is given up before the present work is.
      const isTried = !waits && this.#refused.get(key) !== text;
      if (isTried && ((await this.#write([change])) || (await this.#write([change], { keepsVersions: false })))) continue;
      failed.add(key);
      if (isTried) this.#refused.set(key, text);
    }
    return failed;
  }

  async #writeUnsaved() {
    const changes = [...this.#unsaved];
    if (changes.some(([key, text]) => text === null && !isDraft(key))) this.#refused.clear();
    const isRefused = changes.some(([key, text]) => this.#refused.get(key) === text);
    const failed = !isRefused && (await this.#write(changes)) ? new Set() : await this.#writeWhatFits(changes);
    const hasWork = changes.some(([key]) => isWork(key));
    if ([...failed].some(isWork)) {
      this.isKeeping = false;
      this.#retry.later(() => {
        this.#refused.clear();
        this.save({}, this.#onStored);
      });
      const text = "This browser's storage is full or switched off, so some of your work is not being kept.";
      showBanner("storage", `${text} Projects marks it. Save it as a file before you leave, or make room with Delete and then Delete for good.`);
    } else if (hasWork) {
      if (!this.isKeeping) dropBanner("storage");
      this.isKeeping = true;
      this.#retry.cancel();
    }
    this.#onSaved(hasWork && this.isKeeping);
    return failed;
  }

  async #write(changes, { keepsVersions = true } = {}) {
    let hasClashed = false;
    const write = async ({ records, versions, pictures }) => {
      for (const [key, text] of changes) {
        if (text === null) {
          records.delete(key);
          pictures.delete(key);
          if (!keepsVersions) versions.delete(versionsOf(key));
          continue;
        }
        const old = await writeRecord({ records, versions: keepsVersions && versions }, key, text, this.#sitting);
        hasClashed ||= isDocument(key) && ![undefined, text, this.#known.get(key)].includes(old);
      }
    };
    try {
      await transact("readwrite", write);
    } catch {
      return false;
    }
    for (const [key, text] of changes) {
      put(this.#known, key, text);
      this.#refused.delete(key);
      if (this.#unsaved.get(key) === text) this.#unsaved.delete(key);
      // The copy that could not be moved is now out of date.
      if (this.#unmoved.delete(key)) unlessDenied(() => localStorage.removeItem(key));
    }
    this.#leaveHints();
    this.#channel.postMessage(changes.map(([key]) => key));
    if (hasClashed) {
      const kept = keepsVersions ? "Its version is under Projects, Versions." : "There was no room to keep its version.";
      showBanner("clash", `Another tab changed this at the same time, and your edit here has replaced that. ${kept}`);
    }
    return true;
  }

  #refresh(keys) {
    this.#inTurn(async () => {
      const found = await readRecords(keys).catch(() => undefined);
      if (!found) return;
      let isNews = false;
      for (const key of keys ?? new Set([...found.keys(), ...this.#known.keys()])) {
        const text = found.get(key) ?? null;
        if (OPEN_ON.has(key) || this.#unsaved.has(key) || (this.#unmoved.has(key) && text === null)) continue;
        if (text === (this.#incoming.has(key) ? this.#incoming.get(key) : (this.#known.get(key) ?? null))) continue;
        this.#incoming.set(key, text);
        isNews ||= !key.startsWith(CALCULATOR_DRAFT);
      }
      if (isNews) this.#onIncoming();
    });
  }

  /** The events that tell Python what other tabs have stored. They must go before this tab's edits. */
  takeIncoming() {
    const events = [...this.#incoming].map(([key, value]) => ({ type: "stored", key, value }));
    for (const change of this.#incoming) put(this.#known, ...change);
    this.#incoming.clear();
    return events;
  }
}
