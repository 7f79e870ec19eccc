// The editor, fetched at the first click on a cell's code. Its colours are in live.css.

import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import {
  bracketMatching,
  indentOnInput,
  indentUnit,
  syntaxHighlighting,
} from "@codemirror/language";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

/**
 * @typedef {object} Options
 * @property {string} source
 * @property {string} label
 * @property {(source: string) => void} onChange
 * @property {() => void} onRun
 * @property {() => void} onLeave
 */

/**
 * @param {HTMLElement} parent
 * @param {Options} options
 */
export function createEditor(parent, { source, label, onChange, onRun, onLeave }) {
  const act = (/** @type {() => void} */ action) => () => (action(), true);
  const extensions = [
    keymap.of([
      { key: "Shift-Enter", run: act(onRun) },
      { key: "Mod-Enter", run: act(onRun) },
      { key: "Escape", run: act(onLeave) }, // since Tab indents
      indentWithTab,
      ...defaultKeymap,
      ...historyKeymap,
    ]),
    pythonLanguage,
    indentUnit.of("    "),
    indentOnInput(),
    bracketMatching(),
    syntaxHighlighting(classHighlighter),
    lineNumbers(),
    history(),
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
    EditorView.updateListener.of((update) => {
      if (update.docChanged) onChange(update.state.doc.toString());
    }),
  ];
  const view = new EditorView({ parent, doc: source, extensions });
  // The theme has keys of its own, such as / for the search box.
  view.dom.addEventListener("keydown", (event) => event.stopPropagation());
  return {
    /** @param {string} doc  text from elsewhere, which is not reported as a change */
    show(doc) {
      if (doc !== view.state.doc.toString()) view.setState(EditorState.create({ doc, extensions }));
    },
    /** @param {number} [place]  how many characters come before the cursor */
    focus(place) {
      if (place !== undefined) {
        view.dispatch({ selection: { anchor: Math.min(place, view.state.doc.length) } });
      }
      view.focus();
    },
  };
}
