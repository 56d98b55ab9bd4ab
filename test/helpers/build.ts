import { execSync } from "node:child_process";

/** The tests of the command run it as it is installed. */
export default function build() {
  execSync("npm run --silent build", { stdio: "inherit" });
}
