// Random programs that keep their shared numbers in every form that the language has.
//
// A cell is one way to keep a number from 0 to 2. In its code, `$` becomes a letter, so that a program can have two
// cells of one kind, and `@` is the number to store. Most cells read with one access and write with one.

import fc from "fast-check";

const cell = (top, get, set, add = set.replaceAll("@", `(${get} + 1) % 3`)) => ({ top, get, set, add });
const at = (top, place) => cell(top, place, `${place} = @;`);
/** An ordinary variable, to which `add` adds 1 in some odd way. `STEP` is the statement that does that. */
const adding = (top, add) => {
  const fill = (code) => code.replaceAll("STEP", "n$ = (n$ + 1) % 3;");
  return cell(`let n$ = 0; ${fill(top)}`, "n$", "n$ = @;", fill(add));
};
const field = (made) => at(`const o$ = Object.assign(${made}, { extra: 0 });`, "o$.extra");
const lateField = (made, key = ".extra") => cell(`const o$ = ${made};`, `(o$${key} ?? 0)`, `o$${key} = @;`);
const converted = (get) => cell("const o$ = [0];", get, "o$[0] = @;");
const method = (top, get, set) => cell(`const m$ = [() => 0, () => 1, () => 2]; ${top}`, get, set);

export const CELLS = {
  variable: at("let n$ = 0;", "n$"),

  "let __count": at("let __count$ = 0;", "__count$"),
  "var __count": cell("var __n$ = 0; var __get$ = () => __n$;", "__get$()", "__n$ = @;"),
  num_exports: at("var $_exports = {}; $_exports.n = 0;", "$_exports.n"),
  "the rewriter's names": cell(
    "const o$ = ((__m, __s, __f, __t1) => ({ get: () => ({ __m }).__m + __s + __t1, set(__v) { __m = __v + __f; } }))(0, 0, 0, 0);",
    "o$.get()",
    "o$.set(@);",
  ),
  import_x: method("let import_$ = { f: m$[0] };", "(0, import_$.f)()", "import_$.f = m$[@];"),
  __esModule: at("const o$ = { __esModule: true, n: 0 };", "o$.n"),
  "a field of module": at("module.n$ = 0;", "module.n$"),

  "a field of a ring": field("new x.Ring(2)"),
  "a field of a typed array": lateField("new Uint8Array(2)"),
  "a field of a buffer": lateField("new ArrayBuffer(2)"),
  "a field of an array": lateField("[1]"),
  "a negative index": lateField("[1]", "[-1]"),
  "a field of a match": at('const o$ = "a".match(/a/);', "o$.index"),
  "a field of a map": field("new Map()"),
  "a field of a set": lateField("new Set()"),
  "a field of a function": lateField("() => {}"),
  "a field of a generator": lateField("(function* () {})()"),
  "a field of an error": lateField("new Error()"),
  "an error's stack": cell('const o$ = new Error(); o$.stack = "0";', "Number(o$.stack)", "o$.stack = String(@);"),
  "a field under a symbol": lateField("[]", '[Symbol.for("key")]'),
  "a static field called length": at("class C$ { static length = 0; }", "C$.length"),
  "a field of a prototype": at("function F$() {} F$.prototype.n = 0;", "F$.prototype.n"),
  "a field in the middle of a chain": cell(
    "const p$ = Object.create({ n: 0 }), o$ = Object.create(p$);",
    "o$.n",
    "p$.n = @;",
  ),
  "a private field of a typed array": at(
    "const o$ = new (class extends Uint8Array { #n = 0; get n() { return this.#n; } set n(n) { this.#n = n; } })(1);",
    "o$.n",
  ),
  "a ring's head": cell("const o$ = new x.Ring(4);", "o$.length", "o$.head = @;"),
  lastIndex: cell("const o$ = /a/y;", '"aaa".replace(o$, "b").indexOf("b")', "o$.lastIndex = @;"),
  "a view of the same bytes": cell(
    "const o$ = new Uint8Array(5), v$ = new DataView(o$.buffer);",
    "o$[4]",
    "v$.setUint8(4, @);",
  ),
  "a property's attributes": cell(
    "const o$ = { a: 0, b: 0 }; for (const key in o$) Object.defineProperty(o$, key, { enumerable: false });",
    "Object.keys(o$).length",
    "{ const n = @; Object.defineProperties(o$, { a: { enumerable: n > 0 }, b: { enumerable: n > 1 } }); }",
  ),
  "a hole": cell("const o$ = [, undefined];", "Number(0 in o$)", "if (@) o$[0] = undefined; else delete o$[0];"),
  "the order of a map": cell(
    "const o$ = new Map([[1, 0]]);",
    "(() => { let n = 0; for (const key of o$.keys()) n += key; return n % 3; })()",
    "{ const ps = yield* x.disable(); o$.delete(1); o$.set(1, 0); yield* x.restore(ps); }",
  ),
  "a shared iterator": cell(
    "const o$ = [0, 1, 2, 0, 1, 2].values();",
    "(() => { for (const n of o$) return n; return 0; })()",
    "for (const n of o$) break;",
  ),
  "a borrowed iterator": cell(
    "const l$ = [0], o$ = { [Symbol.iterator]: () => l$.values() };",
    "(() => { const [n] = o$; return n; })()",
    "l$[0] = @;",
  ),
  "yield* of a list": cell(
    "const l$ = [0]; function* g$() { yield* l$; }",
    "(() => { const [n] = g$(); return n; })()",
    "l$[0] = @;",
  ),
  "a built-in as a callback": cell(
    "const o$ = [0];",
    "o$[0]",
    "[@].forEach(o$.fill.bind(o$));",
    "o$.fill((o$[0] + 1) % 3);",
  ),
  "Reflect.apply": cell("const o$ = [0];", "o$[0]", "Reflect.apply(o$.fill, o$, [@]);"),
  "a function that a built-in has bound": cell(
    "const [get$, set$] = ((o) => [o.at, o.fill].map((f) => Reflect.apply(f.bind, f, [o])))([0]);",
    "get$(0)",
    "set$(@);",
  ),
  "a proxy": cell("const t$ = { n: 0 }, o$ = new Proxy(t$, {});", "t$.n", "o$.n = @;"),
  "a package": cell(
    'const u$ = new (require("node:events"))(); u$.setMaxListeners(0); const { getMaxListeners: get$ } = require("node:events");',
    "get$(u$)",
    "u$.setMaxListeners(@);",
  ),

  "a method of a class": method(
    "class C$ { f() { return 0; } } const o$ = new C$();",
    "o$.f()",
    "C$.prototype.f = m$[@];",
  ),
  "a method that an object hides": method("const o$ = new (class { f() { return 0; } })();", "o$.f()", "o$.f = m$[@];"),
  "a method under a computed name": method(
    'const o$ = new (class { g() { return 0; } })(), k$ = "g";',
    "o$.g()",
    "o$[k$] = m$[@];",
  ),
  "a method of a list": method("const o$ = [0];", "o$.at(0)", "Object.assign(o$, { at: m$[@] });"),
  "a getter that is replaced": method(
    "const o$ = { get n() { return 0; } };",
    "o$.n",
    'Object.defineProperty(o$, "n", { get: m$[@] });',
  ),
  "a prototype that is replaced": cell(
    "const p$ = [0, 1, 2].map((n) => ({ f: () => n })), o$ = Object.create(p$[0]);",
    "o$.f()",
    "Object.setPrototypeOf(o$, p$[@]);",
  ),
  super: cell(
    "const o$ = { __proto__: { n: 0 }, get() { return this.n; }, set(n) { super.n = n; } };",
    "o$.get()",
    "o$.set(@);",
  ),

  "+": converted('Number("" + o$)'),
  "unary +": converted("+o$"),
  "*": converted("o$ * 1"),
  "==": converted("(o$ == 0 ? 0 : 1)"),
  "<": converted("(o$ < 1 ? 0 : 1)"),
  "+=": converted('((text) => Number((text += o$)))("")'),
  "++": converted("((n) => n++)(o$)"),
  "a template": converted(`Number(\`$\{o$}\`)`),
  "a computed key": converted("[0, 1, 2][o$]"),
  "a computed key in a literal": converted("Number(Object.keys({ [o$]: 0 })[0])"),
  "a pattern among a generator's parameters": cell(
    "const o$ = { n: 0 }; function* g$({ n }) { yield n; }",
    "[...g$(o$)][0]",
    "o$.n = @;",
  ),

  "a pattern in a catch clause": cell(
    "const o$ = { n: 0 };",
    "(() => { try { throw o$; } catch ({ n }) { return n; } })()",
    "o$.n = @;",
  ),
  "a store in a typed array": converted("((bytes) => ((bytes[0] = o$), bytes[0]))(new Uint8Array(1))"),

  valueOf: adding("const o$ = { valueOf() { STEP return 0; } };", "o$ - 1;"),
  toString: adding('const o$ = { toString() { STEP return ""; } };', "({})[o$];"),
  toPrimitive: adding("const o$ = { [Symbol.toPrimitive]() { STEP return 0; } };", "o$ == 1;"),
  instanceof: adding("const o$ = { [Symbol.hasInstance]() { STEP } };", "0 instanceof o$;"),
  toJSON: adding("const o$ = { toJSON() { STEP } };", "JSON.stringify(o$);"),
  "a callback": adding("", "[0].forEach(() => { STEP });"),
  "a private setter": adding("const o$ = new (class { set #n(_) { STEP } f() { this.#n = 0; } })();", "o$.f();"),
  "a constructor's helper": adding("function f$() { STEP } class C$ { constructor() { f$(); } }", "new C$();"),
  "a field's value": adding("function f$() { STEP } class C$ { n = f$(); }", "new C$();"),
  "a default": adding("function f$() { STEP } function* g$(n = f$()) {}", "yield* g$();"),
  "a static block": adding("", "(class { static { STEP } });"),
  "a generator that is moved by hand": adding("function* g$() { STEP }", "g$().next();"),
  "an iterator that is closed": adding(
    "function* g$() { try { yield; } finally { STEP } }",
    "for (const _ of g$()) break;",
  ),
  "a function in a case": adding("", "switch (0) { case 0: function f() { STEP } f(); }"),
  "a tagged template": adding("function f$() { STEP }", "f$``;"),
  "a labelled loop": adding("", "outer: for (const _ of [0, 1]) for (;;) { STEP break outer; }"),
  "a finally block": adding("function f$() { try { return; } finally { STEP } }", "f$();"),
};

/** What a process may do to a cell. */
const ACTIONS = {
  add: ({ add }) => add,
  store: ({ set }, me) => set.replaceAll("@", String(me + 1)),
  look: ({ get }, me) => `{ const n = ${get}; seen[${me}].push(n); }`,
  lock: ({ add }) => `yield* x.wait(lock); ${add} yield* x.signal(lock);`,
  disable: ({ add }) => `{ const was = yield* x.disable(); ${add} yield* x.restore(was); }`,
  pause: () => "yield* x.sleep(0);",
};

/** A plan is a list of processes. Each is a list of `[action, the index of a cell]`. */
export function plans(size) {
  const step = fc.tuple(fc.constantFrom("add", "look", ...Object.keys(ACTIONS)), fc.constantFrom(0, 0, 1));
  return fc.array(fc.array(step, { minLength: 1, maxLength: size }), { minLength: 2, maxLength: 2 });
}

/** The program that carries out a plan on the cells with these names. */
export function codeOf(names, plan) {
  const cells = names.map((name, index) =>
    Object.fromEntries(
      Object.entries(CELLS[name]).map(([part, code]) => [part, code.replace(/\$(?!\{)/g, "AB"[index])]),
    ),
  );
  const bodies = plan.map((steps, me) => steps.map(([action, index]) => ACTIONS[action](cells[index], me)).join(" "));
  return `var x = require("xinuwin");
${cells.map(({ top }) => top).join("\n")}
const seen = [[], []];
let lock;
exports.outcome = () => [seen, ${cells.map(({ get }) => get)}];
exports.default = function* () {
  lock = yield* x.screate(1);
${bodies.map((body) => `  yield* x.ready(yield* x.create(function* () { ${body} }, 10));`).join("\n")}
};`;
}
