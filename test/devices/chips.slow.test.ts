// The explorer, turned on the drivers of the COM port and the disk.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder, program, ROOT, xinuwin } from "../helpers/command.ts";
import { effort } from "../helpers/effort.ts";

// A copy of a driver's own source is loaded, so that it gets marks too.
describe("searched with --preempt", () => {
  async function search(top, body, schedules) {
    const files = {
      "kernel/calls.ts": 'export * from "xinuwin";',
      "kernel/locals.ts": "export function keepsOnly() {}",
      "hardware/ports.ts": 'export * from "xinuwin";',
      "p.ts": program(body, `import assert from "node:assert"; ${top}`),
    };
    const inFolder = (dir) => readdirSync(join(ROOT, dir)).map((name) => `${dir}/${name}`);
    const others = [
      "kernel/validate.ts",
      "devices/lines.ts",
      "devices/tty/functions.ts",
      "devices/serial/functions.ts",
      "devices/serial/settings.ts",
    ];
    for (const path of [...inFolder("devices/com"), ...inFolder("devices/disk"), ...others])
      files[path] = readFileSync(join(ROOT, path), "utf8");
    const { stdout, stderr } = await xinuwin(["explore", "p.ts", "--preempt", "--schedules", String(schedules)], {
      cwd: folder(files),
    });
    expect(stdout + stderr).toMatch(/^No failure found in [\d,]{2,} schedules\. /);
    expect(stdout).not.toContain("had not ended");
  }

  test("the COM port loses and doubles nothing, with two readers and a writer", () =>
    search(
      'import { openCom } from "./devices/com/open.ts";',
      `const far = yield* x.plug(x.UART), com = yield* openCom("115200", { size: 3, trigger: 1 });
       const done = yield* x.screate(0);
       let other = 0;
       yield* x.write(far, "abc");
       yield* x.ready(yield* x.create(function* () { other = yield* x.getc(com); yield* x.signal(done); }));
       yield* x.write(com, "wxyz!");
       const got = yield* x.read(com, 2);
       yield* x.wait(done);
       assert.equal([...got, String.fromCharCode(other)].sort().join("") + (yield* x.read(far, 5)), "abcwxyz!");`,
      effort(600, 30_000),
    ));

  test("the disk gives each reader what was written last, beside a sector that fails once", () =>
    search(
      'import { openDisk } from "./devices/disk/driver.ts";',
      `const platter = yield* x.plug(x.ATA), disk = yield* openDisk();
       yield* x.control(platter, x.ATAFAIL, 1, 1);
       function* use(block) {
         yield* x.control(disk, x.DSKWRITE, block, Uint8Array.of(block));
         yield* x.control(disk, x.DSKSYNC);
         assert.equal((yield* x.control(disk, x.DSKREAD, block))[0], block);
       }
       for (const block of [1, 2]) yield* x.ready(yield* x.create(use, 20, "user", block));`,
      effort(60, 3000),
    ));
});
