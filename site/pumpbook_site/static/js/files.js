// Sends Python the files that the reader opens or drops.

/** The last one that was sent, for a tool whose script needs it too. */
export let lastFile;

export async function fileEvent(file, name, limit) {
  if (file.size <= limit) lastFile = file;
  const url = await new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(reader.result ?? "");
    reader.readAsDataURL(file.size > limit ? new Blob() : file);
  });
  return { type: "file", name, filename: file.name, size: file.size, limit, data: url.split(",")[1] ?? "" };
}

async function send(file, name, limit, post) {
  document.documentElement.dataset.state = "loading";
  post(await fileEvent(file, name, Number(limit)));
}

export async function sendChosenFile(control, post) {
  await send(control.files[0], control.dataset.file, control.dataset.limit, post);
  control.value = "";
}

/** A page takes a dropped file if it has `data-drop`, which holds the limit of its size. */
export function watchDrops(app, post) {
  const { dataset } = document.documentElement;
  const takerOf = ({ dataTransfer }) => dataTransfer?.types.includes("Files") && app.querySelector("[data-drop]");
  let timer;
  document.addEventListener("dragover", (event) => {
    if (!takerOf(event)) return;
    event.preventDefault();
    dataset.dropping = "";
    // No event says for certain that a drag has left the window.
    clearTimeout(timer);
    timer = setTimeout(() => delete dataset.dropping, 400);
  });
  document.addEventListener("drop", async (event) => {
    const taker = takerOf(event);
    const file = taker && event.dataTransfer.files[0];
    delete dataset.dropping;
    if (!file || event.defaultPrevented) return;
    event.preventDefault();
    if (file.type.startsWith("image/")) (await import("./digitiser.js")).tracePicture(file, post, taker.dataset.pump);
    else send(file, "dropped", taker.dataset.drop, post);
  });
}
