// The changes of access that take effect with no publish. They are rare, so they are one part of the record.
import { collecting } from '../../shared/failure.ts';
import type { AccessEvent } from '../../shared/history/entries.ts';
import { DEFAULT_TITLE } from '../../shared/settings.ts';
import type { File } from '../google/sheets.ts';
import { RecordFile } from './record-file.ts';
import { ownMember } from './team.ts';

const EVENTS = 'events';

export const eventsOf = (cloneId: string): AccessEvent[] =>
  collecting([], () => new RecordFile(cloneId).readJson<AccessEvent[]>(EVENTS)) ?? [];

/** The change has been made by now, so a record that cannot be written does not turn it into a failure. */
export function noteEvent(clone: File, kind: AccessEvent['kind'], address?: string): void {
  const events = [...eventsOf(clone.id), { at: Date.now(), by: ownMember()?.address ?? '', kind, address }];
  collecting([], () => new RecordFile(clone.id).writeJson(EVENTS, events, clone.title ?? DEFAULT_TITLE));
}

export function noteLink(clone: File, isOn: boolean): void {
  const last = eventsOf(clone.id)
    .filter(({ kind }) => kind.startsWith('link'))
    .pop();
  const kind = isOn ? 'link-on' : 'link-off';
  if (last?.kind !== kind) noteEvent(clone, kind);
}
