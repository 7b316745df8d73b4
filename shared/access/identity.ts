// Decides whether the columns that were found in a master are the ones that the owner reviewed.
import { columnLetter } from '../a1.ts';
import type { Decision } from '../plan/columns.ts';
import { headerOf } from '../plan/follow.ts';
import { fold } from '../plan/names.ts';
import { sensitiveHeader } from '../plan/sensitive.ts';
import type { Source } from '../plan/source.ts';
import { quoted } from '../wording.ts';
import { exceeds } from './access.ts';
import { changeOf, type Change } from './changes.ts';
import {
  comparer,
  giverOf,
  hasValuesOf,
  isTelling,
  isUnchanged,
  keptBy,
  look,
  type Evidence,
  type Seen,
} from './seen.ts';
import { digestAt, digestCells, isAlike, sketchIdOf, valueIn, type Digest, type Likeness } from './sketch.ts';
import type { Survey } from './survey.ts';

/** A doubt about one column, or with no column about the header row. */
export interface Doubt {
  change: Change;
  decision?: Decision;
}

/** When this share of the headers is new at once, another row has probably taken the header's place. */
const MOST_HEADERS = 0.75;
/** Another column that holds this share of the rows' ids has been given them. */
const MOST_IDS = 0.8;
/** In a small sheet, a few people who change teams are most of the rows. */
const FEWEST_REGROUPED = 4;

const decidesRows = ({ conditions, grouping, joinedOn, matches, lastFor }: Source, { column }: Decision) =>
  lastFor === column.index ||
  [grouping, joinedOn, ...matches, ...conditions].some((rule) => rule?.index === column.index);

export const isUsed = (source: Source, decision: Decision): boolean =>
  decision.action !== 'skip' || decidesRows(source, decision);

const hasHeaderOfLastRun = ({ decision, own }: Seen, digest: Digest) =>
  own?.seen === digest(fold(decision.column.header));

/** Whether a column still has the values of its own sketch. */
function hasItsValues({ decision: { column, label }, own, likenessTo }: Seen, { survey }: Evidence): boolean {
  if (!own) return false;
  const found = likenessTo(own);
  if (own.sum === survey.sums[column.index] && found.different === 0) return true;
  // A column of one value tells nobody anything new, however many rows it has gained.
  if (!survey.varies[column.index] && found.same.length > 0 && found.different === 0) return true;
  // A short export pasted over the top of a long column leaves most of its values in place.
  return isAlike(found) && !(looksMorePrivate(column.header, label) && found.different > 0);
}

function looksMorePrivate(header: string, than: string): boolean {
  const kind = sensitiveHeader(header);
  return kind !== undefined && kind !== sensitiveHeader(than);
}

/** Whether a column that was only guessed at is the reviewed one. */
function isProven(seen: Seen, evidence: Evidence): boolean {
  const {
    decision: { followed, action, column, label },
    own,
  } = seen;
  if (!followed || own?.reviewed !== evidence.digest(headerOf(followed.entry))) return false;
  // A value that was typed over the header would become public at the next review.
  if (typeof column.headerCell.value === 'number' && !/\d/.test(label)) return false;
  if (followed.match === 'renamed' && hasHeaderOfLastRun(seen, evidence.digest)) return true;
  // People type the header first. The values may be the old ones now, and private ones within the hour.
  if (action === 'copy' && looksMorePrivate(column.header, label)) return false;
  return hasItsValues(seen, evidence);
}

function columnDoubt({ source, keysOf }: Evidence, decision: Decision, fact: string, what: string): Doubt {
  const { sheet, outputName } = source;
  const { label, column, action } = decision;
  const keys = keysOf(decision);
  const fate = {
    copy: 'Everyone would be able to read it.',
    encrypt:
      keys.length > 0 ? `It would be opened by ${keys.map(quoted).join(', ')}.` : 'It would be encrypted.',
    skip: 'It decides which rows are published.',
    group: 'It decides whose key opens each row.',
  }[source.grouping?.index === column.index ? 'group' : action];
  // A sheet may be published twice, with other readers, and a tick vouches for just one of them.
  const facts = [sheet.masterId, sheet.sheetId, outputName, label, fold(column.header), fact];
  const message = `In ${sheet.place}, ${quoted(label)} (column ${columnLetter(column.index)}) ${what}. ${fate}`;
  return { decision, change: changeOf('column-doubt', { sheet: outputName, column: label }, facts, message) };
}

function headerDoubt({ source: { sheet, outputName, decisions } }: Evidence, why: string): Doubt {
  const facts = [sheet.masterId, sheet.sheetId, decisions.map(({ column }) => fold(column.header))];
  const message = `${why} Row ${sheet.table.header.start + 1} of ${sheet.place} may be a row of data, and everyone would be able to read it as the header. If the header row was deleted, put it back.`;
  return { change: changeOf('header-doubt', { sheet: outputName }, facts, message) };
}

const unproven = (match: 'renamed' | 'moved', what: string) => (all: Seen[], evidence: Evidence) =>
  all
    .filter(({ decision }) => decision.followed?.match === match && isUsed(evidence.source, decision))
    .filter((seen) => !isProven(seen, evidence))
    .map(({ decision }) => columnDoubt(evidence, decision, match, what));

function firstRowIsAsBefore(all: Seen[], { survey, digest }: Evidence): boolean {
  const [first] = survey.sample;
  const known = all.flatMap(({ decision, own }) =>
    first && own && first.values[decision.column.index] !== undefined
      ? [digestAt(own, 0) === digestCells([valueIn(first, decision)], digest)]
      : [],
  );
  return known.length > 0 && known.every(Boolean);
}

/** Whether most rows have another group than at the last run, beside the encrypted values that they had then. */
function isRegrouped(all: Seen[], grouping: Seen, { survey, digest }: Evidence): boolean {
  const compare = ({ decision, own }: Seen, rows: Survey['byKey']): Likeness =>
    own ? comparer(rows, decision, digest)(own) : { same: [], different: 0 };
  const holdsIn = (rows: Survey['byKey'], encrypted: Seen[]) => {
    const { same, different } = compare(grouping, rows);
    return (
      different >= FEWEST_REGROUPED &&
      different > same.length &&
      encrypted.some((seen) => isAlike(compare(seen, rows)))
    );
  };
  const encrypted = all.filter((seen) => seen !== grouping && seen.decision.action === 'encrypt');
  // The column that tells rows apart may have moved with the groups, so rows are also compared by their place. A column
  // that has followed its rows is left out of that: after a sort, a column of few values can match by chance.
  const leftBehind = encrypted.filter((seen) => !isAlike(compare(seen, survey.byKey)));
  return holdsIn(survey.byKey, encrypted) || holdsIn(survey.byPlace, leftBehind);
}

export const IDENTITY_RULES: Record<string, (all: Seen[], evidence: Evidence) => Doubt[]> = {
  'a new header needs its values to prove the rename': unproven(
    'renamed',
    'has another header now, and its values do not show that it is the same column. Something else may have been pasted over it',
  ),

  'a header without its marker needs its values to prove the move': unproven(
    'moved',
    'is not the column that you reviewed, and its values do not show that it was only moved',
  ),

  'a column holds what a column with fewer readers held': (all, evidence) =>
    all.flatMap((seen) => {
      const { decision, own } = seen;
      const readers = evidence.readersOf(decision);
      if (readers.length === 0) return [];
      // A column that the owner has just chosen may well be a copy of a skipped one.
      const giver = giverOf(
        seen,
        all,
        evidence,
        (other) => exceeds(readers, other.readers) && (own !== undefined || other.readers.length > 0),
      );
      const what = `now holds values that were in ${giver?.readers.length === 0 ? 'a skipped' : 'an encrypted'} column`;
      return giver ? [columnDoubt(evidence, decision, giver.id, what)] : [];
    }),

  "a column's values have gone to a column with fewer readers": (all, evidence) =>
    all.flatMap((seen) => {
      const { decision, own } = seen;
      const readers = evidence.readersOf(decision);
      if (!own || readers.length === 0 || isUnchanged(seen, evidence)) return [];
      const kept = keptBy(seen);
      const wasSwapped = all.some((taker) => {
        if (
          !exceeds(readers, evidence.readersOf(taker.decision)) ||
          !taker.own ||
          isUnchanged(taker, evidence)
        )
          return false;
        const found = taker.likenessTo(own);
        const isInItsRows = found.same.length > Math.max(2 * kept, keptBy(taker)) && isTelling(found);
        // If the column that tells rows apart was swapped, the rows cannot be found again, but its values can.
        return (
          isInItsRows || (own.id === evidence.sketch.keyColumn && hasValuesOf(taker, own, seen, MOST_IDS))
        );
      });
      const what = 'has lost its values to a column with other readers, so the two may have been swapped';
      return wasSwapped ? [columnDoubt(evidence, decision, 'swapped', what)] : [];
    }),

  // Settings can be rewritten for a changed master without a review, as by changing the header row and back.
  'a published column has another header and other values than at the last run': (all, evidence) =>
    all
      .filter(
        ({ decision, own }) =>
          decision.followed?.match === 'same' && decision.action !== 'skip' && own && own.readers.length > 0,
      )
      .filter(
        (seen) =>
          !hasHeaderOfLastRun(seen, evidence.digest) &&
          seen.own?.reviewed !== evidence.digest(fold(seen.decision.column.header)),
      )
      .filter((seen) => !hasItsValues(seen, evidence))
      .map(({ decision }) =>
        columnDoubt(
          evidence,
          decision,
          'renamed',
          'had another header and other values when it was last published',
        ),
      ),

  'a column that chooses rows, or gives them their keys, holds what another column held': (all, evidence) =>
    all.flatMap((seen) => {
      if (!decidesRows(evidence.source, seen.decision) || !seen.own) return [];
      const giver = giverOf(seen, all, evidence, () => true);
      return giver
        ? [columnDoubt(evidence, seen.decision, giver.id, 'now holds values that were in another column')]
        : [];
    }),

  'most rows have another group beside the same encrypted values': (all, evidence) => {
    const grouping = all.find(({ decision }) => decision.column.index === evidence.source.grouping?.index);
    const what =
      'has another value in most rows, so it may have been sorted or shifted without the other columns';
    return grouping && isRegrouped(all, grouping, evidence)
      ? [columnDoubt(evidence, grouping.decision, 'regrouped', what)]
      : [];
  },

  'almost every header is new': (all, evidence) => {
    const { source, sketch, digest } = evidence;
    const wasThere = (id: string) =>
      sketch.columns.length === 0 || sketch.columns.some((column) => column.id === id);
    const headed = all.filter(({ decision: { followed } }) => followed && headerOf(followed.entry) !== '');
    const renamed = headed.filter(
      (seen) => seen.decision.followed?.match === 'renamed' && !hasHeaderOfLastRun(seen, digest),
    );
    const gone = source.missing.filter((entry) => headerOf(entry) !== '' && wasThere(sketchIdOf(entry)));
    const added = source.decisions.filter(({ isNew, column }) => isNew && fold(column.header) !== '');
    const changed = renamed.length + Math.min(gone.length, added.length);
    const isMost = changed > 0 && changed >= MOST_HEADERS * (headed.length + gone.length);
    return isMost && !firstRowIsAsBefore(all, evidence)
      ? [headerDoubt(evidence, 'Almost every header has changed.')]
      : [];
  },

  'a header was a value before': (all, evidence) => {
    const { sketch, digest } = evidence;
    const wasValue = (seen: Seen) => {
      const { column, action } = seen.decision;
      if (action === 'skip' || fold(column.header) === '' || hasHeaderOfLastRun(seen, digest)) return false;
      const header = digest(column.headerCell.value);
      const { own } = seen;
      return (
        sketch.columns.some((other) => digestAt(other, 0) === header) ||
        (own !== undefined && sketch.rows.some((_, position) => digestAt(own, position) === header))
      );
    };
    // Settings that go by patterns take in new columns unreviewed, and one may well be headed Manager.
    return evidence.source.sheet.choice.columns && all.some(wasValue)
      ? [headerDoubt(evidence, 'A header is the same as a value that was under one before.')]
      : [];
  },
};

/** The doubt about the header row comes first, if there is one. */
export function identityDoubts(evidence: Evidence): Doubt[] {
  const all = look(evidence);
  const doubts = Object.values(IDENTITY_RULES).flatMap((rule) => rule(all, evidence));
  const header = doubts.find(({ decision }) => !decision);
  return [...(header ? [header] : []), ...doubts.filter(({ decision }) => decision)];
}
