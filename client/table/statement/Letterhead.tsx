import type { ComponentChildren } from 'preact';
import type { Statement } from '../../../shared/statement/choices.ts';

/** The owner's sender and text, around the heading that `children` gives. They are plain text, never links. */
export function Letterhead({ statement, children }: { statement?: Statement; children: ComponentChildren }) {
  return (
    <div class="letterhead">
      {statement?.sender && (
        <p class="sender" dir="auto">
          {statement.sender}
        </p>
      )}
      {children}
      {statement?.text && (
        <p class="message" dir="auto">
          {statement.text}
        </p>
      )}
    </div>
  );
}
