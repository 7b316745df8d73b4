import type { ComponentChildren } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { longReadings, type Task } from './task.ts';

export function Notice({
  tone = 'info',
  children,
}: {
  tone?: 'info' | 'good' | 'warning' | 'error';
  children: ComponentChildren;
}) {
  return (
    <div class={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

/** A failure has one line for each of its problems. */
export const Problems = ({ lines }: { lines: string[] }) => (
  <>
    {lines.map((line) => (
      <p>{line}</p>
    ))}
  </>
);

export function Loading({ children }: { children: ComponentChildren }) {
  return (
    <p class="loading" role="status">
      {children}
    </p>
  );
}

export const LongReading = () =>
  longReadings.value > 0 ? (
    <p class="hint" role="status">
      Still reading your masters. Google allows 60 reads a minute, so many masters take a while. If you close
      this, it has to start again.
    </p>
  ) : null;

/** An error often appears under the button that caused it, past the edge of the screen, so it scrolls into view. */
function TaskError({ message }: { message: string }) {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => void box.current?.scrollIntoView({ block: 'nearest' }), [message]);
  return (
    <div ref={box} class="notice error" role="alert">
      <Problems lines={message.split('\n')} />
    </div>
  );
}

/** What a task is doing, or why it failed. */
export function TaskStatus({ task, doing }: { task: Task; doing?: string }) {
  if (task.busy.value)
    return doing ? (
      <>
        <Loading>{doing}</Loading>
        <LongReading />
      </>
    ) : null;
  return task.error.value ? <TaskError message={task.error.value} /> : null;
}
