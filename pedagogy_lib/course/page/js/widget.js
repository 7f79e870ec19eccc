// The page's end of a live player: as much of anywidget's model as widgets/js/hosts.js uses.

import { fromBase64 } from "players/unpack.js";
import { script } from "./load.js";

/** @import { PageData, WidgetState } from "./messages.js" */

/**
 * @typedef {object} View
 * @property {(host: { model: Model, el: Element }, create: unknown, css: string) => () => void} mountInNotebook
 * @property {unknown} createView
 * @property {string} css
 */

export class Model {
  #events = new EventTarget();
  /** @type {WidgetState} */
  #state = {};
  #ask;

  /**
   * @param {WidgetState} state
   * @param {(content: unknown, state: WidgetState) => Promise<string>} ask  gives any failure, in words
   */
  constructor(state, ask) {
    this.#ask = ask;
    this.update(state);
  }

  /** @param {WidgetState} changes  from Python */
  update(changes) {
    Object.assign(this.#state, changes);
    if (typeof changes._packed === "string") this.#state._packed = fromBase64(changes._packed);
    for (const name of Object.keys(changes))
      this.#events.dispatchEvent(new Event(`change:${name}`));
  }

  /** @param {string} name */
  get(name) {
    return this.#state[name];
  }

  /**
   * @param {string} name
   * @param {unknown} value
   */
  set(name, value) {
    this.#state[name] = value;
  }

  /** The frame goes to Python with the next message, so that playing never waits for a cell. */
  save_changes() {}

  /** @param {unknown} content */
  async send(content) {
    const error = await this.#ask(content, { frame: this.#state.frame });
    if (error) this.update({ _shown: { ...Object(this.#state._shown), error } });
    this.#events.dispatchEvent(new Event("msg:custom"));
  }

  /**
   * @param {string} event
   * @param {() => void} listener
   */
  on(event, listener) {
    this.#events.addEventListener(event, listener);
  }

  /**
   * @param {string} event
   * @param {() => void} listener
   */
  off(event, listener) {
    this.#events.removeEventListener(event, listener);
  }
}

/**
 * Draw a player with one of the book's own views. Python only says which.
 * @param {PageData} data
 * @param {string} name
 * @param {Model} model
 * @param {Element} el
 * @returns {Promise<() => void>} takes it down
 */
export async function mount(data, name, model, el) {
  const view = /** @type {View} */ (await script(data, `view.${name}`));
  return view.mountInNotebook({ model, el }, view.createView, view.css);
}
