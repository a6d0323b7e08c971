// Shows a picture and reports taps on it, in the pixels that are shown. Python keeps the marks.
import { keepDraftFile, readDraftFile } from "./draft-files.js";
import { encodeRegion, framed, pixelsOf, reframed } from "./pictures.js";

const LARGEST_PICTURE = 40_000_000; // bytes, as digitiser.py says when it refuses one
const REACH = { mouse: 9, touch: 20, pen: 14 };
const TAP_SLIP = 6;
const DEEPEST_ZOOM = 16;
const LENS = { size: 112, power: 3 };
const COLOURS = { axis: "#0072b2", corners: "#0072b2", curve: "#d55e00", crossings: "#007a5a" };
const WAYS = { left: [-1, 0], right: [1, 0], up: [0, -1], down: [0, 1] };
const KEYS = { "+": "in", "=": "in", "-": "out" };
const UNCHANGED = "1,0,0,0,1,0,0,0,1,"; // how a framing starts if it moves no pixel

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const reachOf = ({ pointerType }) => REACH[pointerType] ?? REACH.touch;
const isPdf = (file) => file?.type === "application/pdf" || /\.pdf$/i.test(file?.name ?? "");
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

// The picture is stored under the key of the tracing's draft, and is removed with it.
const DRAFT = "pumpbook.draft.tracing";
const opened = new Map(); // the last few pictures by number, so that replacing one can be undone
let storedNumber;

async function decode(blob) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(blob) });
  await image.decode().catch(() => {});
  if (image.naturalWidth && image.naturalHeight) return image;
  URL.revokeObjectURL(image.src);
}

function keepPicture(number, file) {
  storedNumber = number;
  keepDraftFile(DRAFT, file, { number, type: file.type }, "picture");
}

function remember(number, file, image) {
  opened.delete(number);
  opened.set(number, { file, image });
  for (const old of [...opened.keys()].slice(0, -4)) {
    URL.revokeObjectURL(opened.get(old).image.src);
    opened.delete(old);
  }
  if (number !== storedNumber) keepPicture(number, file);
  return image;
}

async function findPicture(number) {
  if (opened.has(number)) return remember(number, opened.get(number).file, opened.get(number).image);
  const kept = await readDraftFile(DRAFT);
  if (kept?.number !== number) return undefined;
  storedNumber = number;
  const file = new Blob([kept.bytes], { type: kept.type });
  const image = await decode(file);
  return image && remember(number, file, image);
}

/** Resolves to the picture's width, height and number, or to none of them if it cannot be shown. */
async function take(file) {
  const image = file?.size <= LARGEST_PICTURE && (await decode(file));
  if (!image) return [];
  const number = Date.now();
  remember(number, file, image);
  return [image.naturalWidth, image.naturalHeight, number];
}

/** Opens the tracer on a canvas or a Blob, for the pump at `path` or else for a new one. */
export async function tracePicture(source, post, path = "") {
  const file = source instanceof Blob ? source : await new Promise((resolve) => source.toBlob(resolve));
  const picture = await take(file);
  post({ type: "action", name: "tool", value: `digitiser:${path}` });
  post({ type: "action", name: "picture", value: picture.join() });
}

class Tracer {
  zoom = 1;
  centre = [0, 0];
  tracing = { marks: [] }; // what digitiser.py has to show, and the framings that it wants
  pointers = new Map();

  constructor(element, post) {
    Object.assign(this, { element, post });
    this.send = (name, ...numbers) => post({ type: "action", name, value: numbers.join() });
    this.canvas = Object.assign(document.createElement("canvas"), { tabIndex: 0 });
    this.canvas.setAttribute("role", "application");
    this.canvas.setAttribute("aria-label", "The picture");
    this.canvas.setAttribute("aria-describedby", "keys");
    element.querySelector(".picture").append(this.canvas);
    this.resizes = new ResizeObserver(() => this.draw());
    this.resizes.observe(this.canvas);
    this.listen();
  }

  listen() {
    const { element, canvas } = this;
    element.addEventListener("change", ({ target }) => {
      this.load(target.files[0]);
      target.value = "";
    });
    element.addEventListener("dragover", (event) => event.preventDefault());
    element.addEventListener("drop", (event) => {
      const [file] = event.dataTransfer.files;
      // The workbench reads a data sheet that is dropped anywhere on it.
      if (isPdf(file)) return;
      event.preventDefault();
      this.load(file);
    });
    element.addEventListener("click", ({ target: { dataset } }) => {
      if (dataset.do) this.do(dataset.do);
      else if (dataset.image) this.loadFromPump(dataset.image);
    });
    canvas.addEventListener("pointerdown", (event) => this.press(event));
    canvas.addEventListener("pointermove", (event) => this.slide(event));
    canvas.addEventListener("pointerup", (event) => this.lift(event));
    canvas.addEventListener("pointercancel", (event) => this.lift(event));
    canvas.addEventListener("pointerleave", ({ pointerType }) => {
      if (pointerType === "mouse") this.look(undefined);
    });
    canvas.addEventListener("keydown", (event) => this.key(event));
    // The list of keys shows once one is used, and stays, so that nothing moves under a later click.
    canvas.addEventListener("keyup", () => canvas.classList.add("keyed"));
    // A finger scrolls the page, unless it is on a mark, pinching, or moving a zoomed picture.
    const hold = (event) => {
      if (this.gesture?.mark || this.zoom > 1 || event.touches.length > 1) event.preventDefault();
    };
    canvas.addEventListener("touchstart", hold, { passive: false });
    const wheel = (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoomBy(Math.exp(-clamp(event.deltaY, -30, 30) / 100), this.spot(event));
    };
    canvas.addEventListener("wheel", wheel, { passive: false });
  }

  async load(file) {
    if (isPdf(file)) this.send("pdf");
    else if (file) this.send("picture", ...(await take(file)));
  }

  /** Opens the `data:` address of the picture that a pump keeps. Python knows its axes. */
  async loadFromPump(address) {
    this.hasOfferedPump = true;
    const [, type, text] = address.split(/:|;base64,/);
    const file = new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))], { type });
    this.send("pump-picture", ...(await take(file)));
  }

  async showPicture(number) {
    Object.assign(this, { number, original: undefined });
    const image = await findPicture(number);
    if (this.number !== number || !this.element.isConnected) return;
    if (!image) {
      [this.image, this.canvas.width] = [undefined, 0];
      return this.send("picture-lost");
    }
    Object.assign(this, { original: image, framing: undefined });
    this.update();
  }

  show(framing) {
    const size = framing.split(",").slice(9).map(Number);
    const image = framing.startsWith(UNCHANGED) ? this.original : framed(this.original, framing);
    Object.assign(this, { image, framing, size, zoom: 1, lens: undefined, follows: false });
    this.canvas.style.aspectRatio = Math.min(size[0] / size[1], 1.5);
  }

  close() {
    this.resizes.disconnect();
  }

  update() {
    const number = Number(this.element.dataset.picture);
    if (number && number !== this.number) this.showPicture(number);
    const offered = !number && !this.hasOfferedPump && this.element.querySelector("[data-image]");
    if (offered) this.loadFromPump(offered.dataset.image);
    this.tracing = JSON.parse(this.element.dataset.tracing);
    const { shown } = this.tracing;
    if (this.original && shown && shown !== this.framing) this.show(shown);
    if (this.follows) this.lens = this.chosen?.at;
    this.draw();
  }

  /** Hands Python the pixels in which to follow the line that is within `reach` of a place on the screen. */
  follow(at, reach) {
    const { toFollow } = this.tracing;
    if (!toFollow || !this.original) return;
    const [tap, beside] = [at, [at[0] + reach / this.scale, at[1]]].map((place) => reframed(place, this.framing, toFollow));
    const name = [toFollow, ...tap, clamp(apart(tap, beside), 8, 50)].join();
    this.post({ type: "file", name, filename: "", data: pixelsOf(framed(this.original, toFollow)) });
    this.look(undefined);
  }

  /** The chart to keep with the pump, after its framing. */
  get keptPicture() {
    const { toKeep } = this.tracing;
    return toKeep && this.original ? `${toKeep} ${encodeRegion(framed(this.original, toKeep))}` : "";
  }

  get marks() {
    return this.tracing.marks;
  }
  get chosen() {
    return this.marks.find(({ live, index }) => live && index === this.tracing.selected);
  }
  get frame() {
    return [this.canvas.clientWidth, this.canvas.clientHeight];
  }
  get scale() {
    return this.zoom * Math.min(...this.frame.map((side, i) => side / this.size[i]));
  }
  toScreen = (at) => at.map((v, i) => (v - this.centre[i]) * this.scale + this.frame[i] / 2);
  toPicture = (spot) => spot.map((v, i) => (v - this.frame[i] / 2) / this.scale + this.centre[i]);
  spot({ clientX, clientY }) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /** Puts the lens on a place, or has it follow the chosen mark. */
  look(at, follows = false) {
    Object.assign(this, { lens: at, follows });
    this.draw();
  }

  zoomBy(factor, spot) {
    const before = this.toPicture(spot);
    this.zoom = clamp(this.zoom * factor, 1, DEEPEST_ZOOM);
    const after = this.toPicture(spot);
    this.centre = this.centre.map((v, i) => v + before[i] - after[i]);
    this.look(undefined);
  }

  do(command, steps = 1) {
    if (command in WAYS) {
      this.follows = true;
      this.send("nudge", ...WAYS[command].map((v) => (v * steps) / 2 / this.scale));
      return;
    }
    const about = this.chosen ? this.toScreen(this.chosen.at) : this.frame.map((side) => side / 2);
    this.zoomBy(command === "in" ? 2 : 0.5, about);
  }

  key(event) {
    const { key, shiftKey } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    // The key goes on to the box, once that has the focus.
    const box = /^[0-9]$/.test(key) && document.getElementById(this.tracing.box);
    if (box) return box.focus(), box.select();
    const command = KEYS[key] ?? key.match(/^Arrow(.+)/)?.[1].toLowerCase();
    if (command) this.do(command, shiftKey ? 20 : 1);
    else if (key === "Enter") {
      const [x, y] = this.chosen?.at ?? this.centre;
      this.send("tap", x + 30 / this.scale, y);
    } else if (key === "Delete" || key === "Backspace") this.send("remove-mark");
    else if (key.toLowerCase() === "f" && this.chosen) this.follow(this.chosen.at, REACH.touch);
    else if (key.startsWith("Page")) this.send("select", this.tracing.selected + (key === "PageUp" ? -1 : 1));
    else return;
    this.follows = true;
    event.preventDefault();
  }

  press(event) {
    if (event.button) return;
    const spot = this.spot(event);
    this.pointers.set(event.pointerId, spot);
    this.canvas.setPointerCapture(event.pointerId);
    const away = (mark) => apart(this.toScreen(mark.at), spot);
    const [mark] = this.marks
      .filter((each) => each.live && away(each) < reachOf(event))
      .sort((a, b) => away(a) - away(b));
    this.gesture = this.pointers.size > 1 ? undefined : { start: spot, mark, at: mark?.at };
  }

  slide(event) {
    const spot = this.spot(event);
    const last = this.pointers.get(event.pointerId);
    if (!last) return this.look(this.toPicture(spot));
    this.pointers.set(event.pointerId, spot);
    const { gesture, pointers, scale } = this;
    if (gesture) {
      const slip = gesture.mark && event.pointerType === "mouse" ? 1 : TAP_SLIP;
      gesture.moved ||= apart(spot, gesture.start) > slip;
      if (!gesture.moved) return;
    }
    if (gesture?.mark) {
      gesture.at = gesture.mark.at.map((v, i) => v + (spot[i] - gesture.start[i]) / scale);
      return this.look(gesture.at);
    }
    this.centre = this.centre.map((v, i) => v - (spot[i] - last[i]) / scale / pointers.size);
    const other = [...pointers.values()].find((each) => each !== spot);
    if (!other) return this.look(undefined);
    const middle = spot.map((v, i) => (v + other[i]) / 2);
    this.zoomBy(apart(spot, other) / (apart(last, other) || 1), middle);
  }

  lift(event) {
    const { gesture } = this;
    this.pointers.delete(event.pointerId);
    this.gesture = undefined;
    if (!gesture || event.type === "pointercancel") return this.draw();
    const { mark, moved, start } = gesture;
    if (!moved && this.tracing.isFollowing) return this.follow(this.toPicture(start), 1.5 * reachOf(event));
    if (mark && moved) {
      mark.at = gesture.at;
      this.send("move", mark.index, ...gesture.at);
    } else if (mark) this.send("select", mark.index);
    else if (!moved) this.send("tap", ...this.toPicture(start));
    // A finger hides its own mark, so the lens stays to show where it fell.
    this.follows = event.pointerType !== "mouse" && Boolean(mark || !moved);
  }

  draw() {
    const { canvas, frame } = this;
    if (!this.image || !frame[0]) return;
    this.centre = this.centre.map((v, i) => {
      const half = Math.min(frame[i] / this.scale, this.size[i]) / 2;
      return clamp(v, half, this.size[i] - half);
    });
    [canvas.width, canvas.height] = frame.map((side) => Math.round(side * devicePixelRatio));
    const pen = canvas.getContext("2d");
    pen.scale(canvas.width / frame[0], canvas.height / frame[1]);
    this.paint(pen, this.toScreen, this.scale);
    if (this.lens) this.paintLens(pen);
  }

  paint(pen, toScreen, scale) {
    const box = [...toScreen([0, 0]), ...this.size.map((side) => side * scale)];
    pen.fillStyle = "#fff";
    pen.fillRect(...box);
    pen.imageSmoothingQuality = "high";
    pen.drawImage(this.image, ...box);
    const lines = new Path2D(this.tracing.guides?.map((line) => line.map((at, i) => (i ? "L" : "M") + toScreen(at)).join("")).join(""));
    const isCurve = ["curve", "crossings"].includes(this.tracing.part);
    Object.assign(pen, { strokeStyle: `${isCurve ? COLOURS.curve : COLOURS.corners}b0`, lineWidth: 1.5 }).stroke(lines);
    pen.font = "600 13px system-ui, sans-serif";
    for (const mark of this.marks) {
      const isHeld = mark.live && mark.index === this.gesture?.mark?.index;
      const [x, y] = toScreen(isHeld ? this.gesture.at : mark.at);
      const radius = mark === this.chosen ? 10 : mark.live ? 6 : 3;
      const colour = COLOURS[mark.part];
      const shape = new Path2D(`M${x - radius} ${y}h${2 * radius}M${x} ${y - radius}v${2 * radius}`);
      shape.moveTo(x + radius, y);
      shape.arc(x, y, radius, 0, 2 * Math.PI);
      const label = [mark.live && ["axis", "crossings"].includes(mark.part) ? mark.index + 1 : "", x + 10, y - 10];
      Object.assign(pen, { strokeStyle: "#fffc", lineWidth: 3 }).stroke(shape);
      pen.strokeText(...label);
      Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: 1.5 }).stroke(shape);
      pen.fillText(...label);
    }
  }

  /** The lens keeps clear of the next tap: under a curve, opposite the axes, between the corners, and off its own place. */
  paintLens(pen) {
    const { size, power } = LENS;
    const inset = size / 2 + 4;
    const corners = [
      [this.frame[0] - inset, inset],
      [inset, this.frame[1] - inset],
    ];
    if (this.chosen && this.chosen.part !== "axis") corners.reverse();
    if (this.tracing.part === "corners") corners.unshift(this.frame.map((side) => side / 2));
    const middle = corners[apart(corners[0], this.toScreen(this.lens)) < 0.8 * size ? 1 : 0];
    const rim = new Path2D();
    rim.arc(...middle, size / 2, 0, 2 * Math.PI);
    const scale = this.scale * power;
    pen.save();
    pen.clip(rim);
    Object.assign(pen, { fillStyle: "#fff" }).fill(rim);
    this.paint(pen, (at) => at.map((v, i) => (v - this.lens[i]) * scale + middle[i]), scale);
    pen.restore();
    rim.addPath(new Path2D(`M${middle[0] - 20} ${middle[1]}h40m-20 -20v40`));
    Object.assign(pen, { strokeStyle: "#17222a", lineWidth: 1 }).stroke(rim);
  }
}

let tracer;

document.addEventListener("paste", ({ clipboardData }) => {
  if (tracer?.element.isConnected) tracer.load(clipboardData.files[0]);
});

// This comes before the page's own listener, which sends the button's value.
document.addEventListener("click", ({ target }) => target.id === "use-tracing" && (target.dataset.value = tracer.keptPicture), true);

export function update(element, post) {
  if (tracer?.element !== element) {
    tracer?.close();
    tracer = new Tracer(element, post);
  }
  tracer.update();
}
