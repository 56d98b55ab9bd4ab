// The left of the page: the program's files, the editor, and what was last found out about them.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { counted } from "../../../../explorer/words.ts";
import { firstFrame } from "../machine/machine.ts";
import { Dialog } from "../parts/dialog.tsx";
import { Guarded } from "../parts/guarded.tsx";
import { Icon, IconButton } from "../parts/icon.tsx";
import { Tabs } from "../parts/tabs.tsx";
import { Panel } from "../results/panel.tsx";
import { result } from "../results/results.ts";
import { MAX_FILES } from "../work/document.ts";
import { SOURCE_NAME } from "../work/reading.ts";
import { type Saving, saving, setFile, shownFile, textOf, work } from "../work/work.ts";
import { callInfo, errorCount, hasCheckerFailed } from "./checker.ts";

const SAVING: Record<Saving, string> = {
  fresh: "",
  saved: "Saved",
  "saved elsewhere": "Changed in another tab",
  conflict: "Not saved",
  full: "Not saved",
  refused: "Not saved",
};

/** CodeMirror takes as long to start as the machine does, and the machine goes first. */
const editor = firstFrame.then(() => import("./editor.ts"));

function Editor(): JSX.Element {
  const home = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const parent = home.current as HTMLElement;
    const mounted = editor.then(({ mount }) => mount(parent));
    return () => void mounted.then((unmount) => unmount());
  }, []);
  return <div class="editor" ref={home} />;
}

export function Workbench(): JSX.Element {
  const isAdding = useSignal(false);
  const { files } = work.value;
  return (
    <section class="workbench" aria-label="The program">
      <div class="card source">
        <div class="head">
          <Tabs
            label="Files"
            tabs={files.map(([name]) => [name, name])}
            chosen={shownFile.value}
            onChoose={(name) => (shownFile.value = name)}
          />
          <IconButton
            icon="plus"
            label="Add a file"
            disabled={files.length >= MAX_FILES}
            onClick={() => (isAdding.value = true)}
          />
          <span class="aside" id="saving">
            {SAVING[saving.value]}
          </span>
        </div>
        <Editor />
        <Foot />
      </div>
      <Guarded subject={result.value?.program}>
        <Panel />
      </Guarded>
      {isAdding.value && <AddFile onClose={() => (isAdding.value = false)} />}
    </section>
  );
}

function Foot(): JSX.Element {
  const [info, count] = [callInfo.value, errorCount.value];
  const unknown = hasCheckerFailed.value ? "Types cannot be checked" : "Checking types";
  return (
    <div class="foot">
      <p title={info?.comment}>
        <code>{info?.signature}</code> {info?.comment}
      </p>
      {count ? (
        <button
          type="button"
          class="plain bad"
          id="errors"
          title="Go to the next (F8)"
          onClick={async () => (await editor).goToNextError()}
        >
          <Icon name="warning" /> {counted(count, "error")}
        </button>
      ) : (
        <span id="errors">{count === 0 ? "No type errors" : unknown}</span>
      )}
    </div>
  );
}

function AddFile({ onClose }: { onClose: () => void }): JSX.Element {
  const problem = useSignal("");
  function add(event: Event): void {
    event.preventDefault();
    const given = String(new FormData(event.currentTarget as HTMLFormElement).get("name")).trim();
    const name = SOURCE_NAME.test(given) ? given : `${given}.ts`;
    if (!/^[\p{L}\d_][\p{L}\d_.-]{0,60}$/u.test(name)) problem.value = "Use letters, digits, - and _, as in ring.ts.";
    else if (textOf(name) !== undefined) problem.value = `There is a ${name} already.`;
    else {
      setFile(name, "");
      shownFile.value = name;
      onClose();
    }
  }
  return (
    <Dialog title="Add a file" onClose={onClose}>
      <form onSubmit={add}>
        <label class="field">
          Its name <input name="name" placeholder="ring.ts" autocomplete="off" data-first />
        </label>
        <p class="bad" role="alert">
          {problem}
        </p>
        <button type="submit" class="primary">
          Add
        </button>
      </form>
    </Dialog>
  );
}
