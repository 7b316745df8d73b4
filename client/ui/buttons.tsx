import type { ComponentChildren } from 'preact';
import { useId } from 'preact/hooks';
import { Icon, type IconName } from './Icon.tsx';

interface LinkProps {
  onClick: () => unknown;
  /** Tells apart, for a screen reader, buttons that look the same. */
  of?: string;
  disabled?: boolean;
  children: ComponentChildren;
}

export function LinkButton({ onClick, of, disabled, children }: LinkProps) {
  return (
    <button type="button" class="link" disabled={disabled} onClick={() => onClick()}>
      {children}
      {of && <span class="unseen"> {of}</span>}
    </button>
  );
}

interface RowProps {
  icon: IconName;
  title: string;
  hint?: string;
  onClick: () => unknown;
}

/** A line of a list, which leads to another screen. */
export function RowButton({ icon, title, hint, onClick }: RowProps) {
  const hintId = useId();
  return (
    <button
      type="button"
      class="row-button"
      aria-label={title}
      aria-describedby={hint ? hintId : undefined}
      onClick={() => onClick()}
    >
      <Icon name={icon} />
      <span class="grow">
        <b>{title}</b>
        {hint && (
          <span id={hintId} class="hint">
            {hint}
          </span>
        )}
      </span>
      <Icon name="next" />
    </button>
  );
}
