// Show what Python printed and displayed, in the markup that the built book uses for the same.

import { element } from "players/dom.js";
import { button, download, MARKS, verdictBox } from "./parts.js";
import { sanitised } from "./sanitise.js";

/** @import { Cell } from "./cell.js" */
/** @import { Output } from "./messages.js" */

const LONGEST = 20_000; // characters in one block of text
const MOST_BLOCKS = 300;
const LEFT_OUT = "\n[Some output is left out here.]\n";

/**
 * Add text as a terminal would: after a carriage return, a line is written afresh.
 * @param {string} before
 * @param {string} text
 */
export function typed(before, text) {
  const lines = (before + text).split("\n").map((line) => {
    const parts = line.split("\r");
    const last = parts.findLast(Boolean) ?? "";
    return line.endsWith("\r") ? `${last}\r` : last;
  });
  const all = lines.join("\n").replaceAll("\r\n", "\n");
  if (all.length <= LONGEST + LEFT_OUT.length) return all;
  return all.slice(0, LONGEST / 2) + LEFT_OUT + all.slice(-LONGEST / 2);
}

/**
 * @param {string} kind
 * @param {string} text
 */
export const textBlock = (kind, text) =>
  element("div", { class: `output ${kind}` }, element("pre", { tabindex: "0" }, text));

/** The output of one run of one cell. */
export class OutputArea {
  #cell;
  #alts;
  /** @type {{ block: HTMLElement, name: string, text: string } | undefined} */
  #stream;

  /** @param {Cell} cell */
  constructor(cell) {
    this.#cell = cell;
    this.#alts = cell.edited ? [] : [...cell.alts];
    cell.clear();
  }

  /** @param {Exclude<Output, { type: "player" }>} output */
  show(output) {
    if (output.type === "stream") return this.#write(output.name, String(output.text));
    if (output.type === "value") return this.add(textBlock("text_plain", String(output.text)));
    if (output.type === "html") {
      const block = element(
        "div",
        { class: "output text_html mc-html" },
        sanitised(String(output.html)),
      );
      return this.add(
        block.textContent.trim() ? block : textBlock("text_plain", String(output.text)),
      );
    }
    if (output.type === "figure") {
      const alt = this.#alts.shift() ?? "A figure drawn by your code.";
      return this.add(element("img", { src: `data:image/png;base64,${output.png}`, alt }));
    }
    if (output.type === "verdict" && Object.hasOwn(MARKS, output.status)) {
      return this.add(verdictBox(output.id, output));
    }
    if (output.type === "saved") {
      const save = button(`Save ${output.name}`, () => download(output.name, output.content));
      return this.add(element("div", { class: "output mc-bar" }, save));
    }
  }

  /** @param {HTMLElement} block */
  add(block) {
    this.#stream = undefined;
    const { output } = this.#cell;
    if (output.childElementCount === MOST_BLOCKS)
      output.append(textBlock("stderr", LEFT_OUT.trim()));
    if (output.childElementCount > 2 * MOST_BLOCKS) output.children[MOST_BLOCKS + 1].remove();
    output.append(block);
  }

  /**
   * @param {string} name
   * @param {string} text
   */
  #write(name, text) {
    if (this.#stream?.name !== name) {
      const block = textBlock(name === "stderr" ? "stderr" : "stream", "");
      this.add(block);
      this.#stream = { block, name, text: "" };
    }
    const stream = this.#stream;
    stream.text = typed(stream.text, text);
    stream.block.children[0].textContent = stream.text.replace("\r", "");
    stream.block.hidden = !stream.text.trim(); // a progress bar rubs itself out
  }
}
