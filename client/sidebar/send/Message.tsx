import { useSignal } from '@preact/signals';
import {
  MOST_BODY_CHARACTERS,
  MOST_SUBJECT_CHARACTERS,
  type Letter,
  type Letters,
  type Mailing,
} from '../../../shared/contract/sending.ts';
import { checkLetter, compose } from '../../../shared/send/letter.ts';
import { call } from '../../bridge.ts';
import { Choice, Field } from '../../ui/fields.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { session } from '../session.ts';
import { LANGUAGES, startingLetters, untouchedIn, WORDINGS, type Language } from './letters.ts';
import type { Outbox } from './outbox.ts';

interface Props {
  outbox: Outbox;
  mailing: Mailing;
}

/** No text of the owner's can hold it. */
const LINK_SPOT = '\0';

function Preview({ letter, name }: { letter: Letter; name: string | undefined }) {
  const title = session.value.published?.clone.title ?? '';
  const { subject, body } = compose(letter, { name, title, link: LINK_SPOT });
  return (
    <div class="card send-letter">
      <b>{subject}</b>
      <p>
        {body.split(LINK_SPOT).map((part, index) => (
          <>
            {index > 0 && <span class="send-link">their own link</span>}
            {part}
          </>
        ))}
      </p>
    </div>
  );
}

function Editor({ outbox, mailing, kind, onClose }: Props & { kind: keyof Letters; onClose: () => void }) {
  const saving = useTask();
  const draft = useSignal(outbox.letters.value);
  const letter = draft.value[kind];
  const change = (part: Partial<Letter>) =>
    (draft.value = { ...draft.value, [kind]: { ...letter, ...part } });
  const language = untouchedIn(draft.value);
  const save = () =>
    saving.run(async () => {
      checkLetter(letter, kind === 'link');
      await outbox.save({ letters: draft.value });
      onClose();
    });
  return (
    <div class="stack">
      {language && (
        <Field label="Language">
          <select
            value={language}
            onChange={({ currentTarget }) =>
              (draft.value = startingLetters(currentTarget.value as Language, mailing.hasReaderPage))
            }
          >
            {LANGUAGES.map((code) => (
              <option value={code} lang={code}>
                {WORDINGS[code].language}
              </option>
            ))}
          </select>
        </Field>
      )}
      <Field label="Subject">
        <input
          value={letter.subject}
          maxLength={MOST_SUBJECT_CHARACTERS}
          onInput={({ currentTarget }) => change({ subject: currentTarget.value })}
        />
      </Field>
      <Field
        label="Text"
        hint="{link} becomes each reader's own link, {name} their name, and {title} the clone's."
      >
        <textarea
          rows={10}
          value={letter.body}
          maxLength={MOST_BODY_CHARACTERS}
          onInput={({ currentTarget }) => change({ body: currentTarget.value })}
        />
      </Field>
      <TaskStatus task={saving} />
      <div class="row">
        <button type="button" disabled={saving.busy.value} onClick={save}>
          Save message
        </button>
        <button type="button" class="link" onClick={onClose}>
          Cancel
        </button>
      </div>
    </div>
  );
}

function OneLetter({ kind, ...props }: Props & { kind: keyof Letters }) {
  const { outbox, mailing } = props;
  const testing = useTask();
  const testedAt = useSignal<string>();
  const letter = outbox.letters.value[kind];
  const which = <span class="unseen"> of the {kind === 'link' ? 'message' : 'notice of a change'}</span>;
  const test = () =>
    testing.run(async () => {
      testedAt.value = undefined;
      testedAt.value = (await call('sendTest', { letter })).to;
    });
  if (outbox.editing.value === kind)
    return <Editor {...props} kind={kind} onClose={() => (outbox.editing.value = undefined)} />;
  return (
    <div class="stack">
      <Preview letter={letter} name={mailing.exampleName} />
      <div class="row wrap">
        <button
          type="button"
          class="link"
          disabled={outbox.editing.value !== undefined}
          onClick={() => ((outbox.editing.value = kind), (testedAt.value = undefined))}
        >
          Edit the text{which}
        </button>
        <button type="button" class="link" disabled={testing.busy.value} onClick={test}>
          Send me a test{which}
        </button>
      </div>
      <TaskStatus task={testing} doing="Sending the test…" />
      {testedAt.value && (
        <Notice tone="good">A test is on its way to {testedAt.value}. It holds nobody else's key.</Notice>
      )}
    </div>
  );
}

export function Message(props: Props) {
  const { outbox, mailing } = props;
  const saving = useTask();
  const asked = useSignal<Mailing['choices']>({});
  const { sendsToNew = false, tellsOfChanges = false } = { ...mailing.choices, ...asked.value };
  async function choose(change: Mailing['choices']) {
    asked.value = { ...asked.value, ...change };
    await saving.run(() => outbox.save(change));
    if (!saving.busy.value) asked.value = {};
  }
  return (
    <>
      <section class="stack" aria-labelledby="send-message">
        <h2 id="send-message">Message</h2>
        <OneLetter {...props} kind="link" />
      </section>
      <section class="stack" aria-labelledby="send-later">
        <h2 id="send-later">After each refresh</h2>
        <div>
          <Choice checked={sendsToNew} onChange={(checked) => choose({ sendsToNew: checked })}>
            Send new people their links
            <span class="hint send-below">And anyone who has a new key.</span>
          </Choice>
          <Choice checked={tellsOfChanges} onChange={(checked) => choose({ tellsOfChanges: checked })}>
            Tell people when their own rows change
            <span class="hint send-below">That mail holds no value.</span>
          </Choice>
        </div>
        <TaskStatus task={saving} />
        {tellsOfChanges && <OneLetter {...props} kind="notice" />}
      </section>
    </>
  );
}
