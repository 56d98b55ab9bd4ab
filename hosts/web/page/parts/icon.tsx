import type { JSX } from "preact";

/** Strokes on a grid of 16. */
const PATHS = {
  play: "M5 3v10l8-5z",
  pause: "M5.5 3v10M10.5 3v10",
  stop: "M4 4h8v8H4z",
  first: "M4 3v10M12 3.5 7 8l5 4.5",
  last: "M12 3v10M4 3.5 9 8l-5 4.5",
  back: "M10.5 3.5 5.5 8l5 4.5",
  on: "M5.5 3.5l5 4.5-5 4.5",
  down: "M4 6l4 4 4-4",
  up: "M4 10l4-4 4 4",
  search: "M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM10.5 10.5 14 14",
  check: "M3 8.5 6.5 12 13 4.5",
  cross: "M4 4l8 8M12 4l-8 8",
  plus: "M8 3v10M3 8h10",
  bolt: "M9 1.5 3.5 9H8l-1 5.5L12.5 7H8z",
  warning: "M8 2 1.5 13.5h13zM8 6.5v3M8 11.5v.1",
  link: "M6.5 9.5l3-3M7 4.5l1-1a3.2 3.2 0 0 1 4.5 4.5l-1 1M9 11.5l-1 1A3.2 3.2 0 0 1 3.5 8l1-1",
  file: "M2 4v9h12V5.5H8L6.5 3H2z",
  sliders: "M2 5h12M2 11h12M6 3v4M10 9v4",
  grow: "M9.5 2.5h4v4M6.5 13.5h-4v-4M13.5 2.5 9 7M2.5 13.5 7 9",
  shrink: "M13.5 6.5h-4v-4M2.5 9.5h4v4M9.5 6.5 14 2M6.5 9.5 2 14",
  desktop: "M2 3h12v8H2zM6 14h4M8 11v3",
  waiting: "M8 3a5 5 0 1 0 0 10A5 5 0 0 0 8 3z",
  busy: "M8 3a5 5 0 1 0 5 5",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class={`icon ${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface IconButtonProps {
  icon: IconName;
  label: string;
  onClick: () => void;
  disabled?: boolean;
  id?: string;
}

export function IconButton({ icon, label, ...rest }: IconButtonProps): JSX.Element {
  return (
    <button type="button" class="plain" aria-label={label} title={label} {...rest}>
      <Icon name={icon} />
    </button>
  );
}
