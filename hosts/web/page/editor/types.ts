// What the type checker adds to the editor: errors, completion, and each call's comment.

import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { linter, lintGutter } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { EditorView, hoverTooltip } from "@codemirror/view";
import type { Choice, Info } from "../../checker/answers.ts";
import { shownFile, textOf, workId } from "../work/work.ts";
import { ask, callInfo, errorCount } from "./checker.ts";

const PAUSE_MS = 300;

export function typeSupport(name: string): Extension {
  return [
    linter(() => errorsIn(name), { delay: PAUSE_MS }),
    lintGutter(),
    autocompletion({ override: [(context) => complete(name, context)], icons: false }),
    hoverTooltip(async (_, pos) => {
      const info = await ask("describe", name, pos);
      return info ? { pos, above: true, create: () => ({ dom: draw(info) }) } : null;
    }),
    EditorView.updateListener.of(({ selectionSet, state, view }) => {
      if (!selectionSet) return;
      setTimeout(async () => {
        const { head } = state.selection.main;
        if (view.state.selection.main.head === head) callInfo.value = await ask("describeCall", name, head);
      }, PAUSE_MS);
    }),
  ];
}

async function errorsIn(name: string): Promise<{ from: number; to: number; message: string; severity: "error" }[]> {
  const [id, text] = [workId.peek(), textOf(name)];
  const errors = await ask("errors", name);
  // Other work, another file or other text brings a question of its own.
  if (workId.peek() === id && shownFile.peek() === name && textOf(name) === text) errorCount.value = errors?.length;
  return (errors ?? []).map((error) => ({ ...error, severity: "error" }));
}

async function complete(name: string, context: CompletionContext): Promise<CompletionResult | null> {
  const word = context.matchBefore(/[\w$]+/);
  if (!word && !context.explicit && !context.matchBefore(/[\w$)\]]\.$/)) return null;
  const { pos } = context;
  const toOption = (choice: Choice): Completion => ({
    label: choice.name,
    detail: choice.isImported ? "import" : undefined,
    boost: choice.boost,
    info: async () => {
      const info = await ask("explain", name, pos, choice);
      return info ? draw(info) : null;
    },
    apply: choice.isImported ? (view, _, from, to) => void completeAndImport(view, name, choice, from, to) : undefined,
  });
  const choices = (await ask("complete", name, pos)) ?? [];
  return { from: word?.from ?? pos, options: choices.map(toOption), validFor: /^[\w$]*$/ };
}

async function completeAndImport(
  view: EditorView,
  name: string,
  choice: Choice,
  from: number,
  to: number,
): Promise<void> {
  const anchor = from + choice.name.length;
  view.dispatch({ changes: { from, to, insert: choice.name }, selection: { anchor }, userEvent: "input.complete" });
  const { doc } = view.state;
  const changes = (await ask("explain", name, anchor, choice))?.changes ?? [];
  // The imports are above the cursor, so typing on has not moved them.
  const end = Math.max(0, ...changes.map((change) => change.to));
  if (view.state.doc.sliceString(0, end + 1) === doc.sliceString(0, end + 1)) view.dispatch({ changes });
}

function draw({ signature, comment }: Info): HTMLElement {
  const made = (tag: string, textContent = ""): HTMLElement =>
    Object.assign(document.createElement(tag), { textContent });
  const dom = Object.assign(made("div"), { className: "info" });
  dom.append(made("code", signature), ...(comment ? [made("p", comment)] : []));
  return dom;
}
