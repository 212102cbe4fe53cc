// The code editor, which is fetched when its panel is first opened.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { javascript } from "@codemirror/lang-javascript";
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const COLOURS = HighlightStyle.define([
  { tag: tags.comment, color: "var(--quiet)", fontStyle: "italic" },
  { tag: tags.keyword, color: "var(--blue)" },
  { tag: [tags.string, tags.number], color: "var(--red)" },
]);

const THEME = EditorView.theme({
  "&": { maxHeight: "28rem", fontSize: "0.85rem", border: "1px solid var(--edge)", background: "var(--paper)" },
  "&.cm-focused": { outline: "3px solid var(--focus)" },
  ".cm-content": { caretColor: "var(--ink)" },
  ".cm-gutters": { color: "var(--quiet)", background: "var(--wash)", borderColor: "var(--line)" },
});

/** Returns the function that replaces the text. Tab is left to move the focus, so that the editor is no trap. */
export function startEditor(host: HTMLElement, doc: string, onChange: (code: string) => void): (code: string) => void {
  // In a shadow root the editor's styles are constructed, and so need no leave from the page's policy.
  const root = host.attachShadow({ mode: "open", delegatesFocus: true });
  const view = new EditorView({
    doc,
    root,
    parent: root,
    extensions: [
      [lineNumbers(), history(), indentOnInput(), bracketMatching(), javascript(), EditorView.lineWrapping],
      [keymap.of([...defaultKeymap, ...historyKeymap]), syntaxHighlighting(COLOURS), THEME],
      EditorView.contentAttributes.of({ "aria-label": "The plug-in's code", tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
    ],
  });
  return (insert) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
}
