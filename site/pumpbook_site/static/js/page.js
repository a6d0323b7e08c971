// Joins the page to Python: one batch of events goes out at a time, and its answer comes in stages.
import { dropBanner, showBanner } from "./banners.js";
import { forgetJustTyped, forgetTyping, pickedUnits, watchControls } from "./controls.js";
import { Device } from "./device.js";
import { deliver, reportUnapplied, watchCopying } from "./effects.js";
import { takeReleasedTyping } from "./migration.js";
import { Retry } from "./retry.js";
import { ROOT, here, watchAddress } from "./router.js";
import { Python } from "./runtime.js";
import { Store } from "./store.js";
import { watchTypeAhead } from "./type-ahead.js";
import { keepOffline } from "./updates.js";
import { readVersions } from "./versions.js";
import { View } from "./view.js";

// After this long with no word from Python, a restart is offered.
const PATIENCE = 30_000;
const MOST_RESTARTS = 2;
// Where an answer takes longer than this, typing is sent only after a pause as long.
const SLOW_ANSWER = 250;
const CHARTS_HEAD_START = 10_000;
const root = document.documentElement;
const app = document.getElementById("app");
const { journal, typed: typedEarly } = window.early.handOver();

let python;
let isLive = false;
let hasBeenLive = false; // in this life of Python
let waiting = typedEarly;
let sent = [];
let isTyping = false;
let sentAt;
let isSlow = false;
let timer;
let watchdog;
let restarts = 0;
let scrollsToTop = false;
let latestView; // which version of which page Python last answered with
let hasEdit = false; // whether an edit has yet to reach every part of the page
let afterEdit;
let toldOfDevice;
let furthest = 0; // the share of the download that has arrived

const isPending = (name) => [...sent, ...waiting].some((event) => event.type === "input" && event.name === name);
// Names that start with _ belong to the frame: searches, folds and downloads. Only units change results.
const mayChangeResults = ({ type, name = "" }) => !["redraw", "versions"].includes(type) && (name[0] !== "_" || name.startsWith("_unit"));
const isOpening = (event) => event.type === "open";

const view = new View(app, {
  post,
  isPending,
  hasNewerEdit: () => [...sent, ...waiting].some(mayChangeResults),
  onScroll: () => root.dataset.state === "loading" && isLive && python.send({ in_view: view.partsInSight }),
  onLostModule: () => fail("This tool could not be downloaded. Check the signal.", "tool"),
});
const retry = new Retry();
const deviceFacts = () => JSON.stringify({ ...device.facts, can_store: store.isKeeping, unsaved: store.unsavedWork });
const showDeviceFacts = () => isLive && document.getElementById("safekeeping") && deviceFacts() !== toldOfDevice && post({ type: "redraw" });
const device = new Device(showDeviceFacts);
const store = new Store({
  onIncoming() {
    if (!isLive) return;
    forgetJustTyped();
    post({ type: "redraw" });
    view.markStale();
  },
  onSaved(isWork) {
    if (isWork) device.askToKeep(showSafekeeping);
    showDeviceFacts();
  },
});

function showSafekeeping() {
  dropBanner("safekeeping");
  go(`${here().route === "network" ? "network" : "workbench"}/#tool=projects`);
}

function send() {
  clearTimeout(timer);
  timer = undefined;
  if (!isLive || sent.length || !waiting.length) return;
  [sent, waiting, sentAt] = [waiting, [], performance.now()];
  const news = store.takeIncoming();
  if (deviceFacts() !== toldOfDevice) news.push({ type: "device", device: JSON.parse((toldOfDevice = deviceFacts())) });
  expectAnswer();
  python.send({ events: [...news, ...sent], in_view: view.partsInSight, live: view.charts.live, is_typing: isTyping });
}

function post(event, isTyped = false) {
  if (event?.name === "_retry") return openAddress();
  if (event) {
    const last = waiting.at(-1);
    isTyping = isTyped && (isTyping || !last);
    // A drag or a run of keystrokes goes as its latest value.
    if (event.type === "input" && last?.type === "input" && last.name === event.name) {
      waiting.pop();
      event.is_retyped &&= last.is_retyped;
    }
    waiting.push(event);
    journal.add(event);
    if (!("failed" in root.dataset)) root.dataset.state = "loading";
    if (mayChangeResults(event)) view.markStale();
    hasEdit ||= event.type === "input" && mayChangeResults(event);
  }
  clearTimeout(timer);
  if (isTyped && isSlow && document.activeElement.type === "text") timer = setTimeout(send, SLOW_ANSWER);
  else send();
}

/** The events that open the present address, after any typing that was lost on that page. */
function openings(shown) {
  const address = here();
  const recovered = journal.recover(address);
  store.startSitting();
  retry.cancel();
  if (recovered.at(-1)?.views.some(({ fragment }) => fragment === address.fragment)) return recovered;
  return [...recovered, { type: "open", ...address, ...(shown && !recovered.length && { views: [shown], typed: [] }) }];
}

function openAddress() {
  afterEdit = undefined;
  forgetTyping();
  if (sent.some(isOpening)) python.goWithout("You left the page before it had arrived.");
  openings().forEach((event) => post(event));
}

function keep(message) {
  latestView = message.view ?? latestView;
  device.keepShortcuts(message);
  if (message.new_version) store.startSitting();
  if (message.lacks_pack) journal.interrupt({ isCrash: false });
  if (message.answers || message.store) store.save(message.store, journal.answer(message.answers ? sent : [], latestView));
  if (!message.recall) return;
  const key = message.recall;
  store.whenIdle().then(() => readVersions(key).catch(() => [])).then((versions) => post({ type: "versions", key, versions }));
}

function show(message) {
  keep(message);
  if (message.answers) {
    isSlow = !sent.some(isOpening) && performance.now() - sentAt > SLOW_ANSWER;
    sent = [];
    view.startAnswer();
    clearFailure();
  }
  deliver(message);
  // A view of the page that is being left would put its inputs into the new address.
  if (![...sent, ...waiting].some(isOpening)) {
    view.show({ top: scrollsToTop, ...message }, latestView.units);
    journal.view = { ...latestView, units: view.units };
    scrollsToTop = false;
    if (message.lacks_pack) retry.later(openAddress);
    if (message.go) go(message.go);
  }
  if (!timer) send();
  if (message.state) finish(message.state);
  const drawing = view.charts.resume();
  if (!("started" in root.dataset)) {
    root.dataset.started = "";
    // Saving the site is heavy work too, so it lets the charts go first, but not for ever.
    Promise.race([drawing, new Promise((resolve) => setTimeout(resolve, CHARTS_HEAD_START))]).then(keepOffline);
  }
}

// The page is ready only once its last edit is stored, or the reader has been told that it is not.
async function finish(state) {
  const request = sentAt;
  await store.whenIdle();
  if (!isLive || request !== sentAt || waiting.length || sent.length) return;
  clearTimeout(watchdog);
  restarts = 0;
  if (!("failed" in root.dataset)) {
    dropBanner("failure");
    root.dataset.state = state;
  }
  endEdit();
  view.charts.resume();
}

function endEdit() {
  const next = afterEdit;
  [hasEdit, afterEdit] = [false, undefined];
  next?.();
}

function expectAnswer() {
  clearTimeout(watchdog);
  const text = "The calculation is taking a long time. Your inputs are kept.";
  watchdog = setTimeout(() => showBanner("failure", text, { action: ["Restart", restart] }), PATIENCE);
}

function clearFailure() {
  dropBanner("failure");
  delete root.dataset.failed;
  root.dataset.state = "loading";
}

function fail(text, stage) {
  clearTimeout(watchdog);
  if (stage === "worker" && restarts++ < MOST_RESTARTS) {
    restart();
    return showBanner("failure", "The calculators stopped and are starting again. Your inputs are kept.");
  }
  Object.assign(root.dataset, { state: "error", failed: "" });
  if (stage === "tool" || stage === "calculation") {
    if (stage === "calculation") [sent, root.dataset.edited] = [[], ""];
    showBanner("failure", text, { action: ["Reload", () => location.reload()] });
  } else {
    isLive = false;
    if ("started" in root.dataset) root.dataset.edited = "";
    const kept = "What you type is kept, but is not worked out.";
    if (stage === "browser") showBanner("failure", text);
    else showBanner("failure", `${text} ${kept}`, { action: ["Try again", () => (clearFailure(), restart())] });
    if (stage === "download" || stage === "stall") retry.later(restartIfMended);
    // The offline copy may be what is at fault, and checking it repairs it.
    if (navigator.serviceWorker?.controller) keepOffline();
  }
  endEdit();
}

async function restartIfMended() {
  const failed = python;
  const isMended = await failed.canDownload();
  if (failed !== python || !("failed" in root.dataset)) return;
  if (isMended) restart();
  else retry.later(restartIfMended);
}

// What Python had answered comes back from the store, and what it had not, from the journal.
function restart() {
  python.stop();
  retry.cancel();
  if (hasBeenLive) {
    const lost = [...sent, ...waiting].some(({ type }) => type === "action" || type === "file");
    if (lost) showBanner("interrupted", "Your last tap was interrupted, and has not been carried out.");
    journal.interrupt({ isCrash: true });
    [sent, waiting, toldOfDevice, hasBeenLive] = [[], [], undefined, false];
    root.dataset.edited = "";
  }
  if (!("failed" in root.dataset)) root.dataset.state = "loading";
  boot();
}

function boot() {
  const progress = document.getElementById("progress");
  isLive = false;
  const own = (python = new Python({
    onProgress(fraction, text) {
      progress.firstElementChild.value = fraction;
      progress.lastElementChild.textContent = text;
      if (sent.length) expectAnswer();
      // A new try that only gets as far as the last one has mended nothing.
      if (isLive || fraction <= furthest) return;
      furthest = fraction;
      retry.cancel();
      if ("failed" in root.dataset) clearFailure();
    },
    async onStart() {
      const [texts] = await Promise.all([store.read(), journal.findLost()]);
      if (own !== python) return;
      // What has been typed meanwhile is meant for what the page shows, and not for what is stored.
      const { route, fragment } = here();
      const isShown = (latestView || waiting.some(({ units }) => units)) && journal.view.route === route && journal.view.fragment === fragment;
      const [first, ...others] = openings(isShown && journal.view);
      waiting = [Object.assign(first, { site: ROOT.href, store: texts }), ...others, ...(isShown ? pickedUnits(app) : []), ...waiting];
      if (!isShown && latestView) forgetTyping();
      [isLive, hasBeenLive, isTyping] = [true, true, false];
      send();
    },
    onView: show,
    onFailure: fail,
  }));
}

watchControls(app, { post, isPending });
watchTypeAhead(app);
watchCopying(app);
reportUnapplied(takeReleasedTyping());
const go = watchAddress({
  isLive: () => isLive,
  whenCurrent(follow) {
    if (hasEdit) afterEdit = follow;
    else follow();
  },
  onMove(isNewPage) {
    scrollsToTop = isNewPage;
    if (isLive) return openAddress();
    if (here().route !== root.dataset.route || latestView || waiting.length) return location.reload();
    journal.view = { ...journal.view, ...here() };
    if (root.dataset.route && here().fragment) root.dataset.waiting = "";
  },
});
boot();
