// The kernel's tables: processes, semaphores, and the device switch.

import type { JSX } from "preact";
import { ENTRIES } from "../../../../kernel/devtab.ts";
import type { EntryUse, SemaphoreFacts } from "../../../../tools/inspector/table-facts.ts";
import type { InspectorState, Move, ViewFacts } from "../../messages.ts";
import { chosenView, move } from "../machine/machine.ts";
import { IconButton } from "../parts/icon.tsx";
import { LinkedText } from "../parts/linked-text.tsx";

export type FactsOf<View> = Extract<ViewFacts, { view: View }>;

const MAX_TOKENS = 12;
const USES: Record<EntryUse, [mark: string, words: string]> = {
  last: ["★", "entered last"],
  inside: ["◉", "a process is inside"],
  there: ["●", "the driver has it"],
  absent: ["·", "it has none"],
};

function Headings({ names }: { names: readonly string[] }): JSX.Element {
  return (
    <thead>
      <tr>
        {names.map((name) => (
          <th scope="col" key={name}>
            {name}
          </th>
        ))}
      </tr>
    </thead>
  );
}

export function Until(target: Omit<Extract<Move, { to: "touch" }>, "to" | "isBack">): JSX.Element {
  const go = (isBack: boolean) => () => move({ to: "touch", ...target, isBack });
  return (
    <span class="until">
      <IconButton icon="back" label={`Go back to when ${target.name} was touched`} onClick={go(true)} />
      <IconButton icon="on" label={`Run until ${target.name} is touched`} onClick={go(false)} />
    </span>
  );
}

const more = (shown: number, count: number): string =>
  count > shown ? `These are the first ${shown} of ${count}.` : "";

export function Processes({
  inspectorState,
  ready,
  sleep,
}: FactsOf<"processes"> & { inspectorState: InspectorState }): JSX.Element {
  const { processes, processCount } = inspectorState;
  return (
    <>
      <table>
        <Headings names={["pid", "process", "state", "prio", "waits for", "at", "until"]} />
        <tbody>
          {processes.map(({ pid, name, state, priority, isServer, waits, program, driver, line }) => (
            <tr key={pid} class={isServer ? "faint" : ""}>
              <td>{pid}</td>
              <th scope="row">{name}</th>
              <td>
                <span data-state={state}>{state}</span>
              </td>
              <td>{priority}</td>
              <td>{waits}</td>
              <td title={[line, program && driver && `inside ${driver}`].filter(Boolean).join("\n")}>
                <LinkedText text={program ?? driver ?? ""} />
              </td>
              <td>
                <Until what="process" id={pid} name={name} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <p class="faint">
        <strong>ready</strong> {ready} <br />
        <strong>sleep</strong> {sleep} <br />
        {more(processes.length, processCount)}
      </p>
    </>
  );
}

/** A dot for each that may be taken, or a ring for each process that waits. */
export function Count({ count }: Pick<SemaphoreFacts, "count">): JSX.Element {
  const tokens = (count < 0 ? "○" : "●").repeat(Math.min(Math.abs(count), MAX_TOKENS));
  return (
    <span class={`count ${count < 0 ? "bad" : count > 0 ? "good" : ""}`}>
      <b>{count}</b>
      <span aria-hidden="true">{Math.abs(count) > MAX_TOKENS ? `${tokens}…` : tokens}</span>
    </span>
  );
}

export function Semaphores({ semaphores, count }: FactsOf<"semaphores">): JSX.Element {
  return (
    <>
      <table>
        <Headings names={["id", "semaphore", "count", "waiters, first to last", "until"]} />
        <tbody>
          {semaphores.map(({ id, name, count, waiters }) => (
            <tr key={id}>
              <td>{id}</td>
              <th scope="row">{name}</th>
              <td>
                <Count count={count} />
              </td>
              <td>{waiters}</td>
              <td>
                <Until what="semaphore" id={id} name={name} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <p class="faint">{more(semaphores.length, count)}</p>
    </>
  );
}

export function Switch({ devices, last }: FactsOf<"switch">): JSX.Element {
  return (
    <>
      <p class="faint">
        ★ {last} &emsp; ◉ {USES.inside[1]} &emsp; ● {USES.there[1]}
      </p>
      <table class="switch">
        <Headings names={["dev", "name", ...ENTRIES]} />
        <tbody>
          {devices.map(({ dev, name, uses }) => (
            <tr key={dev}>
              <td>{dev}</td>
              <th scope="row">
                <button type="button" class="place" onClick={() => (chosenView.value = { view: "device", dev })}>
                  {name}
                </button>
              </th>
              {uses.map((use) => (
                <td class={use} title={USES[use][1]}>
                  <span role="img" aria-label={USES[use][1]}>
                    {USES[use][0]}
                  </span>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
