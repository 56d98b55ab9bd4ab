import type { JSX } from "preact";

interface TabsProps<Id> {
  label: string;
  tabs: [id: Id, name: string][];
  chosen: Id;
  onChoose: (id: Id) => void;
}

const STEPS = new Map(Object.entries({ ArrowLeft: -1, ArrowRight: 1 }));

/** Tab reaches the chosen one, and the arrows choose another. */
export function Tabs<Id>({ label, tabs, chosen, onChoose }: TabsProps<Id>): JSX.Element {
  function onKeyDown(event: KeyboardEvent): void {
    const step = STEPS.get(event.key);
    if (!step) return;
    const nth = (tabs.findIndex(([id]) => id === chosen) + step + tabs.length) % tabs.length;
    const next = (event.currentTarget as HTMLElement).children[nth] as HTMLElement;
    next.focus();
    next.click();
  }
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {tabs.map(([id, name]) => (
        <button
          type="button"
          role="tab"
          key={name}
          aria-selected={id === chosen}
          tabIndex={id === chosen ? 0 : -1}
          onClick={() => onChoose(id)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}
