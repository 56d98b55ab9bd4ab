// A slide has no editor and no inspector. While its machine stands still, this says where each process is.

import type { JSX } from "preact";
import { inspectorState } from "../machine/machine.ts";

const MAX_PROCESSES = 6;

export function PresentLines(): JSX.Element | null {
  const processes = inspectorState.value?.isPaused ? inspectorState.value.processes.filter(({ line }) => line) : [];
  if (processes.length === 0) return null;
  return (
    <table class="present" aria-label="The line of each process">
      <tbody>
        {processes.slice(0, MAX_PROCESSES).map(({ pid, name, state, program, line }) => (
          <tr key={pid}>
            <th scope="row">{name}</th>
            <td>
              <span data-state={state}>{state}</span>
            </td>
            <td class="faint">{program}</td>
            <td>
              <code>{line}</code>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
