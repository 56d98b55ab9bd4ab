// A hint from our drivers to the explorer. It makes no difference to a run, and a program's own driver never needs it.
//
// Our drivers have no marks, so the explorer cannot see their local variables. It knows an entry that is under way only by
// all that has happened to it. Two entries that have gone round a loop a different number of times would never look alike.

/** The explorer takes this before any other code runs, so nothing passes between processes or machines. */
let declared: unknown[] | undefined;

/**
 * Says that at its next kernel call, the running entry or server remembers nothing but its arguments, that call, and these
 * values. That must also be true of the functions that have called this one. It is no kernel call, and takes no cycle.
 */
export function keepsOnly(...locals: unknown[]): void {
  declared = locals;
}

/** What has been declared since the last time of asking. */
export function takeLocals(): unknown[] | undefined {
  const locals = declared;
  declared = undefined;
  return locals;
}
