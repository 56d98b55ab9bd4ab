// The inspector's views, one at a time.

import type { JSX } from "preact";
import type { ChosenView, InspectorState } from "../../messages.ts";
import { enlarged } from "../actions.ts";
import { chosenView, inspectorState, onScreen } from "../machine/machine.ts";
import { Guarded } from "../parts/guarded.tsx";
import { IconButton } from "../parts/icon.tsx";
import { Tabs } from "../parts/tabs.tsx";
import { Chips } from "./chips.tsx";
import { DeviceView } from "./device.tsx";
import { Follow } from "./follow.tsx";
import { Messages } from "./status.tsx";
import { Processes, Semaphores, Switch } from "./tables.tsx";
import { stepByKey } from "./transport.tsx";
import { Turns } from "./turns.tsx";

/** In the terminal's order, which the handouts go by. */
const VIEWS: [ChosenView["view"], string][] = [
  ["processes", "Processes"],
  ["semaphores", "Semaphores"],
  ["switch", "Switch"],
  ["device", "Device"],
  ["turns", "Turns"],
  ["follow", "Follow"],
  ["chips", "Chips"],
];

export function Inspector(): JSX.Element {
  const isLarge = enlarged.value?.startsWith("inspector");
  return (
    <section class="card inspector" aria-label="Inspector" onKeyDown={stepByKey}>
      <div class="head">
        <Tabs
          label="Views"
          tabs={VIEWS}
          chosen={chosenView.value.view}
          onChoose={(view) => (chosenView.value = { ...chosenView.value, view })}
        />
        <span class="aside" />
        <IconButton
          icon={isLarge ? "down" : "up"}
          label={isLarge ? "Give the screen its room back" : "Give the inspector more room"}
          onClick={() => (enlarged.value = isLarge ? undefined : "inspector")}
        />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and a keyboard must reach it for that */}
      <div class="body" id="view" tabIndex={0}>
        <Guarded subject={onScreen.value}>
          <Messages />
          <View />
        </Guarded>
      </div>
    </section>
  );
}

function View(): JSX.Element | null {
  return inspectorState.value ? drawView(inspectorState.value) : null;
}

function drawView(now: InspectorState): JSX.Element {
  const { facts } = now;
  switch (facts.view) {
    case "processes":
      return <Processes inspectorState={now} {...facts} />;
    case "semaphores":
      return <Semaphores {...facts} />;
    case "switch":
      return <Switch {...facts} />;
    case "device":
      return <DeviceView {...facts} />;
    case "turns":
      return <Turns {...facts} />;
    case "follow":
      return <Follow cycle={now.cycle} {...facts} />;
    case "chips":
      return <Chips {...facts} />;
  }
}
