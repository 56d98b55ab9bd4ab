// The desktop: some demos in tiled windows, and the shell on the console below them.

import {
  type Call,
  CONSOLE,
  chprio,
  control,
  create,
  getpid,
  jobtab,
  kill,
  killjob,
  printf,
  resume,
  SYSERR,
  sleep,
  TCTITLE,
  TCWAITSIZE,
} from "xinuwin";
import { DEMOS } from "../demos/catalog.ts";
import type { Files } from "./commands.ts";
import { launch } from "./jobs.ts";
import { shell } from "./shell.ts";
import { Tiler } from "./tiling.ts";

/** Above the programs, so that one that never waits cannot keep the shell from killing it. */
const SHELL_PRIORITY = 50;

export function* desktop(demos: string[], files: Files): Call {
  const tiler = new Tiler();
  const self = yield* getpid();
  yield* control(CONSOLE, TCTITLE, "console");
  yield* tiler.tile();
  // At the lowest priority, this goes on only when each demo has opened all the windows that it needs.
  yield* chprio(self, 1);
  for (const name of demos) {
    const demo = DEMOS.get(name);
    if (!demo || (yield* launch(demo.main, name)) === SYSERR) yield* printf("There is no window left for %s.\n", name);
    yield* sleep(0);
  }
  yield* tiler.tile();
  yield* chprio(self, SHELL_PRIORITY);
  yield* printf("Each window above is a Xinu process. Press its F-key to type into it.\n");
  yield* printf("This is the shell. Try ps, run philosophers, big Hello, or help.\n");

  function* session(): Call {
    yield* shell({ files, tiler });
    for (const { id } of yield* jobtab()) yield* killjob(id);
    yield* kill(self);
  }
  yield* resume(yield* create(session, SHELL_PRIORITY, "shell"));
  for (let resizes = 0; ; yield* tiler.refit()) resizes = yield* control(CONSOLE, TCWAITSIZE, resizes);
}
