// Run cells, one at a time, and tell the reader how each went. Fetched at the first press of Run.

import { element } from "players/dom.js";
import { account, named } from "./account.js";
import { reasonFor } from "./load.js";
import { OutputArea, textBlock } from "./outputs.js";
import { otherWays } from "./parts.js";
import { Python } from "./python.js";
import { Model, mount } from "./widget.js";

/** @import { Cell } from "./cell.js" */
/** @import { Code, Ending, Event, PageData, Verdict, WidgetState } from "./messages.js" */

const LARGEST_FILE = 50e6; // bytes
const FILE_LINE = /^my_file = .*$/m;

export class Runner {
  /** @type {Map<Cell, AbortController[]>} each cell's jobs that are running or waiting */
  #jobs = new Map();
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  /** @type {Cell | undefined} */
  #running;
  /** @type {Map<number, Model[]>} the players on show, by their numbers in Python */
  #models = new Map();
  #data;
  #slots;
  #python;

  /**
   * @param {PageData} data
   * @param {(Cell | string)[]} slots  the notebook's code cells; a hidden one is only its code
   */
  constructor(data, slots) {
    this.#data = data;
    this.#slots = slots;
    this.#python = new Python(data);
  }

  /** @param {Cell} cell */
  run(cell) {
    cell.say(this.#running ? `Waiting for cell ${this.#running.label}…` : "");
    this.#enqueue(cell, (signal) => this.#run(cell, signal));
  }

  /** @param {Cell} cell */
  stop(cell) {
    for (const job of this.#jobs.get(cell)?.splice(0) ?? []) job.abort();
    if (cell === this.#running) return cell.say("Stopping…");
    cell.setState("done");
    cell.say("Stopped.");
  }

  /**
   * Give Python a file from the reader's disk, and put its name into the cell.
   * @param {Cell} cell
   * @param {File} file
   */
  async choose(cell, file) {
    if (file.size > LARGEST_FILE) {
      const sizes = `${Math.ceil(file.size / 1e6)} MB, and the page takes up to ${LARGEST_FILE / 1e6}`;
      return cell.say(`${file.name} has ${sizes}.`, ...otherWays(this.#data));
    }
    try {
      this.#python.addFile(file.name, await file.arrayBuffer());
    } catch (error) {
      return cell.say(`${file.name} could not be read: ${reasonFor(error)}`);
    }
    const name = JSON.stringify(file.name);
    cell.rewrite(cell.source.replace(FILE_LINE, () => `my_file = ${name}`));
    cell.say(
      `Python can now open ${name}. The file stays in this browser, until you reload the page.`,
    );
  }

  /**
   * @template T
   * @param {Cell} cell
   * @param {(signal: AbortSignal) => Promise<T>} job
   * @returns {Promise<T | undefined>} nothing, if it was stopped before its turn
   */
  #enqueue(cell, job) {
    const control = new AbortController();
    const jobs = this.#jobs.get(cell) ?? [];
    this.#jobs.set(cell, jobs);
    jobs.push(control);
    cell.setState("busy");
    const done = this.#queue.then(async () => {
      if (control.signal.aborted) return undefined;
      this.#running = cell;
      try {
        return await job(control.signal);
      } finally {
        this.#running = undefined;
        if (jobs[0] === control) jobs.shift();
        if (!jobs.length && cell.busy) cell.setState("done");
      }
    });
    this.#queue = done.catch(reportError);
    return done;
  }

  /**
   * @param {Cell} cell
   * @param {AbortSignal} signal
   */
  async #run(cell, signal) {
    if (cell.code.foreign) return cell.say("Not run: other code arrived while it was waiting.");
    const slots = this.#slots.slice(0, this.#slots.indexOf(cell) + 1);
    /** @type {Code[]} */
    const cells = slots.map((s, i) =>
      typeof s === "string" ? { label: `hidden ${i}`, source: s } : s.code,
    );
    const { source } = cell;
    const planned = new Set();
    /** @type {Cell[]} */
    let needed = [];
    /** @type {OutputArea | undefined} this cell's output */
    let own;
    /** @type {[Cell, OutputArea] | undefined} where output is going */
    let current;
    /** @type {Verdict | undefined} */
    let verdict;
    /** @type {Promise<unknown>[]} */
    const mounting = [];
    const say = (/** @type {(Node | string)[]} */ ...words) => cell.busy && cell.say(...words);

    /** @param {Event} event */
    const onEvent = (event) => {
      if (!cell.busy) return; // it has been reset
      if (event.type === "plan") {
        // There is a second plan if Python had to wait for a pack, and it leaves out what has run.
        for (const i of event.cells) planned.add(i);
        needed = slots.flatMap((slot, i) =>
          planned.has(i) && typeof slot === "object" ? slot : [],
        );
        cell.output.style.minHeight = `${cell.output.offsetHeight}px`; // so the page keeps still
        own = new OutputArea(cell);
      } else if (event.type === "begin" && own) {
        const other = slots[event.cell];
        const apart = event.whole && typeof other === "object" && other !== cell;
        current = apart ? [other, new OutputArea(other)] : [cell, own];
        if (apart && !other.busy) {
          other.setState("done");
          other.say("Run for ", ...named([cell]), ", which needs it.");
        }
        say(
          ...(other === cell
            ? ["Running…"]
            : ["First running what this needs from ", ...named(needed), "…"]),
        );
      } else if (event.type === "update") {
        this.#update(event.id, event.state);
      } else if (current && event.type !== "begin") {
        const [owner, area] = current;
        if (event.type === "player") mounting.push(this.#showPlayer(event, owner, area));
        else area.show(event);
        if (event.type === "verdict" && owner === cell && event.id === cell.about.exercise) {
          verdict = { status: event.status, what: event.what, hint: event.hint };
        }
      }
    };

    const ending = await this.#python.ask({ type: "run", cells }, { signal, onWait: say, onEvent });
    await Promise.all(mounting);
    cell.output.style.minHeight = "";
    if (ending.status === "error" && cell.busy) {
      (current?.[1] ?? new OutputArea(cell)).add(textBlock("traceback", ending.text));
    }
    if (verdict || ending.status === "error") cell.record(source, verdict);
    const unmarked = cell.about.exercise && !verdict && ending.status === "ok";
    const reminder = unmarked ? " There is no verdict, because mc.check was not called." : "";
    say(...this.#account(ending, cell, needed), reminder);
  }

  /**
   * @param {Ending} ending
   * @param {Cell} cell
   * @param {Cell[]} needed
   */
  #account(ending, cell, needed) {
    const other = this.#slots[("cell" in ending ? ending.cell : undefined) ?? -1];
    const culprit = typeof other === "object" && other !== cell ? other : undefined;
    return account(ending, needed, culprit, this.#data);
  }

  /**
   * @param {Extract<Event, { type: "player" }>} event
   * @param {Cell} cell
   * @param {OutputArea} area
   */
  async #showPlayer({ id, view, state }, cell, area) {
    const born = this.#python.generation;
    const model = new Model(state, async (content, state) => {
      const ending = await this.#enqueue(cell, async (signal) => {
        if (born !== this.#python.generation) return null;
        const onEvent = (/** @type {Event} */ event) => {
          if (event.type === "update") this.#update(event.id, event.state);
          if (event.type === "stream") area.show(event);
        };
        const ending = await this.#python.ask(
          { type: "widget", id, content, state },
          { signal, onWait() {}, onEvent },
        );
        cell.say(...(ending.status === "ok" ? [] : this.#account(ending, cell, [])));
        return ending;
      });
      if (born !== this.#python.generation)
        return "Python has been restarted. Run the cell again to use these controls.";
      if (ending?.status === "error") return ending.text;
      return ending?.status === "ok"
        ? ""
        : "Stopped, so the picture is still that of the last setting.";
    });
    this.#models.set(id, [...(this.#models.get(id) ?? []), model]);
    const holder = element("div", { class: "output text_html" });
    area.add(holder);
    try {
      const takeDown = await mount(this.#data, view, model, holder);
      cell.cleanUps.push(takeDown, () =>
        this.#models.set(id, this.#models.get(id)?.filter((m) => m !== model) ?? []),
      );
    } catch (error) {
      holder.replaceWith(
        textBlock("stderr", `The player could not be shown: ${reasonFor(error)}.`),
      );
    }
  }

  /**
   * @param {number} id
   * @param {WidgetState} state
   */
  #update(id, state) {
    for (const model of this.#models.get(id) ?? []) model.update(state);
  }
}
