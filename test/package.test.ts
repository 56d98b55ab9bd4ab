import { execSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { folder, program, ROOT } from "./helpers/command.ts";

test("installed from npm pack, the command and the library work in plain Node, with types", {
  timeout: 300_000,
}, () => {
  const sh = (command, cwd) => execSync(command, { cwd, encoding: "utf8", stdio: "pipe" });
  // Packing builds, so it is done in a copy, away from the dist/ that other tests are running.
  const copy = folder();
  cpSync(ROOT, copy, { recursive: true, filter: (path) => !/^(node_modules|dist|\.git)$/.test(relative(ROOT, path)) });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  const user = folder({
    "package.json": '{ "type": "module" }',
    "p.ts": program('yield* x.printf("from the command");'),
    "use.js":
      'import { boot, printf } from "xinuwin"; const m = boot(() => printf("from the library")); m.run(); console.log(m.screen.lines()[0]);',
    "typed.ts":
      'import { boot } from "xinuwin";\nconst bells: number = boot(function* () {}).bells;\n// @ts-expect-error\nboot(bells);',
  });
  sh(`npm pack --pack-destination "${user}"`, copy);
  sh("npm install ./xinuwin-*.tgz --prefer-offline --no-audit --no-fund", user);

  expect(sh("npx --no-install xinuwin run p.ts", user)).toContain("from the command");
  expect(sh("npx --no-install xinuwin", user)).toContain("F1 clock");
  expect(sh("npx --no-install xinuwin new work && npx --no-install xinuwin run work/main.ts", user)).toContain("HELLO");
  expect(sh("node use.js", user)).toContain("from the library");
  expect(sh(`"${join(ROOT, "node_modules/.bin/tsc")}" --noEmit --strict --module nodenext typed.ts`, user)).toBe("");
  expect(sh("npx --no-install xinuwin lab start 1 && npx --no-install xinuwin lab check || true", user)).toContain(
    "Score: 0 of 4",
  );
  const packed = sh("tar -tzf xinuwin-*.tgz", user);
  expect(packed).toContain("labs/2-pipe/starter.ts");
  expect(packed).not.toMatch(/solution|^package\/test/m);
});
