// What must not be missed: a link or a file that was refused, and work that is not saved.

import type { JSX } from "preact";
import { Icon, IconButton } from "../parts/icon.tsx";
import { download, isEmbedded, refusal } from "../work/opening.ts";
import { leftUnsaved, openWork, save, saving, settleConflict, work } from "../work/work.ts";

const TROUBLES = {
  full: "The browser's storage is full, so your latest changes are not saved. Download them, or throw other work away.",
  refused:
    "The browser does not let this page store anything, so your work is not saved. Download it before you leave.",
};

function downloadAll(): void {
  for (const [name, text] of work.value.files) download(name, text);
}

export function Alerts(): JSX.Element {
  const state = isEmbedded.value ? "fresh" : saving.value;
  return (
    <div class="alerts" role="alert">
      {refusal.value && (
        <div class="message bad">
          <Icon name="warning" />
          <p>{refusal}</p>
          <IconButton icon="cross" label="Dismiss" onClick={() => (refusal.value = undefined)} />
        </div>
      )}
      {(state === "full" || state === "refused") && (
        <div class="message warn">
          <Icon name="warning" />
          <p>{TROUBLES[state]}</p>
          <button type="button" onClick={downloadAll}>
            Download
          </button>
          <button type="button" onClick={() => save()}>
            Try again
          </button>
        </div>
      )}
      {leftUnsaved.value.map(({ id, title }) => (
        <div class="message warn" key={id}>
          <Icon name="warning" />
          <p>Your changes to “{title}” are still not saved.</p>
          <button type="button" onClick={() => openWork(id)}>
            Go back to it
          </button>
        </div>
      ))}
      {state === "conflict" && (
        <div class="message warn">
          <Icon name="warning" />
          <p>What is stored for this program has been changed, as by another tab. The text here is not saved.</p>
          <button type="button" onClick={() => settleConflict("both")}>
            Keep both
          </button>
          <button type="button" onClick={() => settleConflict("this")}>
            Keep this one
          </button>
          <button type="button" onClick={() => settleConflict("other")}>
            Take the other
          </button>
        </div>
      )}
    </div>
  );
}
