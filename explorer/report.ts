// A verdict as text: its sentences, and a failing schedule as a table.

import { wrapText } from "../windows/characters.ts";
import type { Account, AccountRow } from "./account.ts";
import type { Verdict } from "./verdict.ts";

const COLUMNS = 80;
const WIDTH = 78;
const MARGIN = 7;

const cut = (text: string, length: number): string => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

export function describe(verdict: Verdict): string {
  const { account, advice } = verdict;
  const text = openingOf(verdict) + (account ? describeFailure(account) : "") + (advice ? `\n${advice}` : "");
  return wrapText(text.trim(), COLUMNS).join("\n");
}

/** All that comes before the account's heading. No line is broken. */
export function openingOf({ outcome, headline, coverage, conditions, reasons, warnings }: Verdict): string {
  const first = [headline, ...coverage, ...conditions].join("\n");
  const paragraphs = [first, reasons.join("\n"), ...warnings].filter(Boolean);
  return paragraphs.join("\n\n") + (outcome === "fails" ? " " : "\n");
}

export function describeFailure(account: Account): string {
  const parts = [[account.heading], tableOf(account), account.listings.flatMap(listingOf), [account.verdict]];
  return parts.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n");
}

/** A row has only one cell, so a long one may run on under the next column. */
function tableOf({ columns, rows }: Account): string[] {
  const actions = rows.filter((row) => row.kind === "action");
  if (actions.length === 0) return [];
  const longest = Math.max(...actions.map(({ text }) => text.length), ...columns.map((name) => name.length));
  const room = WIDTH - MARGIN - Math.min(longest, actions.some((action) => action.isAccess) ? 32 : 20);
  const step = Math.max(2, Math.min(longest + 2, Math.floor(room / (columns.length - 1))));
  const header = columns.map((name, index) => (index < columns.length - 1 ? cut(name, step - 1) : name));

  function textOf(row: AccountRow): string {
    if (row.kind === "gap") return row.text;
    if (row.kind === "action") return cut(" ".repeat(step * row.column) + row.text, WIDTH - MARGIN);
    return `>>> ${row.text}${row.remark ? `  <<< ${row.remark}` : ""}`;
  }
  const lineOf = (label: string, text: string): string => `${label.padStart(MARGIN - 2)}  ${text}`.trimEnd();
  return [
    lineOf("step", header.map((name) => name.padEnd(step)).join("")),
    ...rows.map((row) => lineOf(row.kind === "action" ? String(row.cycle) : "", textOf(row))),
  ];
}

function listingOf(lines: Account["listings"][number]): string[] {
  const width = Math.max(...lines.map(({ place }) => place.length));
  return lines.map(({ place, text }) => cut(`  ${place.padEnd(width)}  ${text}`, WIDTH));
}
