// The sidebar, the schedule and a script differ only in the consent that they bring.
import { isDoubt, isLasting, type Change } from '../../../shared/check/changes.ts';
import type { Input } from '../../../shared/contract.ts';
import { fold } from '../../../shared/plan/names.ts';
import type { Settings } from '../../../shared/settings.ts';
import type { OwnKeys } from '../check/addresses.ts';

export interface Consent extends OwnKeys {
  accepts(change: Change): boolean;
  /** What to do about a change that it does not accept. */
  cureFor(change: Change): string;
  /** Whether a sheet of the clone that ColumnSeal did not make may be replaced. */
  mayReplace(sheetId: number): boolean;
  /** Whether a left-over sheet stays although it shows what is withdrawn. `wasKept` is what the last publish decided. */
  keeps(sheet: { sheetId: number; name: string }, wasKept: boolean): boolean;
  /** Someone has just seen the review, so the masters' columns are adopted as they are, and these sheets are deleted. */
  review?: { remove: number[] };
  /** It was given for an earlier publish, with this lineage, and covers only the sheets that still have it. */
  lineage?: string;
}

/** Settings can be imported, so `accepted` covers only what would come up at every run. All else needs a tick now. */
export const isSettled = ({ accepted }: Settings, change: Change): boolean =>
  isLasting(change) && (accepted?.includes(change.id) ?? false);

export const reviewedConsent = ({
  settings,
  confirmed = [],
  replace,
  remove = [],
  keep = [],
  newKeys,
  publicKey,
}: Input<'publish'>): Consent => ({
  accepts: (change) => !change.needsTick || confirmed.includes(change.id) || isSettled(settings, change),
  cureFor: () => 'Review the publish again, and tick this change if you want it.',
  mayReplace: (sheetId) => replace.includes(sheetId),
  keeps: ({ sheetId }) => keep.includes(sheetId),
  review: { remove },
  newKeys,
  newPublicKey: publicKey === '' ? undefined : () => publicKey,
});

/** For a refresh. Shutting a key out leaks nothing, so it needs no review. */
export const standingConsent = (settings: Settings, lineage: string): Consent => ({
  accepts: (change) => !change.needsTick || change.kind === 'key-shut-out' || isSettled(settings, change),
  cureFor: (change) =>
    change.master
      ? 'Correct the master, and choose Check again. If it is right as it is, review and publish.'
      : 'Review and publish to decide about it.',
  mayReplace: () => false,
  keeps: (_, wasKept) => wasKept,
  lineage,
});

const isFromSidebar = ({ keys = [], masters }: Settings, name: string | undefined) =>
  keys.some((key) => key.name === name) ||
  masters.some(({ sheets }) =>
    sheets.some(({ rowKeys, keysByRow }) => rowKeys && fold(name ?? '') === fold(`for each ${keysByRow}`)),
  );

/**
 * A script's settings are its approval, so it is stopped only by what they cannot have meant: a doubt, a key of the
 * sidebar's that has been retired, and with `ownGroupKeys` a key of its own whose group has passed to other people.
 */
export const scriptConsent = (settings: Settings, own: OwnKeys, ownGroupKeys: boolean): Consent => ({
  accepts: (change) =>
    settings.accepted?.includes(change.id) ||
    !(
      isDoubt(change) ||
      (change.kind === 'group-reassigned' && ownGroupKeys) ||
      isFromSidebar(settings, change.retiredKey)
    ),
  cureFor: ({ id, master }) =>
    `${master ? 'Correct the master, and run this again. ' : ''}If that is as it should be, add "${id}" to settings.accepted.`,
  mayReplace: () => true,
  keeps: ({ name }) => settings.accepted?.includes(`keep:${name}`) ?? false,
  ...own,
});
