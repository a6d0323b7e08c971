// Drags a level in the system's drawing. The drawing keeps still, and a line follows the finger.

// A press that moves less than this is a tap.
const LEAST_DRAG = 5; // pixels
const watched = new WeakSet();

/** The level that is `down` below the handle, between the `stops` that Python gives. */
function levelAt(stops, down) {
  const next = stops.findIndex(([at], index) => index && at < down);
  const above = next < 0 ? stops.length - 1 : next;
  const [[fromY, from], [toY, to]] = [stops[above - 1], stops[above]];
  return from + ((to - from) * (down - fromY)) / (toY - fromY);
}

function drag(handle, start, post) {
  const { level: name, stops, step, unit } = handle.dataset;
  const svg = handle.ownerSVGElement;
  const zoom = svg.getScreenCTM().a;
  const frame = svg.getBoundingClientRect();
  const knob = handle.getBoundingClientRect();
  const guide = Object.assign(document.createElement("div"), { className: "dragged-level" });
  const ending = new AbortController();
  const listen = (type, listener) => addEventListener(type, listener, { signal: ending.signal });
  let sent;
  listen("pointermove", ({ pointerId, clientY }) => {
    const down = clientY - start.clientY;
    if (pointerId !== start.pointerId || (!sent && Math.abs(down) < LEAST_DRAG)) return;
    const level = levelAt(JSON.parse(stops), down / zoom);
    const value = `${Number((Math.round(level / step) * step).toFixed(4))} ${unit}`;
    guide.style.cssText = `left:${frame.left}px;width:${frame.width}px;top:${knob.top + knob.height / 2 + down}px`;
    guide.dataset.level = value.replace("-", "−");
    document.body.append(guide);
    if (value !== sent) post({ type: "input", name, value, said: `Level: ${value}`, is_dragged: true }, true);
    sent = value;
  });
  for (const type of ["pointerup", "pointercancel"]) {
    listen(type, ({ pointerId }) => {
      if (pointerId !== start.pointerId) return;
      ending.abort();
      guide.remove();
      if (!sent) return;
      // The click that ends a drag is no tap.
      addEventListener("click", (click) => click.stopPropagation(), { capture: true, once: true, signal: AbortSignal.timeout(50) });
      post({ type: "action", name: "drawing.dropped", value: "" });
    });
  }
}

export function update(figure, post) {
  if (watched.has(figure)) return;
  watched.add(figure);
  const handleOf = ({ target }) => target.closest(".handle");
  figure.addEventListener("pointerdown", (event) => handleOf(event) && !event.button && drag(handleOf(event), event, post));
  // Browsers ignore touch-action on a shape inside an SVG.
  figure.addEventListener("touchmove", (event) => handleOf(event) && event.preventDefault(), { passive: false });
}
