import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath, quoted, writeFolder } from "../package.ts";

export function writeProject(dir: string): void {
  const names = ["main.ts", "shout.ts"];
  writeFolder(
    dir,
    Object.fromEntries(names.map((name) => [name, readFileSync(packagePath("examples", "starter", name), "utf8")])),
  );
  process.stdout.write(`Wrote a program, main.ts, and a driver, shout.ts. Run them, and edit as they run:

  xinuwin run ${quoted(join(dir, "main.ts"))} --watch
`);
}
