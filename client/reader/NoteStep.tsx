import { useEffect, useRef } from 'preact/hooks';
import { labels, refusals } from '../../shared/language/words.ts';
import { Field, FileButton, submitting } from '../ui/fields.tsx';
import { Notice, TaskStatus } from '../ui/Notice.tsx';
import { KEY_FILE_TYPES } from './file.ts';
import { PRIVATE_TEXT } from './private-text.ts';
import { goTo } from './screens.ts';
import {
  added,
  file,
  hasSomethingToTry,
  held,
  keyFile,
  note,
  noteLacksKey,
  pasted,
  pasteProblem,
  readingKeyFile,
  take,
  type,
  unlock,
} from './state.ts';
import { Step } from './Step.tsx';

function onNoteInput({ currentTarget: box, inputType }: InputEvent & { currentTarget: HTMLTextAreaElement }) {
  type(note, box.value);
  // Show the start of a pasted note. Its last lines are the steps for the add-on, which would mislead here.
  if (inputType === 'insertFromPaste') requestAnimationFrame(() => box.scrollTo(0, 0));
}

function Found() {
  const { keys, mistyped, isGarbled } = pasted.value;
  if (pasteProblem.value) return <Notice tone="error">{pasteProblem.value.message}</Notice>;
  if (file.value?.unlocking.error.value) return null;
  if (isGarbled && keys.length === 0) return <Notice tone="error">{refusals.notUtf8}</Notice>;
  if (mistyped > 0) return <Notice tone="warning">{refusals.mistyped(mistyped)}</Notice>;
  return keys.length > 0 ? (
    <p role="status" class="hint">
      {labels.foundKeys(keys.length)}
    </p>
  ) : null;
}

export function NoteStep() {
  const form = useRef<HTMLFormElement>(null);
  const open = file.value?.view.value && file.value;
  const failed = open?.unlocking.error.value;
  const needsKey = open && !hasSomethingToTry.value;
  // On a phone this step is off the screen by the time that the file is chosen.
  useEffect(() => {
    if (failed || needsKey) form.current?.scrollIntoView({ block: 'center' });
  }, [failed, needsKey]);
  const { keys, passwords } = pasted.value;
  return (
    <Step
      number={1}
      title={labels.pasteStep}
      done={keys.length + passwords.length + held.value.length > 0 && !failed}
    >
      <form ref={form} class="stack" onSubmit={submitting(unlock)}>
        <textarea
          {...PRIVATE_TEXT}
          rows={3}
          aria-label={labels.noteBox}
          placeholder={labels.notePlaceholder}
          value={note.value}
          onInput={onNoteInput}
        />
        {(noteLacksKey.value || added.value !== '') && (
          <Field label={labels.passwordBox} hint={labels.noteLacksKey}>
            <input
              {...PRIVATE_TEXT}
              value={added.value}
              onInput={({ currentTarget }) => type(added, currentTarget.value)}
            />
          </Field>
        )}
        {keyFile.value && (
          <div class="row">
            <p class="grow clip">{keyFile.value.name}</p>
            <button type="button" class="link" onClick={() => (keyFile.value = undefined)}>
              {labels.removeKeyFile}
            </button>
          </div>
        )}
        <Found />
        <TaskStatus task={readingKeyFile} />
        {open && (
          <>
            <TaskStatus task={open.unlocking} doing={labels.checking} />
            <button class="primary" disabled={!hasSomethingToTry.value || open.unlocking.busy.value}>
              {labels.unlock}
            </button>
          </>
        )}
        <div class="row wrap">
          <FileButton accept={KEY_FILE_TYPES} onFile={(chosen) => take(chosen, 'keys')}>
            {labels.useKeyFile}
          </FileButton>
          <button type="button" class="link" onClick={() => goTo('own-key')}>
            {labels.ownKey.make}
          </button>
        </div>
      </form>
    </Step>
  );
}
