// What the terminal has in its status line and its banner: the state, the last call, faults and notes.

import type { JSX } from "preact";
import type { InspectorState } from "../../messages.ts";
import { doubt, failure, hints, inspectorState, notice, phase } from "../machine/machine.ts";
import { LinkedText } from "../parts/linked-text.tsx";

function stateOf({ cycle, end, state, isPaused, isOver, isDeadlocked, faults }: InspectorState): string {
  if (isPaused) return cycle < end ? "in the past" : state;
  if (isOver) return faults.length > 0 ? "failed" : "finished";
  return isDeadlocked ? "deadlocked" : state;
}

export function StatusLine(): JSX.Element {
  const now = phase.value.is === "live" ? inspectorState.value : undefined;
  const state = now ? stateOf(now) : phase.value.is.replace("live", "running");
  // A fault or a note has a place of its own below.
  const news =
    notice.value && !(notice.value.isBad && now && now.faults.length + now.notes.length > 0) ? notice.value.text : "";
  const keys = hints.value.map((hint) => hint.join(" ")).join("  ·  ");
  return (
    <div class="status">
      <span id="state" data-state={state} role="status">
        {state}
      </span>
      <strong role="status">{keys || news}</strong>
      {!keys && !news && (
        <code id="last-call" title={now?.lastCall} aria-live={now?.isPaused ? "polite" : "off"}>
          {now?.lastCall}
        </code>
      )}
    </div>
  );
}

export function Messages(): JSX.Element {
  const { faults = [], notes = [] } = inspectorState.value ?? {};
  const { text, place } = failure.value ?? {};
  const bad = [...new Set([...(text ? [text] : []), ...faults.map((fault) => fault.text)])];
  const warnings = [...(doubt.value ? [doubt.value] : []), ...notes.map((note) => note.text)];
  return (
    <div class="messages" id="messages" aria-live="polite">
      {bad.map((each) => (
        <p class="message bad" key={each}>
          <LinkedText text={place && each === text ? `Your last line was ${place}. Then: ${each}` : each} />
        </p>
      ))}
      {warnings.map((each) => (
        <p class="message warn" key={each}>
          Note: <LinkedText text={each} />
        </p>
      ))}
    </div>
  );
}
