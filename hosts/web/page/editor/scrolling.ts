// Brings a line into view inside the editor. CodeMirror's own way scrolls the page too, which on a phone takes away
// the button that has just been pressed.

import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

/** In pixels. It also tells our requests from CodeMirror's. */
const MARGIN = 60;

export function scrollTo(view: EditorView, offset: number): void {
  view.dispatch({ effects: EditorView.scrollIntoView(offset, { yMargin: MARGIN }) });
}

export const scrolling: Extension = EditorView.scrollHandler.of((view, { head }, { yMargin }) => {
  if (yMargin !== MARGIN) return false;
  const [{ top, bottom }, box] = [view.lineBlockAt(head), view.scrollDOM];
  box.scrollTop = Math.min(top - MARGIN, Math.max(box.scrollTop, bottom + MARGIN - box.clientHeight));
  return true;
});
