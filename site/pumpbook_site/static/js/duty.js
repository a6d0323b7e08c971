// Lets the reader drag the pump chart's duty point. Python finds the speed and the trim that reach it.
import { partInView } from "./zoom.js";

const SLACK = 4; // pixels that a tap may wander
const NEAR = 12; // pixels from the system curve, within which the point keeps to it
const EDGE = 0.01;
const watched = new WeakSet();
let wantsFocus = false;
let isLetGo = false; // whether Python has yet to answer the end of a drag

const numbers = (text) => text.split(" ").map(Number);
const within = (share) => Math.max(EDGE, Math.min(1 - EDGE, share));

function put(ring, [across, up]) {
  Object.assign(ring.style, { left: `${100 * across}%`, bottom: `${100 * up}%` });
}

/** Puts the ring on Python's point, wherever the reader's zoom has taken that. */
function place(layer) {
  const ring = layer.firstElementChild;
  if ("held" in ring.dataset) return;
  const point = numbers(layer.dataset.at);
  const at = partInView(layer.closest("figure")).map(([start, end], i) => (point[i] - start) / (end - start));
  ring.hidden = !at.every((share) => share >= 0 && share <= 1);
  put(ring, at);
}

/** The flow and the head at a place in the frame, and how much of each is near, in SI. */
function pointText(layer, at) {
  const [lastFlow, low, high] = numbers(layer.dataset.limits);
  const [[left, right], [bottom, top]] = partInView(layer.closest("figure"));
  const [flows, heads] = [lastFlow * (right - left), (high - low) * (top - bottom)];
  const head = Math.max(low + (high - low) * bottom + at[1] * heads, EDGE * heads);
  return [lastFlow * left + at[0] * flows, head, (NEAR * flows) / layer.offsetWidth, (NEAR * heads) / layer.offsetHeight].join(" ");
}

function watch(layer, post) {
  const ring = layer.firstElementChild;
  let grip; // where the pointer went down, and how far that was from the ring's middle
  let hasMoved = false;
  ring.addEventListener("pointerdown", ({ isPrimary, button, pointerId, clientX, clientY }) => {
    if (!isPrimary || button) return;
    const { left, top, width, height } = ring.getBoundingClientRect();
    grip = { clientX, clientY, dx: clientX - left - width / 2, dy: clientY - top - height / 2 };
    hasMoved = false;
    ring.setPointerCapture(pointerId);
  });
  ring.addEventListener("pointermove", ({ isPrimary, clientX, clientY }) => {
    if (!grip || !isPrimary) return;
    hasMoved ||= Math.hypot(clientX - grip.clientX, clientY - grip.clientY) > SLACK;
    if (!hasMoved) return;
    // A box that is being typed in would keep its old text.
    if (document.activeElement.matches("input")) document.activeElement.blur();
    const { left, bottom, width, height } = layer.getBoundingClientRect();
    const at = [(clientX - grip.dx - left) / width, (bottom - clientY + grip.dy) / height].map(within);
    ring.dataset.held = "";
    put(ring, at);
    post({ type: "input", name: "chart.point", value: pointText(layer, at), said: "A dragged duty point", is_dragged: true }, true);
  });
  ring.addEventListener("lostpointercapture", () => {
    grip = undefined;
    delete ring.dataset.held;
    isLetGo = hasMoved;
    if (hasMoved) post({ type: "released" });
  });
  ring.addEventListener("click", (event) => {
    wantsFocus = event.detail === 0; // by keyboard; a tap should not raise the on-screen keys
    if (hasMoved && !wantsFocus) event.stopPropagation();
  });
}

document.addEventListener("chartview", ({ target }) => target.querySelectorAll("#duty-ring").forEach(place));

export function update(layer, post) {
  if (!layer.isConnected) return;
  if (!watched.has(layer)) watch(layer, post);
  watched.add(layer);
  // Until the chart is current, Python's point is older than the place where the ring was let go.
  isLetGo &&= Boolean(layer.closest("[aria-busy]"));
  if (!isLetGo) place(layer);
  const box = document.getElementById("field-chart.flow");
  if (wantsFocus && box) {
    wantsFocus = false;
    box.focus();
    box.select();
  }
}
