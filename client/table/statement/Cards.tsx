import { labels } from '../../../shared/language/words.ts';
import { Fields, textOf } from '../Fields.tsx';
import type { ViewRow } from '../rows.ts';
import type { Table } from '../table.ts';
import { Figures, totalsIn } from './Figures.tsx';
import type { Outline } from './outline.ts';
import type { PartsProps } from './parts.ts';

function Card({ table, row, outline }: { table: Table; row: ViewRow; outline: Outline }) {
  const { labelling, values, long } = outline;
  const [first, second] = labelling.map((column) => ({
    name: table.columns.value[column]?.name,
    text: textOf(table, row, column).trim(),
  }));
  const filled = long.filter((column) => textOf(table, row, column) !== '');
  return (
    <li>
      <div class="card-title">
        <h3 dir="auto">{first?.text || labels.rowNumber(row.number)}</h3>
        {second && <p dir="auto">{second.text}</p>}
      </div>
      <Fields table={table} row={row} columns={[...values, ...filled]} as="tiles" widths={outline.widths} />
    </li>
  );
}

/** The rows one under another, each with its own headers, where a table would be too wide. */
export function Cards({ table, parts, outline }: PartsProps) {
  const heading = outline.labelling.map((column) => table.columns.value[column]?.name).join(' · ');
  return parts.map(({ title, lines, drawn }) => (
    <div class="group">
      {title !== undefined && <h2 dir="auto">{title}</h2>}
      {heading && drawn.length > 0 && <p class="card-key">{heading}</p>}
      <ul class="cards" aria-label={title ?? labels.revealedRows}>
        {drawn.map((row) => (
          <Card key={row.number} table={table} row={row} outline={outline} />
        ))}
      </ul>
      {title !== undefined && drawn.length === lines.length && lines.length > 1 && (
        <Figures table={table} totals={totalsIn(table, lines)} class="subtotals" group={title} />
      )}
    </div>
  ));
}
