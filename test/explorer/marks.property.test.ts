// Marks must not change what a program computes.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openProgram } from "../../hosts/node/host.ts";
import { Memory } from "../../languages/typescript/runtime/memory.ts";
import { ROOT } from "../helpers/command.ts";
import { effort, SEED } from "../helpers/effort.ts";
import { programFor, start } from "../helpers/programs.ts";

function expectSame(program) {
  const [plain, named, preempted] = [undefined, new Memory(false), new Memory(true)].map((memory) => {
    const { machine, outcome } = start(program, memory);
    machine.run();
    return { outcome: JSON.parse(outcome()), cycles: machine.cycle };
  });
  expect(named).toEqual(plain);
  expect(preempted.outcome).toEqual(plain.outcome);
  expect(preempted.cycles).toBeGreaterThan(plain.cycles);
  return plain.outcome;
}

const FORMS = join(ROOT, "test/fixtures/forms");

test.each(readdirSync(FORMS))("%s gives the same with marks", (name) => {
  const [log, left, fault] = expectSame(openProgram(join(FORMS, name)));
  expect([log.length > 10, left, fault]).toEqual([true, [], null]);
});

const TARGETS = ["a", "b", "local", "o.n", "o.v", "list[0]", "list[say(1)]", "o.inner.n", "say(o).n", "thing.size"];
const ATOMS = [...TARGETS, "0", "1", "2", "null", "void 0", '"s"', "o", "list", "o.none", "nothing", "thing", "o.m"];
const SHAPES = `say(@)|@ + @|@ * @|@ && @|@ ?? @|@ ? @ : @|@, @|!@|typeof @|# = @|# += @|# &&= @|# ??= @|#++|--#
@?.n|@?.inner.n|@?.[@]|@?.m(@)|@.m?.(@)|(@?.m)(@)|@.n|o.m(@, @)|o.m.call(@, @)|o.m.apply(o, [@])|o.m.bind(@, @)(@)|@(@)
[@, ...list]|[...@]|{ a, k: @, ...@ }|{ [@]: @ }|[#, #] = [@, @]|[# = @, , ...#] = @|{ n: #, none: # = @, ...# } = Object(@)
delete @.n|delete @?.inner.n|@ in @|\`\${@}:\${@}\`|say\`a\${@}b\`|((p, q = @) => p + q)(@)|(({ n }, [p]) => n + p)(@, @)
list.push(@)|list.map((item) => item + @)|new Thing(@).size|thing.grow(@)|(function () { return arguments[0] + @; })(@)
(() => { try { return @; } finally { say(@); } })()|(() => { for (const item of @) if (@) return item; })()
(() => { for (const key in @) say(key + @); })()|(() => { const [p, { n = @ } = o] = @; return p + n; })()
(() => { switch (@) { case @: say(1); default: say(@); } })()|[...items(@)]|(() => { const [p] = items(@); return p; })()`.split(
  /[|\n]/,
);

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof({ maxDepth: 3 }, fc.constantFrom(...ATOMS), {
    weight: 5,
    arbitrary: fc
      .tuple(
        fc.constantFrom(...SHAPES),
        fc.tuple(...Array(4).fill(tie("expression"))),
        fc.array(fc.constantFrom(...TARGETS), { minLength: 3, maxLength: 3 }),
      )
      .map(([shape, parts, targets]) => {
        let [part, target] = [0, 0];
        return `(${shape.replace(/[@#]/g, (hole) => (hole === "@" ? `(${parts[part++]})` : targets[target++]))})`;
      }),
  }),
}));

// A function's text is the one thing that marks do change, so these have none to show.
const programOf = (expressions) => `let a = 1, b = 2, nothing;
const log = [], list = [3, 4];
const show = (value) => { try { return JSON.stringify(value) ?? typeof value; } catch { return "a cycle"; } };
const say = (value) => (log.push(show(value)), value);
const o = { n: 5, inner: { n: 6 }, get v() { say("get"); return b; }, set v(value) { b = say(value); }, m(p) { return say([this === o, p]); } };
o.m.toString = () => "m";
class Base { grow(by) { return say(by); } }
class Thing extends Base {
  #size;
  constructor(size) { super(); this.#size = size; }
  get size() { return this.#size; }
  set size(size) { this.#size = size; }
  #twice(n) { return n + n; }
  grow(by) { return this.#size += this.#twice(super.grow(by)); }
}
const thing = new Thing(7);
function* items(first) { try { yield first; yield a++; } finally { say("closed"); } }
exports.outcome = () => [log, show([a, b, list, o, thing.size])];
exports.default = function* () {
  let local = a;
${expressions.map((each) => `  try { say(${each}); } catch (error) { say(error.name); }`).join("\n")}
  say(local);
};`;

test("random expressions give the same with marks, with their effects in the same order", () => {
  fc.assert(
    fc.property(
      fc.array(expression, { minLength: 1, maxLength: 4 }),
      (expressions) => void expectSame(programFor(programOf(expressions))),
    ),
    { seed: SEED, numRuns: Number(process.env.RUNS ?? effort(150, 20_000)) },
  );
});
