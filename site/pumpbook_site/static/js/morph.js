// Brings the page into line with Python's HTML, leaving alone what the reader is doing.
import morphdom from "../../vendor/morphdom.js";
import { losesPickedUnit, spellOutUnit } from "./inputs.js";

// The page's script sets these, and Python knows nothing of them.
const OWN_ATTRIBUTES = ["aria-busy", "data-dimmed", "data-live", "style"];

/** Makes each marked term a button. Python does not, since a report or a notebook has no script. */
export function enableTerms(within) {
  for (const term of within.querySelectorAll("[data-term]")) {
    term.setAttribute("role", "button");
    term.setAttribute("aria-haspopup", "dialog");
    term.tabIndex = 0;
  }
}

/** Gives `app`, or a part of it, this content. `isHeld(control)` says if its text is the newer. */
export function morph(app, html, isHeld) {
  const target = app.cloneNode(false);
  target.innerHTML = html;
  enableTerms(target);
  const focused = document.activeElement;
  const { selectionStart, selectionEnd, selectionDirection } = focused;
  morphdom(app, target, {
    childrenOnly: true,
    // Closing it first gives the focus back to where it was.
    onBeforeNodeDiscarded: (node) => node.close?.() ?? node.className !== "mount",
    // What is inside these is sent by itself, or belongs to Bokeh or to a module of the page's own.
    onBeforeElChildrenUpdated: (shown, wanted) =>
      shown === app || !(shown.matches("[data-live], [data-keep]") || (shown.dataset.part && !wanted.firstChild)),
    onBeforeElUpdated(shown, wanted) {
      // Controls are never skipped, since what has been typed into one is not among its attributes.
      if (shown.isEqualNode(wanted) && !shown.name && !shown.querySelector("[name]")) return false;
      if (shown.tagName === "DETAILS") {
        const unfolds = wanted.hasAttribute("data-unfold") && !shown.hasAttribute("data-unfold");
        wanted.open = shown.open || unfolds;
      } else if (shown.tagName === "DIALOG") {
        wanted.toggleAttribute("open", shown.open);
      } else if (shown.matches("[role=tabpanel]")) {
        // Python has yet to hear of the tab that was just chosen.
        const tab = document.getElementById(shown.getAttribute("aria-labelledby"));
        if (tab && isHeld(tab)) wanted.hidden = shown.hidden;
      } else if (shown.dataset.part || shown.dataset.chart) {
        for (const name of OWN_ATTRIBUTES) shown.hasAttribute(name) && wanted.setAttribute(name, shown.getAttribute(name));
      } else if (shown.matches(".unit-choice") && isHeld(shown.lastElementChild)) {
        return false;
      } else if (shown.name && isHeld(shown)) {
        if (shown.tagName !== "INPUT") return false;
        if (losesPickedUnit(shown, wanted) && !isHeld(shown.nextElementSibling.lastElementChild)) spellOutUnit(shown);
        wanted.value = shown.value;
        wanted.checked = shown.checked;
        wanted.toggleAttribute("data-own-unit", shown.hasAttribute("data-own-unit"));
      }
      return true;
    },
  });
  // A control that was moved has lost the focus, and the next keys would go nowhere.
  if (app.contains(focused) && document.activeElement === document.body) {
    focused.focus({ preventScroll: true });
    if (Number.isInteger(selectionStart)) focused.setSelectionRange(selectionStart, selectionEnd, selectionDirection);
  }
}
