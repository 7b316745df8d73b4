import type { ComponentChildren } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Icon } from '../ui/Icon.tsx';

interface Props {
  title: string;
  /** Keeps the title for screen readers only, when the tab above already names the screen. */
  quietTitle?: boolean;
  onBack?: () => void;
  /** Stays in sight at the top. */
  header?: ComponentChildren;
  /** Stays in sight at the bottom. */
  footer?: ComponentChildren;
  children: ComponentChildren;
}

export function Screen({ title, quietTitle, onBack, header, footer, children }: Props) {
  const heading = useRef<HTMLHeadingElement>(null);
  // The button that led here is gone, so keyboard users would otherwise start again from the top.
  useEffect(() => {
    if (document.hasFocus() && document.activeElement === document.body) heading.current?.focus();
  }, [title]);
  return (
    <main class="screen">
      {header}
      <div class="screen-body" key={title}>
        <div class={quietTitle ? 'unseen' : 'row screen-title'}>
          {onBack && (
            <button type="button" class="icon" aria-label="Back" onClick={onBack}>
              <Icon name="back" />
            </button>
          )}
          <h1 ref={heading} tabIndex={-1} class="grow clip" title={title}>
            {title}
          </h1>
        </div>
        {children}
      </div>
      {footer && <div class="screen-footer stack">{footer}</div>}
    </main>
  );
}
