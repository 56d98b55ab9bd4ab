import type { Signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";

interface CheckboxProps {
  state: Signal<boolean>;
  label: string;
  /** What the command calls it. */
  flag?: string;
  disabled?: boolean;
  children: ComponentChildren;
}

/** A box to tick, with a sentence under it. */
export function Checkbox({ state, label, flag, disabled, children }: CheckboxProps): JSX.Element {
  return (
    <label class="tick">
      <input
        type="checkbox"
        checked={state.value}
        disabled={disabled}
        onChange={({ currentTarget }) => (state.value = currentTarget.checked)}
      />
      <strong>
        {label} {flag && <code>{flag}</code>}
      </strong>
      <span class="faint">{children}</span>
    </label>
  );
}
