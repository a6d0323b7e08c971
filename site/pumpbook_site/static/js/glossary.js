// Shows a term's definition beside it. The text is read from the handbook's glossary when first wanted.

// From this file's address, since a page's own changes as the reader moves about.
const GLOSSARY = new URL("../../handbook/glossary/", import.meta.url);
const MARGIN = 8; // pixels
let glossary;
let close;

async function readGlossary() {
  const response = await fetch(GLOSSARY);
  if (!response.ok) throw new Error(response.statusText);
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

function make(name, properties, ...children) {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children);
  return element;
}

async function entryFor(term) {
  try {
    const title = (await (glossary ??= readGlossary())).getElementById(`term-${term.dataset.term}`);
    const text = title.nextElementSibling.cloneNode(true);
    for (const link of text.querySelectorAll("a")) link.href = new URL(link.getAttribute("href"), GLOSSARY);
    // The definition's own first link leads to the page that explains it.
    return [title.textContent, text.childNodes, text.querySelector("a").href];
  } catch {
    glossary = undefined;
    return [term.textContent, ["The definition could not be downloaded. Check the signal, and try again."], GLOSSARY];
  }
}

function place(box, term) {
  const { left, top, bottom } = term.getBoundingClientRect();
  const fitsBelow = bottom + box.offsetHeight + MARGIN <= innerHeight;
  box.style.left = `${Math.max(MARGIN, Math.min(left, document.documentElement.clientWidth - box.offsetWidth - MARGIN))}px`;
  box.style.top = `${Math.max(MARGIN, fitsBelow ? bottom : top - box.offsetHeight)}px`;
}

/** Shows the definition of this `[data-term]`, or hides it if it is showing. */
export async function toggleDefinition(term) {
  const [title, text, href] = await entryFor(term);
  if (close?.() === term) return;
  const shut = make("button", { type: "button", className: "quiet" }, "Close");
  const actions = make("div", { className: "actions" }, make("a", { href }, "Read more"), shut);
  const box = make("div", { id: "definition", tabIndex: -1 }, make("strong", {}, title), make("p", {}, ...text), actions);
  box.setAttribute("role", "dialog");
  box.setAttribute("aria-label", title);
  document.body.append(box);
  place(box, term);
  box.focus({ preventScroll: true });

  const watching = new AbortController();
  const on = (type, listener) => addEventListener(type, listener, { signal: watching.signal, capture: true });
  close = () => {
    watching.abort();
    if (box.contains(document.activeElement)) term.focus({ preventScroll: true });
    box.hidden = true;
    setTimeout(() => box.remove()); // a link that has left the page would not be followed
    close = undefined;
    return term;
  };
  on("click", ({ target }) => (box.contains(target) ? target.closest("a, button") : !term.contains(target)) && close());
  on("focusin", ({ target }) => box.contains(target) || target === term || close());
  on("keydown", (event) => {
    const leaves = event.key === "Tab" && (event.shiftKey ? event.target === box : event.target === shut);
    if (event.key !== "Escape" && !leaves) return;
    event.preventDefault();
    close();
  });
  on("popstate", () => close());
  for (const type of ["scroll", "resize"]) {
    on(type, () => {
      const { top, bottom } = term.getBoundingClientRect();
      if (bottom <= 0 || top >= innerHeight) close();
      else place(box, term);
    });
  }
}
