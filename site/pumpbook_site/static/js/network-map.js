// Pans and zooms the network's map, and tells Python where it was tapped or dragged.
//
// One finger must still scroll the page. So it pans only if it starts sideways, and it drags only
// from a node. Two fingers always pan and zoom. Spots are [x, y] in the network's coordinates.

// These are in pixels.
const REACH = 22;
const MOUSE_REACH = 14;
const SLOP = 8;
const MARGINS = [130, 100];
const FRAME_WIDTHS = [24, 131_072];
const KEY_STEP = 60;
// Among more nodes than this, a drag would always land on one. Only the selected one then moves.
const MOST_LOOSE_NODES = 40;
const SETTLING = 200; // milliseconds
const LINK_TOOLS = ["pipe", "pump", "valve"];
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const ZOOM_KEYS = { "+": "in", "=": "in", "-": "out", 0: "fit" };

const maps = new WeakMap();
const numbers = (text) => (text ? text.split(" ").map(Number) : []);
const pairs = (text) => numbers(text).flatMap((each, i, all) => (i % 2 ? [] : [[each, all[i + 1]]]));
const distance = ([x, y], [otherX, otherY]) => Math.hypot(x - otherX, y - otherY);
const between = ([x, y], [otherX, otherY]) => [(x + otherX) / 2, (y + otherY) / 2];
const pointOf = ({ clientX, clientY }) => [clientX, clientY];

/** What part of the map is in sight. Until the reader moves it, the style sheet fits it. */
class MapView {
  #element;
  #chosen; // { middle, width }: the spot in the middle, and how much of the map is seen across

  constructor(element) {
    this.#element = element;
  }

  get drawing() {
    return this.#element.querySelector("[data-frame]").dataset;
  }

  get box() {
    return this.#element.getBoundingClientRect();
  }

  get centre() {
    const { left, top, right, bottom } = this.box;
    return between([left, top], [right, bottom]);
  }

  /** The spot in the middle, and the size of a pixel. */
  get now() {
    const [x, y, side] = numbers(this.drawing.frame);
    if (this.#chosen) return { middle: this.#chosen.middle, pixel: this.#chosen.width / this.box.width };
    return { middle: [x, y], pixel: side / this.#element.querySelector(".layer").getBoundingClientRect().width };
  }

  spotAt([x, y]) {
    const [{ middle, pixel }, centre] = [this.now, this.centre];
    return [middle[0] + (x - centre[0]) * pixel, middle[1] - (y - centre[1]) * pixel];
  }

  pointAt([x, y]) {
    const [{ middle, pixel }, centre] = [this.now, this.centre];
    return [centre[0] + (x - middle[0]) / pixel, centre[1] - (y - middle[1]) / pixel];
  }

  /** The lower left and upper right spots in sight, or so many pixels beyond. */
  corners(beyond = 0) {
    const { left, top, right, bottom } = this.box;
    return [this.spotAt([left - beyond, bottom + beyond]), this.spotAt([right + beyond, top - beyond])];
  }

  /** Brings a spot to a point of the screen, with pixels of this size. */
  put(spot, [x, y], wanted) {
    const [side, centre] = [numbers(this.drawing.frame)[2], this.centre];
    const pixel = Math.min(Math.max(wanted, side / FRAME_WIDTHS[1]), side / FRAME_WIDTHS[0]);
    const middle = [spot[0] - (x - centre[0]) * pixel, spot[1] + (y - centre[1]) * pixel];
    this.#chosen = { middle, width: pixel * this.box.width };
    this.show();
  }

  fit() {
    const [[low, high], { width, height }] = [pairs(this.drawing.corners), this.box];
    const across = width - Math.min(MARGINS[0], 0.24 * width);
    const pixel = Math.max((high[0] - low[0]) / across, (high[1] - low[1]) / (height - MARGINS[1]));
    this.put(between(low, high), this.centre, pixel);
  }

  forget() {
    this.#chosen = undefined;
  }

  show() {
    let style = "";
    if (this.#chosen) {
      const [[x, y, side], { middle, width }] = [numbers(this.drawing.frame), this.#chosen];
      const shift = [(x - middle[0]) / side, (middle[1] - y) / side].map((share) => `${100 * share - 50}%`);
      style = `width:${(100 * side) / width}cqw;translate:${shift.join(" ")}`;
    }
    for (const layer of this.#element.querySelectorAll(".layer")) layer.style.cssText = style;
  }
}

class MapGestures {
  #element;
  #post;
  #view;
  #pointers = new Map();
  #press; // { start, isTouch, isMoving, node, anchors }, from the first pointer down to the last one up
  #name;
  #sought;
  #timer;

  constructor(element, post) {
    [this.#element, this.#post, this.#view] = [element, post, new MapView(element)];
    const on = (type, handle) => element.addEventListener(type, handle, { passive: false });
    on("pointerdown", (event) => this.#down(event));
    on("pointermove", (event) => this.#move(event));
    on("pointerup", (event) => this.#up(event));
    on("pointercancel", (event) => this.#up(event));
    on("wheel", (event) => this.#wheel(event));
    on("keydown", (event) => this.#key(event));
    // This keeps the page from scrolling, and only for a gesture that is the map's.
    for (const type of ["touchstart", "touchmove"]) {
      on(type, (event) => {
        const isOurs = this.#pointers.size > 1 || this.#press?.node !== undefined || this.#press?.isMoving;
        if (isOurs && event.cancelable) event.preventDefault();
      });
    }
  }

  update() {
    const { map, sought, selected } = this.#element.dataset;
    if (map !== this.#name) this.#view.forget();
    else if (sought !== this.#sought && selected) this.#goTo(numbers(selected));
    [this.#name, this.#sought] = [map, sought];
    this.#view.show();
    if (!this.#press && !this.#element.querySelector("[aria-busy]")) this.#sketch("");
  }

  zoom(way) {
    if (way === "fit") this.#view.fit();
    else this.#shift(this.#view.centre, this.#view.centre, way === "in" ? 1.6 : 1 / 1.6);
    this.#settle();
  }

  #shift(from, to, factor = 1) {
    this.#view.put(this.#view.spotAt(from), to, this.#view.now.pixel / factor);
    this.#settle();
  }

  /** Shows a spot with a dozen nodes about it, unless it is in sight with few already. */
  #goTo(spot) {
    const view = this.#view;
    const nodes = pairs(view.drawing.nodes);
    const isCrowded = this.#inSight(nodes).length > MOST_LOOSE_NODES;
    if (!isCrowded && this.#inSight([spot]).length) return;
    const gaps = nodes.map((node) => distance(node, spot)).sort((a, b) => a - b);
    view.put(spot, view.centre, isCrowded ? (2 * gaps[12]) / view.box.height : view.now.pixel);
    this.#settle();
  }

  #inSight(spots) {
    const [low, high] = this.#view.corners();
    return spots.filter(([x, y]) => low[0] <= x && x <= high[0] && low[1] <= y && y <= high[1]);
  }

  /** A large network has labels only near where the reader is looking, so Python must be told. */
  #settle() {
    clearTimeout(this.#timer);
    if (!("partial" in this.#element.dataset)) return;
    this.#timer = setTimeout(() => this.#element.isConnected && this.#send("_map-view", ...this.#view.corners(60)), SETTLING);
  }

  #send(name, ...spots) {
    // Until Python has started, the map may be of another network than the one that it will open.
    if (!("started" in document.documentElement.dataset)) return this.#sketch("");
    this.#post({ type: "action", name, value: [...spots.flat(), this.#view.now.pixel].join(" ") });
  }

  /** The row of the node that a drag from this point would take hold of. */
  #nodeAt(point, reach) {
    const { tool, selected } = this.#element.dataset;
    const [nodes, spot] = [pairs(this.#view.drawing.nodes), this.#view.spotAt(point)];
    let [row, gap] = [undefined, reach * this.#view.now.pixel];
    nodes.forEach((node, each) => {
      if (distance(node, spot) <= gap) [row, gap] = [each, distance(node, spot)];
    });
    if (row === undefined || LINK_TOOLS.includes(tool) || nodes[row].join() === numbers(selected).join()) return row;
    return this.#inSight(nodes).length > MOST_LOOSE_NODES ? undefined : row;
  }

  #down(event) {
    if (event.button > 0) return;
    const [start, isMouse] = [pointOf(event), event.pointerType === "mouse"];
    if (event.isPrimary) this.#pointers.clear();
    this.#element.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, start);
    if (this.#pointers.size > 1) {
      this.#press = { isMoving: true };
      return this.#sketch("");
    }
    const row = this.#nodeAt(start, isMouse ? MOUSE_REACH : REACH);
    this.#press = { start, isTouch: !isMouse };
    if (row === undefined) return;
    const { nodes, links } = this.#view.drawing;
    const spots = pairs(nodes);
    const neighbours = pairs(links).flatMap(([a, b]) => (a === row ? [b] : b === row ? [a] : []));
    const isJoining = LINK_TOOLS.includes(this.#element.dataset.tool);
    const anchors = (isJoining ? [row] : neighbours).map((each) => spots[each]);
    Object.assign(this.#press, { node: spots[row], anchors });
  }

  #move(event) {
    const [last, point, press] = [this.#pointers.get(event.pointerId), pointOf(event), this.#press];
    if (!last || !press) return;
    if (!press.isMoving) {
      if (distance(press.start, point) < SLOP) return;
      const isUpright = Math.abs(point[1] - press.start[1]) > Math.abs(point[0] - press.start[0]);
      if (press.isTouch && !press.node && isUpright) return (this.#press = undefined); // the page scrolls
      press.isMoving = true;
    }
    this.#pointers.set(event.pointerId, point);
    const [, other] = [...this.#pointers].find(([id]) => id !== event.pointerId) ?? [];
    if (press.node) this.#sketchAt(point, press.anchors);
    else if (!other) this.#shift(last, point);
    else this.#shift(between(last, other), between(point, other), (distance(point, other) || 1) / (distance(last, other) || 1));
  }

  #up(event) {
    if (!this.#pointers.delete(event.pointerId) || this.#pointers.size) return;
    const [press, point] = [this.#press, pointOf(event)];
    const spot = this.#view.spotAt(point);
    this.#press = undefined;
    // A drag that ends off the map is taken back.
    if (!press || event.type === "pointercancel" || !this.#inSight([spot]).length) return this.#sketch("");
    if (!press.isMoving) {
      this.#sketchAt(point, []);
      this.#send("tap", spot);
    } else if (press.node) this.#send("drag", press.node, spot);
  }

  #wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    this.#shift(pointOf(event), pointOf(event), Math.exp(-Math.min(Math.max(pixels, -40), 40) / 100));
  }

  #key(event) {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { centre } = this.#view;
    if (key in ARROWS) this.#shift(centre, centre.map((each, axis) => each + KEY_STEP * ARROWS[key][axis]));
    else if (key in ZOOM_KEYS) this.zoom(ZOOM_KEYS[key]);
    else if (key === "Delete" || key === "Backspace") this.#post({ type: "action", name: "delete" });
    else if (key === "Escape") {
      this.#press = undefined;
      this.#post({ type: "action", name: "deselect" });
    } else return;
    event.preventDefault();
  }

  /** Shows a ring under the pointer, with a line to each of the `anchors`, until Python answers. */
  #sketchAt(point, anchors) {
    const { left, top } = this.#view.box;
    const local = ([x, y]) => `${x - left} ${y - top}`;
    const lines = anchors.map((spot) => `M${local(this.#view.pointAt(spot))}L${local(point)}`);
    this.#sketch(`${lines.join("")}M${local(point)}m-9 0a9 9 0 1 0 18 0a9 9 0 1 0-18 0`);
  }

  #sketch(outline) {
    this.#element.querySelector(".ghost path").setAttribute("d", outline);
  }
}

document.addEventListener("click", ({ target }) => {
  const way = target.closest?.(".map-tools [data-zoom]")?.dataset.zoom;
  if (way) maps.get(document.getElementById("map-view"))?.zoom(way);
});

export function update(element, post) {
  if (!element.querySelector("[data-frame]")) return;
  if (!maps.has(element)) maps.set(element, new MapGestures(element, post));
  maps.get(element).update();
}
