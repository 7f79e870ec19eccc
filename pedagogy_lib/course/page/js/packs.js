// Fetching a pack in the page, and opening it in the worker. page/packs.py gives the format.

import { fromBase64 } from "players/unpack.js";
import { addressOf, provided } from "./load.js";

/** @import { Pack, PageData } from "./messages.js" */

const PIECE = 2 ** 18; // bytes unzipped at a time, so that compiling can go on alongside

/**
 * The browser's store of downloads, which spares the book's other pages the wait. Its ordinary
 * cache may refuse files this large. A plain http site has no such store, nor do some private windows.
 * @param {PageData} data
 */
async function store({ root }) {
  try {
    return await caches.open(`monte-carlo-in-motion ${new URL(root || ".", location.href)}`);
  } catch {
    return null;
  }
}

/**
 * @param {PageData} data
 * @param {string} name
 * @param {(bytes: number) => void} onProgress  is told of each piece that arrives
 * @returns {Promise<Pack>}
 */
export async function fetchPack(data, name, onProgress) {
  const address = addressOf(data, name);
  if (location.protocol === "file:") {
    const decode = Uint8Array.fromBase64 ?? fromBase64;
    return decode(String(await provided(`${address}.js`))).buffer;
  }
  const cache = await store(data);
  const kept = await cache
    ?.match(address)
    .then((found) => found?.arrayBuffer())
    .catch(() => null);
  if (kept?.byteLength === data.live.sizes[name]) return kept;

  const response = await fetch(address);
  if (!response.ok || !response.body) throw new Error(`the site answered ${response.status}`);
  const counter = new TransformStream({
    transform(piece, stream) {
      onProgress(piece.length);
      stream.enqueue(piece);
    },
  });
  const pack = await new Response(response.body.pipeThrough(counter)).arrayBuffer();
  if (pack.byteLength !== data.live.sizes[name]) throw new Error("the download was cut short");
  await cache?.put(address, new Response(pack)).catch(() => null); // with no room, do without
  return pack;
}

/**
 * Drop the stored packs of earlier builds, or all of them.
 * @param {PageData} data
 * @param {{ all: boolean }} which
 */
export async function forgetPacks(data, { all }) {
  const cache = location.protocol === "file:" ? null : await store(data);
  const current = all ? [] : Object.values(data.live.files);
  for (const request of (await cache?.keys()) ?? []) {
    if (!current.some((file) => request.url.endsWith(file))) await cache?.delete(request);
  }
}

/**
 * @param {Pack} pack
 * @param {string} [type]
 */
export function unzipped(pack, type = "application/octet-stream") {
  let start = 0;
  const pieces = new ReadableStream({
    pull(stream) {
      if (start >= pack.byteLength) return stream.close();
      stream.enqueue(new Uint8Array(pack).subarray(start, (start += PIECE)));
    },
  });
  const stream = pieces.pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream, { headers: { "content-type": type } });
}

/**
 * Each file's path and content.
 * @param {Pack} pack
 */
export async function filesIn(pack) {
  const buffer = await unzipped(pack).arrayBuffer();
  let end = 4 + new DataView(buffer).getUint32(0, true);
  /** @type {[string, number][]} */
  const header = JSON.parse(new TextDecoder().decode(buffer.slice(4, end)));
  return header.map(([path, size]) => {
    end += size;
    return { path, content: new Uint8Array(buffer, end - size, size) };
  });
}
