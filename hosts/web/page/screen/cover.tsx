// What lies over the screen while no machine runs on it.

import type { JSX } from "preact";
import { run } from "../actions.ts";
import { onScreen, phase } from "../machine/machine.ts";
import { Icon } from "../parts/icon.tsx";
import { LinkedText } from "../parts/linked-text.tsx";

export function Cover(): JSX.Element | null {
  const now = phase.value;
  if (now.is === "held") {
    const what = onScreen.value?.task.kind === "replay" ? "recording" : "program";
    return (
      <div class="cover">
        <h2>{onScreen.value?.title}</h2>
        <p>
          This {what} has come from a link or a file, and has not been run. It will run in a sandbox, away from your
          saved work and the network.
        </p>
        <button type="button" class="primary large" onClick={run}>
          <Icon name="play" /> Run this {what}
        </button>
      </div>
    );
  }
  if (now.is !== "stopped") return null;
  return (
    <div class="cover" role="alert">
      <h2>{now.isBad ? "It cannot run" : "Stopped"}</h2>
      <p class="why">
        <LinkedText text={now.why} />
      </p>
    </div>
  );
}
