// Following one character through the drivers.

import type { JSX } from "preact";
import { inspectorState, move, send } from "../machine/machine.ts";
import type { FactsOf } from "./tables.tsx";

export function Follow({ picks, story, cycle }: FactsOf<"follow"> & { cycle: number }): JSX.Element {
  if (story) {
    return (
      <div class="follow">
        <ol>
          {story.sentences.map((sentence) => (
            <li key={sentence} aria-current={sentence.cycle === cycle ? "step" : undefined}>
              <button type="button" class="plain" onClick={() => move({ to: "cycle", cycle: sentence.cycle })}>
                {sentence.text}
              </button>
            </li>
          ))}
        </ol>
        {!story.isComplete && <p class="faint">That is as far as it has got.</p>}
        <button type="button" onClick={() => send({ kind: "follow", offset: 0 })}>
          Pick another character
        </button>
      </div>
    );
  }
  if (picks.length === 0) return <p class="faint">Nothing has been typed or written yet.</p>;
  // The list must hold still to be chosen from.
  const disabled = !inspectorState.value?.isPaused;
  return (
    <div class="follow">
      <p class="faint">{disabled ? "Pause the machine, and press" : "Press"} a character to follow it.</p>
      {picks.map(({ cycle, who, chars }, pick) => (
        <p class="pick">
          <span class="faint">
            {cycle}, {who}
          </span>
          {chars.map((char, offset) => (
            <button type="button" disabled={disabled} onClick={() => send({ kind: "follow", pick, offset })}>
              {char}
            </button>
          ))}
        </p>
      ))}
    </div>
  );
}
