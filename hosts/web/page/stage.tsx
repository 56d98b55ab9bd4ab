// The right of the page: the machine with its inspector, or a lab's handout.

import type { JSX } from "preact";
import type { LabFacts } from "../catalog.ts";
import { enlarged, stage } from "./actions.ts";
import { Inspector } from "./inspector/inspector.tsx";
import { PresentLines } from "./inspector/slide.tsx";
import { StatusLine } from "./inspector/status.tsx";
import { Transport } from "./inspector/transport.tsx";
import { onScreen } from "./machine/machine.ts";
import { Guarded } from "./parts/guarded.tsx";
import { IconButton } from "./parts/icon.tsx";
import { Tabs } from "./parts/tabs.tsx";
import { Keypad } from "./screen/keypad.tsx";
import { Screen } from "./screen/screen.tsx";
import { isEmbedded } from "./work/opening.ts";
import { lab } from "./work/work.ts";

export function Stage(): JSX.Element {
  const handout = stage.value === "handout" ? lab.value : undefined;
  return (
    <section class="stage" aria-label="The machine">
      <div class={handout ? "card handout" : "card monitor"}>
        <div class="head">
          <Title />
          {!handout && <Tools />}
        </div>
        {handout ? (
          <Handout lab={handout} />
        ) : (
          <Guarded subject={onScreen.value}>
            <Screen />
            {isEmbedded.value && <PresentLines />}
            <Transport />
            <StatusLine />
          </Guarded>
        )}
      </div>
      {!handout && !isEmbedded.value && <Inspector />}
    </section>
  );
}

function Title(): JSX.Element {
  if (!lab.value || isEmbedded.value) return <h2 id="shown">{onScreen.value?.title}</h2>;
  const tabs: [typeof stage.value, string][] = [
    ["handout", "Handout"],
    ["machine", "Machine"],
  ];
  return <Tabs label="Beside the editor" tabs={tabs} chosen={stage.value} onChoose={(id) => (stage.value = id)} />;
}

function Tools(): JSX.Element {
  const isLarge = enlarged.value === "screen";
  return (
    <>
      <Guarded subject={onScreen.value}>
        <Keypad />
      </Guarded>
      {isEmbedded.value ? (
        <a href={location.href.replace(/#embed&?/, "#")} target="_blank" rel="noopener">
          Open with the editor
        </a>
      ) : (
        <IconButton
          icon={isLarge ? "shrink" : "grow"}
          label={isLarge ? "Make the screen small again" : "Enlarge the screen"}
          onClick={() => (enlarged.value = isLarge ? undefined : "screen")}
        />
      )}
    </>
  );
}

function Handout({ lab }: { lab: LabFacts }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and a keyboard must reach it for that
    <article class="body" key={lab.name} tabIndex={0}>
      <div dangerouslySetInnerHTML={{ __html: lab.handout }} />
      <p class="message hint">
        In this page, <strong>Run</strong> is <code>xinuwin run</code>, <strong>Check</strong> is{" "}
        <code>xinuwin lab check</code>, and <strong>Find the race</strong> is <code>xinuwin explore</code>. Their flags
        are under <strong>Options</strong>, and the inspector's views 1 to 7 are its tabs.
      </p>
    </article>
  );
}
