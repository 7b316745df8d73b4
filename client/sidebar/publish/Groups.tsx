// The groups of a published set of row keys, and their notes.
import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { Group } from '../../../shared/contract.ts';
import { toCsv } from '../../../shared/csv.ts';
import { linkFor, noteFor } from '../../../shared/keys/note.ts';
import { fold } from '../../../shared/plan/names.ts';
import { emptySettings } from '../../../shared/settings.ts';
import { counted, figure, quoted } from '../../../shared/wording.ts';
import { call } from '../../bridge.ts';
import { CopyButton } from '../../ui/CopyButton.tsx';
import { Choice, Field } from '../../ui/fields.tsx';
import { KeyLink } from '../../ui/KeyLink.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { download } from '../../ui/transfer.ts';
import { Screen } from '../Screen.tsx';
import { changing, session } from '../session.ts';
import { Behind, FailedRun } from './Attention.tsx';
import { publishing, refresh } from './flow.ts';
import { OLD_VERSIONS } from './KeyForm.tsx';
import { notedClone } from './KeyNotes.tsx';
import { rowKeySets, unencryptedNames } from './row-key-edits.ts';

/** How many groups are listed at once. The owner searches to find the others. */
const MOST_SHOWN = 40;

function GroupRow({
  group,
  note,
  link,
  onCopied,
  onReplace,
}: {
  group: Group;
  note: () => string;
  link?: string;
  onCopied: () => void;
  onReplace: () => void;
}) {
  const asking = useSignal(false);
  const { label, rows, isNew, isPublished } = group;
  return (
    <li class="card" aria-label={label}>
      <div class="row">
        <h2 class="grow clip" title={label}>
          {label}
        </h2>
        {isNew && <span class="pill">New</span>}
        <span class="hint">{counted(rows, 'row')}</span>
      </div>
      {!isPublished && (
        <p class="hint">Its key works after the next refresh, unless its rows change first.</p>
      )}
      {link && <KeyLink link={link} of={label} onTaken={onCopied} />}
      {asking.value ? (
        <div class="stack">
          <Notice>{OLD_VERSIONS}</Notice>
          <div class="row">
            <button type="button" onClick={onReplace}>
              Replace and refresh
            </button>
            <button type="button" class="link" onClick={() => (asking.value = false)}>
              Keep it
            </button>
          </div>
        </div>
      ) : (
        <div class="row wrap">
          <CopyButton class="link" label="Copy note" of={label} text={note} onCopied={onCopied} />
          <button type="button" class="link" onClick={() => (asking.value = true)}>
            Replace key<span class="unseen"> of {label}</span>
          </button>
        </div>
      )}
    </li>
  );
}

export function Groups({ set, onBack }: { set: string; onBack: () => void }) {
  const loading = useTask();
  const groups = useSignal<Group[]>();
  const search = useSignal('');
  const beside = useSignal('');
  const onlyNew = useSignal(false);
  const { published, stamp } = session.value;
  const {
    column = '',
    opens = [],
    sheets = [],
  } = (published && rowKeySets(published).find((other) => other.set === set)) ?? {};
  const clone = notedClone(published ?? emptySettings());
  const load = () =>
    loading.run(async () => {
      const asked = beside.value;
      const answer = await call('listGroups', { set, beside: asked || undefined });
      if (beside.value === asked) groups.value = answer.groups;
    });
  useEffect(() => void load(), [stamp]);

  const all = groups.value ?? [];
  const isMixed = all.some(({ isNew }) => isNew) && all.some(({ isNew }) => !isNew);
  const found = all
    .filter(({ isNew }) => isNew || !onlyNew.value || !isMixed)
    .filter(({ label }) => fold(label).includes(fold(search.value)))
    .sort((a, b) => a.label.localeCompare(b.label, undefined, { numeric: true }));
  const unsure = found.filter((group) => group.beside === null).length;
  const noteOf = ({ label, privateKey }: Group) =>
    noteFor(
      {
        name: label,
        kind: 'generated',
        privateKey,
        columns: [...new Set(opens.map(({ name }) => name))],
        group: { column, value: label },
      },
      clone,
    );
  // A failure is ignored, because it only leaves a group marked as new.
  const markSent = (sent: Group[]) =>
    void changing(() => call('confirmNotesSent', { set, ids: sent.map(({ id }) => id) })).catch(
      () => undefined,
    );
  const replace = ({ id }: Group) =>
    loading.run(async () => {
      // The old key must not be handed out from here, even if the refresh fails.
      groups.value = undefined;
      await changing(() => call('replaceGroupKey', { set, id }));
      await refresh();
    });
  function downloadNotes() {
    const withBeside = <T,>(item: T) => (beside.value === '' ? [] : [item]);
    const rows = found.map((group) => [
      group.label,
      ...withBeside(group.beside ?? ''),
      group.rows,
      group.privateKey,
      noteOf(group),
    ]);
    download(
      `${clone.title} keys for each ${column}.csv`,
      toCsv([[column, ...withBeside(beside.value), 'Rows', 'Key', 'Note'], ...rows]),
      'text/csv',
    );
    markSent(found);
  }

  const footer = (
    <button
      type="button"
      class="primary"
      disabled={found.length === 0 || loading.busy.value || loading.error.value !== undefined}
      onClick={downloadNotes}
    >
      Download {counted(found.length, 'note')} as CSV
    </button>
  );
  return (
    <Screen title={`Keys for each ${column}`} onBack={onBack} footer={footer}>
      <TaskStatus task={publishing} />
      <FailedRun />
      <Behind />
      <p>
        Send each group only its own note. The CSV file is for a mail merge. It holds the keys that are listed
        here.
      </p>
      <Field label="Add a column to the file, such as an address">
        <select
          value={beside.value}
          onChange={({ currentTarget }) => ((beside.value = currentTarget.value), load())}
        >
          <option value="">No other column</option>
          {unencryptedNames(sheets)
            .filter((name) => name !== column)
            .map((name) => (
              <option value={name}>{name}</option>
            ))}
        </select>
      </Field>
      {unsure > 0 && (
        <Notice tone="warning">
          In {counted(unsure, 'group')}, the rows do not all have the same {quoted(beside.value)}. It is left
          blank for those, so that no key goes to the wrong person.
        </Notice>
      )}
      <TaskStatus task={loading} doing={groups.value ? undefined : 'Reading your data…'} />
      {groups.value && (
        <>
          <input
            type="search"
            aria-label="Search groups"
            placeholder={`Search ${counted(all.length, 'group')}`}
            value={search.value}
            onInput={({ currentTarget }) => (search.value = currentTarget.value)}
          />
          {isMixed && (
            <Choice checked={onlyNew.value} onChange={(checked) => (onlyNew.value = checked)}>
              Only the new ones
            </Choice>
          )}
          <ul class="stack">
            {found.slice(0, MOST_SHOWN).map((group) => (
              <GroupRow
                key={group.id}
                group={group}
                note={() => noteOf(group)}
                link={linkFor(clone, group.privateKey)}
                onCopied={() => markSent([group])}
                onReplace={() => replace(group)}
              />
            ))}
          </ul>
          {found.length === 0 && <p class="hint">No group matches.</p>}
          {found.length > MOST_SHOWN && (
            <p class="hint">Search to find the other {figure(found.length - MOST_SHOWN)}.</p>
          )}
        </>
      )}
    </Screen>
  );
}
