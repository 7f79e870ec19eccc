// From file://, Firefox gives every file a storage of its own. So there each page keeps a second
// copy of the work in that of one hidden page, hub.html, and so sees what was done on the others.

/** @import { Work } from "./work.js" */

export const storesEachFileApart = () =>
  location.protocol === "file:" && !navigator.userAgent.includes("Chrome");

/**
 * Keep this store in step with the one in another window, which calls this too.
 * @param {Work} work
 * @param {Window} other
 * @param {boolean} opens  whether this side speaks first
 */
export function mirror(work, other, opens) {
  const sendAll = () => other.postMessage({ entries: work.entries(), opens }, "*");
  addEventListener("message", ({ source, data }) => {
    if (source !== other) return;
    work.adopt(data.entries);
    if (data.opens) sendAll();
  });
  work.listen((key) => {
    const entry = work.entry(key);
    if (entry) other.postMessage({ entries: { [key]: entry } }, "*");
  });
  if (opens) sendAll();
}
