// Lets Bokeh's figures take over from the SVG charts. A figure is built once, then only moved.
import { Viewport, markCurrent, markStale } from "./parts.js";
import { Readout } from "./readout.js";
import { chartWorker } from "./runtime.js";
import { Zoom } from "./zoom.js";

const BOKEH = new URL("../../vendor/bokeh.min.js", import.meta.url);
const LONGEST_PAINT = 250; // milliseconds; a figure in a closed fold is never painted
const darkness = matchMedia("(prefers-color-scheme: dark)");

const slots = () => [...document.querySelectorAll("[data-chart]")];
const numberOf = (slot) => Number(slot.dataset.chart);
const isLive = (slot) => slot.hasAttribute("data-live");

function loadBokeh() {
  return new Promise((resolve, reject) => {
    if (window.Bokeh) return resolve();
    const onerror = () => reject(new Error(`${BOKEH} did not load`));
    document.head.append(Object.assign(document.createElement("script"), { src: BOKEH, onload: resolve, onerror }));
  });
}

class Mount {
  #figure;
  #view;
  #readout;
  #subject;
  #onPaint;
  element = Object.assign(document.createElement("div"), { className: "mount" });

  constructor(figure) {
    this.#figure = figure;
  }

  // Keeps the reader's zoom for as long as the chart shows the same thing between the same limits.
  #frame(description) {
    const ranges = [this.#figure.x_range, this.#figure.y_range];
    const limits = ranges.map((range) => ({ start: range.reset_start, end: range.reset_end }));
    const subject = JSON.stringify([description, limits]);
    if (subject !== this.#subject) ranges.forEach((range, i) => range.setv(limits[i]));
    this.#subject = subject;
  }

  forgetZoom() {
    this.#subject = undefined;
  }

  /** Stops painting until the next `show`, or the chart above would have old data painted again. */
  hold() {
    this.#figure.hold_render = true;
  }

  // Bokeh's own promise, `ready`, never settles once it has put off a paint on a busy page.
  #painted(isChanged) {
    return new Promise((resolve) => {
      this.#onPaint = resolve;
      setTimeout(() => requestAnimationFrame(resolve), isChanged ? LONGEST_PAINT : 0);
    });
  }

  /** Resolves once the figure has been painted. */
  async show(description, views, isChanged) {
    const wasHeld = this.#figure.hold_render;
    this.#figure.hold_render = false;
    this.#frame(description);
    const painted = this.#painted(isChanged || wasHeld);
    if (!this.#view) {
      this.#view = await views.build_view(this.#figure);
      this.#view.repainted.connect(() => this.#onPaint());
      this.#view.build(this.element);
      this.#readout = new Readout(this.#view, this.element);
      if (!description.stacked) new Zoom(this.#view, this.element);
    }
    this.element.setAttribute("role", "group");
    this.element.setAttribute("aria-label", description.title);
    this.#readout.describe(description);
    await painted;
  }
}

// The page's end of live.py: the charts' worker, and the copy of its Bokeh document.
class Figures {
  #worker;
  #document;
  #views;
  #mounts = new Map();
  #reply;

  constructor(plainly) {
    this.#worker = chartWorker({ plainly });
    this.#worker.onmessage = ({ data }) => (data.failure ? this.#reply.reject(data.failure) : this.#reply.resolve(JSON.parse(data.json)));
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.crash = event.message ?? "No worker";
      this.#reply.reject(this.crash);
    };
  }

  #nextReply() {
    return new Promise((resolve, reject) => (this.crash ? reject(this.crash) : (this.#reply = { resolve, reject })));
  }

  async start() {
    // The script waits for Python to start, as the two together would leave edits no processor.
    await this.#nextReply();
    const [json] = await Promise.all([this.#nextReply(), loadBokeh()]);
    const { ViewManager } = Bokeh.require("core/view_manager");
    this.#document = Bokeh.require("document").Document.from_json(json);
    this.#views = this.#document.views_manager = new ViewManager([], Bokeh.index);
    return this;
  }

  stop() {
    this.#worker.terminate();
    this.#views?.clear();
  }

  /** Keeps the figures in these slots as they are, until each is drawn. */
  hold(slots) {
    for (const mount of this.#mounts.values()) slots.includes(mount.element.parentNode) && mount.hold();
  }

  /** Draws a chart. `place(element)` is called just before the figure changes. */
  async draw(request, place) {
    this.#worker.postMessage(request);
    const { description, patch } = await this.#nextReply();
    this.#document.apply_json_patch(patch);
    const { id } = description;
    if (!this.#mounts.has(id)) this.#mounts.set(id, new Mount(this.#document.get_model_by_id(id)));
    const mount = this.#mounts.get(id);
    const oldSlot = mount.element.parentNode;
    place(mount.element);
    if (mount.element.parentNode !== oldSlot) mount.forgetZoom();
    await mount.show(description, this.#views, patch.events.length > 0);
  }
}

async function startFigures(plainly = false) {
  const figures = new Figures(plainly);
  try {
    return await figures.start();
  } catch (error) {
    figures.stop();
    if (plainly) throw error;
    return startFigures(true);
  }
}

export class LiveCharts {
  #plots = new Map();
  #due = new Set(); // the numbers of the charts to draw, longest waiting first
  #viewport = new Viewport(() => this.resume());
  #figures;
  #isDrawing = false;
  #hasFailed = false;
  #isIdle;
  #onLoss;

  /** Charts that are out of sight wait for `isIdle()`. `onLoss()` asks for the SVG charts again. */
  constructor({ isIdle, onLoss }) {
    [this.#isIdle, this.#onLoss] = [isIdle, onLoss];
    darkness.addEventListener("change", () => {
      for (const number of this.#plots.keys()) this.#due.add(number);
      this.resume();
    });
    addEventListener("online", () => {
      this.#hasFailed = false;
      this.resume();
    });
  }

  /** The numbers of the charts that need no SVG. */
  get live() {
    return slots().filter(isLive).map(numberOf);
  }

  /** Takes every figure off the page, before the page is replaced. */
  clear() {
    this.#unmount();
    this.#plots.clear();
    this.#due.clear();
    this.#hasFailed = false;
  }

  /** Takes the plots that have changed, by number, once their slots are on the page. */
  update(plots) {
    for (const [number, plot] of Object.entries(plots)) {
      this.#plots.set(Number(number), plot);
      this.#due.add(Number(number));
    }
    const shown = slots();
    for (const slot of shown) {
      if (!isLive(slot) && this.#plots.has(numberOf(slot))) this.#due.add(numberOf(slot));
      else if (this.#due.has(numberOf(slot))) markStale(slot);
    }
    this.#viewport.watch(shown);
  }

  /** Draws the charts that are due. The first call on a page with a chart loads Panel and Bokeh. */
  async resume() {
    if (this.#isDrawing || this.#hasFailed || !this.#next()) return;
    this.#isDrawing = true;
    try {
      this.#figures ??= await startFigures();
      for (let slot; (slot = this.#next()); ) await this.#draw(slot);
    } catch (error) {
      // The SVG charts show the same, so the reader is not troubled with this.
      console.warn(`The charts stay as pictures: ${error}`);
      const wereLive = this.live.length > 0;
      this.#figures?.stop();
      [this.#figures, this.#hasFailed] = [undefined, true];
      this.#unmount();
      this.update({});
      if (wereLive) this.#onLoss();
    }
    this.#isDrawing = false;
  }

  #next() {
    const byNumber = new Map(slots().map((slot) => [numberOf(slot), slot]));
    const due = [...this.#due].map((number) => byNumber.get(number)).filter(Boolean);
    let slot = due.find((each) => this.#viewport.shows(each)) ?? (this.#isIdle() ? due[0] : undefined);
    // A stacked chart shares the axis of the chart above, which must be there first.
    const above = () => byNumber.get(numberOf(slot) - 1);
    while (slot?.matches(".stacked") && due.includes(above()) && !isLive(above())) slot = above();
    return slot;
  }

  async #draw(slot) {
    const number = numberOf(slot);
    const plot = this.#plots.get(number);
    const numbers = slots().map(numberOf);
    const dark = darkness.matches;
    const isWanted = () => slot.isConnected && this.#plots.has(number);
    let mount;
    this.#due.delete(number);
    this.#figures.hold(slots().filter((each) => this.#due.has(numberOf(each))));
    await this.#figures.draw({ number, plot, numbers, dark }, (element) => {
      mount = element;
      if (!isWanted() || mount.parentNode === slot) return;
      slot.querySelector(".mount")?.remove();
      slot.append(mount); // unseen behind the SVG, until it has been painted
    });
    if (mount.parentNode !== slot) return;
    const isLatest = plot === this.#plots.get(number);
    if (isLatest && dark === darkness.matches) this.#due.delete(number);
    if (isLatest && !isLive(slot)) {
      slot.querySelector(":scope > svg")?.remove();
      slot.toggleAttribute("data-live", true);
    }
    markCurrent(slot);
    if (!isLatest && isLive(slot)) markStale(slot);
  }

  #unmount() {
    for (const slot of slots()) {
      slot.querySelector(".mount")?.remove();
      slot.removeAttribute("data-live");
      markCurrent(slot);
    }
  }
}
