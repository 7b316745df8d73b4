import { MINUTE } from './clock.ts';
import { Refusal } from './errors.ts';

const PER_USER = 60;
const PER_PROJECT = 300;

export function quotaExceeded(kind: 'read' | 'write', scope = ' per user'): Refusal {
  const metric = kind === 'read' ? 'Read requests' : 'Write requests';
  return new Refusal(
    `Quota exceeded for quota metric '${metric}' and limit '${metric} per minute${scope}' of service 'sheets.googleapis.com'.`,
    429,
  );
}

/** The Sheets API's limits on requests in any one minute. */
export class Quota {
  private recent: { user: string; kind: string; at: number }[] = [];

  spend(user: string, kind: 'read' | 'write', now: number): void {
    this.recent = this.recent.filter(({ at }) => now - at < MINUTE);
    const alike = this.recent.filter((call) => call.kind === kind);
    if (alike.filter((call) => call.user === user).length >= PER_USER) throw quotaExceeded(kind);
    if (alike.length >= PER_PROJECT) throw quotaExceeded(kind, '');
    this.recent.push({ user, kind, at: now });
  }
}
