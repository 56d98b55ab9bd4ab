import { type Call, CONSOLE, fprintf, sleept, timeofday } from "xinuwin";
import { caption, openDisplay } from "./display.ts";

export function* clock(): Call {
  const big = yield* openDisplay(CONSOLE, "clock", "+yel/blu", "fill");
  for (;;) {
    const { hour, minute, second } = yield* timeofday();
    yield* fprintf(big, "\f%02d:%02d:%02d", hour, minute, second);
    yield* caption(CONSOLE, "asleep until the next second");
    yield* sleept(100 - (yield* timeofday()).hundredth);
  }
}
