// The reader's work, kept in the browser. docs/page.md gives the format, which is a promise.
//
// Each cell has a key of its own, so two tabs that work on different cells cannot overwrite each
// other. Only typing changes a version in place. Whatever else replaces one keeps it, for Undo.

/** @import { Verdict } from "./messages.js" */

/**
 * @typedef {object} Version
 * @property {string | null} source  null stands for the book's own code
 * @property {boolean} [foreign]  it came from a link or a file, and has not been run
 * @property {Verdict & { source: string }} [verdict]  the last, with the code that earned it
 *
 * @typedef {object} Entry
 * @property {string} page
 * @property {number} time
 * @property {Version[]} versions  the present one, then those that it replaced
 */

export const FORMAT = "monte-carlo-in-motion";
export const VERSION = 1;
const PREFIX = `${FORMAT}:${VERSION}:`;
const STATUSES = ["passed", "failed", "not attempted"];

/** @type {Version} */
const UNTOUCHED = { source: null };

export class Work {
  /** @type {Map<string, Entry>} what the browser would not store */
  unsaved = new Map();
  /** @type {"" | "full" | "blocked"} */
  trouble = "";
  /** @type {((key: string) => void)[]} */
  #listeners = [];
  #storage;

  /** @param {() => Storage} storage  merely asking for it throws, if it is blocked */
  constructor(storage) {
    this.#storage = storage;
  }

  /** @param {(key: string) => void} listener  hears of each change, here or in another tab */
  listen(listener) {
    this.#listeners.push(listener);
  }

  /** @param {string | null} name  what a storage event says has changed */
  changedElsewhere(name) {
    if (name?.startsWith(PREFIX)) this.#announce(name.slice(PREFIX.length));
  }

  /**
   * @param {string} key
   * @returns {Entry | undefined}
   */
  entry(key) {
    const text = this.#read((storage) => storage.getItem(PREFIX + key));
    if (this.unsaved.has(key) || !text) return this.unsaved.get(key);
    try {
      return asEntry(JSON.parse(text));
    } catch {
      // Damaged, but the reader may find their code in it.
      return { page: "", time: 0, versions: [UNTOUCHED, { source: text, foreign: true }] };
    }
  }

  /** @returns {Record<string, Entry>} */
  entries() {
    const names = this.#read((s) => Array.from({ length: s.length }, (_, i) => s.key(i) ?? ""));
    const keys = (names ?? [])
      .filter((n) => n.startsWith(PREFIX))
      .map((n) => n.slice(PREFIX.length));
    const pairs = [...keys, ...this.unsaved.keys()].map((key) => [key, this.entry(key)]);
    return Object.fromEntries(pairs.filter(([, entry]) => entry));
  }

  /** @param {string} key */
  versions(key) {
    return this.entry(key)?.versions ?? [UNTOUCHED];
  }

  /**
   * Keep what has been typed. If another tab has written since this one looked, keep that too.
   * @param {string} key
   * @param {string} page
   * @param {string | null} source
   * @param {string | null} seen  the source that was typed over
   */
  type(key, page, source, seen) {
    const [present, ...earlier] = this.versions(key);
    if (present.source === seen) this.#write(key, page, [{ ...present, source }, ...earlier]);
    else this.#write(key, page, tidy([{ source }, present, ...earlier]));
  }

  /**
   * @param {string} key
   * @param {string} page
   * @param {Omit<Version, "source">} changes
   */
  amend(key, page, changes) {
    const [present, ...earlier] = this.versions(key);
    this.#write(key, page, [{ ...present, ...changes }, ...earlier]);
  }

  /**
   * Put other versions on top. One that is there already keeps its own verdict and standing.
   * @param {string} key
   * @param {string} page
   * @param {Version[]} given
   */
  replace(key, page, given) {
    const known = this.versions(key);
    const [top, ...rest] = given.map((one) => known.find((k) => k.source === one.source) ?? one);
    this.#write(key, page, tidy([top.source === null ? UNTOUCHED : top, ...known, ...rest]));
  }

  /**
   * Bring back the version before. The present one goes to the bottom, so it is not lost either.
   * @param {string} key
   * @param {string} page
   */
  undo(key, page) {
    const [present, ...earlier] = this.versions(key);
    this.#write(key, page, tidy([...earlier, present]));
  }

  /**
   * Take the entries of another copy of this store that are newer than those here.
   * @param {Record<string, Entry>} entries
   */
  adopt(entries) {
    for (const [key, given] of Object.entries(entries)) {
      const entry = asEntry(given);
      if (entry.time > (this.entry(key)?.time ?? -1)) this.#store(key, entry);
    }
  }

  /**
   * @param {string} key
   * @param {string} page
   * @param {Version[]} versions
   */
  #write(key, page, versions) {
    const time = Math.max(Date.now(), (this.entry(key)?.time ?? 0) + 1);
    this.#store(key, { page, time, versions });
  }

  /**
   * @param {string} key
   * @param {Entry} entry
   */
  #store(key, entry) {
    this.unsaved.set(key, entry);
    this.trouble = "";
    for (const [waiting, content] of this.unsaved) {
      try {
        this.#storage().setItem(PREFIX + waiting, JSON.stringify(content));
        this.unsaved.delete(waiting);
      } catch (error) {
        const full = error instanceof DOMException && error.name === "QuotaExceededError";
        this.trouble = full ? "full" : "blocked";
      }
    }
    this.#announce(key);
  }

  /**
   * @template T
   * @param {(storage: Storage) => T} read
   */
  #read(read) {
    try {
      return read(this.#storage());
    } catch {
      this.trouble = "blocked";
      return null;
    }
  }

  /** @param {string} key */
  #announce(key) {
    for (const listener of this.#listeners) listener(key);
  }
}

/**
 * The verdict on a version as it now stands: editing the code sets it aside.
 * @param {Version} version
 */
export const verdictOn = ({ source, verdict }) =>
  verdict?.source === source ? verdict : undefined;

/**
 * Throw unless a value from outside has the form of an entry.
 * @param {any} value
 * @returns {Entry}
 */
export function asEntry(value) {
  const texts = (/** @type {unknown[]} */ ...all) => all.every((each) => typeof each === "string");
  const sound = (/** @type {any} */ { source, verdict: v }) =>
    (source === null || texts(source)) &&
    (!v || (STATUSES.includes(v.status) && texts(v.what, v.hint, v.source)));
  const { page, time, versions } = value;
  if (!texts(page) || !Number.isFinite(time) || !versions.length || !versions.every(sound)) {
    throw new TypeError("not an entry");
  }
  return { page, time, versions };
}

/**
 * Without repeats, and without the book's own code among the earlier versions.
 * @param {Version[]} versions
 */
function tidy(versions) {
  const isFirst = (/** @type {Version} */ one, /** @type {number} */ i) =>
    versions.findIndex((other) => other.source === one.source) === i;
  return versions.filter((one, i) => i === 0 || (one.source !== null && isFirst(one, i)));
}

/** The work in this browser, following what other tabs do. */
export function openWork() {
  const work = new Work(() => localStorage);
  addEventListener("storage", (event) => work.changedElsewhere(event.key));
  return work;
}
