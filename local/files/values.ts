import { columnLetter } from '../../shared/a1.ts';
import { cellOf, type Cell } from '../../shared/cells.ts';
import { numbersSections } from '../../shared/csv-file/table.ts';
import { listed } from '../../shared/wording.ts';
import { notationOf, signsIn } from './notation.ts';
import { orderShownBy, readDate } from './parse.ts';
import type { Records } from './records.ts';

const REMEMBERED_TEXTS = 200;
const BOOLEAN = /^(true|false)$/i;
const MAY_BE_TYPED = /^(?:[-−(\p{Sc}\d]|[A-Z]{1,2}\$)/u;

export type CellReader = (text: string) => Cell;

function cellReader(texts: string[], readNumber: (text: string) => Cell | undefined): CellReader {
  const order = orderShownBy(texts);
  // In a column that has 01234, 90210 is a code too and stays text. In a column of names, "True" is a name.
  const holdsCodes = texts.some((text) => /^(0\d+|\d{16,})$/.test(text));
  const holdsSections = numbersSections(texts);
  const holdsBooleans = texts.filter((text) => BOOLEAN.test(text)).length * 2 >= texts.length;
  const read: CellReader = (text) => {
    if (text === 'TRUE' || text === 'FALSE' || (holdsBooleans && BOOLEAN.test(text)))
      return cellOf(text.toUpperCase() === 'TRUE');
    if (!MAY_BE_TYPED.test(text) || holdsSections || (holdsCodes && /^\d+$/.test(text))) return cellOf(text);
    return readNumber(text) ?? readDate(text, order) ?? cellOf(text);
  };
  // A text that repeats, such as a team or a grade, is then in memory only once.
  const known = new Map(texts.slice(0, REMEMBERED_TEXTS).map((text) => [text, read(text)]));
  return (text) => known.get(text) ?? read(text);
}

/** For each column, a function that turns a field into a cell. A field that could mean two things stays text. */
export function cellReaders(records: Records): { readers: CellReader[]; warnings: string[] } {
  const signs = Array.from({ length: records.width }, (_, column) =>
    signsIn(records.column(column).filter((text) => MAY_BE_TYPED.test(text))),
  );
  const marksOfFile = new Set(signs.flatMap(({ shown }) => [...shown]));
  const notations = signs.map((own) => notationOf(own, marksOfFile, records.separator));
  const letters = notations.flatMap(({ isUnsettled }, column) => (isUnsettled ? columnLetter(column) : []));
  const warning = `In ${letters.length === 1 ? 'column' : 'columns'} ${listed(letters)}, numbers written like 1.250 or 1,250 could be thousands or decimals. They were kept as text. To settle it, save the file without thousands separators, or as .xlsx.`;
  return {
    readers: notations.map(({ read }, column) => cellReader(records.column(column), read)),
    warnings: letters.length > 0 ? [warning] : [],
  };
}
