// What the browser and the build's snapshot share: how Python is set up, and how packs are opened.

export const SETTINGS = {
  // The libraries were compiled at this level. A snapshot fixes the hash seed, so both starts do.
  // A traceback needs lines but not columns, which would swell the snapshot.
  env: { PYTHONOPTIMIZE: "2", PYTHONHASHSEED: "0", PYTHONNODEBUGRANGES: "1" },
  _sysExecutable: "/bin/python",
};

/** Writes out a zip whose entries are stored, not compressed: several times quicker than Python. */
export function unzip({ FS, _api: { sitePackages } }, buffer) {
  const ENTRY = 0x04034b50;
  const view = new DataView(buffer);
  const decoder = new TextDecoder();
  for (let at = 0; view.getUint32(at, true) === ENTRY; ) {
    const size = view.getUint32(at + 18, true);
    const nameLength = view.getUint16(at + 26, true);
    const start = at + 30 + nameLength + view.getUint16(at + 28, true);
    const path = `${sitePackages}/${decoder.decode(new Uint8Array(buffer, at + 30, nameLength))}`;
    FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    FS.writeFile(path, new Uint8Array(buffer, start, size), { canOwn: true });
    at = start + size;
  }
}

// A snapshot leaves out each long stretch that a fresh heap has too: the constants and the idle stack.
// It is Pyodide's header, and then pieces of the heap, each after its address and its length.
const LONG_STRETCH = 1 << 21;
const headerLength = (snapshot) => new Uint32Array(snapshot.buffer, 0, 2)[1];

/** Yields the parts of the file, given Pyodide's own snapshot and the heap before Python started. */
export function* packHeap(snapshot, freshHeap) {
  yield snapshot.subarray(0, headerLength(snapshot));
  const heap = snapshot.subarray(headerLength(snapshot));
  const piece = (from, to) => [new Uint8Array(Uint32Array.of(from, to - from).buffer), heap.subarray(from, to)];
  let start = 0;
  let end = 0;
  for (let at = 0; at < heap.length; at++) {
    if (heap[at] === freshHeap[at]) continue;
    if (at - end >= LONG_STRETCH) {
      yield* piece(start, end);
      start = at;
    }
    end = at + 1;
  }
  yield* piece(start, heap.length);
}

/** Writes the pieces over a fresh heap, and returns Pyodide's header. */
export function unpackHeap(snapshot, module) {
  const view = new DataView(snapshot.buffer);
  for (let at = headerLength(snapshot); at < snapshot.length; ) {
    const address = view.getUint32(at, true);
    const piece = snapshot.subarray(at + 8, at + 8 + view.getUint32(at + 4, true));
    if (address + piece.length > module.HEAPU8.length) module.growMemory(address + piece.length);
    module.HEAPU8.set(piece, address);
    at += 8 + piece.length;
  }
  return snapshot.slice(0, headerLength(snapshot));
}

/** Imports make many objects and little garbage, so collecting meanwhile only costs time. */
export function importQuickly(pyodide, modules) {
  pyodide.runPython(`
import gc, importlib
gc.disable()
importlib.invalidate_caches()
import ${modules}
gc.freeze()
gc.enable()`);
}

export const importPages = (pyodide) => importQuickly(pyodide, "pumpbook_site.packs, pumpbook_site.responder");
