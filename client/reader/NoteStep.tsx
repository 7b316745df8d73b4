import { useEffect, useRef } from 'preact/hooks';
import { counted } from '../../shared/wording.ts';
import { Field, FileButton, submitting } from '../ui/fields.tsx';
import { Notice, TaskStatus } from '../ui/Notice.tsx';
import {
  added,
  file,
  hasSomethingToTry,
  keyFile,
  note,
  noteLacksKey,
  pasted,
  pasteProblem,
  readingKeyFile,
  screen,
  take,
  type,
  unlock,
} from './state.ts';
import { Step } from './Step.tsx';

/** A spelling checker may send what is typed to a server, and autofill would store it. */
const PRIVATE_TEXT = {
  autocomplete: 'off',
  autocapitalize: 'off',
  autocorrect: 'off',
  spellcheck: false,
} as const;

function onNoteInput({ currentTarget: box, inputType }: InputEvent & { currentTarget: HTMLTextAreaElement }) {
  type(note, box.value);
  // Show the start of a pasted note. Its last lines are the steps for the add-on, which would mislead here.
  if (inputType === 'insertFromPaste') requestAnimationFrame(() => box.scrollTo(0, 0));
}

function Found() {
  const { keys, mistyped } = pasted.value;
  if (pasteProblem.value) return <Notice tone="error">{pasteProblem.value.message}</Notice>;
  if (file.value?.unlocking.error.value) return null;
  if (mistyped > 0)
    return <Notice tone="warning">A key is mistyped or cut short. Copy the whole note again.</Notice>;
  return keys.length > 0 ? (
    <p role="status" class="hint">
      Found {counted(keys.length, 'key')}.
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
    <Step number={1} title="Paste your note" done={keys.length + passwords.length > 0 && !failed}>
      <form ref={form} class="stack" onSubmit={submitting(unlock)}>
        <textarea
          {...PRIVATE_TEXT}
          rows={3}
          aria-label="Your note, key or password"
          placeholder="The whole message that you were sent, or just your key or password"
          value={note.value}
          onInput={onNoteInput}
        />
        {(noteLacksKey.value || added.value !== '') && (
          <Field
            label="Your password, or your own key"
            hint="This note holds no key, so it needs one of these too."
          >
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
              Remove<span class="unseen"> the key file</span>
            </button>
          </div>
        )}
        <Found />
        <TaskStatus task={readingKeyFile} />
        {open && (
          <>
            <TaskStatus task={open.unlocking} doing="Checking…" />
            <button class="primary" disabled={!hasSomethingToTry.value || open.unlocking.busy.value}>
              Unlock
            </button>
          </>
        )}
        <div class="row wrap">
          <FileButton accept=".txt,.json,.eml" onFile={(chosen) => take(chosen, 'keys')}>
            Use a key file
          </FileButton>
          <button type="button" class="link" onClick={() => (screen.value = 'own-key')}>
            Make my own key
          </button>
        </div>
      </form>
    </Step>
  );
}
