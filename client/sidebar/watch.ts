// Notices what a scheduled run, or another window, does while the sidebar is open.
import { call } from '../bridge.ts';
import { forgetting } from './Forget.tsx';
import { running } from './job.ts';
import { isNewsHere } from './publish/draft.ts';
import { isStale, session, sync, tab } from './session.ts';

/** Each look costs the user a script execution, so they grow rare when the sidebar is left alone. */
const LOOK_MS = { atMost: 2000, inUse: 10_000, idle: 60_000 };
const IN_USE_MS = 5 * 60_000;

let lookedAt = Date.now();
let usedAt = Date.now();

async function lookAfter(ms: number): Promise<void> {
  const { published, schedule, jobs } = session.value;
  const mayChange = published ?? schedule ?? (jobs.length > 0 || isStale.value);
  if (!mayChange || document.hidden || tab.value !== 'publish' || running.value) return;
  // Asking would make the server store a new secret for this user.
  if (forgetting.value) return;
  if (Date.now() - lookedAt < ms) return;
  lookedAt = Date.now();
  const now = await call('pulse', {}).catch(() => undefined);
  if (now && (isStale.value || now.stamp !== session.value.stamp || isNewsHere(now.draftTurn))) await sync();
}

export function watchServer(): void {
  function wake() {
    usedAt = Date.now();
    void lookAfter(LOOK_MS.atMost);
  }
  addEventListener('focus', wake);
  document.addEventListener('visibilitychange', wake);
  document.documentElement.addEventListener('pointerenter', wake);
  setInterval(
    () => lookAfter(Date.now() - usedAt < IN_USE_MS ? LOOK_MS.inUse : LOOK_MS.idle),
    LOOK_MS.atMost,
  );
}
