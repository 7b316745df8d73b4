import { cellName } from '../a1.ts';
import type { RevealProblem } from '../contract/revealing.ts';
import { at } from '../failure.ts';
import { sumOf } from '../format/tag.ts';
import { reports } from '../language/words.ts';
import { groupBy } from '../plan/names.ts';
import { placeOf } from '../wording.ts';
import { tagOf, type EncryptedColumn } from './column.ts';
import { FAULTS, type Fault } from './opening.ts';
import { hasCopies, missingCells } from './own-rows.ts';
import { changedPlainColumns } from './plain-columns.ts';
import type { FoundIn, OpenColumn, Reading } from './reading.ts';

const MOST_NAMED = 20;

/** One thing that is wrong in one column. */
type Finding = { column: EncryptedColumn } & (
  { kind: Fault; found: FoundIn } | { kind: 'row-copied'; found?: never; isOwn: boolean }
);

function findingsIn({ rows }: Reading, { encrypted: column, tally, faults, groups }: OpenColumn): Finding[] {
  const tag = tagOf(column);
  const allFound = !groups && tag?.rows === tally[0] && tag.sum === sumOf(tally);
  const findings = FAULTS.flatMap((kind): Finding[] => {
    const found = faults[kind];
    // Where every published cell was found, the others are in added rows, which are reported by count.
    return !found || (allFound && kind !== 'moved') ? [] : [{ column, kind, found }];
  });
  const isCopied = groups
    ? hasCopies(Object.values(groups))
    : !allFound && tag?.rows === rows && findings.length === 0;
  return isCopied ? [...findings, { column, kind: 'row-copied', isOwn: groups !== undefined }] : findings;
}

/** One problem for findings of one kind in the same rows. */
function problemFor({ sheet, file }: Reading, alike: Finding[]): RevealProblem {
  const finding = at(alike, 0);
  const { kind, column } = finding;
  const isOne = alike.length === 1;
  const names = alike.map((one) => one.column.name);
  const place = placeOf(file, sheet);
  const about = { kind, sheet, ...(isOne && { column: column.name }) };
  if (finding.kind === 'row-copied')
    return { ...about, cells: [], message: reports.copied(names, place, finding.isOwn) };
  const { rows, count } = finding.found;
  const cells = alike.flatMap((one) => rows.map((row) => cellName(row, one.column.index)));
  const numbers = rows.map((row) => String(row + 1));
  const message = isOne
    ? reports.faultyCells(finding.kind, { first: cells.slice(0, MOST_NAMED), count }, column.what)
    : reports.faultyRows(finding.kind, { first: numbers.slice(0, MOST_NAMED), count }, names, place);
  return { ...about, cells, message };
}

/** A group's reader is told only of their own rows. Cells that have a fault of their own are not counted again. */
function missingOwnRows({ sheet, columns }: Reading): RevealProblem[] {
  const short = columns.flatMap(({ encrypted: column, groups = {}, unreadable = 0, unclaimed }) => {
    const missing = missingCells(Object.values(groups)) - unreadable;
    return missing > 0
      ? { missing, cells: unclaimed?.rows.map((row) => cellName(row, column.index)) ?? [] }
      : [];
  });
  if (short.length === 0) return [];
  const missing = Math.max(...short.map((column) => column.missing));
  const cells = short.flatMap((column) => column.cells);
  const message = reports.ownRowsMissing(missing, sheet, {
    first: cells.slice(0, MOST_NAMED),
    count: cells.length,
  });
  return [{ kind: 'row-count', sheet, cells, message }];
}

function rowCounts({ sheet, rows, columns }: Reading): RevealProblem[] {
  const published = new Set(
    columns.flatMap((open) => (open.groups ? [] : (tagOf(open.encrypted)?.rows ?? []))),
  );
  return [...published]
    .filter((count) => count !== rows)
    .map((count) => ({ kind: 'row-count', sheet, cells: [], message: reports.rowCount(sheet, count, rows) }));
}

function problemsBy(reading: Reading, causeOf: (finding: Finding) => unknown): RevealProblem[] {
  const findings = reading.columns.flatMap((column) => findingsIn(reading, column));
  const causes = groupBy(findings, (finding) => [JSON.stringify(causeOf(finding))]);
  return [
    ...[...causes.values()].map((alike) => problemFor(reading, alike)),
    ...rowCounts(reading),
    ...missingOwnRows(reading),
    ...reading.layoutProblems,
  ];
}

/** What a finished reading found wrong in its encrypted columns, for a script: one problem for each column. */
export const problemsOf = (reading: Reading): RevealProblem[] =>
  problemsBy(reading, ({ kind, column }) => [kind, column.index]);

/** What a person is told. One change, such as a new id in a row, is one warning however many columns it reaches. */
export const warningsOf = (reading: Reading): RevealProblem[] => [
  ...problemsBy(reading, ({ kind, found }) => [kind, found]),
  ...changedPlainColumns(reading),
];
