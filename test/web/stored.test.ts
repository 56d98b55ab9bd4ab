// Links and saved work that a released page wrote. stored.slow.test.ts opens the same in a browser.

import { afterEach, expect, test, vi } from "vitest";
import { fromFragment, isEmbedding } from "../../hosts/web/page/work/links.ts";
import { readRecording } from "../../hosts/web/page/work/reading.ts";
import * as storage from "../../hosts/web/page/work/storage.ts";
import { folder, xinuwin } from "../helpers/command.ts";
import { GREETER, PROGRAM_LINK, RUN_LINK, STORAGE } from "../helpers/stored.ts";

afterEach(() => vi.unstubAllGlobals());

test("a link to a program has all its files, and its settings", async () => {
  expect(await fromFragment(PROGRAM_LINK)).toEqual({ document: GREETER, preempts: true, keys: "k<Enter>" });
  expect(isEmbedding(PROGRAM_LINK)).toBe(false);
});

test("a link to a run has the program, the moment, and a recording that replays call for call", async () => {
  const { recording, cycle, title } = await fromFragment(RUN_LINK);
  expect([cycle, isEmbedding(RUN_LINK)]).toEqual([87_700, true]);
  expect(readRecording(recording, title, []).document).toEqual(GREETER);
  expect(await xinuwin(["replay", "a.rec", "--trust"], { cwd: folder({ "a.rec": recording }) })).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringContaining("Grüße 107, number 1"),
  });
});

test("saved work has every program, the one that was open, and the settings", () => {
  for (const [name, items] of Object.entries(STORAGE))
    vi.stubGlobal(name, { ...items, getItem: (key) => items[key] ?? null });
  const { revision: _, ...pipe } = JSON.parse(STORAGE.localStorage["xinuwin:1:work:lab/pipe"]);
  expect(pipe).toMatchObject({ lab: "pipe", files: [["pipe.ts", expect.stringMatching(/^\/\/ My own first line/)]] });
  expect(Object.fromEntries(storage.list())).toEqual({ "lab/pipe": pipe, "own/my24za11-t3rcbg": GREETER });
  expect(storage.lastOpen()).toBe("lab/pipe");
  expect(storage.readSettings()).toEqual({ preempts: true, isPaused: false, keys: "k<Enter>", seconds: 5 });
});
