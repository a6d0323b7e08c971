// Highlights, in a calculator's diagram, the field that has the focus, and keeps the two in sight together.

const GAP = 4; // pixels
let figure;

const focusedRow = () => document.activeElement?.closest(".inputs .field");

function highlight() {
  const name = focusedRow()?.querySelector("[name]")?.name;
  for (const group of figure.querySelectorAll("[data-fields]")) {
    group.toggleAttribute("data-focus", group.dataset.fields.split(" ").includes(name));
  }
  const answer = document.querySelector(".answer");
  figure.style.setProperty("--under-answer", `${(answer?.offsetHeight ?? 0) + GAP}px`);
}

/** On a phone the diagram is held over the form, where it must not hide the field. */
function uncoverField() {
  if (!figure.isConnected || !figure.querySelector("[data-focus]")) return;
  const [field, held] = [focusedRow().getBoundingClientRect(), figure.getBoundingClientRect()];
  if (field.right > held.left && field.top < held.bottom) scrollBy(0, field.top - held.bottom - GAP);
}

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
