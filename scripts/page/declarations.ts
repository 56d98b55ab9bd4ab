// The types that the page's editor knows, by the paths at which its checker looks for them.

import { readdirSync, readFileSync } from "node:fs";
import { sep } from "node:path";

/** `dist/types/` must have been built. */
export function gatherDeclarations(): Record<string, string> {
  const all: Record<string, string> = { "/globals.d.ts": readFileSync("scripts/page/globals.txt", "utf8") };
  function addLibrary(name: string): void {
    const text = readFileSync(`node_modules/typescript-in-page/lib/lib.${name}.d.ts`, "utf8");
    all[`/lib.${name}.d.ts`] = text;
    for (const [, part = ""] of text.matchAll(/<reference lib="(.*?)"/g)) addLibrary(part);
  }
  addLibrary("es2023");
  for (const name of readdirSync("dist/types", { recursive: true, encoding: "utf8" })) {
    if (name.endsWith(".d.ts"))
      all[`/xinuwin/${name.replaceAll(sep, "/")}`] = readFileSync(`dist/types/${name}`, "utf8");
  }
  return all;
}
