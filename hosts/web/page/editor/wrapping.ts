// A line that is too long for the editor goes on below, further in than it began.

import { RangeSetBuilder } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

const MAX_INDENT = 24;

const hanging = EditorView.decorations.of(({ state: { doc }, viewport }) => {
  const builder = new RangeSetBuilder<Decoration>();
  for (let number = doc.lineAt(viewport.from).number; number <= doc.lineAt(viewport.to).number; number++) {
    const { from, text } = doc.line(number);
    const indent = Math.min(MAX_INDENT, text.search(/[^ ]|$/)) + 4;
    builder.add(from, from, Decoration.line({ attributes: { style: `--hang: ${indent}ch` } }));
  }
  return builder.finish();
});

export const wrapping = [EditorView.lineWrapping, hanging];
