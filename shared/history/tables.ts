// The history as tables to download, with one line for each row that someone could read.
import type { Value } from '../cells.ts';
import { readersIn, readingsIn, type CouldRead } from './answers.ts';
import { PUBLIC, type Facts } from './facts.ts';
import { addressOfReader, type ReaderChange } from './timeline.ts';

const READING = ['Sheet', 'Columns', 'Row', 'Rows of that name', 'Why'];

export const DEPUTY_READS = 'A deputy could see every reader’s key, and the masters';
export const LINK_READS = 'Anyone with the link';

const linesOf = ({ sheet, columns, rows, why }: CouldRead): Value[][] =>
  [...(rows ?? [['Every row', '']])].map(([row, count]) => [sheet, columns.join(', '), row, count, why]);

export function tableAt(facts: Facts, deputies: string[], isLinkOn: boolean): Value[][] {
  const readingsOf = readingsIn(facts);
  return [
    ['Reader', 'Address', ...READING],
    ...deputies.map((address) => [address, address, '', '', '', '', DEPUTY_READS]),
    ...readersIn(facts).flatMap((reader) => {
      const label = reader.set === PUBLIC && isLinkOn ? LINK_READS : reader.label;
      return readingsOf(reader)
        .flatMap(linesOf)
        .map((line) => [label, addressOfReader(reader), ...line]);
    }),
  ];
}

/** `made` gives a change's time and its author. */
export const tableOfChanges = (
  changes: ReaderChange[],
  made: (change: ReaderChange) => string[],
): Value[][] => [
  ['Time', 'By', 'Change', ...READING],
  ...changes.flatMap((change) =>
    [
      ...change.gained.flatMap(linesOf).map((line) => ['Gained', ...line]),
      ...change.lost.flatMap(linesOf).map((line) => ['Lost', ...line]),
      ...(change.hasNewKey ? [['New key', ...READING.map(() => '')]] : []),
    ].map((line) => [...made(change), ...line]),
  ),
];
