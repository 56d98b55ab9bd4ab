import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { xinuwin: fileURLToPath(new URL("index.ts", import.meta.url)) } },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/helpers/build.ts",
    testTimeout: 90_000,
    // Node loads the built command itself, as it does for a user.
    server: { deps: { external: [/\/dist\//] } },
  },
});
