// Starts the pages' Python in a worker, carries requests to it and views back, and watches over it.
import { LONGEST_SILENCE, STALLED, diagnose } from "./diagnosis.js";
import { canRunPython, newWorker } from "./workers.js";

const FAILURES = {
  browser: "This browser cannot run the calculators. They need Safari 16.4, Chrome 112, Firefox 121 or later.",
  download: "The calculators could not be downloaded.",
  start: "The calculators could not start.",
  calculation: "The calculation stopped on an internal error. This is a fault in pumpbook, not in your input. Undo the last change or reload the page.",
  worker: "The calculators have stopped.",
};
const DAMAGED = "A file was damaged or cut short.";
const script = (name) => new URL(name, import.meta.url).href;
const WORKER_SCRIPTS = ["worker.js", "python.js", "interpreter.js", "inflater.js"].map(script);
// Once all has been downloaded, a restore that is silent for this long has hung. In milliseconds.
const LONGEST_RESTORE = 20_000;
const LONGEST_PLAIN_START = 90_000;

// The snapshot is large, so a page with no chart does not keep it for long.
const SPARE_KEPT = 10_000;

let restores = true;
let spare = {};

/** The worker for the charts. It starts from the snapshot, unless that has failed or is not wanted. */
export function chartWorker({ plainly }) {
  const worker = newWorker(script("chart-worker.js"), restores && !plainly);
  worker.postMessage(spare, spare.snapshot ? [spare.snapshot] : []);
  spare = { compiled: spare.compiled };
  return worker;
}

/**
 * One life of Python. After `onStart()`, a request with events is answered by calls of
 * `onView(message)`. `onFailure(text, stage)` ends that life, unless the stage is "calculation", or
 * is "stall", after which the download may yet go on.
 */
export class Python {
  #listeners;
  #worker;
  #hasStarted = false;
  #hasAnswered = false;
  #unanswered = [];
  #watchdog;
  #failedUrls = WORKER_SCRIPTS;

  constructor(listeners) {
    this.#listeners = listeners;
    if (canRunPython) this.#launch();
    else queueMicrotask(() => this.#fail("browser", "WebAssembly, workers or DecompressionStream are missing"));
  }

  send(request) {
    if (!this.#hasAnswered) this.#unanswered.push(request);
    if (this.#hasStarted) this.#worker?.postMessage(request);
  }

  /** Gives up the download that an answer is waiting for, if there is one. */
  goWithout(cause) {
    if (this.#hasStarted) this.#worker?.postMessage({ cause });
  }

  /** Resolves to whether the file that failed can now be had. */
  async canDownload() {
    return !(await diagnose(this.#failedUrls));
  }

  stop() {
    clearTimeout(this.#watchdog);
    if (!this.#worker) return;
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
  }

  #launch() {
    this.#hasStarted = false;
    // early.js has started the first one, and has kept what it said meanwhile.
    const { worker: first, messages } = window.early;
    delete window.early.worker;
    const worker = (this.#worker = first ?? newWorker(WORKER_SCRIPTS[0], restores));
    worker.onmessage = ({ data }) => {
      // Shows the progress bar again when a later page has more to load.
      document.documentElement.toggleAttribute("data-fetching", data.type === "progress");
      try {
        this.#handlers[data.type](data);
      } catch (error) {
        this.#fail("calculation", error);
      }
    };
    worker.onerror = (event) => {
      event.preventDefault();
      this.#onFault(this.#hasStarted ? "worker" : "download", event.message ?? "No worker");
    };
    this.#expectBytes();
    queueMicrotask(() => messages.splice(0).forEach((event) => worker[`on${event.type}`]?.(event)));
  }

  #watch(milliseconds, onSilence) {
    clearTimeout(this.#watchdog);
    this.#watchdog = setTimeout(onSilence, milliseconds);
  }

  #expectBytes() {
    this.#watch(LONGEST_SILENCE, () => (this.#hasStarted ? this.goWithout(STALLED) : this.#listeners.onFailure(`${FAILURES.download} ${STALLED}`, "stall")));
  }

  #fail(stage, detail, cause) {
    console.error(detail);
    this.#listeners.onFailure([FAILURES[stage], cause].filter(Boolean).join(" "), stage);
  }

  async #onFault(stage, detail, url) {
    // A restored Python has proved itself only when it has answered.
    const startsPlainly = restores && !this.#hasAnswered;
    // Nor is a restore trusted again once it has crashed.
    if (startsPlainly || stage === "worker") restores = false;
    if (stage !== "calculation" || startsPlainly) this.stop();
    if (startsPlainly) {
      console.warn(`Python is starting the plain way: ${detail}`);
      this.#launch();
    } else if (stage === "download") {
      restores = true; // neither way could be downloaded, so the snapshot was not at fault
      if (url) this.#failedUrls = [url];
      this.#fail(stage, detail, (await diagnose(this.#failedUrls)) || DAMAGED);
    } else this.#fail(stage, detail);
  }

  #handlers = {
    progress: ({ fraction, text, isDownloaded }) => {
      if (!isDownloaded) this.#expectBytes();
      else if (this.#hasStarted) clearTimeout(this.#watchdog);
      else this.#watch(restores ? LONGEST_RESTORE : LONGEST_PLAIN_START, () => this.#onFault("start", "The start has hung"));
      this.#listeners.onProgress(fraction, text);
    },
    // A worker that the system kills sends no event, but it lets go of its lock.
    lock: ({ name }) => {
      const worker = this.#worker;
      const onRelease = () => {
        if (worker !== this.#worker) return;
        this.stop();
        this.#fail("worker", "The worker was killed");
      };
      navigator.locks.request(name, onRelease).catch(() => {});
    },
    compiled: ({ compiled }) => (spare.compiled = compiled),
    started: ({ snapshot }) => {
      spare = { snapshot };
      setTimeout(() => delete spare.snapshot, SPARE_KEPT);
      clearTimeout(this.#watchdog);
      this.#hasStarted = true;
      document.documentElement.dataset.python = restores ? "restored" : "plain";
      if (this.#unanswered.length) this.#unanswered.forEach((request) => this.#worker.postMessage(request));
      else this.#listeners.onStart();
    },
    lost: async ({ url }) => {
      clearTimeout(this.#watchdog);
      this.goWithout((await diagnose([url])) || DAMAGED);
    },
    view: ({ json }) => {
      clearTimeout(this.#watchdog);
      [this.#hasAnswered, this.#unanswered] = [true, []];
      this.#listeners.onView(JSON.parse(json));
    },
    failure: ({ stage, detail, url }) => this.#onFault(stage, detail, url),
  };
}
