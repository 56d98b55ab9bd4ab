import { describe, expect, test } from "vitest";
import { xinuwin } from "../helpers/command.ts";

const screenOf = async (demo, keys, ticks) => (await xinuwin([demo, "--keys", keys, "--ticks", String(ticks)])).stdout;

describe("the philosophers", () => {
  test("show who holds each fork and who waits for whom, and how to get the deadlock", async () => {
    const screen = await screenOf("philosophers", "<F10>", 900);
    expect(screen).toMatch(/Plato Ψ0 +waits for Hume.*Hume +Ψ1 +waits for Kant.*Kant +Ψ2Ψ3 eats/s);
    expect(screen).toContain("Ψ2(^O^)Ψ3");
    expect(screen).toContain("Press F1, then d");
  });

  test.each([1, 333, 1500])("deadlock within three seconds of a d at tick %i", async (tick) => {
    const screen = await screenOf("philosophers", `<Wait ${tick}><F1>d`, tick + 300);
    expect(screen).toContain("DEADLOCK: each holds the left fork");
    expect(screen.match(/(?<=waits for )\w+/g).slice(0, 5)).toEqual(["Hume", "Kant", "Locke", "Zeno", "Plato"]);
  });

  test("all eat again after a second d", async () => {
    const screen = await screenOf("philosophers", "<F1>d<Wait 400>d", 4000);
    expect(screen).not.toContain("DEADLOCK");
    expect(screen.match(/ate [1-9]/g)).toHaveLength(5);
  });
});

test("cpm says why the character went missing", async () => {
  const rows = (await screenOf("cpm", "<F1>abc", 900)).split("\n");
  const left = rows.map((row) => row.slice(1, 39).trim()).join(" ");
  expect(left).toContain(
    '"a" went missing because function 9, looking for Ctrl-S, moved it to the buffer, where 6 never looks.',
  );
});

test.each(["", "<F2>", "<F2><F1>"])("links takes its keys after %j", async (first) => {
  expect(await screenOf("links", `${first}133`, 300)).toMatch(/1 bolts +1 .*2 nuts +0 .*3 washers +2 /s);
});
