// What the languages need from the world outside the machine. The tools' `Host` adds its own needs to these.

export interface LanguageHost {
  /** From TypeScript, JavaScript or JSON to CommonJS, with each global of `replace` changed for its value. */
  translate(source: string, path: string, replace: Record<string, string>): Translation | BadSyntax;
  /** Makes a function with this body. In a stack trace, its lines are those of `path`. */
  define(code: string, parameters: string[], path: string): ((...args: unknown[]) => void) | BadSyntax;
  /** A `console` for a program, which prints nowhere but here. */
  makeConsole(print: (text: string) => void): object;
  /** Says whether `work` ended by itself, or had to be broken off after `ms`. */
  endsInTime(work: () => void, ms: number): boolean;
  /** For a host that cannot break in from outside. Each loop of a program calls it, and it may throw `BREAK_OFF`. */
  checkTime?: () => void;
  /** How many bytes of the engine's heap are in use, and how many it may have. A browser does not say. */
  heap?: (collectsFirst: boolean) => { used: number; limit: number };
}

export interface Translation {
  code: string;
  /** A source map, as JSON. */
  map: string;
}

/** The line and the column count from 1. */
export interface BadSyntax {
  kind: "misplaced yield" | "misplaced await" | "other";
  /** In the compiler's words. */
  problem: string;
  line: number;
  column: number;
}
