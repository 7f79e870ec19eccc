// HTML from Python, reduced to text and tables: nothing in it can run, load, or pose as the page.

import DOMPurify from "dompurify";

const TAGS =
  "b blockquote br caption code col colgroup dd details div dl dt em h3 h4 h5 h6 hr i li ol p " +
  "pre s small span strong sub summary sup table tbody td tfoot th thead tr u ul";
const ATTRIBUTES = "aria-label class colspan role rowspan scope style tabindex";
// None of these can name an address, or move anything out of its place.
const STYLES =
  /^(color|background-color|(margin|padding|border-(top|right|bottom|left|collapse)|font|overflow|white-space)\b.*|text-(align|wrap-mode)|(min-|max-)?width|line-height|table-layout)$/;
const CLASSES = ["dataframe", "mc-summary"];

/** @param {string} html */
export function sanitised(html) {
  const options = {
    ALLOWED_TAGS: TAGS.split(" "),
    ALLOWED_ATTR: ATTRIBUTES.split(" "),
    ALLOW_DATA_ATTR: false,
  };
  const fragment = DOMPurify.sanitize(html, { ...options, RETURN_DOM_FRAGMENT: true });
  if (!fragment) return "";
  for (const node of /** @type {NodeListOf<HTMLElement>} */ (fragment.querySelectorAll("*"))) {
    const kept = [...node.style].filter((name) => STYLES.test(name));
    const values = kept.map((name) => node.style.getPropertyValue(name));
    node.removeAttribute("style");
    kept.forEach((name, i) => node.style.setProperty(name, values[i]));
    node.classList.remove(...[...node.classList].filter((name) => !CLASSES.includes(name)));
  }
  return fragment;
}
