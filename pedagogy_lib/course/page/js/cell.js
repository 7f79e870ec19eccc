// One code cell: its buttons, what it says to the reader, and its part of the stored work.

import { element } from "players/dom.js";
import { CodeBox } from "./code.js";
import { linkTo } from "./exchange.js";
import { reasonFor } from "./load.js";
import { button, fileButton, notSaved, otherWays, verdictBox } from "./parts.js";
import { verdictOn } from "./work.js";

/** @import { CellData, Code, PageData, Verdict } from "./messages.js" */
/** @import { Work } from "./work.js" */

/**
 * @typedef {object} Actions
 * @property {(cell: Cell) => unknown} run
 * @property {(cell: Cell) => unknown} stop
 * @property {(cell: Cell, file: File) => unknown} choose
 */

const FOREIGN =
  "This code came from a link or a file. Read it first: it runs only when you press Run.";

export class Cell {
  /** @type {(() => void)[]} what to do when the present output is taken away */
  cleanUps = [];
  #data;
  #work;
  #code;
  #built;
  #buttons;
  #actions;
  #status = element("span", { class: "mc-status", role: "status" });
  #warning = element("p", { class: "mc-warning", role: "alert" });
  /** @type {string | null} the stored source that is on screen */
  #seen = null;

  /**
   * @param {HTMLElement} root
   * @param {CellData} about
   * @param {string} label
   * @param {PageData} data
   * @param {Work} work
   * @param {Actions} actions
   */
  constructor(root, about, label, data, work, actions) {
    this.root = root;
    this.about = about;
    this.label = label;
    this.#data = data;
    this.#work = work;
    this.#actions = actions;
    this.output = /** @type {HTMLElement} */ (root.querySelector(".mc-output"));
    this.output.classList.add("tex2jax_ignore", "mathjax_ignore");
    this.#built = [...this.output.childNodes];
    /** The descriptions of the book's own figures, in order. */
    this.alts = [...this.output.querySelectorAll("img")].map((image) => image.alt);

    const box = /** @type {Element} */ (root.querySelector(".cell_input"));
    this.#buttons = {
      run: button("Run", () => actions.run(this)),
      stop: button("Stop", () => actions.stop(this)),
      reset: button("Reset", () => this.#reset()),
      edit: button("Edit", () => this.#code.edit()),
      undo: button("Undo", () => this.#undo()),
      link: button("Copy link", () => this.#share()),
    };
    this.#buttons.run.classList.add("mc-run");
    this.#buttons.reset.title = "Go back to the book's code and output. Yours is kept, for Undo.";
    this.#buttons.undo.title = "Bring back your earlier code. Press again for any other version.";
    this.#code = new CodeBox(
      box,
      data,
      {
        label: `Code of cell ${label}. Shift-Enter runs it. Escape leaves the editor.`,
        onChange: (source) => this.#typed(source),
        onRun: () => this.#buttons.run.click(),
        onLeave: () => this.#buttons.run.focus(),
      },
      (error) => this.say(`The editor did not open: ${reasonFor(error)}.`, ...otherWays(data)),
    );

    const bar = element("div", { class: "mc-bar", role: "group", "aria-label": `Cell ${label}` });
    bar.append(...Object.values(this.#buttons));
    if (about.takesFile) {
      bar.append(
        fileButton("Choose a file", ".csv,.tsv,.txt", (file) => actions.choose(this, file)),
      );
    }
    const keys = element("span", { class: "mc-keys" }, "Shift-Enter runs · Esc leaves");
    bar.append(element("span", { class: "mc-label" }, keys, `cell ${label}`), this.#status);
    (box.closest("details") ?? box).after(bar, this.#warning);
    root.id ||= `cell-${label}`;
    this.refresh();
  }

  get source() {
    return this.#code.shown;
  }

  get edited() {
    return this.source !== this.#code.original;
  }

  get busy() {
    return this.root.dataset.state === "busy";
  }

  /** @returns {Code} */
  get code() {
    const { label, source } = this;
    const original = this.edited ? this.#code.original : undefined;
    const foreign = this.edited && this.#version.foreign;
    return { label, source, original, foreign, exercise: Boolean(this.about.exercise) };
  }

  get #version() {
    return this.#work.versions(this.about.key)[0];
  }

  /** Show the stored work, which another tab, a link or an import may have changed. */
  refresh() {
    this.#seen = this.#version.source;
    const source = this.#seen ?? this.#code.original;
    const replaced = source !== this.source;
    this.#code.show(source);
    const verdict = verdictOn(this.#version);
    const idle = this.root.dataset.state === "idle";
    if (!this.busy && (replaced || (idle && verdict))) {
      this.setState("idle");
      this.clear(...(verdict ? [verdictBox(this.about.exercise ?? "", verdict)] : this.#built));
      this.say(verdict ? "Your answer, and its last verdict." : this.#staleness());
    }
    this.#showStanding();
  }

  /** @param {"idle" | "busy" | "done"} state */
  setState(state) {
    this.root.dataset.state = state;
    this.#showStanding();
  }

  /** @param {(Node | string)[]} words */
  say(...words) {
    this.#status.replaceChildren(...words);
  }

  /** @param {Node[]} nodes  the new output */
  clear(...nodes) {
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
    this.output.replaceChildren(...nodes);
  }

  /** The reader has pressed Run, and so has made the code their own. */
  vouch() {
    if (this.#version.foreign)
      this.#work.amend(this.about.key, this.#data.page, { foreign: false });
  }

  /**
   * @param {string} source  the code that was run, which the reader may have changed since
   * @param {Verdict} [verdict]  none, if it failed before it got one
   */
  record(source, verdict) {
    if (!this.about.exercise || source !== this.#seen) return;
    this.#work.amend(this.about.key, this.#data.page, {
      verdict: verdict && { ...verdict, source },
    });
  }

  /** @param {string} source */
  rewrite(source) {
    this.#code.show(source);
    this.#typed(source);
  }

  /** @param {string} source */
  #typed(source) {
    const seen = this.#seen;
    this.#seen = source === this.#code.original ? null : source;
    if (!this.busy) this.say(this.#staleness());
    this.#work.type(this.about.key, this.#data.page, this.#seen, seen);
  }

  #staleness() {
    const stale = this.edited && this.output.childElementCount > 0;
    return stale ? "Edited since the output below was made." : "";
  }

  #reset() {
    if (this.busy) this.#actions.stop(this);
    const edited = this.edited;
    if (edited) this.#work.replace(this.about.key, this.#data.page, [{ source: null }]);
    this.setState("idle");
    this.clear(...this.#built);
    this.say(edited ? "Back to the book's code. Undo brings back yours." : "");
  }

  #undo() {
    this.#work.undo(this.about.key, this.#data.page);
    if (this.#buttons.undo.hidden) this.#buttons.run.focus();
  }

  async #share() {
    const value = linkTo(location.href, this.about.key, this.source);
    const field = element("input", { value, readonly: "", "aria-label": "A link to this code" });
    try {
      await navigator.clipboard.writeText(value);
      this.say("Copied. The link holds this cell's code, and no other's. ", field);
    } catch {
      this.say("Copy this link. It holds this cell's code, and no other's. ", field);
      field.select();
    }
  }

  #showStanding() {
    const { run, stop, reset, undo, link } = this.#buttons;
    const { key, obstacle, exercise } = this.about;
    const barred = obstacle && !this.edited;
    run.ariaDisabled = String(this.busy || Boolean(barred));
    stop.ariaDisabled = String(!this.busy);
    reset.ariaDisabled = String(!this.edited && this.root.dataset.state !== "done");
    undo.hidden = this.#work.versions(key).length < 2;
    link.hidden = !this.edited || Boolean(exercise);

    const { trouble, unsaved } = this.#work;
    const warnings = [
      trouble && unsaved.has(key) && notSaved(trouble),
      this.code.foreign && FOREIGN,
    ];
    const text = warnings.filter(Boolean).join(" ");
    if (this.#warning.textContent !== text) this.#warning.textContent = text;
  }
}
