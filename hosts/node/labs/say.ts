// What the lab commands print. Much of it comes from a submission, and so is made plain first.

import { plain, wrap } from "../../../windows/characters.ts";

export const say = (text: string): unknown => process.stdout.write(`${plain(text)}\n`);

/** On a terminal, a long line is broken between words and keeps its margin. */
export function indent(text: string, by: number): string {
  const room = Math.max(40, (process.stdout.columns || Infinity) - by);
  const lines = text.split("\n").flatMap((line) => (line.length > room ? wrap(line, room) : line));
  return lines.map((line) => line && " ".repeat(by) + line).join("\n");
}
