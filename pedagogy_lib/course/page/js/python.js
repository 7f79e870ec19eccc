// The worker as the page sees it: started when first asked, and again after it has been ended.

import { reasonFor, script } from "./load.js";
import { fetchPack, forgetPacks } from "./packs.js";

/** @import { Ending, Event, Pack, PageData, Reply, Request } from "./messages.js" */

const GRACE = 1500; // milliseconds that Python has to notice Stop, before the worker is ended

/**
 * @typedef {object} Job
 * @property {AbortSignal} signal  aborted by Stop
 * @property {(text: string) => void} onWait  is told what is being waited for
 * @property {(event: Event) => void} onEvent
 */

export class Python {
  /** How many workers have been ended. A player dies with the one that made it. */
  generation = 0;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Map<string, Promise<Pack>>} */
  #packs = new Map();
  /** @type {Map<string, ArrayBuffer>} the files that the reader has chosen */
  #files = new Map();
  /** @type {Set<string>} those that the worker has */
  #sent = new Set();
  /** @type {(text: string) => void} */
  #onWait = () => {};
  #data;

  /** @param {PageData} data */
  constructor(data) {
    this.#data = data;
  }

  /**
   * @param {string} name
   * @param {ArrayBuffer} content
   */
  addFile(name, content) {
    this.#files.set(name, content);
    this.#sent.delete(name);
  }

  /**
   * Make one request, first fetching whatever it needs. The last must have ended.
   * @param {Request} request
   * @param {Job} job
   * @returns {Promise<Ending>}
   */
  async ask(request, job) {
    this.#onWait = job.onWait;
    try {
      if (!this.#worker) await this.#start(job);
      for (const [name, content] of this.#files) {
        if (!this.#sent.has(name)) await this.#prepare({ type: "file", name, content }, job);
        this.#sent.add(name);
      }
      for (;;) {
        job.signal.throwIfAborted();
        const ending = await this.#exchange(request, job);
        if (ending.status === "memory" || ending.status === "crashed") this.#end();
        if (ending.status !== "lacks") return ending;
        const [content] = await this.#fetch([ending.pack], ending.pack, job);
        await this.#prepare({ type: "pack", pack: ending.pack, content }, job);
      }
    } catch (error) {
      if (job.signal.aborted) return { status: "stopped" };
      return error instanceof OutOfMemory
        ? { status: "memory" }
        : { status: "unloaded", text: reasonFor(error) };
    } finally {
      this.#onWait = () => {};
    }
  }

  /** @param {Job} job */
  async #start(job) {
    const [python, ...packs] = await this.#fetch(["python", "core", "course"], "Python", job);
    const code = String(await script(this.#data, "worker"));
    job.onWait("Starting Python…");
    this.#worker = new Worker(URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
    await this.#prepare({ type: "start", python, packs, later: this.#data.live.packs }, job);
    forgetPacks(this.#data, { all: false });
  }

  /**
   * The downloads go on after Stop, so that the next Run need not begin them again.
   * @param {string[]} names
   * @param {string} title
   * @param {Job} job
   * @returns {Promise<Pack[]>}
   */
  #fetch(names, title, { onWait, signal }) {
    const megabytes = (/** @type {number} */ bytes) => Math.round(bytes / 1e6);
    const total = names.reduce((sum, name) => sum + this.#data.live.sizes[name], 0);
    let [arrived, said] = [0, -1];
    const count = (/** @type {number} */ bytes) => {
      const now = megabytes((arrived += bytes));
      if (now > said)
        this.#onWait(
          `Downloading ${title}, once for the whole book: ${now} of ${megabytes(total)} MB…`,
        );
      said = now;
    };
    onWait(`Loading ${title}…`);
    const packs = names.map((name) => {
      const pack = this.#packs.get(name) ?? fetchPack(this.#data, name, count);
      this.#packs.set(name, pack);
      pack.catch(() => this.#packs.delete(name));
      return pack;
    });
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      signal.addEventListener("abort", reject);
      Promise.all(packs).then(resolve, reject);
    });
  }

  /**
   * A request that runs none of the reader's code, and so should not fail.
   * @param {Request} request
   * @param {Job} job
   */
  async #prepare(request, job) {
    const ending = await this.#exchange(request, job);
    if (ending.status === "ok") return;
    this.#end();
    if (ending.status === "memory") throw new OutOfMemory();
    if (ending.status !== "stopped") {
      this.#packs.clear(); // one may be damaged
      await forgetPacks(this.#data, { all: true });
    }
    throw new Error("text" in ending ? ending.text : ending.status);
  }

  /**
   * @param {Request} request
   * @param {Job} job
   * @returns {Promise<Ending>}
   */
  #exchange(request, { signal, onEvent }) {
    const worker = /** @type {Worker} */ (this.#worker);
    // See isLive in worker.js. From file://, a worker cannot read the page's blobs at all.
    const stop = location.protocol === "file:" ? "" : URL.createObjectURL(new Blob());
    let timer = 0;
    return new Promise((resolve) => {
      const finish = (/** @type {Ending} */ ending) => {
        clearTimeout(timer);
        signal.removeEventListener("abort", interrupt);
        URL.revokeObjectURL(stop);
        worker.onmessage = worker.onerror = null;
        resolve(ending);
      };
      const force = () => {
        this.#end();
        finish({ status: "stopped", restarted: true });
      };
      const interrupt = () => {
        URL.revokeObjectURL(stop);
        timer = setTimeout(force, stop ? GRACE : 0);
      };
      if (signal.aborted) return force();
      signal.addEventListener("abort", interrupt);
      worker.onmessage = (/** @type {MessageEvent<Reply>} */ { data }) =>
        data.type === "end" ? finish(data) : onEvent(data);
      worker.onerror = (error) =>
        finish({ status: "crashed", text: error.message ?? "no worker could start" });
      worker.postMessage({ request, stop });
    });
  }

  #end() {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#sent.clear();
    this.generation++;
  }
}

class OutOfMemory extends Error {}
