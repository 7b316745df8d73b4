// The changes of access that take effect with no publish. They are rare, so they are one part of the record.
import type { AccessEvent } from '../../shared/history/entries.ts';
import type { File } from '../google/sheets.ts';
import { DEFAULT_TITLE } from '../../shared/settings.ts';
import { RecordFile } from './record-file.ts';
import { ownMember } from './team.ts';

const EVENTS = 'events';

export const eventsOf = (cloneId: string): AccessEvent[] => new RecordFile(cloneId).readJson(EVENTS) ?? [];

export function noteEvent(clone: File, kind: AccessEvent['kind'], address?: string): void {
  const event: AccessEvent = { at: Date.now(), by: ownMember()?.address ?? '', kind, address };
  new RecordFile(clone.id).writeJson(EVENTS, [...eventsOf(clone.id), event], clone.title ?? DEFAULT_TITLE);
}
