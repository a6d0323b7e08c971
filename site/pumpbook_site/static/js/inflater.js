// Inflates a gzipped stream, on this thread or in a worker of its own.

const NAME = "inflater";

export async function inflate(stream) {
  const reader = stream.pipeThrough(new DecompressionStream("gzip")).getReader();
  // Gathered by hand, which is several times quicker than a Response does it.
  const chunks = [];
  for (let read; !(read = await reader.read()).done; ) chunks.push(read.value);
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
  return whole.buffer;
}

/** Leaves this thread free meanwhile. The chunks go one by one, since Safari cannot send a stream. */
export function inflateAside(stream) {
  const worker = new Worker(import.meta.url, { type: "module", name: NAME });
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => (data instanceof ArrayBuffer ? resolve(data) : reject(new Error(data)));
    worker.onerror = (event) => (event.preventDefault(), reject(new Error("The inflater did not start")));
    const sink = { write: (chunk) => worker.postMessage(chunk), close: () => worker.postMessage(null) };
    stream.pipeTo(new WritableStream(sink)).catch(reject);
  }).finally(() => worker.terminate());
}

if (self.name === NAME) {
  const start = (chunks) => void (self.onmessage = ({ data }) => (data ? chunks.enqueue(data) : chunks.close()));
  inflate(new ReadableStream({ start })).then(
    (buffer) => postMessage(buffer, [buffer]),
    (error) => {
      self.onmessage = null;
      postMessage(String(error));
    },
  );
}
