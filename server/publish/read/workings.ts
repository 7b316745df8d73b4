// A public column's formula may reach a private one by a named range, or by way of a tab that is not published.
import { columnLetter, type Span } from '../../../shared/a1.ts';
import type { Value } from '../../../shared/cells.ts';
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
/** Tabs that lead to one another take a read each, so after this many rounds all the others are read together. */
const SINGLE_ROUNDS = 3;

/** A name may be listed with a sheet before it, and once for each sheet that has its own. */
function rangesOf(book: Book): Workings['ranges'] {
  const ranges = (book.namedRanges ?? []).flatMap(({ name = '', range = {} }) => {
    const sheet = sheetWithId(book, range.sheetId ?? 0);
    if (!sheet) return [];
    const { startColumnIndex = 0, endColumnIndex = sheet.columnCount, endRowIndex = sheet.rowCount } = range;
    const cells = `${columnLetter(startColumnIndex)}1:${columnLetter(endColumnIndex - 1)}$${endRowIndex}`;
    return { name: fold(name.replace(/.*!/s, '')), title: sheet.title, cells };
  });
  return groupBy(ranges, ({ name }) => [name]);
}

function readTabs(book: Book, titles: string[], { tabs }: Workings): void {
  const wanted = titles.map(fold).filter((title) => !tabs.has(title));
  for (const title of wanted) tabs.set(title, []);
  const sheets = book.sheets.filter(({ title, isGrid }) => isGrid && wanted.includes(fold(title)));
  const areas = sheets.map((sheet) => ({
    sheet,
    rows: { start: 0, end: Math.min(FORMULA_ROWS, sheet.rowCount) },
    columns: [{ start: 0, end: sheet.columnCount }],
  }));
  function keep(position: number, rows: Span, page: Value[][]): void {
    const tab = { masterId: book.id, title: at(sheets, position).title };
    page.forEach((cells, column) => {
      const formulas = cells.flatMap((text, offset) =>
        typeof text === 'string' && text[0] === '=' ? { text, tab, row: rows.start + offset, column } : [],
      );
      tabs.get(fold(tab.title))?.push(...distinctFormulas(formulas));
    });
  }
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
  for (let round = 0; ; round++) {
    const unread = plain.flatMap((used) => traceOf(used, sheets).unread);
    if (unread.length === 0) return;
    for (const [id, wanted] of groupBy(unread, ({ masterId }) => [masterId])) {
      const { book, workings } = opened.get(id) ?? open(id);
      const titles = (round < SINGLE_ROUNDS ? wanted : [...wanted, ...book.sheets]).flatMap(
        ({ title }) => title ?? [],
      );
      readTabs(book, titles, workings);
    }
  }
}
