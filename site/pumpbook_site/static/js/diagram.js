// Highlights, in a calculator's diagram, the field that has the focus, and keeps the two in sight together.

// Sizes are in pixels.
const GAP = 4;
const LEAST_KEYBOARD = 150;
// Over the form, the answer and the diagram together take no more than this, if they can help it.
const MOST_HELD = 320;
let figure;

const focusedRow = () => document.activeElement?.closest(".inputs .field");

function highlight() {
  const name = focusedRow()?.querySelector("[name]")?.name;
  for (const group of figure.querySelectorAll("[data-fields]")) {
    group.toggleAttribute("data-focus", group.dataset.fields.split(" ").includes(name));
  }
  hold();
}

// A field that is not drawn, such as the liquid, can still change the drawing.
const isEditing = () => Boolean(figure?.isConnected && focusedRow());

/** The places for the diagram, best first: under the answer, under its first result, and over it. */
function places(drawnHeight, isOverForm) {
  const answer = document.querySelector(".answer");
  const box = answer?.getBoundingClientRect();
  const first = answer?.querySelector("dd")?.getBoundingClientRect();
  const under = [box ? box.height + GAP : 0, ...(first ? [first.bottom - box.top] : [])];
  const roomy = under.filter((each) => !isOverForm || each + drawnHeight <= MOST_HELD);
  return [...roomy, 0].map((each) => Math.max(each, visualViewport.offsetTop));
}

/** Holds the diagram at the best place that leaves room for the field, or else lets it go. */
function hold() {
  if (!isEditing()) return;
  const [field, drawn] = [focusedRow().getBoundingClientRect(), figure.getBoundingClientRect()];
  const { offsetTop, height } = visualViewport;
  const isOverForm = field.right > drawn.left;
  const needed = drawn.height + (isOverForm ? field.height + GAP : 0);
  const top = places(drawn.height, isOverForm).find((each) => each + needed <= offsetTop + height);
  // A reader who has scrolled past the field has gone on to the results.
  const isLetGo = top === undefined || field.bottom < offsetTop;
  figure.style.setProperty("--held-at", isLetGo ? "auto" : `${top}px`);
}

/** On a phone the diagram is held over the form, where it must not hide the field. */
function uncoverField() {
  if (!isEditing()) return;
  hold();
  const [field, drawn] = [focusedRow().getBoundingClientRect(), figure.getBoundingClientRect()];
  const overhang = field.bottom - visualViewport.offsetTop - visualViewport.height;
  if (overhang > 0) scrollBy(0, Math.min(overhang, field.top - visualViewport.offsetTop));
  else if (field.right > drawn.left && field.top < drawn.bottom) scrollBy(0, field.top - drawn.bottom - GAP);
}

let viewHeight = visualViewport.height;
addEventListener("scroll", hold);
visualViewport.addEventListener("scroll", hold);
visualViewport.addEventListener("resize", () => {
  const growth = visualViewport.height - viewHeight;
  viewHeight = visualViewport.height;
  // An address bar or a pinch also resizes the view, and then the page must stay where it is.
  if (Math.abs(growth) > LEAST_KEYBOARD && visualViewport.scale === 1) uncoverField();
  else hold();
});

// A redraw takes the marks away. This puts them back before the browser paints.
const redraws = new MutationObserver(highlight);

document.addEventListener("focusout", () => figure?.isConnected && highlight());
document.addEventListener("focusin", ({ target }) => {
  if (!figure?.isConnected) return;
  highlight();
  // A field that moved while it was still being pressed would miss its click.
  if (target.matches(":active")) addEventListener("click", uncoverField, { once: true });
  else requestAnimationFrame(uncoverField);
});

export function update(element) {
  if (element === figure) return;
  figure = element;
  redraws.disconnect();
  redraws.observe(figure, { subtree: true, childList: true, attributeFilter: ["data-fields", "data-focus", "data-stale"] });
  highlight();
}
