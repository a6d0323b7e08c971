// Reads a control's value as the text that Python takes.

export const hasUnit = (text) => /[a-df-z°%'"]/i.test(text);

/** What holds a box's unit: its own frame, or the head of its column. */
const unitHolder = (control) => control.closest(".box") ?? control.closest(".lists")?.querySelector(`th[data-column="${control.dataset.column}"]`);

/** The unit that is shown beside or over a box, or "". */
export const unitBeside = (control) => unitHolder(control)?.querySelector(".unit")?.textContent ?? "";

const isPicked = (control) => control.type === "text" && Boolean(unitHolder(control)?.querySelector("[data-picked]"));

export function sliderNumber({ value, dataset }) {
  return dataset.logarithmic === undefined ? value : (10 ** value).toPrecision(3);
}

/** A whole tally, from the count in each of its rows. One that is blank or no count stays as it was. */
function tallyText(list) {
  const countOf = (box) => (box.value && box.validity.valid ? box.value : box.defaultValue);
  return [...list.querySelectorAll("[data-counts]")].map((box) => `${countOf(box)} ${box.dataset.counts}`).join("; ");
}

function textOf(control) {
  const { type, value, dataset } = control;
  if (dataset.counts) return tallyText(control.closest(".tally"));
  if (type === "checkbox") return control.checked ? "yes" : "no";
  if (type === "range") return `${sliderNumber(control)} ${dataset.unit}`.trim();
  if (!isPicked(control)) return value;
  const withUnit = (text) => (/\d/.test(text) && !hasUnit(text) ? `${text.trimEnd()} ${unitBeside(control)}` : text);
  return value.split(";").map(withUnit).join(";");
}

/** The event for what a control now holds. `said` puts it in words, in case it is never applied. */
export function inputEvent(control) {
  const value = textOf(control);
  const label = control.labels?.[0]?.textContent ?? control.getAttribute("aria-label") ?? control.name;
  const said = `${label}: ${value.slice(0, 60)} ${hasUnit(value) ? "" : unitBeside(control)}`.trim();
  return { type: "input", name: control.name, value, said };
}

/**
 * Labels a box with the unit that was picked in `choice`, and returns the events that follow. A
 * number that `wasJustTyped(box)` is meant in that unit. Any other is converted, so nothing changes.
 */
export function pickUnit(choice, wasJustTyped) {
  const column = choice.closest("th")?.dataset.column;
  const boxes = [...(column ? choice.closest("table").querySelectorAll(`input[data-column="${column}"]`) : choice.closest(".box").querySelectorAll("input"))];
  // The cells of a column were all typed in one unit, so they are all converted.
  for (const box of boxes.filter((each) => column || !wasJustTyped(each))) {
    // Until Python converts it, the number is shown with its own unit.
    const shown = box.value || box.placeholder;
    [box.value, box.placeholder] = ["", !shown || hasUnit(shown) ? shown : `${shown} ${unitBeside(box)}`];
  }
  choice.previousElementSibling.textContent = choice.value;
  choice.toggleAttribute("data-picked", true);
  return boxes.filter((box) => box.value.trim()).map(inputEvent);
}

export const isUnitChoice = (control) => control.name.startsWith("_field-unit.");

/** A number takes its unit with it, since the label beside its box is about to change. */
export function spellOutUnit(box) {
  const unit = unitBeside(box);
  const { value, selectionStart, selectionEnd } = box;
  if (!value || !unit || hasUnit(value)) return;
  box.value = `${value} ${unit}`;
  box.setSelectionRange(selectionStart, selectionEnd);
  box.toggleAttribute("data-own-unit", true);
}

/** Whether a box's picked unit is missing from `wanted`, which is its next state. */
export const losesPickedUnit = (box, wanted) => !box.dataset.column && isPicked(box) && ![unitBeside(box), ""].includes(unitBeside(wanted));

// A box cannot hold tabs or line ends, so a block of cells goes as the input of a passing control.
// It is then journalled like typing. Its first line has the units that were picked, by column.
// This file runs twice, in the page and as a module, and the first to hear of a paste takes it.
document.addEventListener("paste", (event) => {
  const { target: cell, clipboardData } = event;
  const cells = clipboardData?.getData("text") ?? "";
  if (event.defaultPrevented || !cell.dataset?.column || !/[\t\n\r;]/.test(cells.trim())) return;
  event.preventDefault();
  const heads = [...cell.closest("table").querySelectorAll("th[data-column]")];
  const units = heads.map((head) => head.querySelector("[data-picked]")?.value ?? "").join("\t");
  const carrier = Object.assign(document.createElement("input"), { type: "hidden", name: `${cell.name}.paste`, value: `${units}\n${cells}` });
  carrier.setAttribute("aria-label", `Pasted at ${cell.getAttribute("aria-label")}`);
  cell.after(carrier);
  carrier.dispatchEvent(new Event("input", { bubbles: true }));
  carrier.remove();
  // The cell is no longer being typed in, so Python's text may replace its own.
  cell.dispatchEvent(new FocusEvent("focusout", { bubbles: true }));
});
