// Tells the owner how a master's columns differ from the reviewed ones.
import { columnLetter } from '../a1.ts';
import { listed, listedNames, quoted } from '../wording.ts';
import type { Decision } from './columns.ts';
import { headerOf } from './follow.ts';
import { fold } from './names.ts';
import type { Source } from './source.ts';
import type { Column } from './table.ts';
import type { Warning } from './warnings.ts';

/** Text with a digit, an @ or 40 characters is more likely to be a value (pay, a date, a remark) than a header. */
const LIKE_A_VALUE = /[\d@]|^.{40}/s;

/**
 * How a message refers to a column whose header nobody has reviewed. If the header row has moved, or values were pasted
 * without their header, the "header" is a private value. Messages are stored and passed on, so unless the text looks
 * like a real header we give the column's letter instead.
 */
function mention(column: Column, { sheet, decisions }: Pick<Source, 'sheet' | 'decisions'>): string {
  const header = fold(column.header);
  const reviewed = sheet.choice.columns?.filter((entry) => headerOf(entry) !== '') ?? [];
  const steady = decisions.filter(
    ({ followed }) => followed && followed.match !== 'renamed' && headerOf(followed.entry) !== '',
  );
  const isSafe =
    header !== '' &&
    !LIKE_A_VALUE.test(header) &&
    4 * steady.length >= reviewed.length &&
    !sheet.table.columns.some(({ samples }) => samples.some(({ shown }) => fold(shown) === header));
  return isSafe ? quoted(column.name) : `column ${columnLetter(column.index)}`;
}

/**
 * Warns of columns that are gone, renamed, new or moved. A rename that is `inDoubt` is reported elsewhere. A new column
 * that a pattern covers asks nothing of the owner, so it is news only until it `isInClone`.
 */
export function newsOf(
  source: Source,
  inDoubt: (decision: Decision) => boolean,
  isInClone?: (decision: Decision) => boolean,
): Warning[] {
  const { decisions, missing, disputed } = source;
  const { place } = source.sheet;
  const warnings: Warning[] = [];
  const gone = missing.filter(({ action }) => action === 'copy').map(({ name }) => name);
  if (gone.length > 0)
    warnings.push({
      code: 'column-gone',
      message: `No longer in ${place}, and left out: ${listedNames(gone)}.`,
    });
  for (const decision of decisions) {
    const { column, label, action, followed } = decision;
    if (followed?.match !== 'renamed' || action === 'skip' || inDoubt(decision)) continue;
    const name = mention(column, source);
    const message =
      action === 'copy' && name.startsWith('"')
        ? `${quoted(label)} is now called ${name} in ${place}.`
        : `${quoted(label)} has a new header in ${place}, and is still ${action === 'copy' ? 'public' : 'private'}.`;
    warnings.push({ code: 'column-renamed', message });
  }
  for (const [action, fate] of [
    ['skip', 'left out until you choose'],
    ['encrypt', 'private by your pattern'],
  ] as const) {
    const fresh = decisions.filter((one) => one.isNew && one.action === action && !isInClone?.(one));
    // The clone shows an encrypted column's header to everyone, so that is no secret.
    const names = listed(
      fresh.map(({ column }) => (action === 'encrypt' ? quoted(column.name) : mention(column, source))),
    );
    if (fresh.length > 0)
      warnings.push({ code: 'new-column', message: `New in ${place}, and ${fate}: ${names}.` });
  }
  if (disputed.length > 0)
    warnings.push({
      code: 'columns-moved',
      message: `${disputeIn(source)} Check that each header is over its own values.`,
    });
  return warnings;
}

export const disputeIn = ({ sheet, disputed }: Source): string =>
  `In ${sheet.place}, headers or values have moved between columns: ${listedNames(disputed.map(({ entry }) => entry.name))}.`;
