// Highlights, in a calculator's diagram, the field that has the focus, and keeps the two in sight together.

// Sizes are in pixels.
const GAP = 4;
const LEAST_KEYBOARD = 150;
let figure;

const focusedRow = () => document.activeElement?.closest(".inputs .field");

function highlight() {
  const name = focusedRow()?.querySelector("[name]")?.name;
  for (const group of figure.querySelectorAll("[data-fields]")) {
    group.toggleAttribute("data-focus", group.dataset.fields.split(" ").includes(name));
  }
  hold();
}

const isLit = () => Boolean(figure?.isConnected && focusedRow() && figure.querySelector("[data-focus]"));

/** Holds the diagram under the answer. If a keyboard leaves no room it covers the answer, or else is let go. */
function hold() {
  if (!isLit()) return;
  const [field, drawn] = [focusedRow().getBoundingClientRect(), figure.getBoundingClientRect()];
  const { offsetTop, height } = visualViewport;
  const needed = drawn.height + (field.right > drawn.left ? field.height + GAP : 0);
  const underAnswer = Math.max((document.querySelector(".answer")?.offsetHeight ?? 0) + GAP, offsetTop);
  const top = [underAnswer, offsetTop].find((each) => each + needed <= offsetTop + height);
  // A reader who has scrolled past the field has gone on to the results.
  const isLetGo = top === undefined || field.bottom < offsetTop;
  figure.style.setProperty("--held-at", isLetGo ? "auto" : `${top}px`);
}

/** On a phone the diagram is held over the form, where it must not hide the field. */
function uncoverField() {
  if (!isLit()) return;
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
  redraws.observe(figure, { subtree: true, childList: true, attributeFilter: ["data-fields", "data-focus"] });
  highlight();
}
