// A trap in JavaScript itself. `generator.return()` runs `finally` blocks, but if one of them yields
// inside a `yield*`, the outer generator forgets that it was returning, and carries on as if the
// inner one had ended normally. A killed process would come back to life. So the kernel must drive
// each generator of the chain separately, and the only way to learn the chain is to watch the
// `return` travel down it.

type AnyIterator = Iterator<unknown, unknown, unknown>;

const generators: Generator = Object.getPrototypeOf(function* () {}).prototype;

/** Calls `return` on `outermost`, and lists the generators that have not ended yet, outermost first. */
export function unwind(outermost: AnyIterator): { step: IteratorResult<unknown>; unfinished: AnyIterator[] } {
  const unfinished: AnyIterator[] = [];
  const original = generators.return;
  generators.return = function (this: Generator, value: unknown) {
    const step = original.call(this, value);
    if (!step.done) unfinished.unshift(this);
    return step;
  };
  try {
    return { step: outermost.return?.() ?? { done: true, value: undefined }, unfinished };
  } finally {
    generators.return = original;
  }
}
