import { rangeName } from '../../shared/a1.ts';
import type { Problem } from '../../shared/failure.ts';
import type { Output, OutputColumn } from '../../shared/plan/outputs.ts';
import type { Column } from '../../shared/plan/table.ts';
import { quoted } from '../../shared/wording.ts';
import type { Layout } from '../clone/layout.ts';
import type { Book } from '../google/book.ts';
import { single } from '../google/requests.ts';
import { getColumns } from '../google/sheets.ts';
import type { Plan } from './plan.ts';

const MOST_ROWS = 100_000;

const variety = ({ samples }: Column) => new Set(samples.map(({ value }) => value)).size;

/** The plain column, unchanged, that best tells one master sheet's rows apart. */
function rowLabel({ columns }: Output, source: number): { name: string; column: Column } | undefined {
  const plain = columns.flatMap(({ name, encrypted, picks }) => {
    const pick = picks[source];
    return pick && !encrypted && !pick.renamed ? [{ name, column: pick.column }] : [];
  });
  return plain.sort((a, b) => variety(b.column) - variety(a.column))[0];
}

/** Whether the master's first rows still have, row for row, the values that the clone shows. */
function holdsPublishedValues(
  book: Book,
  { sheet, names }: Layout,
  output: Output,
  { name }: OutputColumn,
  source: number,
  column: Column,
): boolean {
  const label = rowLabel(output, source);
  const indexes = [name, ...(label ? [label.name] : [])].map((header) => names.indexOf(header));
  if (indexes.includes(-1) || sheet.rowCount < 2) return false;
  const rows = { start: 1, end: Math.min(sheet.rowCount, MOST_ROWS) };
  const [values = [], labels] = getColumns(
    book,
    indexes.map((index) => rangeName(sheet.title, rows, single(index))),
  ).map(([cells]) => cells ?? []);
  const known = new Set(labels ?? ['']);
  const published = new Set(
    (labels ?? values).map((_, row) => JSON.stringify([labels?.[row] ?? '', values[row] ?? ''])),
  );
  const pairs = column.samples
    .map(({ value }, row) => [label?.column.samples[row]?.value ?? '', value])
    .filter(([key]) => known.has(key));
  const same = pairs.filter((pair) => published.has(JSON.stringify(pair)));
  // Two columns of yes and no agree by chance, so only a column of many values may have had a few edited.
  const kinds = new Set(same.map(([, value]) => value)).size;
  return kinds >= 10
    ? same.length >= pairs.length * 0.8
    : same.length === pairs.length && kinds >= 2 && (label !== undefined || kinds === pairs.length);
}

/** A plain column with a new header was renamed, or was overwritten with something that nobody has reviewed. */
export function doubtfulRenames({ outputs, destination }: Plan): Problem[] {
  return outputs.flatMap((output, index) => {
    const layout = destination?.replaced[index];
    return output.columns
      .filter(({ encrypted }) => !encrypted)
      .flatMap((column) =>
        column.picks.flatMap((pick, source): Problem[] => {
          if (
            !pick?.renamed ||
            (destination &&
              layout &&
              holdsPublishedValues(destination.book, layout, output, column, source, pick.column))
          )
            return [];
          const message = `The column for ${quoted(pick.label)} in ${quoted(output.name)} now has the header ${quoted(pick.column.name)}, and its values do not show that it is the same column. Review and publish to decide who may read it.`;
          return [{ code: 'unconfirmed', message }];
        }),
      );
  });
}
