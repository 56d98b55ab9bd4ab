// One chip: the way of its interrupt, its registers bit by bit, and the last accesses to its ports.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { hex } from "../../../../hardware/hex.ts";
import type { ChipFacts, RegisterFacts } from "../../../../tools/inspector/chip-facts.ts";
import { NO_CHIP, overrunsOf, verdictOf, wiringOf } from "../../../../tools/inspector/chip-words.ts";
import { LinkedText } from "../parts/linked-text.tsx";
import type { FactsOf } from "./tables.tsx";

const MAX_ACCESSES = 14;

export function Chips({ chips }: FactsOf<"chips">): JSX.Element {
  const chosen = useSignal("");
  const chip = (chips.find(({ name }) => name === chosen.value) ?? chips[0]) as ChipFacts;
  const { name, failure, registers, accesses } = chip;
  return (
    <div class="chips">
      <div class="row">
        <select aria-label="Chip" value={name} onChange={({ currentTarget }) => (chosen.value = currentTarget.value)}>
          {chips.map((each) => (
            <option key={each.name} value={each.name}>
              {each.name}
              {each.stop?.verdict === "broken" && " (broken)"}
            </option>
          ))}
        </select>
        <span class="faint">{chips.length === 1 ? NO_CHIP : wiringOf(chip)}</span>
      </div>
      {chip.path.length > 0 && chip !== chips.at(-1) && <Path {...chip} />}
      {failure && <p class="message bad">{`Describing ${name} ${failure}`}</p>}
      {chip.lastOverrun && (
        <p class="message bad">
          <LinkedText text={overrunsOf(chip)} />
        </p>
      )}
      <div class="halves">
        <table aria-label="Registers">
          {registers.map((register) => (
            <Register key={register.name} {...register} />
          ))}
        </table>
        <ol class="accesses" aria-label="Port accesses, newest last">
          {accesses.slice(-MAX_ACCESSES).map((access) => (
            <li title={access.process}>
              <span class="faint">{access.chip || "no chip"}</span> {access.text}
              {access.count > 1 && <b> ×{access.count}</b>} <span class="faint">{access.note}</span>
            </li>
          ))}
        </ol>
      </div>
    </div>
  );
}

function Path({ path, stop }: ChipFacts): JSX.Element {
  return (
    <>
      <ol class="path" aria-label="The path of its interrupt">
        {path.map(({ name, state, isShut }, nth) => (
          <li key={name} class={nth === stop?.link && stop.verdict === "broken" ? "broken" : isShut ? "shut" : ""}>
            <span>{name}</span>
            <strong>{isShut ? `✕ ${state}` : state}</strong>
          </li>
        ))}
      </ol>
      <p class={stop?.verdict === "broken" ? "message bad" : "faint"}>{verdictOf(stop)}</p>
    </>
  );
}

function Register({ name, value, words, bits = [] }: RegisterFacts): JSX.Element {
  const digits = value === (value & 0xff) ? [...value.toString(2).padStart(8, "0")] : [];
  return (
    <tr>
      <th scope="row">{name}</th>
      <td>{hex(value)}</td>
      <td class="bits">
        {digits.map((digit, nth) => (
          <span class={digit === "1" ? "set" : ""} title={bits[7 - nth] || `bit ${7 - nth}`}>
            {digit}
          </span>
        ))}
      </td>
      <td>{words}</td>
    </tr>
  );
}
