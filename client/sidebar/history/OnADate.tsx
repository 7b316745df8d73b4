import { useSignal } from '@preact/signals';
import { useEffect, useMemo } from 'preact/hooks';
import { readersIn, readingsIn } from '../../../shared/history/answers.ts';
import { PUBLIC, type Facts } from '../../../shared/history/facts.ts';
import { DEPUTY_READS, LINK_READS, tableAt } from '../../../shared/history/tables.ts';
import {
  addressOfReader,
  deputiesAt,
  factsAt,
  isLinkOnAt,
  type Past,
} from '../../../shared/history/timeline.ts';
import { timeOf } from '../../../shared/reveal/freshness.ts';
import { counted, figure } from '../../../shared/wording.ts';
import { Field } from '../../ui/fields.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { clockOf, dayOf, type OpenHistory } from './past.ts';
import { DownloadTable, Readings } from './Readings.tsx';
import { fitting, MOST_READERS_SHOWN } from './search.ts';

function Answer({ past, facts, time }: { past: Past; facts: Facts; time: number }) {
  const search = useSignal('');
  const [readers, readingsOf] = useMemo(() => [readersIn(facts), readingsIn(facts)] as const, [facts]);
  const [deputies, isLinkOn] = [deputiesAt(past, time), isLinkOnAt(past, time)];
  const found = fitting(readers, search.value);
  return (
    <>
      <DownloadTable
        name={`Who could read what on ${dayOf(time)}`}
        table={() => tableAt(facts, deputies, isLinkOn)}
      />
      {deputies.length > 0 && (
        <p class="hint">
          {DEPUTY_READS}: {deputies.join(', ')}.
        </p>
      )}
      <Field label={`Search ${counted(readers.length, 'reader')}`}>
        <input
          type="search"
          value={search.value}
          onInput={({ currentTarget }) => (search.value = currentTarget.value)}
        />
      </Field>
      <ul class="history-list" aria-label="Readers">
        {found.slice(0, MOST_READERS_SHOWN).map((reader) => (
          <li key={reader.set + reader.id}>
            <h2>{reader.set === PUBLIC && isLinkOn ? LINK_READS : reader.label}</h2>
            {reader.label !== reader.id && <p class="hint">{addressOfReader(reader)}</p>}
            <Readings readings={readingsOf(reader)} />
          </li>
        ))}
      </ul>
      {found.length === 0 && <p>Nobody of that name had a key then.</p>}
      {found.length > MOST_READERS_SHOWN && (
        <p class="hint">
          Search to see the other {figure(found.length - MOST_READERS_SHOWN)}. The download has them all.
        </p>
      )}
    </>
  );
}

export function OnADate({ history }: { history: OpenHistory }) {
  const task = useTask();
  const past = history.past.value;
  const today = dayOf(Math.max(Date.now(), past.first.at, past.entries[0]?.at ?? 0));
  const day = useSignal(today);
  const moment = useSignal('');
  const [start, end] = ['00:00:00', '23:59:59.999'].map((clock) =>
    new Date(`${day.value}T${clock}`).getTime(),
  ) as [number, number];
  useEffect(() => void (start >= 0 && task.run(() => history.reach(start))), [start]);
  const isHere = history.from.value <= start;
  const changes = [...new Set([...past.entries, ...past.events].map(({ at }) => at))]
    .filter((at) => at >= start && at <= end && at > past.first.at)
    .sort((a, b) => a - b);
  const time = moment.value === '' ? end : Number(moment.value);
  const facts = useMemo(() => (isHere ? factsAt(past, time) : undefined), [past, time, isHere]);
  return (
    <>
      <Field label="Date">
        <input
          type="date"
          value={day.value}
          onInput={({ currentTarget }) => ([day.value, moment.value] = [currentTarget.value, ''])}
        />
      </Field>
      {changes.length > 0 && (
        <Field label="Time" hint="Access changed on this day.">
          <select value={moment.value} onChange={({ currentTarget }) => (moment.value = currentTarget.value)}>
            {changes.map((at) => (
              <option value={at - 1}>Before the change at {clockOf(at)}</option>
            ))}
            <option value="">After the last change</option>
          </select>
        </Field>
      )}
      <TaskStatus task={task} doing="Reading the history…" />
      {facts && <Answer past={past} facts={facts} time={time} />}
      {time < past.first.at && (
        <Notice>The history begins on {timeOf(past.first.at)}. Choose a later date.</Notice>
      )}
    </>
  );
}
