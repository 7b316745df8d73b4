import type { RevealProblem } from '../contract/revealing.ts';
import { quoted } from '../wording.ts';
import type { EncryptedColumn } from './column.ts';
import type { Layout } from './layout.ts';

export const CURE = 'Ask the owner to publish again.';

/** The problems that show without decrypting a cell: swapped headers, mixed publishes and a missing anchor. */
export function layoutProblems(
  { sheet: { title: sheet }, encryptedColumns }: Layout,
  opened: EncryptedColumn[],
): RevealProblem[] {
  const problems = opened
    .filter(
      ({ name, publishedAs }) =>
        name !== publishedAs && encryptedColumns.some((other) => other.publishedAs === name),
    )
    .map(({ name, publishedAs, what }): RevealProblem => {
      const message = `${what} holds the values that were published as ${quoted(publishedAs)}: it has been given another column's header. ${CURE}`;
      return { kind: 'header-swapped', sheet, column: name, cells: [], message };
    });
  if (opened.length > 0 && new Set(encryptedColumns.flatMap(({ publish }) => publish ?? [])).size > 1) {
    const message = `The encrypted columns of ${quoted(sheet)} come from different publishes, so some may be out of date. ${CURE}`;
    problems.push({ kind: 'mixed-publishes', sheet, cells: [], message });
  }
  if (opened.some(({ anchorLost }) => anchorLost)) {
    const message = `The column that tells the rows of ${quoted(sheet)} apart is gone, so values that were moved between rows cannot be noticed.`;
    problems.push({ kind: 'anchor-lost', sheet, cells: [], message });
  }
  return problems;
}
