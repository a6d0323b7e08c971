// What the browser does besides showing a page: files, the clipboard, focus and printing.
import { dropBanner, showBanner } from "./banners.js";
import { reveal } from "./controls.js";
import { isSafari } from "./device.js";

const STATUS_SHOWN = 5000; // milliseconds
const TYPES = { csv: "text/csv", html: "text/html", svg: "image/svg+xml" };

// Sharing needs a tap of its own, which Python's answer is too late for.
function offerToShare(name, text) {
  const type = TYPES[name.split(".").pop()];
  // Chrome shares only a few kinds of file. Ours are known by their content, so the name may change.
  const files = [new File([text], type || isSafari ? name : `${name}.txt`, { type: type ?? "text/plain" })];
  if (!navigator.canShare?.({ files })) return;
  const share = () => {
    dropBanner("file");
    navigator.share({ files }).catch(({ name: reason }) => {
      if (reason !== "AbortError") showBanner("file", `${name} could not be shared. Send the downloaded file instead.`);
    });
  };
  showBanner("file", `Downloading ${name}.`, { action: ["Share file", share], seconds: 15 });
}

function download({ name, text }) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  offerToShare(name, text);
}

// Safari lets a page write to the clipboard only during the tap itself.
async function copy(button) {
  const [status, box] = ["#copied", "input"].map((selector) => button.closest("dialog").querySelector(selector));
  try {
    await navigator.clipboard.writeText(button.dataset.copy);
    status.textContent = "Copied.";
  } catch {
    status.textContent = "This browser did not allow it. Copy the selected text above.";
    box.value = button.dataset.copy;
    box.focus();
    box.select();
  }
}

// The button is described by the text that it copies.
async function copyShownText(button) {
  const status = button.parentElement.querySelector("[role=status]");
  if (button.closest("[aria-busy]")) status.textContent = "Not ready. Try again.";
  else {
    try {
      await navigator.clipboard.writeText(button.dataset.copy);
      status.textContent = "Copied.";
    } catch {
      status.textContent = "Copy the selected text.";
      getSelection().selectAllChildren(document.getElementById(button.getAttribute("aria-describedby")));
    }
  }
  setTimeout(() => (status.textContent = ""), STATUS_SHOWN);
}

export function watchCopying(app) {
  app.addEventListener("click", ({ target }) => target.dataset.copy && (target.closest("dialog") ? copy : copyShownText)(target));
}

/** Says what was typed and could not be applied, so that the reader can type it again. */
export function reportUnapplied(typed) {
  if (!typed?.length) return;
  const list = typed.map(({ said }) => said).join("; ");
  showBanner("unapplied", `This typing was not saved, and it is not safe to apply it now. Type it again if you still want it. ${list}`);
}

export function perform(message) {
  if (message.internal_error) console.error(message.internal_error);
  if (message.top) {
    scrollTo(0, 0);
    document.querySelector("main").focus({ preventScroll: true });
  }
  document.querySelector("dialog:not([open])")?.showModal();
  if (message.focus) reveal(message.focus);
  if (message.print) setTimeout(print);
}

/** These are carried out even if the reader has left the page that asked for them. */
export function deliver(message) {
  if (message.download) download(message.download);
  reportUnapplied(message.unapplied);
}
