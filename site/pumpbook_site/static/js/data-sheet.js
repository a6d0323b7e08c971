// Keeps a data sheet's file, draws its page under Python's curves, and reports taps in the page's points.
import { keepDraftFile, readDraftFile } from "./draft-files.js";
import { fileEvent, lastFile } from "./files.js";
import { encodeRegion } from "./pictures.js";

const VENDOR = new URL("../../vendor/pdfjs/", import.meta.url).href;
// The file is stored under the key of its draft, and is removed with it.
const DRAFT = "pumpbook.draft.data-sheet";
// In pixels: the longer side of what is drawn, and how near to a curve a tap must be.
const LONGEST_SIDE = 2400;
const REACH = 24;

const keyOf = (file) => `${file.size} ${file.name}`;
const edges = (text) => text.split(",").map(Number);

let sheet; // the file, and PDF.js's task that opens it
let shown; // what the canvas shows, or is about to
let isAsking = false;
const watched = new WeakSet();

async function findFile(key) {
  const kept = await readDraftFile(DRAFT);
  return [kept && new File([kept.bytes], kept.name), lastFile].find((file) => file && keyOf(file) === key);
}

async function sendStoredFile({ key, wanted, limit }, post) {
  isAsking = true;
  const file = await findFile(key);
  post(file ? await fileEvent(file, wanted, Number(limit)) : { type: "action", name: "file-lost" });
}

async function openWithPdfJs(file) {
  const pdfjs = await import(`${VENDOR}pdf.js`);
  pdfjs.GlobalWorkerOptions.workerSrc = new URL("pdf-worker.js", import.meta.url).href;
  return pdfjs.getDocument({ data: await file.arrayBuffer(), wasmUrl: VENDOR, verbosity: 0 });
}

function close() {
  sheet?.task.then((task) => task.destroy(), () => {});
  sheet = shown = undefined;
}

function open(file) {
  close();
  keepDraftFile(DRAFT, file, { name: file.name }, "data sheet");
  sheet = { file, task: openWithPdfJs(file) };
  sheet.task.catch(() => {}); // reported when a page is drawn
}

async function draw(number, [left, top, right, bottom]) {
  const page = await (await (await sheet.task).promise).getPage(number);
  const scale = LONGEST_SIDE / Math.max(right - left, bottom - top);
  const [width, height] = [right - left, bottom - top].map((side) => Math.round(side * scale));
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const viewport = page.getViewport({ scale, offsetX: -left * scale, offsetY: -top * scale });
  await page.render({ canvas, viewport }).promise;
  page.cleanup();
  return canvas;
}

/** A browser shrinks an image smoothly, but drops the thin lines of a canvas. */
async function imageOf(canvas) {
  const src = URL.createObjectURL(await new Promise((resolve) => canvas.toBlob(resolve)));
  const image = Object.assign(new Image(), { src, alt: "" });
  await image.decode();
  URL.revokeObjectURL(src);
  return image;
}

function show(element, post) {
  const { page, region } = element.dataset;
  const holder = element.querySelector(".drawn");
  if (!holder) return;
  if (shown?.page === page && shown.region === region && shown.holder === holder) return;
  holder.replaceChildren();
  const own = (shown = { page, region, holder, drawing: draw(Number(page), edges(region)) });
  own.drawing
    .then((canvas) => imageOf((own.canvas = canvas)))
    .then((image) => own === shown && holder.replaceChildren(image))
    .catch((error) => own === shown && (console.warn(`The page is not drawn: ${error}`), post({ type: "action", name: "undrawn" })));
}

function tap(event, overlay, post) {
  const toPage = overlay.getScreenCTM().inverse();
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toPage);
  post({ type: "action", name: "tap", value: [x, y, REACH * toPage.a].join() });
}

/** The region that is kept with the pump, and a picture of it. */
function keptPicture({ keptRegion }) {
  if (!shown?.canvas) return "";
  const region = edges(shown.region);
  const scale = shown.canvas.width / (region[2] - region[0]);
  const pixels = edges(keptRegion).map((edge, i) => (edge - region[i % 2]) * scale);
  return `${keptRegion} ${encodeRegion(shown.canvas, pixels)}`;
}

function watch(app, post) {
  watched.add(app);
  // This hears of a click before the page's controls do, and so can give the button its value.
  const onClick = async (event) => {
    const [element, { target }] = [document.getElementById("data-sheet"), event];
    if (!element?.dataset.page) return;
    if (target.closest(".paper")) tap(event, element.querySelector(".paper svg"), post);
    else if (target.dataset.action === "use") target.dataset.value = keptPicture(element.dataset);
    else if (target.dataset.do === "trace" && shown) {
      const [{ tracePicture }, canvas] = await Promise.all([import("./digitiser.js"), shown.drawing.catch(() => {})]);
      if (canvas) tracePicture(canvas, post, element.dataset.pump);
    }
  };
  app.addEventListener("click", onClick, true);
  // PDF.js holds much memory, which is given back once the tool has closed.
  new MutationObserver(() => sheet && !document.getElementById("data-sheet") && close()).observe(document.documentElement, { attributeFilter: ["data-state"] });
}

export function update(element, post) {
  const app = element.closest("#app");
  if (!app) return;
  if (!watched.has(app)) watch(app, post);
  const { key, wanted, page } = element.dataset;
  if (wanted) return isAsking || sendStoredFile(element.dataset, post);
  isAsking = false;
  if (lastFile && lastFile !== sheet?.file && keyOf(lastFile) === key) open(lastFile);
  if (page && sheet) show(element, post);
}
