// The one script that a page with code loads unasked. It adds the buttons and shows stored work.

import { element } from "players/dom.js";
import { exceptionsFinal, simd } from "wasm-feature-detect";
import { Cell } from "./cell.js";
import { codeInLink } from "./exchange.js";
import { reasonFor, script } from "./load.js";
import { mirror, storesEachFileApart } from "./mirror.js";
import { downloadNotebook, fillPanel } from "./panel.js";
import { otherWays } from "./parts.js";
import { openWork } from "./work.js";

/** @import { PageData } from "./messages.js" */
/** @import { Runner } from "./runner.js" */

const TOO_OLD =
  "This browser cannot run the book's Python, which needs Chrome or Edge 137, Firefox 131, " +
  "or another browser with recent WebAssembly switched on.";

/** @type {PageData} */
const data = JSON.parse(document.querySelector("#mc-page")?.textContent ?? "");
const work = openWork();
const able = canRunPython();
/** @type {Runner | undefined} */
let runner;

async function canRunPython() {
  if (!["WebAssembly", "Worker", "DecompressionStream"].every((name) => name in window))
    return false;
  return (await Promise.all([exceptionsFinal(), simd()])).every(Boolean);
}

/**
 * Fetch the code that runs cells, if need be, and use it.
 * @param {Cell} cell
 * @param {(runner: Runner) => unknown} use
 */
async function withRunner(cell, use) {
  try {
    if (!(await able)) throw new Error(TOO_OLD);
    const bundle = /** @type {typeof import("./runner.js")} */ (await script(data, "runner"));
    use((runner ??= new bundle.Runner(data, slots)));
  } catch (error) {
    cell.setState("done");
    cell.say((await able) ? `${reasonFor(error)}.` : TOO_OLD, ...otherWays(data));
  }
}

/** @type {import("./cell.js").Actions} */
const actions = {
  run(cell) {
    cell.vouch();
    cell.setState("busy");
    withRunner(cell, (each) => cell.busy && each.run(cell));
  },
  stop: (cell) => (runner ? runner.stop(cell) : cell.setState("done")),
  choose: (cell, file) => withRunner(cell, (each) => each.choose(cell, file)),
};

const roots = [...document.querySelectorAll(".mc-cell")];
let count = 0;
/** For each of the notebook's code cells, the page's cell, or else the code that it hides. */
const slots = data.cells.map((about) => {
  if (about.hidden !== undefined) return about.hidden;
  const root = /** @type {HTMLElement} */ (roots[count]);
  return new Cell(root, about, String(++count), data, work, actions);
});
const cells = new Map(slots.flatMap((s) => (s instanceof Cell ? [[s.about.key, s]] : [])));
work.listen((key) => cells.get(key)?.refresh());
// A page that comes back from the browser's history has missed what other tabs did.
addEventListener("pageshow", (event) => event.persisted && cells.forEach((cell) => cell.refresh()));
addEventListener("beforeunload", (event) => work.unsaved.size && event.preventDefault());

const panel = document.querySelector(".mc-work");
if (panel) fillPanel(panel, data, work);

// From file://, the theme's own link would show the notebook as text.
document
  .querySelector(".btn-download-source-button[href$=ipynb]")
  ?.addEventListener("click", (event) => {
    if (!data.notebook) return;
    event.preventDefault();
    downloadNotebook(data, work);
  });

function takeLink() {
  const link = codeInLink(location.href);
  if (!link) return;
  // If the cell is gone, the code is shown with the other work that has no cell.
  work.replace(link.key, data.page, [{ source: link.source, foreign: true }]);
  history.replaceState(history.state, "", location.pathname + location.search);
  (cells.get(link.key)?.root ?? panel)?.scrollIntoView({ block: "center" });
}
takeLink();
addEventListener("hashchange", takeLink);

if (storesEachFileApart()) {
  const hub = element("iframe", { src: `${data.root}${data.live.folder}/hub.html`, hidden: "" });
  document.body.append(hub);
  if (hub.contentWindow) mirror(work, hub.contentWindow, false);
}

able.then((yes) => {
  const notice = element("p", { class: "mc-notice" }, TOO_OLD, ...otherWays(data));
  if (!yes) document.querySelector("article h1")?.after(notice);
});
