// PC-Xinu's queue of disk requests. The first is the one in progress.

export interface Request {
  kind: "read" | "write" | "sync";
  block: number;
  data: Uint8Array;
  /** How many times it has failed. */
  failures: number;
  isDone: boolean;
  /** Why it was given up. */
  error?: string;
}

const isBetween = (block: number, a: Request, b: Request): boolean =>
  a.kind !== "sync" && b.kind !== "sync" && Math.min(a.block, b.block) <= block && block <= Math.max(a.block, b.block);

/**
 * Between the first two neighbours whose blocks lie on either side of it, so that the arm takes it on its way; or
 * else last. It never goes before the one in progress, nor before another for the same block.
 */
export function enqueue(queue: Request[], request: Request): void {
  const earliest = queue.findLastIndex(({ kind, block }) => kind !== "sync" && block === request.block);
  const place = queue.findIndex(
    (next, index) => index > Math.max(0, earliest) && isBetween(request.block, queue[index - 1] as Request, next),
  );
  queue.splice(place < 0 ? queue.length : place, 0, request);
}

/** The newest write of this block that has not been finished. */
export function queuedWrite(queue: Request[], wanted: number): Request | undefined {
  return queue.findLast(({ kind, block }) => kind === "write" && block === wanted);
}
