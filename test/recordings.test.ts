// The fixtures were observed by running Comer and Fossum's PC-Xinu 6pc (1987); see fixtures/README.md.

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as api from "xinuwin";

const xinu = { ...api };

function play({ processes, host }) {
  const log = [];
  const variables = {};
  const value = (arg) => {
    if (typeof arg !== "string" || !arg.startsWith("$")) return arg;
    return xinu[arg.slice(1)] ?? variables[arg.slice(1)] ?? xinu.SYSERR;
  };
  function* script(name) {
    for (const [step, [head, ...given]] of processes[name].entries()) {
      const [call, variable] = head.split(" = ").reverse();
      const args = given.map(value);
      const result = yield* call === "create" ? xinu.create(script, args[1], args[0], args[0]) : xinu[call](...args);
      if (variable) variables[variable] = result;
      const isId = call.endsWith("create") && result !== xinu.SYSERR;
      log.push(`${name} ${step} ${call} ${isId ? "id" : JSON.stringify(result)}`);
    }
  }
  const machine = xinu.boot(() => script("main"), { cyclesPerTick: Infinity });
  machine.run();
  for (const [step, [method, arg]] of host.entries()) {
    log.push(`host ${step}`);
    machine[method](arg);
  }
  return { log, machine };
}

for (const file of ["named", "generated"]) {
  const text = readFileSync(new URL(`fixtures/${file}.jsonl`, import.meta.url), "utf8");
  const scenarios = text.trim().split("\n");

  describe(`PC-Xinu's ${file} scenarios`, () => {
    test.each(scenarios.map((line) => JSON.parse(line)))("$name", (scenario) => {
      const { log, machine } = play(scenario);
      const wanted = scenario.expect;
      expect(log).toEqual(wanted.log);
      expect(machine.faults).toEqual([]);
      expect(machine.screen.windows.map((window) => window.id).sort()).toEqual(wanted.windows.map((w) => w.device));

      const screen = machine.screen.lines();
      for (const { left, top, width, border, attr, lines } of wanted.windows) {
        const seen = lines.map((_, row) => screen[top + row].slice(left, left + width).trimEnd());
        expect(seen).toEqual(lines);
        expect(machine.screen.attr(left, top)).toBe(attr);
        if (border) expect(screen[top - 1][left - 1] + screen[top + lines.length][left + width]).toBe("╔╝");
      }
      expect(machine.focus).toBe(wanted.focus);
      if (wanted.cursor) expect(machine.screen.cursor).toEqual(wanted.cursor);
      expect(machine.bells).toBe(wanted.bells);
    });
  });
}
