import { useSignalEffect } from '@preact/signals';
import { useRef } from 'preact/hooks';
import { activeInput, commit, draft, edit, move } from './editing.ts';
import { cellName } from './geometry.ts';
import { canEdit, position } from './session.ts';

/** Shows the active cell in full. All typing happens here, and the cell mirrors it. */
export function CellBar() {
  const field = useRef<HTMLTextAreaElement>(null);
  useSignalEffect(() => {
    if (!draft.value || !field.current || document.activeElement === field.current) return;
    field.current.value = draft.value.text;
    field.current.focus();
  });

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape') draft.value = null;
    else if (event.key === 'Enter' && !event.shiftKey && !event.isComposing) move(1, 0);
    else return;
    event.preventDefault();
    document.querySelector<HTMLElement>('[role=grid]')?.focus();
  }

  return (
    <div class="cell-bar">
      <span class="cell-name">{cellName(position.value)}</span>
      <textarea
        ref={field}
        aria-label="Cell value"
        rows={1}
        spellcheck={false}
        readOnly={!canEdit.value}
        value={draft.value?.text ?? activeInput.value}
        onInput={(event) => edit(event.currentTarget.value)}
        onKeyDown={onKeyDown}
        onBlur={commit}
      />
    </div>
  );
}
