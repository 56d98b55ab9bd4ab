// The grammar of escape sequences, as a table. What the sequences mean is in commands.ts.
//
//   ESC intermediates final          ESC ( 0
//   ESC [ parameters inter. final    ESC [ 12 ; 40 H
//   ESC ] text BEL, ESC P text ESC \ and their kind: strings, which a VT100 has no use for
//   ESC final, ESC Y row column      all that there is in VT52 mode

export const STATES = [
  "ground",
  "escape",
  "escape+",
  "csi",
  "csi+",
  "ignore",
  "osc",
  "string",
  "vt52",
  "place",
] as const;
export const CLASSES = [
  "control",
  "BEL",
  "CAN",
  "ESC",
  "inter",
  "digit",
  ";",
  "other",
  "[",
  "]",
  "opener",
  "final",
  "DEL",
  "wide",
] as const;
export const ACTIONS = [
  "none",
  "print",
  "execute",
  "begin",
  "collect",
  "digit",
  "next",
  "escape",
  "csi",
  "place",
] as const;

export type State = (typeof STATES)[number];
export type Class = (typeof CLASSES)[number];
export type Action = (typeof ACTIONS)[number];

export function classOf(code: number): Class {
  const char = String.fromCharCode(code);
  if (code === 0x07) return "BEL";
  if (code === 0x18 || code === 0x1a) return "CAN";
  if (code === 0x1b) return "ESC";
  if (code < 0x20) return "control";
  if (code < 0x30) return "inter";
  if (code < 0x3a) return "digit";
  if (char === ";" || char === "[" || char === "]") return char;
  if (code < 0x40) return "other";
  if ("PX^_".includes(char)) return "opener";
  if (code < 0x7f) return "final";
  return code === 0x7f ? "DEL" : "wide";
}

/** An action, and the next state if it is another. */
type Rule = [Action, State?];
type Rules = Partial<Record<Class, Rule>> & { else: Rule };

/** These hold in every state. */
const ANYWHERE: Partial<Rules> = { ESC: ["begin", "escape"], CAN: ["none", "ground"], DEL: ["none"] };
/** A control character acts even in the middle of a sequence, and anything beyond ASCII spoils one. */
const WITHIN: Partial<Rules> = { control: ["execute"], BEL: ["execute"], wide: ["none", "ground"] };

// biome-ignore format: one state to a line
const RULES: Record<State, Rules> = {
  ground:    { control: ["execute"], BEL: ["execute"], else: ["print"] },
  escape:    { ...WITHIN, inter: ["collect", "escape+"], "[": ["none", "csi"], "]": ["none", "osc"], opener: ["none", "string"], else: ["escape", "ground"] },
  "escape+": { ...WITHIN, inter: ["collect"], else: ["escape", "ground"] },
  csi:       { ...WITHIN, digit: ["digit"], ";": ["next"], other: ["collect"], inter: ["collect", "csi+"], else: ["csi", "ground"] },
  "csi+":    { ...WITHIN, inter: ["collect"], digit: ["none", "ignore"], ";": ["none", "ignore"], other: ["none", "ignore"], else: ["csi", "ground"] },
  ignore:    { ...WITHIN, inter: ["none"], digit: ["none"], ";": ["none"], other: ["none"], else: ["none", "ground"] },
  osc:       { BEL: ["none", "ground"], else: ["none"] },
  string:    { else: ["none"] },
  // The parser goes to these itself: after an ESC in VT52 mode, and after its Y.
  vt52:      { ...WITHIN, else: ["escape", "ground"] },
  place:     { ...WITHIN, else: ["place"] },
};

export function ruleFor(state: State, tokenClass: Class): [Action, State] {
  const [action, next = state] = ANYWHERE[tokenClass] ?? RULES[state][tokenClass] ?? RULES[state].else;
  return [action, next];
}

/** All codes from this one up are alike to the parser. */
export const WIDE = 0x80;

/** The rules again, for speed: at `state * 256 + code`, the action's number times 16, plus the next state's. */
export function compileTable(): Uint8Array {
  const table = new Uint8Array(STATES.length * 256);
  for (const [index, state] of STATES.entries()) {
    for (let code = 0; code <= WIDE; code++) {
      const [action, next] = ruleFor(state, classOf(code));
      table[index * 256 + code] = ACTIONS.indexOf(action) * 16 + STATES.indexOf(next);
    }
  }
  return table;
}
