// Gives each kernel call its place in the source, as a constant. A call without `yield*` is found only
// afterwards, and taking a stack trace at each call would cost ten times as much as the call.

import type { AnyNode, Program } from "acorn";
import { kernelCalls } from "../runtime/kernel-calls.ts";
import { Site, type SiteFacts } from "../runtime/site.ts";
import type { Fates } from "./fates.ts";
import { childrenOf, from, splice } from "./text.ts";

/** The sites of one file. Its code reaches them as `__s[n]`. */
export class Sites {
  readonly all: Site[] = [];

  /** `frameAt` gives a line of a stack trace for an offset in the code. */
  constructor(private readonly frameAt: (offset: number) => string) {}

  make(offset: number, facts?: SiteFacts): Site {
    return new Site(this.frameAt(offset), facts);
  }

  add(offset: number, facts?: SiteFacts): string {
    return `__s[${this.all.push(this.make(offset, facts)) - 1}]`;
  }
}

export function withSites(code: string, program: Program, sites: Sites, fates: Fates): string {
  function rewrite(node: AnyNode, parent?: AnyNode): string {
    const text = splice(code, node, childrenOf(node), (child) => rewrite(child, node));
    if (node.type !== "CallExpression" || !mayBeKernelCall(code.slice(node.callee.start, node.callee.end), parent))
      return fates.watch(node, text, sites);
    return fates.watch(node, `${from(node.start)}__xinuwin.at(${sites.add(node.callee.end)}, ${text})`, sites);
  }
  return rewrite(program);
}

/** It has a kernel call's name, or it stands where one would: the program may have renamed it. */
function mayBeKernelCall(callee: string, parent?: AnyNode): boolean {
  if (parent?.type === "YieldExpression" || parent?.type === "ExpressionStatement") return true;
  // The engine quotes these in its messages, and an optional chain must stay in one piece.
  if (parent?.type === "MemberExpression" || (parent?.type === "CallExpression" && callee.includes("?."))) return false;
  return Object.hasOwn(kernelCalls, /\w*$/.exec(callee.slice(-20))?.[0] ?? "");
}
