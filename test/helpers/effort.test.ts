import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { ROOT } from "./command.ts";

test("the mode of `npm run fuzz` reaches both sets of tests", () => {
  const script = `import { createVitest } from "vitest/node";
    const vitest = await createVitest("test", { mode: "long", watch: false });
    for (const { name, vite } of vitest.projects) console.log(name, vite.config.env.MODE);
    await vitest.close();`;
  const output = execFileSync(process.execPath, ["--input-type=module", "--eval", script], { cwd: ROOT });
  expect(String(output)).toBe("fast long\nslow long\n");
});
