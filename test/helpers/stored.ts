// What a released page wrote, and the program that was in its editor.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./command.ts";

const read = (name) => readFileSync(join(ROOT, "test/fixtures/page", name), "utf8").trim();

export const PROGRAM_LINK = read("program.link");
export const RUN_LINK = read("run.link");
export const STORAGE = JSON.parse(read("storage.json"));

const MAIN_TEXT = `import { CONSOLE, getc, printf } from "xinuwin";
import { Greeter } from "./greeter.ts";

export default function* main() {
  const greeter = new Greeter("Grüße");
  yield* printf("Press a key. ");
  yield* printf("%s", greeter.greet(yield* getc(CONSOLE)));
}
`;

const GREETER_TEXT = `// Text beyond ASCII: é, 界, 🙂.
export class Greeter {
  count = 0;
  constructor(private word: string) {}
  greet(key: number) {
    return \`\${this.word} \${key}, number \${++this.count}\`;
  }
}
`;

export const GREETER = {
  title: "main.ts",
  entry: "main.ts",
  files: [
    ["main.ts", MAIN_TEXT],
    ["greeter.ts", GREETER_TEXT],
  ],
};
