import { columnLetter } from '../../shared/a1.ts';
import { cellOf, type Cell } from '../../shared/cells.ts';
import { listed } from '../../shared/wording.ts';
import { orderShownBy, readDate } from './dates.ts';
import { notationOf, signsIn, type Notation } from './notation.ts';
import type { Records } from './records.ts';

const REMEMBERED_TEXTS = 200;
const BOOLEAN = /^(true|false)$/i;
const CODE = /^(0\d+|\d{16,})$/;
const MAY_BE_TYPED = /^(?:[-−(\p{Sc}\d]|[A-Z]{1,2}\$)/u;

const OUTCOMES = {
  text: 'They were kept as text.',
  decimals: 'They were read as decimals.',
};

export type CellReader = (text: string) => Cell;

function cellReader(texts: string[], notation: Notation): CellReader {
  const order = orderShownBy(texts);
  // In a column that has 01234, 90210 is a code too and stays text. In a column of names, "True" is a name.
  const holdsCodes = texts.some((text) => CODE.test(text));
  const holdsBooleans = texts.filter((text) => BOOLEAN.test(text)).length * 2 >= texts.length;
  return (text) => {
    if (text === 'TRUE' || text === 'FALSE' || (holdsBooleans && BOOLEAN.test(text)))
      return cellOf(text.toUpperCase() === 'TRUE');
    if (!MAY_BE_TYPED.test(text) || (holdsCodes && /^\d+$/.test(text))) return cellOf(text);
    return notation.read(text) ?? readDate(text, order) ?? cellOf(text);
  };
}

/** Reuses the cell for a text that repeats, such as a team or a grade, so that it is in memory only once. */
function remembering(read: CellReader): CellReader {
  const known = new Map<string, Cell>();
  return (text) => {
    const cell = known.get(text) ?? read(text);
    if (known.size < REMEMBERED_TEXTS) known.set(text, cell);
    return cell;
  };
}

function warningsOf(notations: Notation[]): string[] {
  return Object.entries(OUTCOMES).flatMap(([kind, outcome]) => {
    const letters = notations.flatMap(({ doubt }, column) => (doubt === kind ? columnLetter(column) : []));
    if (letters.length === 0) return [];
    const place = `${letters.length === 1 ? 'column' : 'columns'} ${listed(letters)}`;
    return `In ${place}, numbers written like 1.250 or 1,250 could be thousands or decimals. ${outcome} To settle it, save the file without thousands separators, or as .xlsx.`;
  });
}

/**
 * For each column, a function that turns a field into a number, a date, a boolean or text. A field that could mean two
 * things mostly stays text. The exception is `52.000` in a comma-separated file, which is read as a decimal, with a
 * warning.
 */
export function cellReaders(records: Records): { readers: CellReader[]; warnings: string[] } {
  const signs = Array.from({ length: records.width }, (_, column) =>
    signsIn(records.column(column).filter((text) => MAY_BE_TYPED.test(text))),
  );
  const marksOfFile = new Set(signs.flatMap(({ shown }) => [...shown]));
  const notations = signs.map((own) => notationOf(own, marksOfFile, records.separator));
  return {
    readers: notations.map((notation, column) => remembering(cellReader(records.column(column), notation))),
    warnings: warningsOf(notations),
  };
}
