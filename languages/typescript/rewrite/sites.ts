// A site is a place in the user's code, such as a call or an access. The rewriter makes an object for each, and
// passes it to the runtime, which can then name the line without the cost of a stack trace.

import type { Budget } from "../budget.ts";
import { Site, type SiteFacts } from "../runtime/site.ts";

/** About what a site takes, with the code that is written around it. */
const BYTES_PER_SITE = 1000;

/** The sites of one file. Its code reaches them as `__s[n]`. */
export class Sites {
  readonly all: Site[] = [];

  /** `frame` is a line of a stack trace that lacks only its column, which will be an offset in the translation. */
  constructor(
    private readonly frame: string,
    private readonly budget: Budget,
  ) {}

  make(offset: number, facts?: SiteFacts): Site {
    this.budget.take(BYTES_PER_SITE);
    return new Site(this.frame + offset, facts);
  }

  /** Returns the code that reaches the new site. */
  add(offset: number, facts?: SiteFacts): string {
    return `__s[${this.all.push(this.make(offset, facts)) - 1}]`;
  }
}
