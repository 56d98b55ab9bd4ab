// Moving the machine in time: pause, steps both ways, and a timeline to drag.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { SPEEDS } from "../../../../tools/defaults.ts";
import type { Unit } from "../../../../tools/inspector/stepping.ts";
import { inspectorState, move, phase } from "../machine/machine.ts";
import { IconButton } from "../parts/icon.tsx";

const UNITS: Unit[] = ["call", "switch", "tick"];

/** As in the terminal, c, s and t step on, and C, S and T back. */
export function stepByKey({ key, target, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
  const unit = UNITS.find((each) => each[0] === key.toLowerCase());
  if (unit && !ctrlKey && !metaKey && !altKey && !(target instanceof HTMLSelectElement))
    move({ to: "step", unit, isBack: key !== key.toLowerCase() });
}

export function Transport(): JSX.Element {
  const unit = useSignal<Unit>("call");
  const speed = useSignal(0);
  /** Where the thumb is held, while the machine is on its way there. */
  const dragged = useSignal<number | undefined>(undefined);
  const { cycle = 0, end = 0, tick = 0, isPaused = false } = inspectorState.value ?? {};
  const disabled = phase.value.is !== "live";
  const goTo = (to: number): void => move({ to: "cycle", cycle: to });
  const step = (isBack: boolean): void => move({ to: "step", unit: unit.value, isBack });
  const play = (): void => move({ to: "play", speed: speed.value });
  const position = `tick ${tick.toLocaleString("en-US")}, cycle ${Math.min(cycle, end).toLocaleString("en-US")}`;

  return (
    <div class="transport" role="toolbar" aria-label="Time" onKeyDown={stepByKey}>
      <IconButton icon="first" label="Go to the start" disabled={disabled} onClick={() => goTo(0)} />
      <IconButton icon="back" label="Step back" disabled={disabled} onClick={() => step(true)} />
      <IconButton
        id="play"
        icon={isPaused ? "play" : "pause"}
        label={isPaused ? "Go on" : "Pause"}
        disabled={disabled}
        onClick={isPaused ? play : () => move({ to: "pause" })}
      />
      <IconButton icon="on" label="Step on" disabled={disabled} onClick={() => step(false)} />
      <IconButton icon="last" label="Go to the end" disabled={disabled} onClick={() => goTo(end)} />
      <select
        aria-label="The size of a step"
        onChange={({ currentTarget }) => (unit.value = currentTarget.value as Unit)}
      >
        {UNITS.map((each) => (
          <option key={each} value={each}>
            by {each}
          </option>
        ))}
      </select>
      <input
        type="range"
        aria-label="Timeline"
        aria-valuetext={position}
        max={end}
        value={dragged.value ?? cycle}
        disabled={disabled}
        onPointerDown={() => move({ to: "pause" })}
        onInput={({ currentTarget }) => {
          dragged.value = currentTarget.valueAsNumber;
          goTo(dragged.value);
        }}
        onChange={() => (dragged.value = undefined)}
      />
      <span id="position">{position}</span>
      <select
        aria-label="Speed"
        onChange={({ currentTarget }) => {
          speed.value = currentTarget.selectedIndex;
          play();
        }}
      >
        {SPEEDS.map(({ name, time }) => (
          <option key={name}>{time === 1 ? "full speed" : name}</option>
        ))}
      </select>
    </div>
  );
}
