import { cellOf } from '../../shared/cells.ts';
import type { FileRef, Input } from '../../shared/contract.ts';
import { createBook } from '../google/book.ts';
import { promoteAll } from '../jobs/replace.ts';
import { planStaging } from '../jobs/staging.ts';
import { writeAtOnce } from '../jobs/at-once.ts';

/** Makes a spreadsheet from rows that the sample dialog generated. */
export function createSample({ title, sheets }: Input<'createSample'>): FileRef {
  const book = createBook({ title });
  const staging = planStaging(
    book,
    sheets.map(({ rows, formats }) => ({ rows: rows.length + 1, formats })),
    { created: true },
  );
  const contents = sheets.map(({ headers, formats, rows }) => [
    headers.map((header) => cellOf(header)),
    ...rows.map((row) => formats.map((format, column) => cellOf(row[column] ?? '', format))),
  ]);
  writeAtOnce(staging, contents, () =>
    promoteAll(
      staging,
      sheets.map(({ name }) => name),
    ),
  );
  return staging.file;
}
