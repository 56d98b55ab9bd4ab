// The one place that decides which language a program is written in.

import type { LanguageHost } from "./host.ts";
import type { Program, Sources } from "./language.ts";
import { TypeScriptProgram } from "./typescript/program.ts";

/** Nothing is read yet. JavaScript and JSON count as TypeScript, which is the only language so far. */
export function programOf(host: LanguageHost, sources: Sources, hasOldMarks = false): Program {
  return new TypeScriptProgram(host, sources, hasOldMarks);
}
