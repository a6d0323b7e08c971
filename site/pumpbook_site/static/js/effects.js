// What Python asks the browser to do besides showing a page.
import { showBanner } from "./banners.js";
import { reveal } from "./controls.js";

function download({ name, text }) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function copy(text) {
  const pressed = document.activeElement;
  try {
    await navigator.clipboard.writeText(text);
    // A banner would be behind an open dialog.
    if (pressed.closest("dialog")) pressed.textContent = "Copied";
    else showBanner("link", "Link copied.", { seconds: 3 });
  } catch {
    const box = document.querySelector("dialog input") ?? document.createElement("input");
    Object.assign(box, { value: text, readOnly: true, ariaLabel: "Link" });
    if (!box.isConnected) showBanner("link", "Copy this link:", { extra: box });
    box.focus();
    box.select();
  }
}

export function perform(message) {
  if (message.internal_error) console.error(message.internal_error);
  if (message.top) {
    scrollTo(0, 0);
    document.querySelector("main").focus({ preventScroll: true });
  }
  document.querySelector("dialog:not([open])")?.showModal();
  if (message.focus) reveal(message.focus);
  if (message.download) download(message.download);
  if ("copy" in message) copy(message.copy);
  if (message.print) setTimeout(print);
}
