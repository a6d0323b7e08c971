// Puts Python's messages on the page, and keeps track of which parts are current and which are in sight.
import { LiveCharts } from "./charts.js";
import { isInUse, keepTypingUnit, syncFolds } from "./controls.js";
import { perform } from "./effects.js";
import { enableTerms, morph } from "./morph.js";
import { Viewport, markCurrent, markStale, partsOf } from "./parts.js";
import { setFragment } from "./router.js";
import { syncTypeAhead } from "./type-ahead.js";

const EVERY_PART = { has: () => true };
const root = document.documentElement;

export class View {
  /** The units that the boxes on the page are labelled with. */
  units = root.dataset.units;
  charts;
  #app;
  #page;
  #viewport;
  #awaited = EVERY_PART; // the names of the parts that the present answer has yet to bring

  /** `page` has `post(event)`, `isPending(name)`, `hasNewerEdit()`, `onScroll()` and `onLostModule()`. */
  constructor(app, page) {
    [this.#app, this.#page] = [app, page];
    enableTerms(app);
    this.#viewport = new Viewport(page.onScroll);
    this.charts = new LiveCharts({
      isIdle: () => root.dataset.state !== "loading",
      onLoss: () => page.post({ type: "redraw" }),
    });
  }

  get partsInSight() {
    return this.#viewport.elements.map((part) => part.dataset.part);
  }

  markStale() {
    partsOf(this.#app).forEach(markStale);
  }

  startAnswer() {
    this.#awaited = EVERY_PART;
  }

  /** Shows one message of an answer that is in these `units`. */
  show(message, units) {
    this.#showContent(message, units);
    if ("title" in message) {
      document.title = message.title;
      setFragment(message.fragment, message.step);
      root.toggleAttribute("data-embed", /(^|&)embed=1/.test(message.fragment));
    }
    perform(message);
    if (message.state) syncFolds(this.#app, this.#page.post);
    syncTypeAhead();
    for (const element of this.#app.querySelectorAll("[data-module]")) {
      import(`./${element.dataset.module}.js`).then(({ update }) => update(element, this.#page.post), this.#page.onLostModule);
    }
    delete root.dataset.waiting;
    delete root.dataset.edited;
  }

  #showContent(message, units) {
    const isHeld = (control) => isInUse(control) || this.#page.isPending(control.name);
    if (units !== this.units) keepTypingUnit();
    if (message.is_new) this.charts.clear();
    if ("html" in message) morph(this.#app, message.html, isHeld);
    const parts = [...partsOf(this.#app)];
    for (const part of parts) {
      const html = message.parts?.[part.dataset.part];
      if (html !== undefined) morph(part, html, isHeld);
    }
    this.charts.update(message.plots ?? {});
    const isDue = (part) => message.stale.includes(part.dataset.part);
    // A part that answers an earlier edit is newer than it was, but it is not yet current.
    const hasNewerEdit = this.#page.hasNewerEdit();
    for (const part of parts) {
      if (!isDue(part) && this.#awaited.has(part.dataset.part)) markCurrent(part);
      if (isDue(part) || hasNewerEdit) markStale(part);
    }
    if (!parts.some((part) => isDue(part) && "inputs" in part.dataset)) this.units = units;
    this.#awaited = new Set(message.stale);
    this.#viewport.watch(parts);
  }
}
