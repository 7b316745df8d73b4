import type { ComponentChildren } from 'preact';
import type { Task } from './task.ts';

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

export function Loading({ children }: { children: ComponentChildren }) {
  return (
    <p class="loading" role="status">
      {children}
    </p>
  );
}

/** What a task is doing, or why it failed. */
export function TaskStatus({ task, doing }: { task: Task; doing?: string }) {
  if (task.busy.value) return doing ? <Loading>{doing}</Loading> : null;
  return task.error.value ? <Notice tone="error">{task.error.value}</Notice> : null;
}
