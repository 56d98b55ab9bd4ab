import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { xinuwin: fileURLToPath(new URL("index.ts", import.meta.url)) } },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/helpers/build.ts",
    // Only to end a test that hangs. A busy machine can be several times slower than an idle one.
    testTimeout: 900_000,
    hookTimeout: 300_000,
    // Many tests wait, for a terminal or for the guard against loops, so more of them run than there are cores.
    maxWorkers: availableParallelism() + 2,
    // Machines share no state, so the files can share one copy of the source.
    isolate: false,
    // Node loads the built command itself, as it does for a user.
    server: { deps: { external: [/\/dist\//] } },
  },
});
