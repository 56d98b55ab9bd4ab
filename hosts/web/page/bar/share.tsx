// Making a link.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { onScreen, phase, record } from "../machine/machine.ts";
import { Checkbox } from "../parts/checkbox.tsx";
import { Dialog } from "../parts/dialog.tsx";
import { settings } from "../settings.ts";
import { type Shared, toFragment } from "../work/links.ts";
import { textOf, work } from "../work/work.ts";

async function gather(withRun: boolean): Promise<Shared> {
  const { id: _, ...document } = work.value;
  if (!withRun) return { document, preempts: settings.preempts.value, keys: settings.keys.value };
  const { recording, cycle } = await record();
  return { recording, cycle, title: onScreen.value?.title ?? document.title };
}

export function Share({ onClose }: { onClose: () => void }): JSX.Element {
  const [withRun, isEmbedded] = [useSignal(false), useSignal(false)];
  const [link, news] = [useSignal(""), useSignal("")];
  const ran = onScreen.value?.program;
  const isEditors = ran && [...ran.files].every(([name, text]) => textOf(name) === text);

  useEffect(() => {
    let isWanted = true;
    link.value = news.value = "";
    const put = (place: typeof link, text: string): void => {
      if (isWanted) place.value = text;
    };
    gather(withRun.value)
      .then((shared) => toFragment(shared, isEmbedded.value))
      .then((fragment) => put(link, location.href.split("#")[0] + fragment))
      .catch((error) => put(news, String(error.message)));
    return () => {
      isWanted = false;
    };
  }, [withRun.value, isEmbedded.value]);

  async function copy(text: string): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      news.value = "Copied.";
    } catch {
      news.value = "The browser does not let the page copy. Select the link, and copy it yourself.";
    }
  }
  const frame = `<iframe src="${link}" width="960" height="640" title="A PC-Xinu machine"></iframe>`;
  return (
    <Dialog title="Share" onClose={onClose}>
      <p>The link itself holds the program. Nothing is sent anywhere.</p>
      <Checkbox state={withRun} label="With the run, at this moment" disabled={phase.value.is !== "live"}>
        The reader can step both ways from here.
        {!isEditors && " The link then holds what is on the screen, which is not what is in the editor."}
      </Checkbox>
      <Checkbox state={isEmbedded} label="For a slide">
        Only the screen, as large as it can be.
      </Checkbox>
      <label class="field">
        <span>
          Link {link.value && <span class="faint">({link.value.length.toLocaleString("en-US")} characters)</span>}
        </span>
        <input id="link" readOnly value={link} onFocus={({ currentTarget }) => currentTarget.select()} />
      </label>
      <div class="row">
        <button type="button" class="primary" disabled={!link.value} onClick={() => copy(link.value)}>
          Copy the link
        </button>
        {isEmbedded.value && (
          <button type="button" disabled={!link.value} onClick={() => copy(frame)}>
            Copy as HTML
          </button>
        )}
        <span role="status">{news}</span>
      </div>
      {/^(file:|http:\/\/(127\.|localhost))/.test(location.href) && (
        <p class="faint">
          This page is on your own computer. Others can put the part from # on after the address of their own copy.
        </p>
      )}
    </Dialog>
  );
}
