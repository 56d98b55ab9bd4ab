// A lane for each process, and a column for each of the last turns on the processor.

import type { JSX } from "preact";
import { HANDLER_PID, NULL_PID } from "../../../../kernel/process.ts";
import { CAUSES } from "../../../../tools/inspector/sentences.ts";
import { move } from "../machine/machine.ts";
import type { FactsOf } from "./tables.tsx";

export function Turns({ turns }: FactsOf<"turns">): JSX.Element {
  const lanes = new Map(
    turns.toSorted((a, b) => a.pid - b.pid).map(({ pid, name }) => [pid, pid === HANDLER_PID ? "interrupts" : name]),
  );
  const rowOf = (pid: number): number => [...lanes.keys()].indexOf(pid) + 1;
  return (
    <>
      <div class="turns">
        {Array.from(lanes, ([pid, name]) => (
          <span key={pid} style={{ gridRow: rowOf(pid) }}>
            {name}
          </span>
        ))}
        {turns.map(({ cycle, pid, cause, calls, words }, nth) => (
          <button
            type="button"
            class={pid === NULL_PID ? "idle" : ""}
            style={{ gridRow: rowOf(pid), gridColumn: nth + 2 }}
            title={words}
            aria-label={`${CAUSES[cause][0]}${calls || ""}. ${words}`}
            onClick={() => move({ to: "cycle", cycle })}
          >
            {CAUSES[cause][0]}
            {calls > 99 ? "+" : calls || ""}
          </button>
        ))}
      </div>
      <p class="faint">
        Each box is one turn, however long, with its kernel calls; press it to go there. Its letter says that the
        process before it:{" "}
        {Object.values(CAUSES)
          .map(([mark, words]) => `(${mark}) ${words}`)
          .join(", ")}
        .
      </p>
    </>
  );
}
