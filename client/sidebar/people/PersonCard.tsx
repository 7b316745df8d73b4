import { signal, useSignal } from '@preact/signals';
import { PEOPLE, type Person, type Reads } from '../../../shared/contract/people.ts';
import { noteFor } from '../../../shared/keys/note.ts';
import { counted, listed, quoted } from '../../../shared/wording.ts';
import { call } from '../../bridge.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { CopyButton } from '../../ui/CopyButton.tsx';
import { Icon } from '../../ui/Icon.tsx';
import { KeyLink } from '../../ui/KeyLink.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { refresh } from '../publish/flow.ts';
import { notedClone } from '../publish/KeyNotes.tsx';
import { changing, session } from '../session.ts';

const REASONS: Record<Reads['why'], (rule: string) => string> = {
  listed: (rule) => `They are on your list ${quoted(rule)}.`,
  named: (rule) => `The column ${quoted(rule)} names them there.`,
  above: (rule) => `By the column ${quoted(rule)}, those people are below them.`,
};

const OLD_COPIES = 'It still opens copies made earlier, and earlier versions in the history of the clone.';

const CHANGES = {
  replace: {
    question: `They get a new link, which you then send to them. The old one stops opening the clone. ${OLD_COPIES}`,
    label: 'Replace and refresh',
    send: (id: string) => call('replaceGroupKey', { set: PEOPLE, id }),
  },
  remove: {
    question: `Their link stops opening the clone, even while your data still names them. ${OLD_COPIES}`,
    label: 'Remove and refresh',
    send: (id: string) => call('removeAccess', { id }),
  },
  restore: {
    question: 'They get a new link, to whatever your choices and your data give them now.',
    label: 'Restore and refresh',
    send: (id: string) => call('restoreAccess', { id }),
  },
};

/** The person who was last given a new key. It outlasts the refresh, which takes the screen away for a while. */
const renewed = signal<string>();

function Handing({ person: { id, address, privateKey, link, reads } }: { person: Person }) {
  const { published } = session.value;
  // A failure is ignored, because it only leaves the person marked as not sent.
  const markSent = () =>
    void changing(() => call('confirmNotesSent', { set: PEOPLE, ids: [id] })).catch(() => undefined);
  if (link) return <KeyLink link={link} of={address} onTaken={markSent} />;
  if (!privateKey || !published) return null;
  const columns = [...new Set(reads.flatMap((read) => read.columns))];
  const note = () =>
    noteFor({ name: address, kind: 'generated', privateKey, columns }, notedClone(published));
  return <CopyButton class="link" label="Copy note to send" of={address} text={note} onCopied={markSent} />;
}

function Details({ person }: { person: Person }) {
  const task = useTask();
  const asking = useSignal<keyof typeof CHANGES>();
  const { id, address, reads, state, isRemoved, isNew } = person;
  const change = asking.value && CHANGES[asking.value];
  const confirm = (send: (id: string) => Promise<unknown>) =>
    task.run(async () => {
      await changing(() => send(id));
      await refresh();
      renewed.value = id;
    });
  const ask = (label: string, what: keyof typeof CHANGES) => (
    <LinkButton onClick={() => (asking.value = what)}>{label}</LinkButton>
  );
  return (
    <div class="stack person-details">
      {state === 'removed' && (
        <p>
          {isRemoved
            ? 'You removed their access, so they read nothing private.'
            : 'They get a new link at the next refresh.'}
        </p>
      )}
      {renewed.value === id && isNew && (
        <Notice tone="good">Their old link no longer works. Send them this new one.</Notice>
      )}
      {state === 'pending' && <p>Their old link works until the next refresh.</p>}
      {state !== 'removed' &&
        reads.map(({ sheet, columns, rows, why, rule }) => (
          <p>
            They see {listed(columns, 6)} in {counted(rows, 'row')} of {sheet}.{' '}
            <span class="hint">{REASONS[why](rule)}</span>
          </p>
        ))}
      <Handing person={person} />
      <div class="row wrap">
        {state === 'active' && (
          <>
            <LinkButton onClick={() => task.run(() => call('openViewAs', { person: address }))}>
              View as
            </LinkButton>
            {ask('Replace key', 'replace')}
          </>
        )}
        {isRemoved ? ask('Restore access', 'restore') : ask('Remove access', 'remove')}
      </div>
      {change && (
        <>
          <Notice tone="warning">{change.question}</Notice>
          <div class="row">
            <button type="button" disabled={task.busy.value} onClick={() => confirm(change.send)}>
              {change.label}
            </button>
            <LinkButton onClick={() => (asking.value = undefined)}>Cancel</LinkButton>
          </div>
        </>
      )}
      <TaskStatus task={task} doing="Working…" />
    </div>
  );
}

export function PersonCard({
  person,
  isOpen,
  onToggle,
}: {
  person: Person;
  isOpen: boolean;
  onToggle: () => void;
}) {
  const { address, state, isNew, rowNames } = person;
  const name = person.name ?? (rowNames?.length ? `For ${listed(rowNames, 2)}` : undefined);
  const mark = { removed: 'Removed', pending: 'Changing', active: isNew && 'Not sent' }[state];
  return (
    <li aria-label={address}>
      <button type="button" class="row-button" aria-expanded={isOpen} onClick={onToggle}>
        <span class="grow">
          <b class="clip">{name ?? address}</b>
          {name && <span class="hint clip">{address}</span>}
        </span>
        {mark && <span class="pill">{mark}</span>}
        <Icon name="next" />
      </button>
      {isOpen && <Details person={person} />}
    </li>
  );
}
