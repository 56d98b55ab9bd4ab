// Files and recordings, to and from the reader's disk; and giving work up.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { onScreen, phase, record } from "../machine/machine.ts";
import { Dialog } from "../parts/dialog.tsx";
import { download, openFiles } from "../work/opening.ts";
import { discard, saving, setFile, shownFile, work } from "../work/work.ts";

export function Files({ onClose }: { onClose: () => void }): JSX.Element {
  const problem = useSignal("");
  const { id, title, entry, files } = work.value;
  const name = `${onScreen.value?.program?.entry.replace(/\.\w+$/, "") ?? "desktop"}.rec`;

  async function downloadRecording(): Promise<void> {
    try {
      download(name, (await record()).recording);
    } catch (error) {
      problem.value = `There is no recording: ${Object(error).message}.`;
    }
  }
  function ifSure(question: string, action: () => void): void {
    if (!confirm(question)) return;
    action();
    onClose();
  }
  const isOwn = id.startsWith("own/");
  return (
    <Dialog title="Files" onClose={onClose}>
      <h3>Open</h3>
      <label class="field">
        <span class="faint">A program's files, or one recording. You can also drop them on the page.</span>
        <input
          type="file"
          multiple
          data-first
          onChange={({ currentTarget }) => {
            void openFiles([...(currentTarget.files ?? [])]);
            onClose();
          }}
        />
      </label>
      <h3>Download</h3>
      <div class="row">
        {files.map(([name, text]) => (
          <button type="button" key={name} onClick={() => download(name, text)}>
            {name}
          </button>
        ))}
        <button type="button" disabled={phase.value.is !== "live"} onClick={downloadRecording}>
          {name}
        </button>
      </div>
      <p class="faint">
        <code>xinuwin replay {name}</code> shows the run that is on the screen.
      </p>
      <p class="bad" role="alert">
        {problem}
      </p>
      <h3>Throw away</h3>
      <div class="row">
        <button
          type="button"
          disabled={saving.value === "fresh"}
          onClick={() => ifSure(isOwn ? `Delete ${title}?` : `Throw away your changes to ${title}?`, discard)}
        >
          {isOwn ? "This program" : "My changes"}
        </button>
        {shownFile.value !== entry && (
          <button
            type="button"
            onClick={() => ifSure(`Remove ${shownFile}?`, () => setFile(shownFile.value, undefined))}
          >
            The file {shownFile}
          </button>
        )}
      </div>
    </Dialog>
  );
}
