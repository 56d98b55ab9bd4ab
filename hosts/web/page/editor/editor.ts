// CodeMirror, kept in step with the open work.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { javascript } from "@codemirror/lang-javascript";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { lintKeymap, nextDiagnostic } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Annotation, EditorState, type Extension } from "@codemirror/state";
import { drawSelection, EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { effect, untracked } from "@preact/signals";
import { setFile, shownFile, textOf, workId } from "../work/work.ts";
import { highlights, highlightsField, setHighlights } from "./highlights.ts";
import { revealed } from "./reveal.ts";
import { scrolling, scrollTo } from "./scrolling.ts";
import { typeSupport } from "./types.ts";
import { wrapping } from "./wrapping.ts";

/** Marks a change that has come from the work, and so need not go back to it. */
const fromWork = Annotation.define<true>();

let view: EditorView | undefined;

export function goToNextError(): void {
  view?.focus();
  if (view) nextDiagnostic(view);
}

function extensionsFor(name: string): Extension {
  // Ctrl-Enter is Run.
  const usual = defaultKeymap.filter(({ key }) => key !== "Mod-Enter");
  return [
    [lineNumbers(), highlightSpecialChars(), history(), drawSelection(), indentOnInput(), bracketMatching()],
    [closeBrackets(), javascript({ typescript: true }), syntaxHighlighting(classHighlighter), wrapping],
    keymap.of([...closeBracketsKeymap, ...usual, ...searchKeymap, ...historyKeymap, ...lintKeymap, indentWithTab]),
    EditorView.contentAttributes.of({ "aria-label": `${name}. Esc and then Tab leaves the editor.`, tabindex: "0" }),
    EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (!docChanged || transactions.every((each) => each.annotation(fromWork))) return;
      revealed.value = undefined;
      setFile(name, state.doc.toString());
    }),
    highlightsField,
    scrolling,
    typeSupport(name),
  ];
}

/** Returns the way to take it out again. */
export function mount(parent: HTMLElement): () => void {
  const editor = new EditorView({ parent });
  view = editor;
  /** Each file keeps its cursor and what can be undone. */
  const states = new Map<string, EditorState>();
  let key = "";

  function showFile(): void {
    const [name, doc = ""] = [shownFile.value, textOf(shownFile.value)];
    if (key !== `${workId.value}/${name}`) {
      states.set(key, editor.state);
      key = `${workId.value}/${name}`;
      editor.setState(states.get(key) ?? EditorState.create({ doc, extensions: extensionsFor(name) }));
      scrollTo(editor, editor.state.selection.main.head);
    }
    const old = editor.state.doc.toString();
    if (old !== doc) editor.dispatch({ changes: differenceOf(old, doc), annotations: fromWork.of(true) });
  }

  let scrolledTo: unknown;
  function update(): void {
    showFile();
    editor.dispatch({ effects: setHighlights.of(highlights.value) });
    const place = revealed.value;
    if (place && place !== scrolledTo && place.name === shownFile.value && place.line <= editor.state.doc.lines) {
      scrollTo(editor, editor.state.doc.line(Math.max(1, place.line)).from);
    }
    scrolledTo = place;
  }

  // A change of the work may come from inside one of the editor's own updates, which must end first.
  const stop = effect(() => {
    void [workId.value, textOf(shownFile.value), highlights.value, revealed.value];
    queueMicrotask(() => untracked(update));
  });
  return () => {
    stop();
    editor.destroy();
  };
}

/** Only what differs is replaced, so that the cursor stays where it is. */
function differenceOf(old: string, next: string): { from: number; to: number; insert: string } {
  let [from, tail] = [0, 0];
  while (from < old.length && old[from] === next[from]) from++;
  while (from + tail < Math.min(old.length, next.length) && old.at(-1 - tail) === next.at(-1 - tail)) tail++;
  return { from, to: old.length - tail, insert: next.slice(from, next.length - tail) };
}
