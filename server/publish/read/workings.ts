// A public column's formula may reach a private one by a named range, or by way of a tab that is not published.
import { rangeName } from '../../../shared/a1.ts';
import { at } from '../../../shared/failure.ts';
import { distinctFormulas, traceOf } from '../../../shared/plan/formulas.ts';
import { fold, groupBy } from '../../../shared/plan/names.ts';
import type { Source, Workings } from '../../../shared/plan/source.ts';
import { readBook, sheetWithId, type Book } from '../../google/book.ts';
import { readInPages } from './pages.ts';
import type { ReadSheet } from './tables.ts';

/** Formulas are filled down from the top, so these show what a column is worked out from. */
const FORMULA_ROWS = 200;
const PAGE_CELLS = 100_000;

/** A name may be listed with a sheet before it, and once for each sheet that has its own. */
function rangesOf(book: Book): Workings['ranges'] {
  const byName = groupBy(book.namedRanges ?? [], ({ name = '' }) => [fold(name.replace(/.*!/s, ''))]);
  const references = (all: NonNullable<Book['namedRanges']>) =>
    all.flatMap(({ range = {} }) => {
      const sheet = sheetWithId(book, range.sheetId ?? 0);
      const columns = {
        start: range.startColumnIndex ?? 0,
        end: range.endColumnIndex ?? sheet?.columnCount ?? 1,
      };
      return sheet ? rangeName(sheet.title, { start: 0, end: 1 }, columns) : [];
    });
  return new Map([...byName].map(([name, all]) => [name, references(all).join(' ')]));
}

function readTabs(book: Book, titles: string[], { tabs }: Workings): void {
  for (const title of titles) tabs.set(title, []);
  const sheets = book.sheets.filter(({ title, isGrid }) => isGrid && titles.includes(fold(title)));
  const areas = sheets.map((sheet) => ({
    sheet,
    rows: { start: 0, end: Math.min(FORMULA_ROWS, sheet.rowCount) },
    columns: [{ start: 0, end: sheet.columnCount }],
  }));
  const keep: Parameters<typeof readInPages>[3] = (position, _, page) => {
    const columns = tabs.get(fold(at(sheets, position).title)) ?? [];
    page.forEach((cells, index) => {
      const formulas = cells.flatMap((cell) => (typeof cell === 'string' && cell[0] === '=' ? cell : []));
      columns[index] = distinctFormulas([...(columns[index] ?? []), ...formulas]);
    });
  };
  readInPages(book, areas, PAGE_CELLS, keep, { asFormulas: true });
}

/** Gives the sheets the `workings` that their public columns lead to. Most have none, and nothing is read. */
export function readWorkings(sources: Source<ReadSheet>[]): void {
  const sheets = sources.map(({ sheet }) => sheet);
  const plain = sources.flatMap(({ sheet, picks }) =>
    picks.flatMap(({ action, column }) => (action === 'copy' ? { sheet, column } : [])),
  );
  const opened = new Map<string, { book: Book; workings: Workings }>();
  function open(id: string) {
    const own = sheets.filter(({ masterId }) => masterId === id);
    const { book: known } = at(own, 0);
    const book = known.namedRanges ? known : readBook(known);
    const master = { book, workings: { ranges: rangesOf(book), tabs: new Map() } };
    for (const sheet of own) sheet.workings = master.workings;
    opened.set(id, master);
    return master;
  }
  for (;;) {
    const unread = plain.flatMap((used) => traceOf(used, sheets).unread);
    if (unread.length === 0) return;
    for (const [id, wanted] of groupBy(unread, ({ masterId }) => [masterId])) {
      const { book, workings } = opened.get(id) ?? open(id);
      readTabs(
        book,
        wanted.flatMap(({ title }) => (title === undefined ? [] : fold(title))),
        workings,
      );
    }
  }
}
