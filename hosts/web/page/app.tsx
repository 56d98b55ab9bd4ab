// The whole page, and the keys and drops that count anywhere in it.

import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { enlarged, run } from "./actions.ts";
import { Alerts } from "./bar/alerts.tsx";
import { Bar } from "./bar/bar.tsx";
import { Workbench } from "./editor/workbench.tsx";
import { Stage } from "./stage.tsx";
import { isEmbedded, openFiles } from "./work/opening.ts";

function listen(): void {
  addEventListener("keydown", (event) => {
    const isCommand = event.ctrlKey || event.metaKey;
    if (isCommand && event.key === "Enter") run();
    // Work is saved as it is typed, and the browser would offer to save the page.
    if (isCommand && (event.key === "Enter" || event.key === "s")) event.preventDefault();
  });
  const takeFiles = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") void openFiles([...event.dataTransfer.files]);
  };
  for (const type of ["dragover", "drop"] as const) addEventListener(type, takeFiles, { capture: true });
}

export function App(): JSX.Element {
  useEffect(listen, []);
  return (
    <div class="app" data-large={isEmbedded.value ? "embed" : enlarged.value}>
      {!isEmbedded.value && <Bar />}
      <Alerts />
      <main>
        {!isEmbedded.value && <Workbench />}
        <Stage />
      </main>
    </div>
  );
}
