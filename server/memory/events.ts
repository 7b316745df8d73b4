// The changes of access that take effect with no publish. They are rare, so they are one part of the record.
import { collecting } from '../../shared/failure.ts';
import type { AccessEvent } from '../../shared/history/entries.ts';
import { DEFAULT_TITLE } from '../../shared/settings.ts';
import type { File } from '../google/sheets.ts';
import { RecordFile } from './record-file.ts';
import { currentTeam, inTurn, ownMember } from './team.ts';

const EVENTS = 'events';

const storedIn = (cloneId: string) =>
  collecting([], () => new RecordFile(cloneId).readJson<AccessEvent[]>(EVENTS)) ?? [];

/** A record that is newer than a deputy, as after a move to another clone, has not seen them join. */
function withDeputies(events: AccessEvent[]): AccessEvent[] {
  const unseen = (currentTeam()?.members ?? []).flatMap(({ address, since }) =>
    since === undefined || events.some((one) => one.kind === 'joined' && one.address === address)
      ? []
      : ({ at: since, by: address, kind: 'joined', address } as const),
  );
  return [...unseen, ...events];
}

export const eventsOf = (cloneId: string): AccessEvent[] => withDeputies(storedIn(cloneId));

/** Gives the function that writes the event, under whichever secret is then in use. */
export function eventWriter(clone: File, kind: AccessEvent['kind'], address?: string): () => void {
  const event = { at: Date.now(), by: ownMember()?.address ?? '', kind, address };
  const events = withDeputies([...storedIn(clone.id), event]);
  return () => new RecordFile(clone.id).writeJson(EVENTS, events, clone.title ?? DEFAULT_TITLE);
}

/** The change has been made by now, so a record that cannot be written does not turn it into a failure. */
export const noteEvent = (clone: File, kind: AccessEvent['kind'], address?: string): void =>
  inTurn(() => collecting([], eventWriter(clone, kind, address)));

export function noteLink(clone: File, isOn: boolean): void {
  const last = eventsOf(clone.id)
    .filter(({ kind }) => kind.startsWith('link'))
    .pop();
  const kind = isOn ? 'link-on' : 'link-off';
  if (last?.kind !== kind) noteEvent(clone, kind);
}
