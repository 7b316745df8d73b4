import { useSignal } from '@preact/signals';
import { collecting } from '../../../shared/failure.ts';
import { findKeys, lacksKey, MOST_KEY_FILE_BYTES } from '../../../shared/keys/pasted.ts';
import { Choice, Field, FileButton, submitting } from '../../ui/fields.tsx';
import { TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { clone, isOpen, keys, remembers, setRemembering, unlock, unlocking } from './state.ts';

function Remember() {
  const task = useTask();
  return (
    <div>
      <Choice
        checked={remembers.value}
        disabled={task.busy.value || unlocking.busy.value}
        onChange={(checked) => task.run(() => setRemembering(checked))}
      >
        Remember my keys
      </Choice>
      {remembers.value && !task.busy.value && (
        <p class="hint">
          They {keys.value.length > 0 ? 'are' : 'will be'} kept in your Google account's storage for this
          add-on. Other people in the spreadsheet cannot use them.
        </p>
      )}
      <TaskStatus task={task} doing="Working…" />
    </div>
  );
}

export function KeyBox() {
  const text = useSignal('');
  const added = useSignal('');
  const found = collecting([], () => findKeys(text.value));
  const asksForMore = found !== undefined && lacksKey(found);
  const allOpen =
    isOpen.value && clone.value?.sheets.every(({ columns }) => columns.every(({ open }) => open));
  const reveal = (pasted: string | Promise<string>) =>
    unlocking.run(async () => {
      await unlock([await pasted, asksForMore ? added.value : ''], remembers.value);
      added.value = '';
      text.value = '';
    });
  const revealFile = (file: File) => reveal(file.slice(0, MOST_KEY_FILE_BYTES).text());
  function onDrop(event: DragEvent) {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    void revealFile(file);
  }
  if (allOpen)
    return (
      <>
        {keys.value.length > 0 && <Remember />}
        <TaskStatus task={unlocking} />
      </>
    );
  return (
    <form class="stack" onSubmit={submitting(() => reveal(text.value))}>
      <Field label={isOpen.value ? 'Another key' : 'Your key'}>
        <textarea
          rows={isOpen.value ? 3 : 4}
          placeholder="Paste a key, a password, or the whole message you were sent"
          autocomplete="off"
          spellcheck={false}
          value={text.value}
          onInput={({ currentTarget }) => (text.value = currentTarget.value)}
          onDrop={onDrop}
        />
      </Field>
      {asksForMore && (
        <Field
          label="Your password, or your own key"
          hint="This note holds no key, so it needs one of these too."
        >
          <input
            autocomplete="off"
            spellcheck={false}
            value={added.value}
            onInput={({ currentTarget }) => (added.value = currentTarget.value)}
          />
        </Field>
      )}
      <Remember />
      <FileButton accept=".txt,.json,.eml" onFile={revealFile}>
        Use a key file
      </FileButton>
      <button
        class={isOpen.value ? '' : 'primary'}
        disabled={text.value.trim() === '' || unlocking.busy.value}
      >
        Unlock
      </button>
      <TaskStatus task={unlocking} doing="Checking…" />
    </form>
  );
}
