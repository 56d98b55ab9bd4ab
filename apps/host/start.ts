// The two things that the command can boot: a user's program, and the desktop.

import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { assemble, type BootOptions } from "../../boot.ts";
import type { Locate } from "../../kernel/stacks.ts";
import type { Simulator } from "../../machine.ts";
import { UsageError } from "../errors.ts";
import { Loader } from "../loader/loader.ts";
import type { Files } from "../shell/commands.ts";
import { desktop } from "../shell/desktop.ts";
import { STUCK_MS } from "./guard.ts";

export function startProgram(loader: Loader, file: string, options: BootOptions): Simulator {
  let greeting = "";
  loader.print = (text) => {
    greeting += text;
  };
  const main = loader.load(file);
  const machine = assemble(main, { ...options, job: "main", locate: loader.locate, findsDeadlocks: true, greeting });
  loader.print = machine.say;
  return machine;
}

export function startDesktop(demos: string[], options: BootOptions): Simulator {
  /** One for each `run`, newest first, since the file may have been edited in between. */
  const loaders: Loader[] = [];
  const files: Files = {
    load(path) {
      const loader = new Loader();
      loader.print = machine.say;
      loaders.unshift(loader);
      try {
        // This is inside the machine's own guard, which must not be the first to give up.
        return loader.load(path, STUCK_MS / 2);
      } catch (error) {
        if (error instanceof UsageError) return error.message;
        throw error;
      }
    },
    list: listPrograms,
  };
  const locate: Locate = (stack, body) => loaders.map((loader) => loader.locate(stack, body)).find(Boolean);
  const machine = assemble(() => desktop(demos, files), { ...options, locate, findsDeadlocks: true });
  return machine;
}

function listPrograms(folder: string): string[] {
  try {
    const entries = readdirSync(resolve(folder), { withFileTypes: true });
    const names = entries.map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name));
    return names.filter((name) => /^[^.].*(\/|\.[cm]?[jt]s)$/.test(name) && name !== "node_modules/");
  } catch {
    return [];
  }
}
