// Decides whether the columns that were found under a master's headers are the ones that were approved.
import { columnLetter } from '../a1.ts';
import { at } from '../failure.ts';
import { isGuess } from '../plan/adopt.ts';
import type { Decision } from '../plan/columns.ts';
import { headerOf } from '../plan/follow.ts';
import { fold } from '../plan/names.ts';
import { sensitiveHeader } from '../plan/sensitive.ts';
import type { Source } from '../plan/source.ts';
import { setOfKey } from '../plan/stated-rules.ts';
import { listedNames, quoted } from '../wording.ts';
import type { BaselineColumn, PresentColumn } from './baseline.ts';
import type { Compared, Difference } from './difference.ts';
import { countsOf } from './digest.ts';
import { doubtOf, outcomeOf, type Doubt } from './doubts.ts';
import { fit, formOf } from './forms.ts';

/** When this share of the headers is new at once, another row has probably taken the header's place. */
const MOST_HEADERS = 0.75;
/** A column is the same one if it has kept this many values for each that has changed. */
const KEPT_FOR_EACH_EDIT = 4;
/** Besides figures, these words say only which edition of a column it is. */
const DATING = /^(q|current|new|latest|updated|final)$/;

/** Whether a column still has its values. Any two columns of mostly "No" agree, so the commonest value counts once. */
function hasItsValues({ now, earlier, changed, profile }: Compared, { match }: Difference): boolean {
  if (!earlier) return false;
  const inOldRows = changed.filter((row) => match[row] !== -1).length;
  // In a narrow table, a row that was typed over cannot be told from one that left and one that joined.
  const left = profile.cells.length - match.filter((old) => old !== -1).length;
  const edits = inOldRows + Math.min(left, changed.length - inOldRows);
  const counts = [...countsOf(now.cells.filter((cell, row) => cell === earlier[row])).values()];
  const kept = counts.reduce((sum, count) => sum + count, 0);
  if (edits === 0 && (profile.filled === 0 ? changed.length === 0 : 2 * kept >= profile.filled)) return true;
  const commonest = counts.reduce((most, count) => Math.max(most, count), 1);
  return kept - commonest + 1 >= Math.max(2, KEPT_FOR_EACH_EDIT * edits);
}

/** Whether a column has kept its name, as Salary does in "Salary 2027", and has new values like its old ones. */
function isNextEdition({ now, was, profile }: Compared, header: string): boolean {
  const wordsOf = (text: string) =>
    fold(text)
      .match(/\p{L}+/gu)
      ?.filter((word) => !DATING.test(word))
      .join(' ');
  const values = now.values.filter((value) => (value ?? '') !== '').slice(0, 200);
  const fits = values.filter((value = '') => fit(profile.forms, formOf(value)) > 0.05);
  const name = was && wordsOf(was.label);
  return Boolean(name) && name === wordsOf(header) && fits.length >= 0.8 * values.length;
}

function looksMorePrivate(header: string, than: string): boolean {
  const kind = sensitiveHeader(header);
  return kind !== undefined && kind !== sensitiveHeader(than);
}

/** A new header, or a header in a new place, is a guess until the values prove it. Gives what is unproven, if anything. */
function unproven(column: Compared, decision: Decision, difference: Difference): string | undefined {
  const { now, was } = column;
  const { header, headerCell } = decision.column;
  const isMoved = decision.followed?.match === 'moved' && (!was || was.marker !== now.marker);
  const isRenamed = was
    ? was.header !== now.header &&
      fold(header) !== fold(was.label) &&
      (isGuess(decision) || was.readers.length > 0)
    : isGuess(decision);
  if (!isMoved && !isRenamed) return undefined;
  // A value that was typed over the header would become public. And people type a private header before its values.
  const isAlarming =
    isGuess(decision) &&
    ((typeof headerCell.value === 'number' && !/\d/.test(now.label)) ||
      (looksMorePrivate(header, now.label) && (now.readers === 'everyone' || column.changed.length > 0)));
  if (!isAlarming && (hasItsValues(column, difference) || (!isMoved && isNextEdition(column, header))))
    return undefined;
  return isMoved
    ? 'is not the column that you reviewed, and its values do not show that it was only moved'
    : 'has another header now, and its values do not show that it is the same column. Something else may have been pasted over it';
}

/** Why the header row may be a row of data, if it may. */
function whyNoHeader({ decisions, missing }: Source, { before, columns, match, digest }: Difference) {
  const isFresh = (position: number) =>
    at(columns, position).was?.header !== at(columns, position).now.header;
  const headed = decisions.filter(({ followed }) => followed && headerOf(followed.entry) !== '');
  const renamed = decisions.filter(
    (decision, position) =>
      headed.includes(decision) && decision.followed?.match === 'renamed' && isFresh(position),
  );
  const wasThere = (name: string) => before?.columns.some(({ label }) => label === name) ?? true;
  const gone = missing.filter((entry) => headerOf(entry) !== '' && wasThere(entry.name)).length;
  const added = decisions.filter(({ isNew, column }) => isNew && fold(column.header) !== '').length;
  const changed = renamed.length + Math.min(gone, added);
  const isLikeItsValues = ({ column }: Decision, position: number) => {
    const form = formOf(column.headerCell.value);
    return form.kind !== 'words' && fit(at(columns, position).profile.forms, form) > 0.5;
  };
  if (
    changed > 0 &&
    changed >= MOST_HEADERS * (headed.length + gone) &&
    (match[0] !== 0 || decisions.some(isLikeItsValues))
  )
    return 'Almost every header has changed.';
  const wasValue = ({ column, action }: Decision, position: number) => {
    const [cell, { was }] = [digest(column.headerCell.value), at(columns, position)];
    if (action === 'skip' || cell === 0 || !isFresh(position)) return false;
    return before?.columns.some(({ cells }) => cells?.[0] === cell) || was?.cells?.includes(cell);
  };
  return decisions.some(wasValue) ? 'A header is the same as a value that was under one before.' : undefined;
}

/** Settings that go by patterns take in new columns unreviewed, and one may well be headed Manager. But not all are new. */
function whyNoHeaderByPattern({ before, columns, digest }: Difference) {
  if (!before || before.standIn === 'tab' || columns.some(({ was }) => was)) return undefined;
  const isAmong = (some: BaselineColumn[]) => (name: string) =>
    some.some(({ cells }) => cells?.includes(digest(name)));
  const present = columns.map(({ now }) => now);
  const hasMoved =
    present.flatMap(({ names }) => names).some(isAmong(before.columns)) ||
    before.columns.flatMap(({ names }) => names).some(isAmong(present));
  return hasMoved ? 'Every header has changed.' : undefined;
}

export function headerRowDoubts(source: Source, difference: Difference): Doubt[] {
  const { present } = difference;
  const why = source.sheet.choice.columns
    ? whyNoHeader(source, difference)
    : whyNoHeaderByPattern(difference);
  const message = `${why} Row ${source.sheet.table.header.start + 1} of ${present.place} may be a title or a row of data, and everyone would be able to read it as the header. If the header row was deleted or moved, put it back.`;
  const facts = present.columns.map(({ header }) => header);
  return why ? [doubtOf(present, { kind: 'header-doubt', facts, message, columns: [] })] : [];
}

function readersNamed(column: PresentColumn, decision: Decision): string {
  const { readers, decides, label } = column;
  if (readers === 'everyone' || decides) return outcomeOf(column);
  if (decision.keys.length === 0) return `Those who read ${quoted(label)} would see it.`;
  const keys = readers.filter((key) => setOfKey(key) === undefined);
  return `It would be opened by the ${keys.length === 1 ? 'key' : 'keys'} ${listedNames(keys)}.`;
}

export function columnDoubts(source: Source, difference: Difference): Doubt[] {
  const { present, columns } = difference;
  return columns.flatMap((column, position) => {
    const [{ now }, decision] = [column, at(source.decisions, position)];
    const what = (now.readers.length > 0 || now.decides) && unproven(column, decision, difference);
    if (!what) return [];
    const message = `In ${present.place}, ${quoted(now.label)} (column ${columnLetter(now.index)}) ${what}. ${readersNamed(now, decision)}`;
    return doubtOf(present, { kind: 'column-doubt', facts: [now.header], message, columns: [now] });
  });
}
