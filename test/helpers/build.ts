import { execSync } from "node:child_process";

/** Runs before the slow tests, and tells command.ts to use what it has built. */
export default function build(project) {
  execSync("npm run --silent build", { stdio: "inherit" });
  project.provide("isBuilt", true);
}
