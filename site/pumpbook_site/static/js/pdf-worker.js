// PDF.js's worker, which the site keeps gzipped. It tells the page when it is ready.
import { inflate } from "./inflater.js";

const { body } = await fetch(new URL("../../vendor/pdfjs/worker.pack", import.meta.url));
const script = new Blob([await inflate(body)], { type: "text/javascript" });
await import(URL.createObjectURL(script));
