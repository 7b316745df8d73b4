import { useSignal, useSignalEffect } from '@preact/signals';
import { useRef } from 'preact/hooks';
import { activeInput, commit, draft, edit, focusGrid, goToRange, move } from './editing.ts';
import { boxName, selected } from './selection.ts';
import { canEdit } from './session.ts';

/** Names the selected range. Typing another selects that. */
function NameBox() {
  const typed = useSignal<string | null>(null);
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Enter' && event.key !== 'Escape') return;
    if (event.key === 'Enter' && typed.value !== null) goToRange(typed.value);
    focusGrid();
  }
  return (
    <input
      class="cell-name"
      aria-label="Selected range"
      spellcheck={false}
      value={typed.value ?? boxName(selected.value)}
      onFocus={(event) => event.currentTarget.select()}
      onInput={(event) => (typed.value = event.currentTarget.value)}
      onKeyDown={onKeyDown}
      onBlur={() => (typed.value = null)}
    />
  );
}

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
    focusGrid();
  }

  return (
    <div class="cell-bar">
      <NameBox />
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
