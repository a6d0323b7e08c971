// Starts Python in a worker and keeps the page's copy of its Bokeh document in step.
import { ChartMounts } from "./charts.js";

const ROOT = new URL("../../", import.meta.url);
const SCRIPTS = ["bokeh.min.js", "bokeh-widgets.min.js", "bokeh-tables.min.js", "panel.min.js"];
const FAILURES = {
  browser: "This browser cannot run the calculators. Use a recent Chrome, Edge, Firefox or Safari.",
  download: "The calculators could not be downloaded. Check the connection and reload the page.",
  start: "The calculators could not start. Reload the page to try again.",
  calculation: "The calculation stopped on an internal error. This is a fault in pumpbook, not in your input. Undo the last change or reload the page.",
  worker: "The calculators have stopped. Reload the page to start them again.",
};

function loadScript(name) {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = new URL(`vendor/${name}`, ROOT);
    script.async = false; // download together, run in order
    script.onload = resolve;
    script.onerror = () => reject(new Error(`${script.src} did not load`));
    document.head.append(script);
  });
}

let scripts; // loaded once, however often Python is started

// The page's end of the Panel component in live.py.
class Book {
  #document;
  #data;
  #mounts;
  #serial = 0;

  constructor(json) {
    this.#document = Bokeh.require("document").Document.from_json(JSON.parse(json));
    this.#data = this.#document.roots()[0].data;
    this.#mounts = new ChartMounts(this.#document);
  }

  request(events) {
    const changes = [];
    const collect = (change) => changes.push(change);
    this.#document.on_change(collect);
    this.#data.request = { serial: ++this.#serial, json: JSON.stringify(events) };
    this.#document.remove_on_change(collect);
    return JSON.stringify(this.#document.create_json_patch(changes));
  }

  async receive(patch, onView) {
    this.#document.apply_json_patch(JSON.parse(patch));
    const { message, charts } = JSON.parse(this.#data.reply.json);
    onView(message);
    await this.#mounts.show(charts);
  }
}

/**
 * Resolves to `{send(events), stop()}` once Python is up. Each `send` is answered, in order, by one
 * `onView(message)`, or by `onFailure(text, stage)`, after which sending may go on. If Python cannot
 * start, `onFailure` is called and the promise never settles. With `preview`, its `show(html)`
 * is given the page after its `events` as soon as the core has loaded, well before Panel.
 */
export function start({ onProgress, onView, onFailure, preview }) {
  const fail = (stage, detail) => {
    console.error(detail);
    onFailure(FAILURES[stage], stage);
  };
  return new Promise((resolve) => {
    if (!(window.WebAssembly && window.Worker && window.DecompressionStream)) {
      fail("browser", "WebAssembly, workers or DecompressionStream are missing");
      return;
    }
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    let book;
    let stopped = false;
    const halt = () => {
      worker.terminate();
      stopped = true;
    };
    const stop = (stage, detail) => {
      if (stopped) return;
      halt();
      fail(stage, detail);
    };
    if (preview) worker.postMessage({ preview: preview.events });
    const send = (events) => {
      const routes = events.filter(({ type }) => type === "open").map(({ route }) => route);
      if (stopped) onFailure(FAILURES.worker, "worker");
      else worker.postMessage({ patch: book.request(events), routes });
    };
    const handlers = {
      progress: ({ fraction, text }) => onProgress(fraction, text),
      failure: ({ stage, detail }) => (stage === "calculation" ? fail : stop)(stage, detail),
      preview: ({ html }) => preview.show(html),
      patch: ({ json }) => book.receive(json, onView),
      document: async ({ json }) => {
        await scripts;
        book = new Book(json);
        onProgress(0.95, "Calculating");
        resolve({ send, stop: halt });
      },
    };
    // Mounting charts takes a while, and the next message has to wait for it.
    let queue = Promise.resolve();
    worker.onmessage = ({ data }) => {
      // Shows the progress bar again when a later page has more to load.
      document.documentElement.toggleAttribute("data-fetching", data.type === "progress");
      queue = queue
        .then(() => stopped || handlers[data.type](data))
        .catch((error) => (book ? fail("calculation", error) : stop("start", error)));
    };
    worker.onerror = (event) => {
      event.preventDefault();
      stop(book ? "worker" : "download", event.message ?? "No worker");
    };
    scripts ??= Promise.all(SCRIPTS.map(loadScript));
    scripts.catch((error) => stop("download", error));
  });
}
