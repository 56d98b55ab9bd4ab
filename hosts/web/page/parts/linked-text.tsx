import type { JSX } from "preact";
import { findPlace, reveal } from "../editor/reveal.ts";

const MAX_LENGTH = 5000;

function goTo(place: string): void {
  reveal(place);
  document.querySelector(".source")?.scrollIntoView({ block: "nearest" });
}

/** A message, in which each `file:line` of the open program leads to that line. The rest is only ever text. */
export function LinkedText({ text }: { text: string }): JSX.Element {
  const whole = String(text);
  const shown = whole.length > MAX_LENGTH ? `${whole.slice(0, MAX_LENGTH)}…` : whole;
  const parts = shown.split(/((?<![\w./-])[\w./-]+\.[cm]?[jt]s:\d+)/);
  return (
    <>
      {parts.map((part, nth) =>
        nth % 2 === 1 && findPlace(part) ? (
          <button type="button" class="place" onClick={() => goTo(part)}>
            {part}
          </button>
        ) : (
          part
        ),
      )}
    </>
  );
}
