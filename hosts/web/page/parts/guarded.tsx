import type { ComponentChildren } from "preact";
import { useEffect, useErrorBoundary } from "preact/hooks";

/** A program can spoil its own worker's reports. That must cost no more than the part that shows them, until `subject` changes. */
export function Guarded({ subject, children }: { subject: unknown; children: ComponentChildren }): ComponentChildren {
  const [error, reset] = useErrorBoundary();
  useEffect(reset, [subject]);
  return error ? <p class="message bad">This cannot be shown, because the program sent a damaged report.</p> : children;
}
