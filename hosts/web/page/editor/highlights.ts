// The lines at which the processes stand, each lit and named in the editor.

import { type EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { computed } from "@preact/signals";
import { inspectorState, onScreen } from "../machine/machine.ts";
import { shownFile } from "../work/work.ts";
import { findPlace, revealed } from "./reveal.ts";

const MAX_NAMES = 4;

interface Highlight {
  line: number;
  kind: "fault" | "chosen" | "current" | "other";
  label: string;
}

/** Those of the file that is shown, as JSON, so that the editor hears only of a real change. */
export const highlights = computed(() => {
  const { program } = onScreen.value ?? {};
  const { processes = [], faults = [] } = (program && inspectorState.value) ?? {};
  const lineOf = (place?: string): number | undefined => {
    const found = findPlace(place, program);
    return found?.name === shownFile.value ? found.line : undefined;
  };
  const chosen = revealed.value?.name === shownFile.value ? revealed.value.line : undefined;
  const [failed, standing] = [faults.map(({ where }) => lineOf(where)), processes.map((each) => lineOf(each.program))];
  const lines = [...new Set([...failed, ...standing, chosen])].filter((line) => line !== undefined);
  const all = lines.map((line): Highlight => {
    const here = processes.filter((_, nth) => standing[nth] === line);
    const names = here.slice(0, MAX_NAMES).map(({ name, state }) => `${name} ${state === "current" ? "runs" : state}`);
    if (here.length > MAX_NAMES) names.push(`${here.length - MAX_NAMES} more`);
    if (failed.includes(line)) return { line, kind: "fault", label: ["failed here", ...names].join(" · ") };
    const kind = line === chosen ? "chosen" : here.some(({ state }) => state === "current") ? "current" : "other";
    return { line, kind, label: names.join(" · ") };
  });
  return JSON.stringify(all);
});

export const setHighlights = StateEffect.define<string>();

function decorate({ doc }: EditorState, all: Highlight[]): DecorationSet {
  const ranges = all
    .filter(({ line }) => line >= 1 && line <= doc.lines)
    .map(({ line, kind, label }) => {
      const attributes = { class: `lit ${kind}`, ...(label && { "data-label": label }) };
      return Decoration.line({ attributes }).range(doc.line(line).from);
    });
  return Decoration.set(ranges, true);
}

export const highlightsField = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(old, { effects, changes, state }) {
    const next = effects.findLast((effect) => effect.is(setHighlights));
    return next ? decorate(state, JSON.parse(next.value)) : old.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});
