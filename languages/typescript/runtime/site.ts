// Source positions, as the rewriter hands them to the running program.

export interface SiteFacts {
  /** What is reached there, as the user wrote it: `count`, `pair.a`, or the `flags` of `flags[me]`. */
  text?: string;
  /** The key is not in the text, for it is known only when the program runs. */
  isComputed?: boolean;
  /** For a variable: where it is declared. */
  variable?: Site;
  /** For a call: the function is reached by a constant name, such as `Math.max`, so its `this` is no data. */
  isStatic?: boolean;
  /** These two are explained in explorer/memory.ts. */
  isOnlyPrinted?: boolean;
  printsUnhashed?: boolean;
  /** For a statement or a file: the declaration of each value that it holds, if that is a variable of the user's. */
  holds?: (Site | undefined)[];
  /** For a statement: its function, if that has a name. */
  within?: Site;
  /** For a file: the names of the properties that it may assign. See methods.ts. */
  assigns?: ReadonlySet<string> | "any";
}

let lastId = 0;

/** A place in a program: a call, an access, a statement, a function or a literal. The loader makes one for each. */
export class Site {
  /** No other site has the same, in any file. */
  readonly id = ++lastId;
  readonly text: string;
  readonly isComputed: boolean;
  readonly variable: Site | undefined;
  readonly isStatic: boolean;
  readonly isOnlyPrinted: boolean;
  readonly printsUnhashed: boolean;
  readonly holds: SiteFacts["holds"];
  readonly within: Site | undefined;
  readonly assigns: SiteFacts["assigns"];

  /** `stack` is the place, as a stack trace of one frame. */
  constructor(
    readonly stack: string,
    facts: SiteFacts = {},
  ) {
    this.text = facts.text ?? "";
    this.isComputed = facts.isComputed ?? false;
    this.variable = facts.variable;
    this.isStatic = facts.isStatic ?? false;
    this.isOnlyPrinted = facts.isOnlyPrinted ?? false;
    this.printsUnhashed = facts.printsUnhashed ?? false;
    this.holds = facts.holds;
    this.within = facts.within;
    this.assigns = facts.assigns;
  }
}

/** Gives the values of some variables, as they are at the moment. */
export type Variables = () => unknown[];
