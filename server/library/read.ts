import { indexesOf } from '../../shared/a1.ts';
import { BLANK, usedWidth, type Cell } from '../../shared/cells.ts';
import type { RevealProblem } from '../../shared/contract.ts';
import { Failure } from '../../shared/failure.ts';
import { headerText } from '../../shared/plan/head.ts';
import { nameColumns } from '../../shared/plan/table.ts';
import type { EncryptedColumn } from '../../shared/reveal/column.ts';
import type { Unlocker } from '../../shared/reveal/keyring.ts';
import { problemsOf } from '../../shared/reveal/problems.ts';
import type { OpenedRow } from '../../shared/reveal/reading.ts';
import { figure } from '../../shared/wording.ts';
import type { Layout } from '../clone/layout.ts';
import type { Book } from '../google/book.ts';
import { WORK_DEADLINE } from '../google/execution.ts';
import { first } from '../google/requests.ts';
import { readNext, startReading } from '../reveal/reading.ts';
import { rememberTags, type KnownTags } from './known-tags.ts';

export interface TableColumn {
  name: string;
  /** The header cell, where it is a number or a date that `name` only spells out. */
  header?: Cell;
  cells: Cell[];
}

const MOST_SHARED_CELLS = 5_000;

/** Many columns repeat a few values, and a large table must fit in memory, so equal cells become one object. */
function sharingEquals(cells: Cell[]): Cell[] {
  const seen = new Map<Cell['value'], Cell>();
  return cells.map((cell) => {
    const earlier = seen.get(cell.value);
    if (earlier?.kind === cell.kind && earlier.format === cell.format) return earlier;
    if (seen.size < MOST_SHARED_CELLS) seen.set(cell.value, cell);
    return cell;
  });
}

/** Reads a whole sheet into memory. `revealed` has one list of cells for each of `encryptedColumns`. Throws `out-of-time`. */
export function readTable(
  book: Book,
  layout: Layout,
  encryptedColumns: EncryptedColumn[],
  keyring: Unlocker,
): { columns: TableColumn[]; tags: KnownTags; revealed: Cell[][]; problems: RevealProblem[] } {
  const { reading, scan } = startReading(
    book,
    layout,
    encryptedColumns,
    indexesOf(first(layout.sheet.columnCount)),
    Infinity,
  );
  const rows: OpenedRow[] = [];
  let width = layout.names.length;
  let height = 0;
  for (let began = Date.now(); !scan.finished; began = Date.now()) {
    readNext(reading, scan, keyring, (piece) => {
      for (const row of piece) {
        const used = usedWidth(row.stored);
        rows.push(row);
        width = Math.max(width, used);
        if (used > 0) height = rows.length;
      }
      return 0;
    });
    if (!scan.finished && 2 * Date.now() - began > WORK_DEADLINE) {
      throw new Failure(
        'out-of-time',
        `Stopped reading ${scan.place} after ${figure(rows.length)} rows, before Apps Script's six-minute limit. Use the sidebar, which has no time limit.`,
      );
    }
  }
  rows.length = height;
  const headers = indexesOf(first(width)).map((index) => layout.head.rows[0]?.[index]);
  const columns = nameColumns(headers.map((cell) => (cell ? headerText(cell) : ''))).map((name, index) => ({
    name,
    header: headers[index]?.kind === 'text' || headers[index]?.kind === 'blank' ? undefined : headers[index],
    cells: sharingEquals(rows.map(({ stored }) => stored[index] ?? BLANK)),
  }));
  return {
    columns,
    tags: rememberTags(book.id, layout, (index) => columns[index]?.cells ?? []),
    revealed: encryptedColumns.map((_, position) =>
      rows.map(({ openings }) => openings[position]?.cell ?? BLANK),
    ),
    problems: problemsOf(reading),
  };
}
