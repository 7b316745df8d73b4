// Reads the clone as it is before a publish.
import { spansOf, fewerSpans } from '../../../shared/a1.ts';
import { cellOf, type Value } from '../../../shared/cells.ts';
import { collecting } from '../../../shared/failure.ts';
import { emptyTally } from '../../../shared/format/cell.ts';
import { Keyring } from '../../../shared/reveal/keyring.ts';
import { openerFor } from '../../../shared/reveal/opener.ts';
import { readSheets, type Layout } from '../../clone/layout.ts';
import { isOurs, type MetadataNames } from '../../clone/metadata.ts';
import { MOST_RANGES, sheetNamed, type Book } from '../../google/book.ts';
import type { File } from '../../google/sheets.ts';
import { readSettled } from '../../jobs/paste-rest.ts';
import { readInPages } from './pages.ts';

const PAGE_CELLS = 250_000;

export interface CloneSnapshot {
  book: Book;
  /** The sheets that were published earlier, and any other that has the name of one that is to be. */
  layouts: Layout[];
  aboutPublicKey?: string;
}

export function readClone(file: File, sheetNames: string[], names: MetadataNames): CloneSnapshot {
  const book = readSettled(file);
  const named = sheetNames.map((name) => sheetNamed(book, name));
  const { layouts, about } = readSheets(
    book,
    names,
    book.sheets.filter((sheet) => named.includes(sheet) || isOurs(sheet)),
  );
  return { book, layouts, aboutPublicKey: about.publicKey };
}

/** For each sheet, the values of its plain columns, and of the encrypted ones that the keys open in every row. */
export function readCloneValues(book: Book, layouts: Layout[], keys: string[]): Map<Layout, Value[][]> {
  const keyring = new Keyring(keys);
  const sheets = layouts.map((layout) => {
    const openers = new Map(
      layout.encryptedColumns.map((column) => {
        const unlocked = collecting([], () => keyring.unlock(column));
        return [column.index, unlocked && openerFor(unlocked, emptyTally(), () => 0)];
      }),
    );
    const columns = [...layout.names.keys()].filter((index) => !openers.has(index) || openers.get(index));
    const values: (Value | undefined)[][] = [];
    for (const index of columns) values[index] = [];
    return { layout, openers, columns, values };
  });
  const areas = sheets.map(({ layout: { sheet }, columns }) => ({
    sheet,
    rows: { start: 1, end: sheet.rowCount },
    columns: fewerSpans(spansOf(columns), MOST_RANGES),
  }));
  readInPages(book, areas, PAGE_CELLS, (position, rows, page) => {
    const { openers, values = [] } = sheets[position] ?? {};
    values.forEach((column, index) => {
      const open = openers?.get(index);
      page[index]?.forEach((value, offset) => {
        column[rows.start - 1 + offset] =
          open && value !== '' ? open(cellOf(value), undefined).cell?.value : value;
      });
    });
  });
  const isWhole = (column: (Value | undefined)[]): column is Value[] =>
    column.every((value) => value !== undefined);
  return new Map(
    sheets.map(({ layout, values }) => {
      const whole: Value[][] = [];
      values.forEach((column, index) => isWhole(column) && (whole[index] = column));
      return [layout, whole];
    }),
  );
}
