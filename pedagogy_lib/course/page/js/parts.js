// Small pieces of the page that the cells, their outputs and the list of work all use.

import { element } from "players/dom.js";

/** @import { PageData, Verdict } from "./messages.js" */

export const MARKS = { passed: "✓", failed: "✗", "not attempted": "○" };

const NOT_SAVED = {
  full: "Not saved: the browser's storage for this site is full.",
  blocked: "Not saved: the browser is blocking storage for this site.",
};

/** @param {keyof typeof NOT_SAVED} trouble */
export const notSaved = (trouble) => `${NOT_SAVED[trouble]} Export your work before you leave.`;

/**
 * A button that keeps the keyboard's focus when it has nothing to do, as a disabled one would not.
 * @param {string} name
 * @param {() => unknown} act
 */
export function button(name, act) {
  const node = element("button", { type: "button", class: "mc-button" }, name);
  node.addEventListener("click", () => node.ariaDisabled !== "true" && act());
  return node;
}

/**
 * A button that asks for a file from the disk.
 * @param {string} name
 * @param {string} accept
 * @param {(file: File) => unknown} take
 */
export function fileButton(name, accept, take) {
  const input = element("input", { type: "file", accept, hidden: "" });
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    input.value = ""; // so that the same file can be chosen again
    if (file) take(file);
  });
  return element(
    "span",
    {},
    button(name, () => input.click()),
    input,
  );
}

/**
 * Hand the reader a file. Its type keeps the browser from opening it as a page of this site.
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {string} id
 * @param {Verdict} verdict
 */
export function verdictBox(id, { status, what, hint }) {
  const title = status[0].toUpperCase() + status.slice(1);
  return element(
    "div",
    { class: "mc-verdict output", role: "status", "data-status": status },
    element("strong", {}, element("span", { "aria-hidden": "true" }, MARKS[status]), ` ${title}`),
    " ",
    element("code", {}, id),
    element("div", {}, what),
    hint && element("div", {}, element("em", {}, "Hint:"), ` ${hint}`),
  );
}

/**
 * The end of any message that says that the page cannot do something.
 * @param {PageData} data
 */
export function otherWays({ help }) {
  const text = "run it on your own computer";
  const link = help ? element("a", { href: `${help}#on-your-own-computer` }, text) : text;
  return [" You can download this page's notebook, with your changes, and ", link, "."];
}
