// What the reader is told when a cell has run, or could not.

import { element } from "players/dom.js";
import { otherWays } from "./parts.js";

/** @import { Cell } from "./cell.js" */
/** @import { Ending, PageData } from "./messages.js" */

/**
 * @param {Ending} ending
 * @param {Cell[]} needed  the cells that were run first
 * @param {Cell | undefined} culprit  the one of those that was in the way
 * @param {PageData} data
 * @returns {(Node | string)[]}
 */
export function account(ending, needed, culprit, data) {
  const fresh = "Python will start afresh, and your code is kept.";
  const ran = needed.length ? ["First ran what this needs from ", ...named(needed), "."] : [];
  switch (ending.status) {
    case "stopped":
      return [ending.restarted ? `Stopped. ${fresh}` : "Stopped."];
    case "memory":
      return [
        `Python ran out of memory: a page has 2 GB at most. ${fresh} Try a smaller run.`,
        ...otherWays(data),
      ];
    case "crashed":
      return [`Python crashed (${ending.text.trim().slice(-200)}). ${fresh}`, ...otherWays(data)];
    case "unloaded":
      return [
        `Python could not be loaded (${ending.text.trim().slice(-200)}). Check the connection and ` +
          "press Run again, or reload the page.",
        ...otherWays(data),
      ];
    case "unread":
      return [
        "Not run. It needs ",
        ...named(culprit ? [culprit] : []),
        ", whose code came from a link or a file. Read and run that first.",
      ];
    default:
      if (culprit) return ["Not run. It needs ", ...named([culprit]), ", which failed."];
      if (ending.status === "error") return [...ran, " This cell has an error."];
      return ran.length ? ran : ["Finished."];
  }
}

/**
 * "cells 1, 2 and 5", with links.
 * @param {Cell[]} cells
 */
export function named(cells) {
  if (!cells.length) return ["a hidden cell"];
  const links = cells.flatMap((cell, i) => [
    i === 0 ? "" : i === cells.length - 1 ? " and " : ", ",
    element("a", { href: `#${cell.root.id}` }, cell.label),
  ]);
  return [cells.length > 1 ? "cells " : "cell ", ...links];
}
