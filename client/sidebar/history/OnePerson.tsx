import { useSignal } from '@preact/signals';
import { useEffect, useMemo } from 'preact/hooks';
import type { Reader } from '../../../shared/history/answers.ts';
import { tableOfChanges } from '../../../shared/history/tables.ts';
import { addressOfReader, changesFor, everyReader } from '../../../shared/history/timeline.ts';
import { timeOf } from '../../../shared/reveal/freshness.ts';
import { figure } from '../../../shared/wording.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { Field } from '../../ui/fields.tsx';
import { TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { clockOf, dayOf, madeBy, type OpenHistory } from './past.ts';
import { DownloadTable, Readings } from './Readings.tsx';
import { fitting, MOST_READERS_SHOWN } from './search.ts';

const MOST_CHANGES_SHOWN = 50;

function Timeline({ history, reader }: { history: OpenHistory; reader: Reader }) {
  const past = history.past.value;
  const changes = useMemo(() => changesFor(past, reader), [past, reader]);
  const table = () =>
    tableOfChanges(changes, (change) => [
      `${dayOf(change.at)} ${clockOf(change.at)}`,
      history.authorOf(change),
    ]);
  return (
    <>
      <DownloadTable name={`What ${reader.label} could read`} table={table} />
      <ol class="history-list" aria-label="Changes">
        {changes.slice(0, MOST_CHANGES_SHOWN).map((change) => (
          <li>
            <h3>{timeOf(change.at)}</h3>
            <p class="hint">{madeBy(history.authorOf(change), change.how)}</p>
            {change.hasNewKey && <p>Got a new key.</p>}
            {change.gained.length > 0 && (
              <p class="gained">{change.at === past.first.at ? 'Could read' : 'Gained'}</p>
            )}
            <Readings readings={change.gained} />
            {change.lost.length > 0 && <p class="lost">Lost</p>}
            <Readings readings={change.lost} />
          </li>
        ))}
      </ol>
      {changes.length > MOST_CHANGES_SHOWN && (
        <p class="hint">
          The download also has the {figure(changes.length - MOST_CHANGES_SHOWN)} earlier changes.
        </p>
      )}
    </>
  );
}

export function OnePerson({ history }: { history: OpenHistory }) {
  const task = useTask();
  const search = useSignal('');
  const chosen = useSignal<Reader>();
  useEffect(() => void task.run(() => history.reach(0)), []);
  const past = history.past.value;
  const readers = useMemo(() => everyReader(past), [past]);
  if (history.from.value > 0) return <TaskStatus task={task} doing="Reading the history…" />;
  const reader = chosen.value;
  if (reader)
    return (
      <>
        <div class="row">
          <div class="grow">
            <h2>{reader.label}</h2>
            {reader.label !== reader.id && <p class="hint">{addressOfReader(reader)}</p>}
          </div>
          <LinkButton onClick={() => (chosen.value = undefined)}>Someone else</LinkButton>
        </div>
        <Timeline history={history} reader={reader} />
      </>
    );
  const found = fitting(readers, search.value);
  return (
    <>
      <Field label="Name or address" hint="Those who have left are here too.">
        <input
          type="search"
          value={search.value}
          onInput={({ currentTarget }) => (search.value = currentTarget.value)}
        />
      </Field>
      <ul class="history-list" aria-label="Readers">
        {found.slice(0, MOST_READERS_SHOWN).map((one) => (
          <li key={one.set + one.id}>
            <LinkButton onClick={() => (chosen.value = one)}>{one.label}</LinkButton>
            {one.label !== one.id && <p class="hint">{addressOfReader(one)}</p>}
          </li>
        ))}
      </ul>
      {found.length === 0 && <p>Nobody of that name has had a key.</p>}
      {found.length > MOST_READERS_SHOWN && (
        <p class="hint">Search to find the other {figure(found.length - MOST_READERS_SHOWN)}.</p>
      )}
    </>
  );
}
