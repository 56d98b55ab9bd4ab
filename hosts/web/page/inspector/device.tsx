// One device: its values, its semaphores, its tables, and its rings slot by slot.

import type { JSX } from "preact";
import type { Part, RingFacts } from "../../../../tools/inspector/device-facts.ts";
import { chosenView } from "../machine/machine.ts";
import { Count, type FactsOf, Until } from "./tables.tsx";

export function DeviceView({ devices, dev, facts }: FactsOf<"device">): JSX.Element {
  const name = devices.find((each) => each.dev === dev)?.name;
  return (
    <div class="device">
      <div class="row">
        <select
          aria-label="Device"
          value={dev}
          onChange={({ currentTarget }) => (chosenView.value = { view: "device", dev: Number(currentTarget.value) })}
        >
          {name === undefined && <option value={dev}>device {dev}</option>}
          {devices.map((each) => (
            <option key={each.dev} value={each.dev}>
              {each.name}, device {each.dev}
            </option>
          ))}
        </select>
        <Until what="device" id={dev} name={name ?? `device ${dev}`} />
        <span class="faint">{facts ? facts.remark : "There is no such device at this moment."}</span>
      </div>
      {facts?.failure && <p class="message bad">{facts.failure}</p>}
      {facts?.parts.map(drawPart)}
    </div>
  );
}

function drawPart(part: Part): JSX.Element {
  if (part.kind === "ring") return <RingView {...part} />;
  if (part.kind === "values") {
    return (
      <dl class="values">
        {part.values.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    );
  }
  if (part.kind === "table") {
    const isLit = (row: number, col: number): boolean => row === part.lit?.row && col === part.lit.col;
    return (
      <table class="matrix">
        {part.rows.map((cells, row) => (
          <tr>
            {cells.map((cell, col) =>
              cell && (row === 0 || col === 0) ? (
                <th>{cell}</th>
              ) : (
                <td>{isLit(row, col) ? <mark>{cell}</mark> : cell}</td>
              ),
            )}
          </tr>
        ))}
      </table>
    );
  }
  const { id, field, semaphore } = part;
  if (!semaphore) return <p class="faint">semaphore {id} is gone</p>;
  return (
    <p class="semaphore">
      <strong>{field ?? semaphore.name}</strong>
      <span class="faint">semaphore {field !== undefined && field !== semaphore.name && semaphore.name}</span>
      <Count count={semaphore.count} />
      {semaphore.waiters && <span>waiting: {semaphore.waiters}</span>}
    </p>
  );
}

function RingView({ name, size, length, head, tail, next, rows, legend }: RingFacts): JSX.Element {
  const markOf = (index: number): string => (index === tail ? "T" : "") + (index === head ? "H" : "");
  const contents = rows
    .flat()
    .map(({ cell }) => cell ?? "")
    .join("");
  return (
    <figure class="ring">
      <figcaption>
        <strong>{name}</strong> <span class="faint">ring</span> {length} of {size}
        <span class="faint">
          tail (T) {tail}, head (H) {head}
          {next && `, next out ${next}`}
          {legend.map((each) => `; ${each}`)}
        </span>
      </figcaption>
      <div class="slots" role="img" aria-label={length > 0 ? `Its slots hold ${contents}` : "Its slots are empty"}>
        {rows.flat().map(({ index, cell }) => (
          <span key={index} class={cell ? "full" : ""} data-mark={markOf(index) || undefined} title={`slot ${index}`}>
            {cell}
          </span>
        ))}
      </div>
    </figure>
  );
}
