// The programs that come with the page, and the reader's own.

import type { JSX } from "preact";
import { run, stage } from "../actions.ts";
import { phase, startDesktop } from "../machine/machine.ts";
import { Dialog } from "../parts/dialog.tsx";
import { SAMPLES } from "../work/samples.ts";
import { allWork, creationTimeOf, lab, openWork, workId } from "../work/work.ts";

const COLUMNS = [["Start", "Yours", "Tutorial"], ["Demos"], ["Labs"]];

/** Ours run at once. The reader's own may have begun as a stranger's link, so it waits for Run. */
function choose(id: string, isOurs: boolean): void {
  // What was waiting for Run belongs to the program that is being left.
  if (phase.value.is === "held") startDesktop();
  openWork(id);
  if (lab.value) stage.value = "handout";
  else if (isOurs) run();
}

function aboutOwn(id: string): string {
  const created = creationTimeOf(id)?.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
  return created ? `Since ${created}` : "";
}

export function Menu({ onClose }: { onClose: () => void }): JSX.Element {
  const changed = allWork();
  const own = [...changed].filter(([id]) => !SAMPLES.some((sample) => sample.id === id));
  const items = [...SAMPLES, ...own.map(([id, title]) => ({ id, title, group: "Yours", about: aboutOwn(id) }))];

  function drawGroup(group: string): JSX.Element | null {
    const members = items.filter((item) => item.group === group);
    if (members.length === 0) return null;
    return (
      <section key={group}>
        <h3>{group}</h3>
        {members.map(({ id, title, about }) => (
          <button
            type="button"
            key={id}
            aria-current={id === workId.value}
            data-first={id === workId.value || undefined}
            onClick={() => {
              onClose();
              choose(id, group !== "Yours");
            }}
          >
            <strong>{title}</strong>
            {group !== "Yours" && changed.has(id) && <em>edited</em>}
            <span>{about}</span>
          </button>
        ))}
      </section>
    );
  }
  return (
    <Dialog title="Programs" isWide onClose={onClose}>
      <div class="menu">
        {COLUMNS.map((groups) => (
          <div key={groups}>{groups.map(drawGroup)}</div>
        ))}
      </div>
    </Dialog>
  );
}
