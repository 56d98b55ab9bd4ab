// A lab's checks. One that has failed opens to show how, with its hints.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { LabFacts } from "../../catalog.ts";
import { Icon } from "../parts/icon.tsx";
import { FindingView } from "./finding.tsx";
import { type Graded, type GradeResult, openFinding } from "./results.ts";

export function scoreOf({ checks }: LabFacts, verdicts: Graded[]): [score: number, most: number] {
  const sum = (some: LabFacts["checks"]): number => some.reduce((total, { points }) => total + points, 0);
  return [sum(checks.filter((_, nth) => verdicts[nth]?.isPassed === true)), sum(checks)];
}

export function Checks({ result: { lab, verdicts } }: { result: GradeResult }): JSX.Element {
  const firstFailure = verdicts.findIndex(({ isPassed }) => !isPassed);
  return (
    <ol class="checks">
      {lab.checks.map(({ name, hints }, nth) => {
        const verdict = verdicts[nth];
        const [icon, word] = !verdict
          ? (["waiting", "not run"] as const)
          : verdict.isPassed
            ? (["check", "pass"] as const)
            : (["cross", "fail"] as const);
        const line = (
          <>
            <span class={`mark ${word}`}>
              <Icon name={icon} /> {word}
            </span>
            <span>{name}</span>
          </>
        );
        return (
          <li key={name}>
            {verdict && !verdict.isPassed ? (
              <details open={nth === firstFailure}>
                <summary>{line}</summary>
                <Failed verdict={verdict} hints={hints} />
              </details>
            ) : (
              <div title={verdict?.finding.before}>{line}</div>
            )}
          </li>
        );
      })}
    </ol>
  );
}

/** Hints come one at a time, for the last is nearly the answer. None helps if the file could not be loaded. */
function Failed({ verdict: { finding, isUnread }, hints }: { verdict: Graded; hints: readonly string[] }): JSX.Element {
  const given = useSignal(0);
  return (
    <div class="failed">
      <div class="row">
        {finding.recording !== undefined && (
          <button type="button" onClick={() => openFinding(finding)}>
            <Icon name="search" /> Open at the cause
          </button>
        )}
        {!isUnread && hints.length > 0 && (
          <button
            type="button"
            aria-disabled={given.value >= hints.length}
            onClick={() => (given.value = Math.min(hints.length, given.value + 1))}
          >
            {given.value === 0 ? "Give me a hint" : given.value < hints.length ? "A stronger hint" : "No more hints"}
          </button>
        )}
      </div>
      <div aria-live="polite">
        {hints.slice(0, given.value).map((hint, nth) => (
          <p class="message hint" key={hint}>
            <strong>
              Hint {nth + 1} of {hints.length}:
            </strong>{" "}
            {hint}
          </p>
        ))}
      </div>
      <FindingView finding={finding} />
    </div>
  );
}
