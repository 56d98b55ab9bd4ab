// Under the editor: how a search or a lab's checks are getting on, and what came of them.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Icon, IconButton, type IconName } from "../parts/icon.tsx";
import { LinkedText } from "../parts/linked-text.tsx";
import { textOf } from "../work/work.ts";
import { Checks, scoreOf } from "./checks.tsx";
import { FindingView } from "./finding.tsx";
import { closeResult, type GradeResult, result, type SearchResult, stopJob } from "./results.ts";

type Headline = [icon: IconName, tone: string, text: string];

function searchHeadline({ isRunning, searched }: SearchResult): Headline {
  if (isRunning) return ["busy", "", "Looking for a race"];
  if (searched?.outcome === "fails") return ["cross", "bad", "Found a failure"];
  if (searched?.finding.account) return ["warning", "warn", "Found a warning"];
  if (searched?.outcome === "proved" && searched.isConditional)
    return ["warning", "warn", "Proved only on a condition"];
  if (searched?.outcome === "proved") return ["check", "good", "Proved for these inputs"];
  return ["warning", "warn", "The search did not finish"];
}

function gradeHeadline({ isRunning, lab, verdicts }: GradeResult): Headline {
  if (isRunning) return ["busy", "", `Check ${verdicts.length + 1} of ${lab.checks.length}`];
  if (verdicts.length < lab.checks.length) return ["warning", "warn", "No score, because not all checks were run"];
  const [score, most] = scoreOf(lab, verdicts);
  const isFull = verdicts.every(({ isPassed }) => isPassed);
  return [isFull ? "check" : "cross", isFull ? "good" : "bad", `Score: ${score} of ${most}`];
}

export function Panel(): JSX.Element | null {
  const now = result.value;
  const card = useRef<HTMLElement>(null);
  const isSmall = useSignal(false);
  // On a phone it is far below the button.
  useEffect(() => void card.current?.scrollIntoView({ block: "nearest" }), [now?.isRunning]);
  if (!now) return null;
  const [icon, tone, text] = now.kind === "search" ? searchHeadline(now) : gradeHeadline(now);
  const isStale = [...now.program.files].some(([name, source]) => textOf(name) !== source);
  return (
    <section class={isSmall.value ? "card results small" : "card results"} aria-label="Results" ref={card}>
      <div class="head">
        <h2 class={tone} aria-live="polite">
          <Icon name={icon} /> {text}
        </h2>
        <span class="aside">{isStale && "Edited since"}</span>
        {now.isRunning && (
          <button type="button" onClick={stopJob}>
            <Icon name="stop" /> Stop
          </button>
        )}
        <IconButton
          icon={isSmall.value ? "up" : "down"}
          label={isSmall.value ? "Give the results more room" : "Give the editor more room"}
          onClick={() => (isSmall.value = !isSmall.value)}
        />
        <IconButton icon="cross" label="Close the results" onClick={closeResult} />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and a keyboard must reach it for that */}
      <div class="body" tabIndex={0}>
        {now.trouble && (
          <p class="message warn">
            <LinkedText text={now.trouble} />
          </p>
        )}
        {now.kind === "grade" ? <Checks result={now} /> : <Search result={now} />}
      </div>
    </section>
  );
}

function Search({ result: { isRunning, progress, searched } }: { result: SearchResult }): JSX.Element {
  return (
    <>
      {isRunning && <progress aria-label="The search" />}
      {isRunning && <p id="progress">{progress}</p>}
      {searched && <FindingView finding={searched.finding} />}
      {searched?.notes.map((note) => (
        <p class="message warn" key={note}>
          Note: <LinkedText text={note} />
        </p>
      ))}
    </>
  );
}
