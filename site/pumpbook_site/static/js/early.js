// Written into each page with its imports, so it runs first, and runs even if every other file is lost.
import { dropBanner, showBanner } from "./banners.js";
import { LONGEST_SILENCE, STALLED, diagnose } from "./diagnosis.js";
import { inputEvent, isUnitChoice, pickUnit } from "./inputs.js";
import { Journal, hasTypingFor } from "./journal.js";
import { Retry } from "./retry.js";
import { startingUnits } from "./units.js";
import { canRunPython, newWorker } from "./workers.js";

const { dataset } = document.documentElement;
const fragment = location.hash.slice(1);
const named = new URLSearchParams(fragment.includes("=") ? fragment : "");
if (named.get("embed") === "1") dataset.embed = "";

function hasStoredWork() {
  try {
    const releasedKey = { workbench: "pumpbook.current", network: "pumpbook.network" }[dataset.route];
    const routes = localStorage.getItem("pumpbook-routes")?.split(" ") ?? [];
    return routes.includes(dataset.route) || Boolean(releasedKey && releasedKey in localStorage);
  } catch {
    return false;
  }
}

// The example must never show in place of someone's own inputs.
const hasInputs = [...named.keys()].some((name) => name !== "embed" && name !== "units");
if (dataset.route && (hasInputs || hasStoredWork() || hasTypingFor(dataset.route))) dataset.waiting = "";

// page.js and runtime.js take these over.
const early = { journal: new Journal({ route: dataset.route, fragment, units: dataset.units }), typed: [], messages: [] };
window.early = early;
if (canRunPython) {
  early.worker = newWorker(`${dataset.root}static/js/worker.js`, true);
  early.worker.onmessage = (event) => early.messages.push(event);
  early.worker.onerror = (event) => (event.preventDefault(), early.messages.push(event));
}

// The page is built in SI, with a copy in US units. Nothing shows, or can be typed in, until the right one is in place.
if (startingUnits(named) === "us") dataset.wrongUnits = "";
function showInStartingUnits() {
  const copy = document.getElementById("in-us-units");
  // A copy with nothing after it was cut short.
  if ("wrongUnits" in dataset && copy?.nextElementSibling) {
    document.getElementById("app").replaceChildren(copy.content);
    early.journal.view.units = dataset.units = copy.dataset.units;
  }
  copy?.remove();
  delete dataset.wrongUnits;
}
document.addEventListener("readystatechange", showInStartingUnits, { once: true });

document.addEventListener("input", ({ target }) => {
  if (!target.name || "started" in dataset) return;
  if (target.name[0] !== "_" || isUnitChoice(target)) dataset.edited = "";
  if (early.isTakenOver) return;
  const following = isUnitChoice(target) ? pickUnit(target, (box) => box.value !== box.defaultValue) : [];
  for (const event of [inputEvent(target), ...following]) {
    early.journal.add(event);
    early.typed.push(event);
  }
});

function failToLoad(cause) {
  if (early.isTakenOver) return;
  Object.assign(dataset, { state: "error", failed: "" });
  const text = ["The calculators could not be downloaded.", cause, "What you type is kept, but is not worked out."].filter(Boolean).join(" ");
  showBanner("failure", text, { action: ["Try again", () => reloadIfMended(true)] });
}

const retry = new Retry();
async function reloadIfMended(isWanted) {
  const cause = await diagnose([...document.querySelectorAll("script[src], link[rel=modulepreload]")].map((each) => each.src ?? each.href));
  // Without a connection, a reload would swap this page for the browser's error.
  if (!cause && isWanted) return location.reload();
  failToLoad(cause || "A file was damaged or cut short, or this browser is too old.");
  if (cause) retry.later(() => reloadIfMended(true));
}

const watchdog = setTimeout(() => failToLoad(STALLED), LONGEST_SILENCE);
let isStyleLost = false;
document.addEventListener("error", ({ target }) => (isStyleLost ||= target.rel === "stylesheet"), true);
// Modules have run by now, if they ever will.
document.addEventListener("DOMContentLoaded", () => {
  clearTimeout(watchdog);
  if (!early.isTakenOver) {
    failToLoad("");
    reloadIfMended(false);
  } else if (isStyleLost) {
    showBanner("style", "A style sheet did not load, so the page may look wrong.", { action: ["Reload", () => location.reload()] });
  }
});

early.handOver = () => {
  early.isTakenOver = true;
  dropBanner("failure");
  delete dataset.failed;
  dataset.state = "loading";
  return early;
};
