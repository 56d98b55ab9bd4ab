// The state hash gets a statement's variables as a bare list of values. This says what each of them is called and where
// it is declared, so that a search that does not finish can name the variable that made it grow.

import type { AnyNode } from "acorn";
import type { Site, SiteFacts } from "../runtime/site.ts";
import { isFunction, nodeOf } from "../syntax.ts";
import type { Marker } from "./marker.ts";
import type { Variable } from "./scopes.ts";

export class Declarations {
  /** For each function: its name, and its captured variables by the code that gives their values. */
  private readonly functions = new Map<AnyNode, { name: Site | undefined; captured: Map<unknown, Site> }>();

  constructor(private readonly marker: Marker) {}

  of(variable: Variable): Site {
    return this.marker.declarationOf(variable, nodeOf(variable.identifiers[0] ?? variable.scope.block));
  }

  /** `codes` give the values that a statement of `fn` holds. The `live` variables are among them. */
  factsOf(fn: AnyNode, live: Variable[], codes: string[]): SiteFacts {
    const { marker } = this;
    const known = this.functions.get(fn) ?? {
      name: isFunction(fn) && fn.id ? marker.sites.make(fn.start, { text: marker.textOf(fn.id) }) : undefined,
      captured: new Map(marker.scopes.capturedBy(fn).map((each) => [marker.peek([each]).at(-1), this.of(each)])),
    };
    this.functions.set(fn, known);
    const own = new Map(live.map((each) => [marker.hashed(each), this.of(each)]));
    return { within: known.name, holds: codes.map((code) => own.get(code) ?? known.captured.get(code)) };
  }
}
