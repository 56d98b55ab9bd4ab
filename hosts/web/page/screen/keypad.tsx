// The keys that a browser may keep for itself, and that a phone lacks.

import type { JSX } from "preact";
import { inspectorState } from "../machine/machine.ts";
import { focusScreen, tellMachine } from "./screen.tsx";

const OTHERS = [
  { label: "^C", key: "\x03", about: "Ctrl-C: end the window's job" },
  { label: "^S", key: "\x13", about: "Ctrl-S: hold its output" },
  { label: "^Q", key: "\x11", about: "Ctrl-Q: release it" },
  { label: "Zoom", key: "Zoom", about: "zoom the window, and back" },
];

function press(key: string): void {
  tellMachine({ kind: "key", key });
  focusScreen();
}

export function Keypad(): JSX.Element {
  const { windows = [], focus } = inspectorState.value ?? {};
  return (
    <div class="keypad" role="toolbar" aria-label="The machine's keys">
      {[1, 2, 3, 4, 5, 6, 7, 8, 9, 10].map((number) => (
        <button
          type="button"
          key={number}
          title={`Give the keyboard to ${number === 10 ? "the console" : `window ${number}`}`}
          aria-pressed={focus === number % 10}
          disabled={!windows.some(({ dev }) => dev === number % 10)}
          onClick={() => press(`F${number}`)}
        >
          F{number}
        </button>
      ))}
      {OTHERS.map(({ label, key, about }) => (
        <button type="button" key={key} title={about} aria-label={`${label}, ${about}`} onClick={() => press(key)}>
          {label}
        </button>
      ))}
    </div>
  );
}
