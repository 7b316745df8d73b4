import { digestOf } from '../format/bytes.ts';

/** For the kinds that the owner must confirm one by one, the words beside the tick box. */
export const TICKS = {
  'made-public': 'Yes, let everyone read it',
  'key-revived': 'Yes, let this key work',
  'key-shut-out': 'Yes, shut them out',
  'keys-merged': 'Yes, let them read it',
  'column-doubt': 'I have looked, and these people may read it',
  'header-doubt': 'I have looked, and that row is the header',
  'content-doubt': 'I have looked, and these people may read it',
} as const;

export type TickedKind = keyof typeof TICKS;

/** One line of "What changes": a way in which a publish would let someone read more, or a doubt about that. */
export interface Change {
  /** The same in the review and in the publish that follows, unless the facts have changed in between. */
  id: string;
  kind: TickedKind | 'new-column' | 'new-reader' | 'more-rows';
  message: string;
  needsTick: boolean;
  /** Its place in the clone. */
  sheet: string;
  column?: string;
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
export const isLasting = ({ kind }: Change): boolean => kind === 'content-doubt' || kind === 'keys-merged';

/** A script's settings are its approval, so only these stop it. */
export const isDoubt = (change: Change): boolean =>
  isLasting(change) || change.kind === 'column-doubt' || change.kind === 'header-doubt';
