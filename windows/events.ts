import type { Point } from "./surface.ts";

/** What the user does. A key is the character that it types, or a name such as `F1`, `Up`, `Shift-Up` or `Alt-3`. */
export type TerminalEvent =
  | { kind: "key"; key: string }
  | { kind: "paste"; text: string }
  | ({ kind: "mouse"; action: "press" | "drag" | "release" } & Point);
