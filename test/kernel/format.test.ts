import { expect, test } from "vitest";
import { format } from "../../kernel/format.ts";

test.each([
  ["%d|%5d|%-5d|%05d|%+d", [1, 2, 3, -4, 5], "1|    2|3    |-0004|+5"],
  ["%x %X %o %b %lu", [255, 255, 8, 5, -1], "ff FF 10 101 4294967295"],
  ["%f %.2f %7.1f %e", [1.5, 2.346, -3.04, 1234.5], "1.500000 2.35    -3.0 1.234500e+03"],
  ["%s|%4s|%-4s|%.2s|%c%c", ["a", "b", "c", "def", 65, "é"], "a|   b|c   |de|Aé"],
  ["%*d 100%%", [3, 7], "  7 100%"],
  ["%s", ["%d $& {bold}"], "%d $& {bold}"],
])("%s", (template, args, wanted) => {
  expect(format(template, args)).toBe(wanted);
});
