import { constants } from "node:os";
import { fromEvent, map, merge, type Observable } from "rxjs";

export function statusOf(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}

/** The exit status for each signal that asks us to end. While anyone listens, none of them ends us by itself. */
export const fatalSignals: Observable<number> = merge(
  ...(["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const).map((name) =>
    fromEvent(process, name).pipe(map(() => statusOf(name))),
  ),
);
