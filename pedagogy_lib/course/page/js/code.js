// A cell's code: the book's own markup, until a click turns it into an editor.

import { element } from "players/dom.js";
import { script } from "./load.js";

/** @import { PageData } from "./messages.js" */
/** @import { createEditor, Options } from "./editor.js" */

export class CodeBox {
  /** @type {ReturnType<typeof createEditor> | undefined} */
  #editor;
  #box;
  #pre;
  #data;
  #options;
  #onFailure;

  /**
   * @param {Element} box
   * @param {PageData} data
   * @param {Omit<Options, "source">} options
   * @param {(error: unknown) => void} onFailure
   */
  constructor(box, data, options, onFailure) {
    this.#box = box;
    this.#pre = /** @type {HTMLElement} */ (box.querySelector("pre"));
    this.#data = data;
    this.#options = options;
    this.#onFailure = onFailure;
    /** The book's own code. */
    this.original = this.#pre.textContent.replace(/\n$/, "");
    this.shown = this.original;
    this.#pre.addEventListener("click", () => {
      const selection = getSelection();
      if (selection?.type !== "Range") this.edit(this.#placeOf(selection)); // or it is being copied
    });
  }

  /** @param {string} source */
  show(source) {
    if (source === this.shown) return;
    this.shown = source;
    this.#unfold();
    if (this.#editor) return this.#editor.show(source);
    this.#pre.textContent = source; // until the editor arrives, and in case it does not
    this.#open();
  }

  /** @param {number} [place] */
  async edit(place) {
    this.#unfold();
    (await this.#open())?.focus(place);
  }

  async #open() {
    try {
      const bundle = /** @type {typeof import("./editor.js")} */ (
        await script(this.#data, "editor")
      );
      if (!this.#editor) {
        const holder = element("div", { class: "mc-editor" });
        this.#box.replaceChildren(holder);
        const onChange = (/** @type {string} */ source) =>
          this.#options.onChange((this.shown = source));
        this.#editor = bundle.createEditor(holder, {
          ...this.#options,
          source: this.shown,
          onChange,
        });
      }
    } catch (error) {
      this.#onFailure(error);
    }
    return this.#editor;
  }

  #unfold() {
    this.#box.closest("details")?.setAttribute("open", "");
  }

  /** @param {Selection | null} selection */
  #placeOf(selection) {
    if (!selection?.anchorNode || !this.#pre.contains(selection.anchorNode)) return 0;
    const before = new Range();
    before.setStart(this.#pre, 0);
    before.setEnd(selection.anchorNode, selection.anchorOffset);
    return before.toString().length;
  }
}
