// Draws the facts of one chip: the way of its interrupt, its registers, and the last accesses to its ports.

import { hex } from "../../hardware/hex.ts";
import { textWidth } from "../../windows/characters.ts";
import type { Size } from "../../windows/surface.ts";
import {
  ACCENT,
  ALARM,
  BAD,
  beside,
  CHOSEN,
  columns,
  FAINT,
  flow,
  GOOD,
  HEADING,
  LIT,
  type Page,
  type Piece,
  PLAIN,
  paragraph,
  type Row,
  STRONG,
  widthOfRow,
} from "./canvas.ts";
import type { AccessFacts, ChipFacts, RegisterFacts, Stop } from "./chip-facts.ts";
import { NO_CHIP, overrunsOf, verdictOf, wiringOf } from "./chip-words.ts";

/** From this width on there is room for values in binary, the bits that are clear, and who made each access. */
const WIDE = 130;
const ARROW = " → ";

const VERDICTS: Record<Stop["verdict"], { text: number; link: number }> = {
  broken: { text: BAD, link: ALARM },
  busy: { text: ACCENT, link: LIT },
  polled: { text: PLAIN, link: ACCENT },
};

/** `chips` ends with the interrupt controller. */
export function chipsPage(chips: ChipFacts[], chosen: number, { cols, rows }: Size): Page {
  const [chip, controller] = [chips[chosen], chips.at(-1)] as [ChipFacts, ChipFacts];
  const top = [
    ...flow([...chips.map((each) => tab(each, each === chip)), [` ${wiringOf(chip)}`], hint(chips)], cols, 1),
    ...(chip === controller ? lineRows(chips.slice(0, -1)) : pathRows(chip, cols)),
    ...(chip.failure ? paragraph(`Describing ${chip.name} ${chip.failure}`, cols, BAD) : []),
    ...(chip.lastOverrun ? paragraph(overrunsOf(chip), cols, BAD) : []),
    [],
  ];
  const isWide = cols >= WIDE;
  const left = registerRows(chip === controller || chip.line === undefined ? [chip] : [chip, controller], isWide);
  const right = accessRows(chip.accesses.slice(-Math.max(1, rows - top.length - 1)), chip.name, isWide);
  return { top, list: beside(left, right, Math.floor(cols / 2)) };
}

function tab({ name, stop, failure }: ChipFacts, isChosen: boolean): Row {
  const isBad = stop?.verdict === "broken" || failure !== undefined;
  return [[` ${name}${isBad ? "!" : ""} `, isChosen ? CHOSEN : isBad ? BAD : HEADING]];
}

function hint(chips: ChipFacts[]): Row {
  return [[chips.length > 1 ? "  Left and Right choose" : "", FAINT]];
}

/** Each link's name stands over its state. Brackets mark a shut one, also where there is no colour. */
function pathRows({ path, stop, failure }: ChipFacts, cols: number): Row[] {
  if (path.length === 0) return failure ? [] : [[["It has no interrupt line.", FAINT]]];
  const rows: Row[] = [];
  let [names, states]: [Row, Row] = [[], []];
  for (const [index, link] of path.entries()) {
    const state = link.isShut ? `[${link.state}]` : link.state;
    const width = Math.max(textWidth(link.name), textWidth(state));
    const pad = (text: string): string => " ".repeat(width - textWidth(text));
    if (index > 0 && widthOfRow(names) + ARROW.length + width >= cols) {
      rows.push(names, states);
      [names, states] = [[], []];
    }
    const attr = index === stop?.link ? VERDICTS[stop.verdict].link : link.isShut ? ACCENT : GOOD;
    const arrow = index > 0 ? ARROW : "";
    names.push([arrow, FAINT], [link.name, HEADING], pad(link.name));
    states.push(" ".repeat(arrow.length), [state, attr], pad(state));
  }
  const verdict = paragraph(verdictOf(stop), cols, stop ? VERDICTS[stop.verdict].text : GOOD);
  return [...rows, names, states, ...verdict];
}

/** The controller's page has a row for each chip that is wired to it. */
function lineRows(chips: ChipFacts[]): Row[] {
  if (chips.length === 0) return [[NO_CHIP]];
  return columns(
    chips.map(({ name, line, path, stop }): Piece[] => {
      const link = stop && path[stop.link];
      const way: Piece = link ? [`${link.name} [${link.state}]`, VERDICTS[stop.verdict].link] : ["open", GOOD];
      return line === undefined ? [["no line", FAINT], name] : [[`line ${line}`, HEADING], name, way];
    }),
  );
}

/** The slave controller is left out beside a chip that is wired to the master. */
function registerRows(chips: ChipFacts[], isWide: boolean): Row[] {
  const isOnMaster = (chips[0]?.line ?? Infinity) < 8;
  return chips.flatMap(({ name, registers }, index): Row[] => {
    const shown = registers.filter((each) => !(index > 0 && isOnMaster && each.name.startsWith("slave")));
    const rows = columns(
      shown.map((each) => registerCells(each, isWide)),
      1,
      30,
    );
    return [[[`registers of ${name}`, ACCENT]], ...(rows.length > 0 ? rows : [[["It shows none.", FAINT]] as Row])];
  });
}

function registerCells({ name, value, words, clear }: RegisterFacts, isWide: boolean): Piece[] {
  const cells: Piece[] = [
    [name, HEADING],
    [hex(value), STRONG],
  ];
  if (!isWide) return [...cells, words];
  const binary = value === (value & 0xff) ? value.toString(2).padStart(8, "0").replace(/.{4}/, "$& ") : "";
  return [...cells, [` ${binary} `, FAINT], words, [clear && ` clear: ${clear}`, FAINT]];
}

function accessRows(accesses: AccessFacts[], own: string, isWide: boolean): Row[] {
  const cells = accesses.map(({ chip, process }): Piece[] => [
    ...(isWide ? [[process, FAINT] as Piece] : []),
    chip ? [chip, chip === own ? HEADING : FAINT] : ["no chip", BAD],
    "",
  ]);
  const rows = columns(cells, 1).map((row, index): Row => {
    const { text, note, count } = accesses[index] as AccessFacts;
    const times: Piece = [count > 1 ? `  x${count}` : "", ACCENT];
    return [
      ...row.slice(0, -2),
      [text, index === accesses.length - 1 ? STRONG : PLAIN],
      times,
      [note && `  ${note}`, FAINT],
    ];
  });
  return [[["port accesses, newest last", ACCENT]], ...(rows.length > 0 ? rows : [[["None lately.", FAINT]] as Row])];
}
