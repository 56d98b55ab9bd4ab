// A failing run as a table, with a column for each process. Each row takes the machine and the editor to its step.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Account, AccountRow } from "../../../../explorer/account.ts";
import type { Finding } from "../../messages.ts";
import { inspectorState, onScreen } from "../machine/machine.ts";
import { Icon } from "../parts/icon.tsx";
import { LinkedText } from "../parts/linked-text.tsx";
import { openFinding } from "./results.ts";

export function FindingView({ finding }: { finding: Finding }): JSX.Element {
  const { before, account, after } = finding;
  return (
    <div class="finding">
      {/* The command breaks these lines for 80 columns. */}
      {`${before} ${account?.heading ?? ""}`.split("\n\n").map((paragraph) => (
        <p key={paragraph}>
          <LinkedText text={paragraph} />
        </p>
      ))}
      {account && (
        <p class="message bad">
          <LinkedText text={account.verdict} />
        </p>
      )}
      {account && account.rows.length > 0 && <Table finding={finding} account={account} />}
      {after && (
        <p class="message warn">
          <LinkedText text={after} />
        </p>
      )}
    </div>
  );
}

function Table({ finding, account: { columns, rows, listings } }: { finding: Finding; account: Account }): JSX.Element {
  const clicked = useSignal<AccountRow | undefined>(undefined);
  const cycle = Object(onScreen.value?.task).recording === finding.recording ? inspectorState.value?.cycle : undefined;
  // One cycle can have several rows: a call returns, an interrupt comes, the next call is made.
  const here = rows.filter((row) => row.kind !== "gap" && row.cycle + 1 === cycle);
  const present = here.find((row) => row === clicked.value) ?? here.at(-1);

  function cellsOf(row: AccountRow): JSX.Element {
    if (row.kind === "gap") return <td colSpan={columns.length}>{row.text}</td>;
    if (row.kind === "divider") return <th colSpan={columns.length}>{row.text}</th>;
    const title = listings.flat().find(({ place }) => place === row.place)?.text;
    if (row.kind === "interrupt") {
      return (
        <td colSpan={columns.length}>
          <button type="button" title={title}>
            <Icon name="bolt" /> {row.text} {row.remark && <strong>{row.remark}</strong>}
          </button>
        </td>
      );
    }
    // As on the terminal, a long cell may run on under the next columns.
    return (
      <>
        {row.column > 0 && <td colSpan={row.column} />}
        <td colSpan={columns.length - row.column}>
          <button type="button" title={title} aria-label={`${columns[row.column]}, ${row.text}`}>
            {row.text}
          </button>
        </td>
      </>
    );
  }
  function choose(row: AccountRow): void {
    clicked.value = row;
    if (row.kind !== "gap") openFinding(finding, row);
  }
  return (
    <table class="race">
      <thead>
        <tr>
          <th scope="col">step</th>
          {columns.map((name) => (
            <th scope="col" key={name}>
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr class={row.kind} aria-current={row === present ? "step" : undefined} onClick={() => choose(row)}>
            <td>{row.kind === "action" && row.cycle}</td>
            {cellsOf(row)}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
