// There are two sets of tests, and a file's name says which it is in.
//   NAME.test.ts       `npm test`. These run the source, and need neither dist/ nor a browser.
//   NAME.slow.test.ts  `npm run test:slow`. These build first, and run the command as it is installed.
// `npx vitest run FILE` runs one file of either set.

import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const SLOW = "test/**/*.slow.test.ts";

export default defineConfig(({ mode }) => ({
  resolve: { alias: { xinuwin: fileURLToPath(new URL("index.ts", import.meta.url)) } },
  test: {
    // A project does not inherit the mode, by which `npm run fuzz` asks for long runs.
    projects: [
      {
        extends: true,
        mode,
        test: { name: "fast", include: ["test/**/*.test.ts"], exclude: [SLOW], maxWorkers: availableParallelism() },
      },
      {
        extends: true,
        mode,
        test: {
          name: "slow",
          include: [SLOW],
          globalSetup: "test/helpers/build.ts",
          // Many of these wait, for a terminal or for the guard against loops, so more of them run than there are cores.
          maxWorkers: availableParallelism() + 2,
          sequence: { groupOrder: 1 },
        },
      },
    ],
    // Only to end a test that hangs. A busy machine can be several times slower than an idle one.
    testTimeout: 900_000,
    hookTimeout: 300_000,
    // Machines share no state, so the files can share one copy of the source.
    isolate: false,
    // Node loads the built command itself, as it does for a user.
    server: { deps: { external: [/\/dist\//] } },
  },
}));
