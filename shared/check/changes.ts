import type { MasterCells, Problem } from '../failure.ts';
import { digestOf } from '../format/bytes.ts';

/** For the kinds that the owner must confirm one by one, the words beside the tick box. */
export const TICKS = {
  'made-public': 'Yes, let everyone read it',
  'shown-by-link': 'Yes, anyone with the link may see that',
  'key-revived': 'Yes, let this key work',
  'key-shut-out': 'Yes, shut them out',
  'keys-merged': 'Yes, let them read it',
  'column-doubt': 'I have looked, and these people may read it',
  'header-doubt': 'I have looked, and that row is the header',
  'content-doubt': 'I have looked, and these cells are right',
  'missing-doubt': 'I have looked, and the master is complete',
  giveaway: 'Yes, everyone may know that much',
  'groups-rekeyed': 'Yes, give them all new keys',
} as const;

export type TickedKind = keyof typeof TICKS;

/** One line of "What changes": a way in which a publish would let someone read more, or a doubt about that. */
export interface Change {
  /** The same in the review and in the publish that follows, unless the facts have changed in between. */
  id: string;
  kind: TickedKind | 'new-column' | 'new-reader' | 'more-rows' | 'group-reassigned';
  message: string;
  needsTick: boolean;
  /** Its place in the clone. */
  sheet: string;
  column?: string;
  /** Where in a master it can be corrected. */
  master?: MasterCells;
  /** The name of the key that it would bring back, if that was removed or replaced. */
  retiredKey?: string;
}

/** `facts` are what a tick vouches for. */
export function changeOf(
  kind: Change['kind'],
  { sheet, column }: Pick<Change, 'sheet' | 'column'>,
  facts: unknown[],
  message: string,
): Change {
  return {
    id: digestOf(JSON.stringify([kind, ...facts]), 10),
    kind,
    message,
    needsTick: kind in TICKS,
    sheet,
    column,
  };
}

/** These come up again at every run, so their ticks are kept in the settings. */
export const isLasting = ({ kind }: Change): boolean => kind === 'giveaway' || kind === 'keys-merged';

/** No settings can have meant these. */
export const isDoubt = (change: Change): boolean =>
  isLasting(change) || change.kind.endsWith('-doubt') || change.kind === 'groups-rekeyed';

export const problemOfChange = ({ kind, message, master }: Change, cure: string): Problem => ({
  code: kind === 'header-doubt' ? 'header-row' : kind === 'missing-doubt' ? 'master-failing' : 'unconfirmed',
  message: `${message} ${cure}`.trimEnd(),
  master,
});
