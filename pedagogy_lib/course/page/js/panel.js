// "Your work": which exercises are passed, and the ways to take work out and bring it in.

import { element } from "players/dom.js";
import { exported, importInto, notebookWith } from "./exchange.js";
import { provided, reasonFor } from "./load.js";
import { button, download, fileButton, MARKS, notSaved } from "./parts.js";
import { verdictOn } from "./work.js";

/** @import { PageData } from "./messages.js" */
/** @import { Work } from "./work.js" */

const LARGEST_IMPORT = 20e6; // bytes, several times what a browser will store

/**
 * @param {PageData} data
 * @param {Work} work
 */
export async function downloadNotebook({ notebook, page, cells }, work) {
  const text = String(await provided(notebook ?? ""));
  download(`${page.split("/").pop()}.ipynb`, notebookWith(text, cells, work));
}

/**
 * @param {Element} root
 * @param {PageData} data
 * @param {Work} work
 */
export function fillPanel(root, data, work) {
  const status = element("p", { role: "status" });
  const warning = element("p", { class: "mc-warning", role: "alert" });
  const [progress, strays] = [element("div"), element("div")];

  /** @param {File} file */
  async function take(file) {
    try {
      if (file.size > LARGEST_IMPORT) throw new Error("It is too large to be exported work.");
      const count = importInto(work, await file.text());
      status.textContent =
        `Imported ${count} ${count === 1 ? "cell" : "cells"}. None has been run. ` +
        "Where you had other code, the cell's Undo brings it back.";
    } catch (error) {
      status.textContent = `Nothing was imported from ${file.name}. ${reasonFor(error)}`;
    }
  }

  const getNotebook = () =>
    downloadNotebook(data, work).catch((error) => (status.textContent = `${reasonFor(error)}.`));
  const today = () => new Date().toLocaleDateString("sv"); // which writes year-month-day
  const buttons = element(
    "div",
    { class: "mc-bar" },
    data.notebook ? button("Download my notebook", getNotebook) : "",
    button("Export all work", () => download(`monte-carlo-work-${today()}.json`, exported(work))),
    fileButton("Import work", ".json", take),
  );
  root.append(progress, buttons, status, warning, strays);

  function refresh() {
    progress.replaceChildren(
      data.chapters ? chapterTable(data.chapters, work) : exerciseList(data, work),
    );
    strays.replaceChildren(...strayWork(data, work));
    const text = work.trouble && notSaved(work.trouble);
    if (warning.textContent !== text) warning.textContent = text;
  }
  work.listen(refresh);
  refresh();
}

/**
 * @param {Work} work
 * @param {string} id
 */
const statusOf = (work, id) =>
  verdictOn(work.versions(`exercise:${id}`)[0])?.status ?? "not attempted";

/**
 * @param {Work} work
 * @param {string[]} ids
 */
const tally = (work, ids) =>
  `${ids.filter((id) => statusOf(work, id) === "passed").length} of ${ids.length} passed`;

/**
 * @param {PageData} data
 * @param {Work} work
 */
function exerciseList({ cells }, work) {
  const ids = cells.flatMap(({ exercise }) => exercise ?? []);
  if (!ids.length) return "";
  const items = ids.map((id) => {
    const cell = document.querySelector(`.mc-cell[data-exercise="${id}"]`);
    const task = cell?.previousElementSibling?.closest(".exercise");
    const title = task?.querySelector(".caption-number")?.textContent.trim() ?? id;
    const status = statusOf(work, id);
    const mark = element("span", { role: "img", "aria-label": status }, MARKS[status]);
    const link = element("a", { href: `#${(task ?? cell)?.id}` }, title);
    return element("li", { "data-status": status }, mark, " ", link);
  });
  return element("div", {}, element("strong", {}, tally(work, ids)), element("ul", {}, ...items));
}

/**
 * @param {NonNullable<PageData["chapters"]>} chapters
 * @param {Work} work
 */
function chapterTable(chapters, work) {
  const rows = chapters.map(({ title, address, exercises }) => {
    const marks = exercises.map((id) => {
      const status = statusOf(work, id);
      return element("span", { "data-status": status, title: `${id}: ${status}` }, MARKS[status]);
    });
    return element(
      "tr",
      {},
      element("th", { scope: "row" }, element("a", { href: address }, title)),
      element("td", { "aria-hidden": "true" }, ...marks),
      element("td", {}, tally(work, exercises)),
    );
  });
  const caption = element(
    "caption",
    {},
    tally(
      work,
      chapters.flatMap((each) => each.exercises),
    ),
  );
  return element("table", {}, caption, element("tbody", {}, ...rows));
}

/**
 * Code that was typed on this page, in a cell that a later edition has taken out.
 * @param {PageData} data
 * @param {Work} work
 */
function strayWork({ page, cells }, work) {
  const sources = Object.entries(work.entries())
    .filter(([key, entry]) => entry.page === page && !cells.some((cell) => cell.key === key))
    .flatMap(([, entry]) => entry.versions.flatMap(({ source }) => source ?? []));
  if (!sources.length) return [];
  const words = "The cells in which you wrote this code are no longer on the page.";
  return [element("p", {}, words), ...sources.map((s) => element("pre", { tabindex: "0" }, s))];
}
