// Keeps a tool's file under the key of its draft, with which it is removed.
import { showBanner } from "./banners.js";
import { resultOf, transact } from "./database.js";

/** Stores the file's `bytes` with these `facts`. If that fails, a banner calls the file by its `noun`. */
export async function keepDraftFile(draft, file, facts, noun) {
  try {
    // Safari's private windows store bytes, but not files.
    const kept = { ...facts, bytes: await file.arrayBuffer() };
    await transact("readwrite", ({ pictures }) => void pictures.put(kept, draft));
  } catch {
    showBanner("picture", `This browser could not store the ${noun}. If you reload, you will have to open it again.`);
  }
}

export const readDraftFile = (draft) => transact("readonly", ({ pictures }) => resultOf(pictures.get(draft))).catch(() => {});
