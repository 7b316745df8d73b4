// Finds the columns of a published sheet whose values will not be readable after the commit.
import { CLONE_HEAD_ROWS, valuesIn } from '../../../shared/reveal/head.ts';
import { readHeads, type SizedHead } from '../../google/book.ts';
import { first } from '../../google/requests.ts';
import type { Placed } from './arrange.ts';
import type { OldColumn } from './old-columns.ts';
import type { Private } from './quotations.ts';
import type { Update } from './survey.ts';

/**
 * A column under a new header may have been renamed, or may have given its place to another. It counts as renamed only
 * if its first rows are the same. The stage is read only when there is such a column.
 */
function stillPublic({ book, stage, encrypted }: Update, head: SizedHead, placed: Placed[]): OldColumn[] {
  const plain = placed.flatMap(({ old, hasSameHeader }, column) =>
    old && old.written?.as !== 'encrypted' && !encrypted.includes(column)
      ? { old, hasSameHeader, column }
      : [],
  );
  const needsStage = plain.some(({ hasSameHeader }) => !hasSameHeader);
  const stages = book.sheets.filter(({ sheetId }) => needsStage && sheetId === stage.sheetId);
  const [staged] = readHeads(
    book,
    stages.map((sheet) => ({ sheet, rows: first(CLONE_HEAD_ROWS) })),
  );
  const isRenamed = (from: number, to: number) => {
    const [before, after] = [valuesIn(head, from), staged ? valuesIn(staged, to) : []];
    return before.some((value) => value !== '') && before.every((value, row) => value === (after[row] ?? ''));
  };
  return plain.flatMap(({ old, hasSameHeader, column }) =>
    hasSameHeader || isRenamed(old.index, column) ? old : [],
  );
}

export function privateColumns(update: Update, head: SizedHead, old: OldColumn[], placed: Placed[]): Private {
  const kept = stillPublic(update, head, placed);
  const isNowPlain = (column: OldColumn) =>
    placed.some(
      (one, staged) => one.old === column && one.hasSameHeader && !update.encrypted.includes(staged),
    );
  return {
    withdrawn: old.flatMap((column) =>
      column.written && column.written.as !== 'encrypted' && !kept.includes(column) ? column.index : [],
    ),
    encrypted: old.flatMap((column) =>
      column.written?.as === 'encrypted' && !isNowPlain(column) ? column.index : [],
    ),
  };
}
