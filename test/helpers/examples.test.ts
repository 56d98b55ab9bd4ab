import { expect, test } from "vitest";
import { folder } from "./command.ts";
import { checkExamples } from "./examples.ts";

const check = (block) => () => checkExamples(block, folder());

test.each([
  "$ echo a; echo b | cat && echo c\na\n...\nc",
  "$ for n in 1 2; do echo $n; done | cat\n2",
  "$ true; echo a | grep b\n$ echo $?\n1\n$ true",
])("the example %j passes", (block) => expect(check(block)).not.toThrow());

test.each([
  ["$ false", "the status of false"],
  ["$ true\n$ echo $?\n1", "the status of true"],
  ["$ grep a missing\n$ echo $?\n1", "expected 2 to be 1"],
  ["$ false && true", "the status of false"],
  ["$ false; true", "an earlier command"],
  ["$ false | true", "an earlier command"],
  ["$ false && true; true", "an earlier command"],
  ["$ false; false\n$ echo $?\n1", "an earlier command"],
  ["$ for n in 1 2; do false; echo $n; done | cat", "an earlier command"],
  ["$ echo 'a", "could not be run"],
  ["$ echo a; echo b\nb\na", "to contain 'a'"],
])("the example %j fails", (block, why) => expect(check(block)).toThrow(why));
