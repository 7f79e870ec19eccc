// Fetching the book's own scripts. A page opened from file:// may do nothing else with a file.

import { element } from "players/dom.js";

/** @import { PageData } from "./messages.js" */

/**
 * The value that a script leaves on its own element.
 * @param {string} address
 * @returns {Promise<unknown>}
 */
export function provided(address) {
  return new Promise((resolve, reject) => {
    const script = element("script", { src: address });
    script.onload = script.onerror = () => {
      script.remove();
      if ("provided" in script) resolve(script.provided);
      else reject(new Error(`${address.split("/").pop()} could not be loaded`));
    };
    document.head.append(script);
  });
}

/**
 * The address of one of the files that page/site.py wrote.
 * @param {PageData} data
 * @param {string} name
 */
export function addressOf({ root, live }, name) {
  if (!Object.hasOwn(live.files, name)) throw new Error(`The book has no ${name}`);
  return `${root}${live.folder}/${live.files[name]}`;
}

/** @type {Map<string, Promise<unknown>>} */
const loaded = new Map();

/**
 * What one of those scripts provides. It is loaded once, or again if that failed.
 * @param {PageData} data
 * @param {string} name
 */
export function script(data, name) {
  const promise = loaded.get(name) ?? provided(addressOf(data, name));
  loaded.set(name, promise);
  promise.catch(() => loaded.delete(name));
  return promise;
}

/** @param {unknown} error */
export const reasonFor = (error) => (error instanceof Error ? error.message : String(error));
