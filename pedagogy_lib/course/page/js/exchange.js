// Work going out of the browser and coming in: notebooks, files of all work, and links.

import { asEntry, FORMAT, VERSION } from "./work.js";

/** @import { Work } from "./work.js" */
/** @import { CellData } from "./messages.js" */

/** @param {Work} work */
export const exported = (work) =>
  JSON.stringify({ format: FORMAT, version: VERSION, entries: work.entries() }, null, 1);

/**
 * Add a file's work to this browser's: all of it, or if any is damaged, none.
 * @param {Work} work
 * @param {string} text
 * @returns {number} how many cells it had code for
 */
export function importInto(work, text) {
  const entries = readExport(text).filter(([, e]) => e.versions.some((v) => v.source !== null));
  for (const [key, { page, versions }] of entries) {
    const given = versions.map((version) => ({ ...version, foreign: true }));
    if (given[0].source === null) given[0] = { foreign: false, ...work.versions(key)[0] };
    work.replace(key, page, given);
  }
  return entries.length;
}

/** @param {string} text */
function readExport(text) {
  let file;
  try {
    file = JSON.parse(text);
  } catch {
    file = null;
  }
  if (file?.format !== FORMAT) {
    const kind = file?.nbformat ? "a notebook, and not" : "not";
    throw new Error(`It is ${kind} a whole file of the kind that “Export all work” writes.`);
  }
  if (file.version > VERSION) throw new Error("It was written by a later edition of the book.");
  try {
    return Object.entries(file.entries).map(([key, e]) => /** @type {const} */ ([key, asEntry(e)]));
  } catch (cause) {
    throw new Error("It has been damaged since it was exported.", { cause });
  }
}

/**
 * The page's notebook, with the reader's code in place of the book's.
 * @param {string} text  the notebook as it was handed out
 * @param {CellData[]} cells
 * @param {Work} work
 */
export function notebookWith(text, cells, work) {
  const notebook = JSON.parse(text);
  for (const { key, index } of cells) {
    const [{ source }] = work.versions(key);
    if (source === null) continue;
    const cell = notebook.cells[index];
    Object.assign(cell, { source: source.split(/(?<=\n)/), outputs: [], execution_count: null });
    // nbval must not compare the reader's output with the book's.
    cell.metadata.tags &&= cell.metadata.tags.filter(
      (/** @type {string} */ tag) => tag !== "nbval-check-output",
    );
  }
  return `${JSON.stringify(notebook, null, 1)}\n`;
}

/**
 * The code goes after the #, a part of an address that a browser sends to no server.
 * @param {string} address
 * @param {string} key
 * @param {string} source
 */
export function linkTo(address, key, source) {
  const link = new URL(address);
  link.hash = String(new URLSearchParams({ cell: key, code: source }));
  return link.href;
}

/** @param {string} address */
export function codeInLink(address) {
  const parts = new URLSearchParams(new URL(address).hash.slice(1));
  const [key, source] = [parts.get("cell"), parts.get("code")];
  return key && source ? { key, source: source.replace(/\r\n?/g, "\n") } : null;
}
