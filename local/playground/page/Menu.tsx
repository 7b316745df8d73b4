import { useSignal } from '@preact/signals';
import { useEffect, useRef } from 'preact/hooks';

export type Item = { label: string; action?: () => void } | { separator: true };

const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };

interface Props {
  name: string;
  heading?: string;
  items: Item[];
  /** May move the focus, which otherwise returns to the menu's button. */
  onChosen?: () => void;
}

/** A drop-down menu. An item with no action is shown greyed out. */
export function Menu({ name, heading, items, onChosen }: Props) {
  const isOpen = useSignal(false);
  const root = useRef<HTMLDivElement>(null);
  const opener = useRef<HTMLButtonElement>(null);
  const buttons = () => [...(root.current?.querySelectorAll<HTMLElement>('[role=menuitem]') ?? [])];
  useEffect(() => buttons()[0]?.focus(), [isOpen.value]);

  function close(): void {
    isOpen.value = false;
    opener.current?.focus();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape') close();
    const [step, all] = [STEPS[event.key], buttons()];
    if (step) all.at((all.findIndex((button) => button === event.target) + step) % all.length)?.focus();
  }

  function onFocusOut({ relatedTarget }: FocusEvent): void {
    if (!root.current?.contains(relatedTarget as Node | null)) isOpen.value = false;
  }

  return (
    <div class="menu" ref={root} onKeyDown={onKeyDown} onFocusOut={onFocusOut}>
      <button
        ref={opener}
        aria-haspopup="menu"
        aria-expanded={isOpen.value}
        onClick={() => (isOpen.value = !isOpen.value)}
      >
        {name}
      </button>
      {isOpen.value && (
        // Safari does not focus a clicked button, so the menu would close before the click.
        <div class="items" onMouseDown={(event) => event.preventDefault()}>
          {heading && <p>{heading}</p>}
          <div role="menu" aria-label={heading ?? name}>
            {items.map((item) =>
              'separator' in item ? (
                <hr />
              ) : (
                <button
                  role="menuitem"
                  aria-disabled={!item.action}
                  onClick={() => {
                    close();
                    onChosen?.();
                    item.action?.();
                  }}
                >
                  {item.label}
                </button>
              ),
            )}
          </div>
        </div>
      )}
    </div>
  );
}
