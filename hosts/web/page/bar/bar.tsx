// The bar across the top.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { isLit, ROM_FONT } from "../../../../devices/bbl/font.ts";
import { run } from "../actions.ts";
import { startDesktop } from "../machine/machine.ts";
import { Icon, type IconName } from "../parts/icon.tsx";
import { checkLab, findRace } from "../results/results.ts";
import { countChanged } from "../settings.ts";
import { lab, work } from "../work/work.ts";
import { Files } from "./files.tsx";
import { Menu } from "./menu.tsx";
import { Options } from "./options.tsx";
import { Share } from "./share.tsx";

const DIALOGS = { Menu, Options, Files, Share };

/** The name, in the PC's own letters. */
const LOGO = Array.from("xinuwin", (char, nth) =>
  Array.from({ length: 64 }, (_, dot) =>
    isLit(ROM_FONT, char.charCodeAt(0), dot % 8, dot >> 3) ? `M${8 * nth + (dot % 8)} ${dot >> 3}h1v1h-1z` : "",
  ).join(""),
).join("");

export function Bar(): JSX.Element {
  const open = useSignal<keyof typeof DIALOGS | undefined>(undefined);
  const Open = open.value && DIALOGS[open.value];
  const solved = lab.value;
  const minor = (icon: IconName, label: string, onClick: () => void, count = 0): JSX.Element => (
    <button type="button" class="plain minor" title={label} onClick={onClick}>
      <Icon name={icon} /> <span>{label}</span>
      {count > 0 && <b aria-hidden="true">{count}</b>}
    </button>
  );
  return (
    <header class="bar">
      <h1>
        <svg viewBox="0 0 56 8" role="img" aria-label="xinuwin">
          <path d={LOGO} />
        </svg>
      </h1>
      <button type="button" id="programs" aria-haspopup="dialog" onClick={() => (open.value = "Menu")}>
        <span class="unseen">Programs: </span>
        <span>{work.value.title}</span>
        <Icon name="down" />
      </button>
      <div class="row">
        <button type="button" class="primary" title="Ctrl-Enter" onClick={run}>
          <Icon name="play" /> Run
        </button>
        {solved && (
          <button type="button" onClick={() => checkLab(solved)}>
            <Icon name="check" /> Check
          </button>
        )}
        <button type="button" onClick={findRace}>
          <Icon name="search" /> Find the race
        </button>
        {minor("sliders", "Options", () => (open.value = "Options"), countChanged())}
      </div>
      <div class="row end">
        {minor("desktop", "Desktop", startDesktop)}
        {minor("file", "Files", () => (open.value = "Files"))}
        {minor("link", "Share", () => (open.value = "Share"))}
      </div>
      {Open && <Open onClose={() => (open.value = undefined)} />}
    </header>
  );
}
