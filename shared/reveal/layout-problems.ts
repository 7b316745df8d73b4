import type { RevealProblem } from '../contract/revealing.ts';
import { reports } from '../language/words.ts';
import type { EncryptedColumn } from './column.ts';
import type { Layout } from './layout.ts';

/** The problems that show without decrypting a cell: swapped headers, mixed publishes and missing columns. */
export function layoutProblems(
  { sheet: { title: sheet }, encryptedColumns, deleted }: Layout,
  opened: EncryptedColumn[],
): RevealProblem[] {
  const problems = opened
    .filter(
      ({ name, publishedAs }) =>
        name !== publishedAs && encryptedColumns.some((other) => other.publishedAs === name),
    )
    .map(({ name, publishedAs, what }): RevealProblem => {
      const message = reports.headerSwapped(what, publishedAs);
      return { kind: 'header-swapped', sheet, column: name, cells: [], message };
    });
  if (opened.length > 0 && new Set(encryptedColumns.flatMap(({ publish }) => publish ?? [])).size > 1) {
    const message = reports.mixedPublishes(sheet);
    problems.push({ kind: 'mixed-publishes', sheet, cells: [], message });
  }
  if (opened.some(({ anchorLost }) => anchorLost)) {
    const message = reports.anchorLost(sheet);
    problems.push({ kind: 'anchor-lost', sheet, cells: [], message });
  }
  return deleted ? [...problems, deleted] : problems;
}
