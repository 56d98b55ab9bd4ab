// Ways to write TypeScript that esbuild folds, renames, drops or moves. The page's translator must do the same.

// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are programs

import { join } from "node:path";
import { expect, test } from "vitest";
import { host } from "../../hosts/node/host.ts";
import { folder, program } from "../helpers/command.ts";
import { expectTheSame, firstPageHost, outcomeOn } from "../helpers/translators.ts";

/** `body` ends in the values to print. */
function written(top, body, others = {}) {
  const printing = body.replace(/([^;]*)$/, (values) => `yield* x.printf("%s", [${values}].map(String).join(" "));`);
  return join(folder({ "main.ts": program(printing, top), ...others }), "main.ts");
}

test.each([
  ["an enum made from another", "enum A {X=1} enum B {Y=A.X+1, Z=5}", "B.Y, B.Z", "2 5"],
  [
    "an enum that counts on from a constant",
    "const BASE = 0x3f8; enum Port { DATA = BASE, IER, IIR }",
    "Port.IER, Port.IIR, Port[0x3f9]",
    "1017 1018 IER",
  ],
  [
    "the same in a function",
    "const BASE = 8;",
    "enum Port { DATA = BASE, IER, FAR = 20, NEXT }; Port.IER, Port.NEXT",
    "9 21",
  ],
  [
    "flags",
    "const enum F { NONE, A = 1 << 0, B = 1 << 1, AB = A | B, NOT = ~AB, NEG = -1 }",
    "F.AB, F.NOT, -F.NEG, F.NEG.toFixed(1)",
    "3 -4 1 -1.0",
  ],
  [
    "computed members",
    'enum E { L = "abc".length, M = Math.max(1, 2), N = L + M, K = 9 }',
    "E.L, E.M, E.N, E.K, E[5]",
    "3 2 5 9 N",
  ],
  [
    "strings and templates",
    'enum S { A = "a", B = A + "b", C = `${B}${1}`, D = `d`, E = A }',
    'S.B, S.C, S[`D`], S["E"], Object.keys(S)',
    "ab ab1 d a A,B,C,D,E",
  ],
  [
    "keys that are no names",
    'enum K { "a-b" = 1, "c d", default, new = 7, ok }',
    'K["a-b"], K["c d"], K.default, K.ok',
    "1 2 3 8",
  ],
  ["merged enums", "enum M { A, B } enum M { C = B + 1, D }", "M.A, M.C, M.D, M[3]", "0 2 3 D"],
  ["merged and exported enums", "export enum M { A = 1 }\nexport enum M { B = A * 2 }", "M.A, M.B", "1 2"],
  ["an enum that is used above its place", "const early = () => Late.A; enum Late { A = 4 }", "early()", "4"],
  [
    "enums in blocks",
    "enum E { A = 1 }",
    "const seen = []; { enum E { A = 2 } seen.push(E.A, (() => E[2])()); } { enum E { A = 3 } seen.push(E.A); } seen.push(E.A); seen",
    "2,A,3,1",
  ],
  [
    "an enum that a variable hides",
    "enum E { A = 1 }",
    "const f = (E) => E.A; { const E = { A: 5 }; f(E); }; f({ A: 7 }), E.A",
    "7 1",
  ],
  [
    "an enum that is changed or may be null",
    "enum E { A = 1, B }",
    "(E as any).A = 5; (E as any).B++; E.A, E?.A, E?.B",
    "1 5 3",
  ],
  [
    "an enum as a key",
    'enum K { N = "A" } enum E { A = 6 }',
    "const o = { [K.N]: 1 }; E[K.N], o[K.N], E[E.A]",
    "6 1 A",
  ],
  [
    "a member with a global's name",
    "enum E { Date = 1, console = Date + 1 } enum E { C = console + 1 }",
    "E.console, E.C",
    "2 3",
  ],
  [
    "declarations",
    "declare enum D { A } declare const a: number; declare function f(): void; declare class C {} declare global { var g: 1 }",
    "typeof D, typeof a",
    "undefined undefined",
  ],
  [
    "code that cannot run",
    "enum Debug { ON = 0 }",
    "let a = 1, b = 2, c = 3, d = 4; const f = () => (false && a++, Debug.ON && b++, true || c++, (1 + f.length) ?? d++); f(); a, b, c, d",
    "1 2 3 4",
  ],
  [
    "code that only seems not to",
    "const ON = false;",
    "let a = 1, b = 2; const f = () => { if (false) a++; ON && b++; }; f(); a, b",
    "1 2",
  ],
  [
    "a process whose function hides another",
    "function* worker() {}",
    "function* worker() { yield* x.getpid(); } yield* x.resume(yield* x.create(worker)); worker.name",
    "worker2",
  ],
  [
    "functions that hide names",
    'import { read, wait } from "xinuwin"; const tick = function tick() {};',
    "const read = () => 1; const { wait = () => 2 } = {}; class Symbol {} const o = { read, wait, tick, Symbol }; o.read.name, o.wait.name, o.tick.name, o.Symbol.name",
    "read2 wait2 tick2 Symbol2",
  ],
  [
    "a function in a block",
    "",
    "let kept; if (x) { function helper() {} kept = { helper }; }; kept.helper.name",
    "helper2",
  ],
  [
    "a name that a number would take",
    "const f = 1;",
    "function f() { return 5; } const g = (f2) => f() + f2; g(1)",
    "6",
  ],
  [
    "variables called module and require",
    "const module = { n: 1 };",
    "const f = (require) => require(module.n); f((n) => module.n + n)",
    "2",
  ],
  [
    "fields",
    "abstract class A { abstract a: number; declare d: number; b?: number; c!: number; static s = 1; [k: string]: unknown; abstract m(): void; constructor(); constructor(public p = 1, readonly größe = 2) {} } class B extends A { a = 3; #h = 4; constructor(override p: number, private q = 5) { super(p); } m() { return this.#h; } }",
    "const b = new B(9); Object.keys(b), b.m(), B.s",
    "p,größe,b,c,q,a 4 1",
  ],
  [
    "assertions of types",
    "const box = { n: 1, f() { return this.n; } } satisfies object;",
    "(box as any).n++; (<any>box).n! += 1; (box.n satisfies number) = 5; box!.f(), (box.f as any)(), box?.f!(), (box.f<number>)()",
    "5 5 5 5",
  ],
  [
    "overloads and type parameters",
    "function f(a: string): string; function f(this: void, a: any) { return a; } const id = <T,>(a: T): T => a; type T = keyof typeof id;",
    'f("a"), id<number>(1), new Map<string, number>([["a", 1]]).size',
    "a 1 1",
  ],
  [
    "a yield with no value",
    "function* g() { const [a] = [yield]; for (let b = 0; b < 2; b = yield) a; }",
    "const it = g(); it.next(); it.next(1); it.next(2).done",
    "true",
  ],
  [
    "a pattern with Unicode classes",
    "const letters = () => /\\p{L}+/u;",
    'globalThis.seen = 1; /[\\p{L}]/u.test("a"); letters().test("é"), letters().source',
    "true \\p{L}+",
  ],
  ["the module's address", "", "typeof import.meta.url, typeof import.meta.other", "string undefined"],
  ["no semicolons", "let n = 1\nconst up = () => n++\ntype A = 1\n", "up()\n;[n] = [n + 1]\n;n", "3"],
])("%s", (_, top, body, printed) => {
  expect(expectTheSame(written(top, body)).top).toBe(printed);
});

const LOUD = 'import { loaded } from "./log.ts"; loaded.push("a"); export const n = 1; export type T = 1;';

test.each([
  ["as a type", 'import { T } from "./a.ts"; let t: T;', ""],
  ["only for typeof in a type", 'import { n } from "./a.ts"; let t: typeof n;', ""],
  ["with the word type", 'import { type T } from "./a.ts"; import type * as a from "./a.ts";', ""],
  ["that is empty", 'import {} from "./a.ts"; export {} from "./a.ts"; export { type T } from "./a.ts";', ""],
  ["that a parameter hides", 'import { n } from "./a.ts"; const f = (n) => n;', ""],
  ["for its effect", 'import "./a.ts";', "a"],
  ["in code that cannot run", 'import { n } from "./a.ts"; false && n;', "a"],
  ["below a statement", 'loaded.push("main"); import "./a.ts";', "a,main"],
  ["by require", "import a = require('./a.ts'); const y = require('xinuwin'); const f = () => y.CONSOLE + a.n;", "a"],
])("an import %s", (_, top, printed) => {
  const others = { "a.ts": LOUD, "log.ts": "export const loaded = [];" };
  const path = written(
    `import { loaded } from "./log.ts"; ${top}`,
    'if (typeof f !== "undefined") f(); loaded',
    others,
  );
  expect(expectTheSame(path).top).toBe(printed);
});

test("the names of a module, its anonymous default, and JSON", () => {
  const top = 'import * as a from "./a.ts"; import data from "./d.json"; import K from "./k.ts";';
  const path = written(top, "Object.keys(a), a.early, a.default.name, K.name, Object.keys(data), 1 / data.z, data.e", {
    "a.ts":
      'import { seen } from "./b.ts"; export const z = 1, B = 2, early = seen; export default function () { return 7; }',
    "b.ts": 'import f from "./a.ts"; export const seen = f();',
    "k.ts": "export default class extends Map {}",
    "d.json": '{ "__proto__": 1, "z": -0, "e": 1e999 }',
  });
  expect(expectTheSame(path).top).toBe(
    "B,default,early,z 7 stdin_default stdin_default __proto__,z,e -Infinity Infinity",
  );
});

test("a first line for the shell, and a comment in an async arrow", () => {
  const source = `#!/usr/bin/env node\n${program('yield* x.printf("ran");', "const f = async () => (\n// why\n{ a: 1 });")}`;
  expect(expectTheSame(join(folder({ "main.ts": source }), "main.ts"), [true, false]).top).toBe("ran");
});

test("a recording of the first page gets that page's marks", () => {
  const path = written("enum A {X=1} enum B {Y=A.X+1, Z=5}", "B.Y, B.Z");
  // These are what release 0.2.0 gives, with each of its translators.
  expect(outcomeOn(host, path, true)).toMatchObject({ cycle: 38, fingerprint: "1ca6001b" });
  expect(outcomeOn(firstPageHost, path, true)).toMatchObject({ cycle: 40, fingerprint: "db05c78c" });
});
