// The machine's screen: a canvas for the eye, the same text for a screen reader, and a hidden field that takes the keys.

import { effect, useComputed, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { TerminalEvent } from "../../../../windows/events.ts";
import { PC_SIZE } from "../../../../windows/screen.ts";
import type { Picture } from "../../messages.ts";
import { bells, inspectorState, picture, send } from "../machine/machine.ts";
import { Cover } from "./cover.tsx";
import { keyOf } from "./keys.ts";
import { FONT, Painter } from "./painter.ts";

const BLINK_MS = 500;
const DARK: Picture = { ...PC_SIZE, cells: [], attrs: new Uint16Array(PC_SIZE.cols * PC_SIZE.rows) };

export const tellMachine = (event: TerminalEvent): void => send({ kind: "event", event });

function typeText(text: string): void {
  for (const key of text.replaceAll("\n", "\r")) tellMachine({ kind: "key", key });
}

export function focusScreen(): void {
  document.getElementById("keyboard")?.focus({ preventScroll: true });
}

export function Screen(): JSX.Element {
  const room = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const dragged = useRef("");
  useEffect(() => keepPainted(canvas.current as HTMLCanvasElement, room.current as HTMLElement), []);

  function point(action: "press" | "drag" | "release", event: PointerEvent): void {
    const { cols, rows } = picture.value ?? DARK;
    const box = (canvas.current as HTMLElement).getBoundingClientRect();
    const cellAt = (share: number, count: number): number =>
      Math.max(0, Math.min(count - 1, Math.floor(share * count)));
    const col = cellAt((event.clientX - box.left) / box.width, cols);
    const row = cellAt((event.clientY - box.top) / box.height, rows);
    const isNews = action === "press" ? event.button === 0 : dragged.current !== "";
    if (!isNews || (action === "drag" && dragged.current === `${col},${row}`)) return;
    if (action === "press") canvas.current?.setPointerCapture(event.pointerId);
    dragged.current = action === "release" ? "" : `${col},${row}`;
    // In the past, any input begins a new future. A click that is only to take the keyboard must not.
    if (!inspectorState.value?.isPaused) tellMachine({ kind: "mouse", action, col, row });
  }

  return (
    <div class="screen">
      <div class="room" ref={room}>
        <div class="glass">
          <canvas
            ref={canvas}
            onPointerDown={(event) => point("press", event)}
            onPointerMove={(event) => point("drag", event)}
            onPointerUp={(event) => point("release", event)}
            onPointerCancel={(event) => point("release", event)}
            onMouseDown={(event) => event.preventDefault()}
            onClick={focusScreen}
          />
          <Keyboard />
          {bells.value > 0 && <div class="bell" key={bells.value} />}
        </div>
      </div>
      <ScreenText />
      <Cover />
    </div>
  );
}

/** Paints at most once a frame. Returns the way to stop. */
function keepPainted(canvas: HTMLCanvasElement, room: HTMLElement): () => void {
  const painter = new Painter(canvas);
  let [isDue, isBlinkedOff] = [false, false];
  function ask(): void {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      painter.paint(picture.peek() ?? DARK, { width: room.clientWidth, height: room.clientHeight }, isBlinkedOff);
    });
  }
  const blinker = setInterval(() => {
    if (!painter.hasBlinkers || matchMedia("(prefers-reduced-motion)").matches) return;
    isBlinkedOff = !isBlinkedOff;
    ask();
  }, BLINK_MS);
  const observer = new ResizeObserver(ask);
  observer.observe(room);
  void document.fonts.load(`1em ${FONT}`).then(() => {
    painter.forget();
    ask();
  });
  const stop = picture.subscribe(ask);
  // Zooming changes the size of the device's pixels, and need not change that of the room.
  addEventListener("resize", ask);
  return () => {
    stop();
    observer.disconnect();
    clearInterval(blinker);
    removeEventListener("resize", ask);
  };
}

/** It stands at the cursor, and is drawn as that. */
function Keyboard(): JSX.Element {
  const wasEscape = useRef(false);
  const style = useComputed(() => {
    const { cols, rows, cursor } = picture.value ?? DARK;
    const [col, row] = [Number(cursor?.col ?? 0), Number(cursor?.row ?? 0)];
    const place = `left: ${(100 * col) / cols}%; top: ${(100 * row) / rows}%; width: ${100 / cols}%; height: ${100 / rows}%`;
    return cursor ? place : `${place}; opacity: 0`;
  });

  function onKeyDown(event: KeyboardEvent): void {
    const key = event.key === "Tab" && wasEscape.current ? undefined : keyOf(event);
    wasEscape.current = event.key === "Escape";
    if (key === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    tellMachine({ kind: "key", key });
  }
  /** Plain typing never enters the field, which would cost a layout before the key is sent. */
  function onBeforeInput(event: InputEvent): void {
    if (event.inputType !== "insertText" || !event.cancelable || !event.data) return;
    event.preventDefault();
    typeText(event.data);
  }
  function takeText(event: Event): void {
    const field = event.currentTarget as HTMLTextAreaElement;
    if (Object(event).isComposing) return;
    typeText(field.value);
    field.value = "";
  }
  function onPaste(event: ClipboardEvent): void {
    event.preventDefault();
    const text = event.clipboardData?.getData("text/plain").replace(/\r?\n/g, "\r");
    if (text) tellMachine({ kind: "paste", text });
  }
  return (
    <textarea
      id="keyboard"
      style={style.value}
      aria-label="The machine's keyboard. Shift-Tab, or Esc and then Tab, leaves it."
      autocapitalize="off"
      autocomplete="off"
      spellcheck={false}
      onKeyDown={onKeyDown}
      onBeforeInput={onBeforeInput}
      onInput={takeText}
      onCompositionEnd={takeText}
      onPaste={onPaste}
    />
  );
}

/** It changes no more often than the inspector does, which is often enough for anyone who listens. */
function ScreenText(): JSX.Element {
  const text = useSignal("");
  useEffect(
    () =>
      effect(() => {
        const { cols, rows, cells } = (inspectorState.value && picture.peek()) ?? DARK;
        const lineAt = (_: unknown, row: number): string =>
          cells
            .slice(row * cols, (row + 1) * cols)
            .join("")
            .trimEnd();
        text.value = Array.from({ length: Math.min(rows, cells.length) }, lineAt).join("\n");
      }),
    [],
  );
  const big = inspectorState.value?.windows.filter(({ bigText }) => bigText) ?? [];
  return (
    <section class="unseen" aria-label="The machine's screen">
      {big.map(({ dev, bigText }) => (
        <p key={dev}>
          In big letters, {dev === 0 ? "the console" : `window F${dev}`} says: {bigText}
        </p>
      ))}
      <pre id="screen-text">{text}</pre>
    </section>
  );
}
