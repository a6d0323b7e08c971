// Zooms and pans a live chart. Only the button that zooms in is always there, in the chart's caption.
// A finger scrolls the page, unless the chart is zoomed.

const STEP = 1.6;
const DEEPEST = 200;
const WHOLE = [0, 1];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
const zooms = new WeakMap(); // by the element that holds the figure

const zoomIn = (figure) => zooms.get(figure?.querySelector("[data-live] > .mount"));

/** The part of each axis that a chart's figure shows, as fractions of the whole. */
export const partInView = (figure) => zoomIn(figure)?.part ?? [WHOLE, WHOLE];

function button(text, command, label) {
  const made = Object.assign(document.createElement("button"), { type: "button", textContent: text });
  made.dataset.zoom = command;
  if (label) made.setAttribute("aria-label", label);
  return made;
}

// Converts between an axis's values and fractions of its whole length.
function axisOf(range, scale) {
  const [to, from] = scale.type === "LogScale" ? [Math.log, Math.exp] : [Number, Number];
  const length = () => to(range.reset_end) - to(range.reset_start);
  return {
    range,
    fraction: (value) => (to(value) - to(range.reset_start)) / length(),
    value: (share) => (share <= 0 ? range.reset_start : share >= 1 ? range.reset_end : from(to(range.reset_start) + share * length())),
  };
}

export class Zoom {
  #view;
  #element;
  #axes;
  #buttons = Object.assign(document.createElement("div"), { className: "zoomed", hidden: true });
  #held; // where the pointer that is panning was last

  constructor(view, element) {
    const { x_range, y_range, x_scale, y_scale } = view.model;
    [this.#view, this.#element] = [view, element];
    this.#axes = [axisOf(x_range, x_scale), axisOf(y_range, y_scale)];
    const hint = Object.assign(document.createElement("span"), { textContent: "Drag, or use the arrow keys" });
    this.#buttons.append(hint, button("−", "out", "Zoom out"), button("Reset", "reset"));
    element.append(this.#buttons);
    zooms.set(element, this);
    for (const { range } of this.#axes) range.change.connect(() => this.#onChange());
    element.addEventListener("wheel", (event) => this.#onWheel(event), { passive: false, capture: true });
    element.addEventListener("pointerdown", (event) => this.#grab(event), true);
    element.addEventListener("pointermove", (event) => this.#drag(event), true);
    for (const type of ["pointerup", "pointercancel"]) element.addEventListener(type, () => (this.#held = undefined), true);
  }

  get part() {
    return this.#axes.map(({ range, fraction }) => [fraction(range.start), fraction(range.end)]);
  }

  get isZoomed() {
    return this.part.some(([start, end]) => end - start < 0.999);
  }

  #onChange() {
    const { isZoomed } = this;
    const figure = this.#element.closest("figure");
    if (!isZoomed && this.#buttons.contains(document.activeElement)) figure?.querySelector("[data-zoom=in]")?.focus({ preventScroll: true });
    this.#buttons.hidden = !isZoomed;
    this.#element.toggleAttribute("data-zoomed", isZoomed);
    figure?.dispatchEvent(new Event("chartview", { bubbles: true }));
  }

  /** Shows, on each axis, the start and the length that `change(start, length, i)` gives. */
  #show(change) {
    this.part.forEach(([start, end], i) => {
      const [wanted, length] = change(start, end - start, i);
      const first = Math.max(0, Math.min(1 - length, wanted));
      const { range, value } = this.#axes[i];
      range.setv({ start: value(first), end: value(first + length) });
    });
  }

  /** `about` is the point that keeps still, in fractions of the frame. */
  zoomBy(factor, about = this.#answer()) {
    this.#show((start, length, i) => {
      const next = Math.max(1 / DEEPEST, Math.min(1, length / factor));
      return [start + about[i] * (length - next), next];
    });
  }

  panBy(shares) {
    this.#show((start, length, i) => [start + shares[i] * length, length]);
  }

  #inFrame(left, top) {
    const { bbox } = this.#view.frame;
    return [(left - bbox.left) / bbox.width, (bbox.bottom - top) / bbox.height];
  }

  // The largest dot is the answer, and is what the reader wants to see more closely.
  #answer() {
    const { x_scale, y_scale, bbox } = this.#view.frame;
    const { x, y, size } = this.#view.model.renderers.find((each) => each.data_source.name === "dots").data_source.data;
    const row = size.indexOf(Math.max(...size));
    const at = [x_scale.compute(x[row]), y_scale.compute(y[row])];
    return size[row] > Math.min(...size, 10) && bbox.contains(...at) ? this.#inFrame(...at) : [0.5, 0.5];
  }

  #pointer({ clientX, clientY }) {
    const { left, top } = this.#element.getBoundingClientRect();
    return this.#inFrame(clientX - left, clientY - top);
  }

  #onWheel(event) {
    if (!event.ctrlKey) return;
    event.preventDefault();
    this.zoomBy(Math.exp(-Math.max(-30, Math.min(30, event.deltaY)) / 100), this.#pointer(event));
  }

  #grab(event) {
    if (!this.isZoomed || !event.isPrimary || event.button || this.#buttons.contains(event.target)) return;
    this.#held = this.#pointer(event);
    this.#element.setPointerCapture(event.pointerId);
  }

  #drag(event) {
    if (!this.#held || !event.isPrimary) return;
    const at = this.#pointer(event);
    this.panBy(at.map((share, i) => this.#held[i] - share));
    this.#held = at;
  }
}

document.addEventListener("click", ({ target }) => {
  const command = target.closest?.("[data-zoom]")?.dataset.zoom;
  if (command) zoomIn(target.closest("figure"))?.zoomBy({ in: STEP, out: 1 / STEP, reset: 1 / DEEPEST / 2 }[command]);
});

document.addEventListener("keydown", (event) => {
  const zoom = ARROWS[event.key] && event.target.matches?.("[data-zoom]") && zoomIn(event.target.closest("figure"));
  if (!zoom?.isZoomed) return;
  event.preventDefault();
  zoom.panBy(ARROWS[event.key].map((way) => way / 5));
});
