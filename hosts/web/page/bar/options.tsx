// The dialog in which the settings are changed.

import type { JSX } from "preact";
import { Checkbox } from "../parts/checkbox.tsx";
import { Dialog } from "../parts/dialog.tsx";
import { settings } from "../settings.ts";

const SECONDS = [2, 5, 15, 60, 600];

export function Options({ onClose }: { onClose: () => void }): JSX.Element {
  const { preempts, isPaused, keys, seconds } = settings;
  return (
    <Dialog title="Options" onClose={onClose}>
      <Checkbox state={preempts} label="Preempt" flag="--preempt">
        An interrupt may come between any two accesses to shared memory, as on a real PC.
      </Checkbox>
      <Checkbox state={isPaused} label="Start paused" flag="--inspect">
        Run stops before the first call of main.
      </Checkbox>
      <h3>Find the race</h3>
      <label class="field">
        <span>
          Keys that may arrive at any call, in this order <code>--keys</code>
        </span>
        <input
          value={keys}
          placeholder="<F1>hi<Enter>"
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          onInput={({ currentTarget }) => (keys.value = currentTarget.value)}
        />
      </label>
      <label class="field">
        <span>
          How long to search <code>--seconds</code>
        </span>
        <select value={seconds} onChange={({ currentTarget }) => (seconds.value = Number(currentTarget.value))}>
          {SECONDS.map((each) => (
            <option key={each} value={each}>
              {each} seconds
            </option>
          ))}
        </select>
      </label>
    </Dialog>
  );
}
