// Runs the pages' Python off the page's thread. responder.py describes the messages.
// python.js needs these two, and so they are all fetched together.
import "./inflater.js";
import "./interpreter.js";
import { CODE, DownloadError, loadPacks, restores, startPython } from "./python.js";

// By import name, the packs that are fetched when a module is first imported.
const NEEDS = {
  "": CODE,
  numpy: [...CODE, "numpy"],
  scipy: [...CODE, "numpy", "scipy"],
  playa: [...CODE, "pdf"],
  xlrd: [...CODE, "xls"],
  odf: [...CODE, "ods"],
  defusedxml: [...CODE, "ods"],
};
const SUBJECTS = { scipy: "the network solver", pdf: "the PDF reader", xls: "the xls reader", ods: "the ods reader" };
const DOWNLOAD_SHARE = 0.9; // of the progress bar
const HEARTBEAT = 1000; // milliseconds between reports while bytes are arriving

function reporter(subject) {
  const megabytes = (bytes) => Math.round(bytes / 1e6);
  let shown;
  let shownAt;
  return (received, total, isDownloaded = false) => {
    const text = isDownloaded ? `Starting ${subject}` : `Loading ${subject}${total ? `: ${megabytes(received)} of ${megabytes(total)} MB` : ""}`;
    if (text === shown && performance.now() - shownAt < HEARTBEAT) return;
    [shown, shownAt] = [text, performance.now()];
    postMessage({ type: "progress", fraction: DOWNLOAD_SHARE * Math.min(received / (total || 1), 1), text, isDownloaded });
  };
}

function fail(stage, error) {
  postMessage({ type: "failure", stage: error instanceof DownloadError ? "download" : stage, detail: String(error), url: error.url });
}

// Resolves to "" once the packs are in. Otherwise the page says why they are not, and that is the result.
let goWithout = () => {};
function fetchPacks(pyodide, packs) {
  const report = reporter(SUBJECTS[packs.at(-1)] ?? "more of Python");
  const control = new AbortController();
  report(0, 0);
  return new Promise((resolve, reject) => {
    goWithout = resolve;
    loadPacks(pyodide, packs, report, control.signal).then(
      () => resolve(""),
      (error) => {
        if (control.signal.aborted) return;
        control.abort();
        if (error instanceof DownloadError) postMessage({ type: "lost", url: error.url });
        else reject(error);
      },
    );
  }).finally(() => control.abort());
}

// A request that has arrived is heard before a message to oneself, which unlike a timer has no delay.
const { port1: alarm, port2: bell } = new MessageChannel();
let wake = () => {};
function pause(seconds) {
  return new Promise((resolve) => {
    wake = bell.onmessage = resolve;
    if (seconds === 0) alarm.postMessage(null);
    else bell.onmessage = null;
    if (seconds > 0) setTimeout(resolve, 1000 * seconds);
  });
}

async function serve({ pyodide, spare }) {
  const { PackFinder } = pyodide.pyimport("pumpbook_site.packs");
  const finder = PackFinder(JSON.stringify(NEEDS), JSON.stringify(restores ? [] : CODE));
  finder.install();
  const { Responder } = pyodide.pyimport("pumpbook_site.responder");
  const responder = Responder((json) => postMessage({ type: "view", json }));
  self.onmessage = ({ data: request }) => {
    if (request.cause) return goWithout(request.cause);
    responder.receive(JSON.stringify(request));
    if (!request.events) return;
    finder.set_failure("");
    wake();
  };
  const { snapshot, compiled } = spare;
  postMessage({ type: "started", snapshot }, snapshot ? [snapshot] : []);
  // By itself, since Firefox drops a message that brings WebAssembly to a page with our policy.
  postMessage({ type: "compiled", compiled });
  for (;;) {
    try {
      await pause(responder.step());
    } catch (error) {
      if (error.type === "PackNeeded") {
        const cause = await fetchPacks(pyodide, JSON.parse(finder.missing_json()));
        if (cause) finder.set_failure(cause);
        else finder.mark_loaded();
      } else if (error.name === "PythonError") {
        // Python carries on after its own exceptions, but not after any other.
        fail("calculation", error);
        await pause();
      } else throw error;
    }
  }
}

const lock = `worker ${Math.random()}`;
navigator.locks?.request(lock, () => new Promise(() => postMessage({ type: "lock", name: lock }))).catch(() => {});

startPython({ packs: ["data"], onProgress: reporter("Python") }).then(
  (python) => serve(python).catch((error) => fail("worker", error)),
  (error) => fail("start", error),
);
