// Starts Python in a worker: from the snapshot of its memory, or the plain way.
import { inflate, inflateAside } from "./inflater.js";
import { SETTINGS, importPages, unpackHeap, unzip } from "./interpreter.js";

const RUNTIME = new URL("../../runtime/", import.meta.url);
const WASM = "pyodide.asm.wasm";
const TINY_MODULE = 64; // bytes
/** The packs that hold the standard library and all that the pages import as they start. */
export const CODE = ["stdlib", "libraries", "pumpbook"];

const [way, touchPoints] = self.name.split(" ");
export const restores = way === "restored";
// An iPad calls itself a Mac. Pyodide avoids a crash there by counting touch points, which a worker lacks.
if (!("maxTouchPoints" in navigator)) Object.defineProperty(navigator, "maxTouchPoints", { value: Number(touchPoints) });

const plainFetch = self.fetch.bind(self);

export class DownloadError extends Error {
  constructor(name, reason) {
    super(`${name}: ${reason}`);
    this.url = new URL(name, RUNTIME).href;
  }
}

// Whatever goes wrong with a file, the page can then ask for it again to find the cause.
const blaming = (name, work) => work.catch((error) => Promise.reject(new DownloadError(name, error)));

// Not imported at the top, which would hold up the downloads.
const importScript = (name) => blaming(name, import(new URL(name, RUNTIME)));

async function download(name, signal) {
  const response = await plainFetch(new URL(name, RUNTIME), { signal });
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response;
}

const index = blaming("index.json", download("index.json").then((response) => response.json()));
index.catch(() => {}); // reported by whatever waits for it

/** Tells `onProgress(received, total)` of some downloads together, and adds `true` after `finish()`. */
function counter(names, onProgress) {
  let received = 0;
  const report = (isDone) => index.then(({ sizes }) => onProgress(received, names.reduce((sum, name) => sum + sizes[name], 0), isDone), () => {});
  return {
    count(chunk) {
      received += chunk.length;
      report(false);
    },
    finish: () => report(true),
  };
}

async function unpack(pack, count, signal) {
  const { body } = await download(`${pack}.pack`, signal);
  const counting = new TransformStream({ transform: (chunk, output) => (count(chunk), output.enqueue(chunk)) });
  // While the snapshot is inflated, this thread has WebAssembly to set up.
  return (pack === "snapshot" ? inflateAside : inflate)(body.pipeThrough(counting));
}

const fetchPack = (pack, count, signal) => blaming(`${pack}.pack`, unpack(pack, count, signal));

async function compile(count) {
  const response = await download(WASM);
  // Counting a clone leaves the original for the browser's cache of compiled WebAssembly.
  const counted = response.clone().body.pipeTo(new WritableStream({ write: count }));
  const type = response.headers.get("Content-Type");
  const streams = type === "application/wasm";
  if (!streams) console.warn(`${WASM} was served as ${type}. As application/wasm it would start sooner.`);
  const compiling = streams ? WebAssembly.compileStreaming(response) : response.arrayBuffer().then(WebAssembly.compile);
  const [compiled] = await Promise.all([compiling, counted]);
  return compiled;
}

const fileNames = (packs) => packs.map((pack) => `${pack}.pack`);

function install(pyodide, pack, buffer) {
  if (pack !== "stdlib") return unzip(pyodide, buffer);
  const [major, minor] = pyodide._api.pyVersionTuple;
  pyodide.FS.writeFile(`/lib/python${major}${minor}.zip`, new Uint8Array(buffer), { canOwn: true });
}

/** Adds packs to a Python that is running. */
export async function loadPacks(pyodide, packs, onProgress, signal) {
  const { count, finish } = counter(fileNames(packs), onProgress);
  const buffers = await Promise.all(packs.map((pack) => fetchPack(pack, count, signal)));
  await finish();
  signal.throwIfAborted();
  packs.forEach((pack, i) => install(pyodide, pack, buffers[i]));
}

/**
 * Emscripten compiles a tiny module for each of hundreds of JavaScript functions, though they have
 * few signatures between them. Each is compiled once, until the returned function is called.
 */
function shareTinyModules() {
  const { Module } = WebAssembly;
  const compiled = new Map();
  WebAssembly.Module = new Proxy(Module, {
    construct(_, [bytes, ...options]) {
      if (!(bytes.length < TINY_MODULE)) return new Module(bytes, ...options);
      const key = bytes.join();
      if (!compiled.has(key)) compiled.set(key, new Module(bytes));
      return compiled.get(key);
    },
  });
  return () => (WebAssembly.Module = Module);
}

// Pyodide's options for snapshots are private to it, and they need this help.
function restoring(createPyodideModule, snapshot) {
  return {
    _loadSnapshot: new Uint8Array(), // so that WebAssembly is compiled while the real one arrives
    async createPyodideModule(settings) {
      const [module, buffer] = await Promise.all([createPyodideModule(settings), snapshot]);
      const { restoreSnapshot } = module.API;
      let memory = new Uint8Array(buffer);
      snapshot = undefined;
      module.API.restoreSnapshot = () => {
        // CPython has chosen the way to call C functions that suits this browser, and keeps its
        // choice in the heap. The choice that was made under Node would crash WebKit.
        const offset = module.HEAP32[module.__PyEM_EMSCRIPTEN_TRAMPOLINE_OFFSET / 4];
        const place = (module.__PyRuntime + offset) / 4;
        const trampoline = module.HEAP32[place];
        const state = restoreSnapshot(unpackHeap(memory, module));
        module.HEAP32[place] = trampoline;
        memory = undefined;
        return state;
      };
      return module;
    },
  };
}

/**
 * Resolves to `pyodide`, with the pages imported and `packs` unpacked, and to `spare`: the compiled
 * WebAssembly and the snapshot. Given those, another worker starts in a fraction of the time.
 */
export async function startPython({ packs, spare = {}, onProgress = () => {} }) {
  const wanted = new Set([...(restores ? [] : [...CODE, "data"]), ...packs]);
  const needsSnapshot = restores && !spare.snapshot;
  const { count, finish } = counter([WASM, ...fileNames([...wanted, ...(needsSnapshot ? ["snapshot"] : [])])], onProgress);
  const snapshot = needsSnapshot ? fetchPack("snapshot", count) : spare.snapshot;
  const compiled = spare.compiled ?? blaming(WASM, compile(count));
  const buffers = new Map([...wanted].map((pack) => [pack, fetchPack(pack, count)]));
  // Pyodide would fetch these two itself. A restored Python starts without its standard library.
  self.fetch = async (url) => new Response(restores || String(url).endsWith(WASM) ? "" : await buffers.get("stdlib"));
  const instantiated = new Promise((resolve) => {
    WebAssembly.instantiateStreaming = async (_, imports) => {
      const instance = WebAssembly.instantiate(await compiled, imports);
      resolve(instance);
      return { module: await compiled, instance: await instance };
    };
  });
  const stopSharing = shareTinyModules();
  const scripts = Promise.all(["pyodide.mjs", "pyodide.asm.mjs"].map(importScript));
  const downloaded = Promise.all([index, scripts, compiled, snapshot, ...buffers.values()]).then(finish);
  const starting = scripts.then(
    ([{ loadPyodide }, { default: createPyodideModule }]) =>
      loadPyodide({
        ...SETTINGS,
        indexURL: RUNTIME.href,
        lockFileContents: index.then(({ lock }) => lock),
        ...(restores ? restoring(createPyodideModule, snapshot) : { createPyodideModule }),
      }),
  );
  // Pyodide would wait for ever if one of the others failed.
  const [pyodide] = await Promise.all([starting, downloaded, instantiated]);
  self.fetch = plainFetch;
  stopSharing();
  if (!restores) buffers.delete("stdlib");
  for (const [pack, buffer] of buffers) install(pyodide, pack, await buffer);
  if (restores) pyodide.runPython("import random; random.seed()");
  else importPages(pyodide);
  self.pyodide = pyodide; // for the benchmark, which reads the size of the heap
  return { pyodide, spare: { compiled: await compiled, snapshot: await snapshot } };
}
