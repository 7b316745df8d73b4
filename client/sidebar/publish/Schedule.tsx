import { useSignal } from '@preact/signals';
import { INTERVALS, USUAL_HOUR, type Interval } from '../../../shared/contract.ts';
import { call } from '../../bridge.ts';
import { Field } from '../../ui/fields.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { session, sync } from '../session.ts';

const INTERVAL_LABELS: Record<Interval, string> = {
  hourly: 'Every hour',
  daily: 'Every day',
  weekly: 'Every week',
  monthly: 'Every month',
};
const DAYS: Partial<Record<Interval, string[]>> = {
  weekly: ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'],
  monthly: [...Array.from({ length: 30 }, (_, index) => String(index + 1)), 'Last day'],
};
const HOURS = Array.from({ length: 24 }, (_, hour) => `${String(hour).padStart(2, '0')}:00`);

/** How often the clone is refreshed, and on which day and at what hour. */
export function Schedule() {
  const saving = useTask();
  const authorizationUrl = useSignal<string>();
  const { schedule: every, scheduleTime: time } = session.value;
  const days = every && DAYS[every];
  const shown = (value: string | number | undefined) => (saving.busy.value ? undefined : (value ?? ''));

  const choose = (wanted: Interval | undefined, change: { day?: number; hour?: number } = {}) =>
    saving.run(async () => {
      const at = {
        day: wanted === every ? time?.day : undefined,
        hour: time?.hour ?? USUAL_HOUR,
        timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
        ...change,
      };
      const reply = await call('setSchedule', {
        every: wanted ?? null,
        ...(wanted && wanted !== 'hourly' && at),
      });
      authorizationUrl.value = reply.authorizationUrl;
      await sync();
    });

  return (
    <>
      <Field label="Refresh automatically">
        <select
          value={shown(every)}
          onChange={({ currentTarget }) => choose(INTERVALS.find((one) => one === currentTarget.value))}
        >
          <option value="">Off</option>
          {INTERVALS.map((one) => (
            <option value={one}>{INTERVAL_LABELS[one]}</option>
          ))}
        </select>
      </Field>
      {days && (
        <Field
          label="Day"
          hint={[29, 30].includes(time?.day ?? 0) && 'In a shorter month, it runs on the last day.'}
        >
          <select
            value={shown(time?.day)}
            onChange={({ currentTarget }) => choose(every, { day: Number(currentTarget.value) })}
          >
            {!time && <option value="">A week after the last refresh</option>}
            {days.map((label, index) => (
              <option value={index + 1}>{label}</option>
            ))}
          </select>
        </Field>
      )}
      {every && every !== 'hourly' && (
        <Field
          label="Time"
          hint={time && `It starts within the hour, in ${time.timeZone.replace(/_/g, ' ')} time.`}
        >
          <select
            value={shown(time?.hour)}
            onChange={({ currentTarget }) => choose(every, { hour: Number(currentTarget.value) })}
          >
            {!time && <option value="">The time of the last refresh</option>}
            {HOURS.map((label, hour) => (
              <option value={hour}>{label}</option>
            ))}
          </select>
        </Field>
      )}
      <TaskStatus task={saving} doing="Saving…" />
      {authorizationUrl.value && (
        <Notice tone="warning">
          A schedule needs your permission to run while you are away.{' '}
          <a href={authorizationUrl.value} target="_blank" rel="noreferrer">
            Give permission
          </a>
          , then choose the schedule again.
        </Notice>
      )}
    </>
  );
}
