// Turns what the reader does with the page's controls into events for Python.
import { showBanner } from "./banners.js";
import { sendChosenFile, watchDrops } from "./files.js";
import { hasUnit, inputEvent, isUnitChoice, pickUnit, sliderNumber, spellOutUnit, unitBeside } from "./inputs.js";
import { isStale } from "./parts.js";

// Keystrokes closer than this make one text. Python then keeps no effect of its half-typed forms.
const LONGEST_GAP = 1000; // milliseconds
let typed = new WeakSet(); // the controls that are being typed into or dragged
let justTyped; // the box, if the reader's last act was to type a bare number in one

/** Whether a control is being typed into or dragged, so that its text must be left as it is. */
export function isInUse(control) {
  // Safari does not focus a slider.
  return typed.has(control) && (control === document.activeElement || control.type === "range");
}

/** The page's units are about to change, which must not change the meaning of what is being typed. */
export function keepTypingUnit() {
  const box = document.activeElement;
  justTyped = undefined;
  if (box.type !== "text" || !(isInUse(box) || box.value !== box.defaultValue)) return;
  if (unitBeside(box)) spellOutUnit(box);
  else typed.delete(box);
}

/** Another page is about to be shown, in which the same boxes hold other values. */
export function forgetTyping() {
  [typed, justTyped] = [new WeakSet(), undefined];
}

/** Another tab may have changed the number that was just typed. */
export function forgetJustTyped() {
  justTyped = undefined;
}

/** The events that tell a Python that has just started which units were picked. */
export const pickedUnits = (app) => [...app.querySelectorAll("select[data-picked]")].map(inputEvent);

// Scrolls the column of inputs alone if it can, so that the drawing beside it stays in view.
function scrollInColumn(element, isControl) {
  const column = element.parentElement.closest("div.inputs");
  if (!column || getComputedStyle(column).overflowY !== "auto") return false;
  const [box, frame] = [element, column].map((each) => each.getBoundingClientRect());
  const top = Math.max(frame.top, document.getElementById("answer")?.getBoundingClientRect().bottom ?? 0);
  const bottom = Math.min(frame.bottom, innerHeight);
  if (box.top >= top && box.bottom <= bottom) return true;
  column.scrollTop += box.top - top - (isControl ? (bottom - top) / 3 : 8);
  // The column's end may be below the screen.
  const { top: now, height } = element.getBoundingClientRect();
  const hidden = now + Math.min(height, (bottom - top) / 2) + 8 - innerHeight;
  if (hidden > 0 || now < top) scrollBy(0, hidden > 0 ? hidden : now - top);
  return true;
}

function isInSight(element) {
  const { top, bottom } = element.getBoundingClientRect();
  return top >= parseFloat(getComputedStyle(document.documentElement).scrollPaddingTop) && bottom <= innerHeight;
}

/** Opens what hides the element, scrolls no more than it must, and moves the focus there. */
export function reveal(id, { focus = true } = {}) {
  const element = document.getElementById(id);
  if (!element) return;
  for (let fold = element; (fold = fold.parentElement?.closest("details")); ) fold.open = true;
  const panel = element.closest("[role=tabpanel][hidden]");
  if (panel) document.getElementById(panel.getAttribute("aria-labelledby")).click();
  const control = element.matches("input, select, textarea, button")
    ? element
    : focus && element.querySelector("input, select");
  const isShown = scrollInColumn(element, control === element) || isInSight(element);
  if (!isShown || (control && !isInSight(control))) {
    const isShort = !control && element.offsetHeight < innerHeight / 3;
    (control || element).scrollIntoView({ block: isShown || isShort ? "nearest" : control ? "center" : "start" });
  }
  if (!control && !element.hasAttribute("tabindex")) element.tabIndex = -1;
  (control || element).focus({ preventScroll: true });
}

// Lines such as "100,80" could be two columns. Only a table that starts with flows is taken so.
function isOneColumn(text, cell) {
  const number = cell.name.endsWith(".flow") ? /^[\d.]*$/ : /^\d*[.,]?\d* ?%?$/;
  return text.trim().split(/\r?\n/).every((line) => number.test(line.trim()));
}

/** Asks Python to fill the lazy folds that are open, and to stop filling those that are shut. */
export function syncFolds(app, post) {
  for (const { id, open, dataset } of app.querySelectorAll("[data-filled]")) {
    if (String(open) !== dataset.filled) post({ type: "input", name: `_open.${id}`, value: open ? "1" : "" });
  }
}

// Keeps the parts above an element at their height, or a new warning would push it down.
function holdInPlace(element) {
  const held = [];
  for (let part = element?.closest("[data-part]"); (part = part?.previousElementSibling); ) {
    const { height } = part.getBoundingClientRect();
    part.style.cssText = height ? `height:${height}px;overflow:hidden` : "display:none";
    held.push(part);
  }
  return () => held.forEach((part) => part.removeAttribute("style"));
}

function watchSliders(app, post) {
  let letChartMove;
  app.addEventListener("input", ({ target }) => {
    if (target.type !== "range") return;
    typed.add(target);
    letChartMove ??= holdInPlace(app.querySelector("#chart-0"));
    // Python's answer cannot keep up with a finger, but the box beside the slider can.
    const box = target.closest(".sliding").querySelector(".box input");
    box.value = sliderNumber(target);
    box.removeAttribute("data-own-unit");
    typed.delete(box);
    justTyped = undefined;
    post({ ...inputEvent(target), is_dragged: true }, true);
  });
  // A slider that is let go where it began has no change.
  for (const type of ["change", "pointerup", "touchend", "touchcancel", "focusout"]) {
    app.addEventListener(type, ({ target }) => {
      if (target.type !== "range" || !letChartMove) return;
      typed.delete(target);
      letChartMove();
      letChartMove = undefined;
      post({ type: "released" });
    });
  }
}

// What is dragged on a drawing or a chart must not move from under the finger.
function watchDrags(app) {
  let release;
  const letGo = () => (release = void release?.());
  app.addEventListener("pointerdown", ({ target }) => {
    letGo();
    if (target.closest("#results :is(svg, .chart)")) release = holdInPlace(target);
  }, true);
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, letGo, true);
}

function watchTabs(app, post) {
  function choose(chosen) {
    for (const tab of chosen.parentElement.children) {
      tab.setAttribute("aria-selected", String(tab === chosen));
      tab.tabIndex = tab === chosen ? 0 : -1;
      document.getElementById(tab.getAttribute("aria-controls")).hidden = tab !== chosen;
    }
    post({ type: "input", name: chosen.name, value: chosen.value });
  }
  app.addEventListener("click", ({ target }) => target.matches(".tabs [role=tab]") && choose(target));
  app.addEventListener("keydown", (event) => {
    if (!event.target.matches(".tabs [role=tab]") || event.altKey || event.metaKey) return;
    const tabs = [...event.target.parentElement.children];
    const index = tabs.indexOf(event.target);
    const next = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    tabs.at(next).focus();
    choose(tabs.at(next));
  });
}

function define(term) {
  const text = "The definition could not be downloaded. Check the signal.";
  import("./glossary.js").then(({ toggleDefinition }) => toggleDefinition(term), () => showBanner("glossary", text, { seconds: 8 }));
}

function isOnBackdrop({ target, clientX, clientY }) {
  if (target.tagName !== "DIALOG") return false;
  const { left, right, top, bottom } = target.getBoundingClientRect();
  return clientX < left || clientX > right || clientY < top || clientY > bottom;
}

/** `post(event, isTyping)` queues an event; with no event it sends what is waiting. */
export function watchControls(app, { post, isPending }) {
  let last = {};
  // The reader may have begun typing before this script arrived.
  const { activeElement: first } = document;
  if (first.type === "text" && first.value !== first.defaultValue) typed.add((justTyped = first));
  watchSliders(app, post);
  watchDrags(app);
  watchTabs(app, post);
  app.addEventListener("input", ({ target, timeStamp }) => {
    if (!target.name || target.type === "range") return;
    const isText = target.matches("textarea, [type=text], [type=search]");
    const { length } = target.value;
    const isRetyped = isInUse(target) && timeStamp - last.timeStamp < LONGEST_GAP && Math.abs(length - last.length) === 1;
    last = { timeStamp, length };
    if (isText) typed.add(target);
    if (isText) target.toggleAttribute("data-own-unit", hasUnit(target.value));
    post({ ...inputEvent(target), is_retyped: isRetyped }, isText);
    if (isUnitChoice(target)) {
      typed = new WeakSet();
      for (const event of pickUnit(target, (box) => box === justTyped)) post(event);
    } else justTyped = isText && !hasUnit(target.value) ? target : undefined;
  });
  app.addEventListener("change", ({ target }) => (target.dataset.file && target.files.length ? sendChosenFile(target, post) : post()));
  watchDrops(app, post);
  app.addEventListener("focusout", ({ target }) => {
    if (!typed.delete(target) || target.tagName !== "INPUT") return;
    // Python's text for the box is still to come.
    if (isPending(target.name) || isStale(target.closest("[data-part]"))) return;
    target.value = target.defaultValue;
    target.removeAttribute("data-own-unit");
  });
  // Safari would take the focus from the search box, and so close its list before the click arrived.
  app.addEventListener("mousedown", (event) => event.target.closest(".finder a") && event.preventDefault());
  app.addEventListener("click", (event) => {
    const { target } = event;
    if (isOnBackdrop(event)) return post({ type: "action", name: "_dismiss" });
    // Safari does not focus a button that is clicked, so a dialog could not give the focus back to it.
    const button = target.closest("button, [role=button]");
    button?.focus({ preventScroll: true });
    const { action, value = "", jump, term } = button?.dataset ?? {};
    if (action) justTyped = undefined;
    if (term) define(button);
    else if (jump) reveal(jump, { focus: false });
    else if (action === "_type") post({ type: "input", name: button.getAttribute("name"), value });
    else if (action) post({ type: "action", name: action, value });
  });
  app.addEventListener("paste", (event) => {
    const grid = event.target.closest?.("[data-grid$='.points']");
    const text = event.clipboardData.getData("text");
    if (!grid || !/[\t\n\r]/.test(text.trim())) return;
    event.preventDefault();
    if (isOneColumn(text, event.target)) {
      post({ type: "action", name: "fill-down", value: `${event.target.name}\n${text.trimEnd()}` });
      return;
    }
    post({ type: "action", name: "tool", value: `curve:${grid.dataset.grid.replace(/\.points$/, "")}` });
    post({ type: "input", name: "text", value: text });
  });
  app.addEventListener("cancel", ({ target }) => target.matches("dialog") && post({ type: "action", name: "_dismiss" }), true);
  app.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (key === "Enter" && target.id === "find") app.querySelector(".finder a")?.click();
    if ((key === "Enter" || key === " ") && target.matches("[role=button]:not(button)") && !event.defaultPrevented) {
      event.preventDefault();
      // An SVG element has no click method.
      target.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true }));
    }
  });
  app.addEventListener("toggle", ({ target }) => target.dataset.filled && syncFolds(app, post), true);
  document.addEventListener("keydown", (event) => {
    const isTyping = event.target.matches?.("textarea, [type=text], [type=search]");
    if (isTyping || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z") return;
    event.preventDefault(); // or the browser would also undo a keystroke in the last box typed in
    app.querySelector(`[data-action^=${event.shiftKey ? "redo" : "undo"}]`)?.click();
  });
  const closePopups = (except) => {
    for (const popup of app.querySelectorAll(".popup[open]")) popup.open = popup.contains(except);
  };
  document.addEventListener("click", ({ target }) => closePopups(target));
  document.addEventListener("keydown", ({ key }) => key === "Escape" && closePopups(null));
}
