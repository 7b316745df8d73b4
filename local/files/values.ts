import { cellOf, type Cell } from '../../shared/cells.ts';
import type { CellJson } from '../google/api/resources.ts';
import { orderShownBy, readDate } from './dates.ts';
import { marksShownBy, readNumber, type DecimalMark } from './numbers.ts';
import { cellJson, widthOf } from './resource.ts';

const BOOLEAN = /^(true|false)$/i;
const CODE = /^(0\d+|\d{16,})$/;
const MAY_BE_TYPED = /^[-−($£€¥\d]/;

/** `marks` are the decimal marks that the column shows, or else those that the whole file shows. */
function numberReader(marks: DecimalMark[], separator: string): (text: string) => Cell | undefined {
  const commaSeparated = separator === ',';
  const [mark] = marks.length === 1 ? marks : [];
  return (text) => {
    const point = readNumber(text, '.');
    if (!/[.,]/.test(text)) return point;
    const comma = readNumber(text, ',');
    if (point && !comma) return point;
    // Between commas, "1,5" is as likely a list as a number.
    if (commaSeparated) return mark === '.' || (marks.length === 0 && text.includes('.')) ? point : undefined;
    if (mark === ',' || (!point && text.includes(','))) return comma;
    return mark === '.' ? point : undefined;
  };
}

function cellReader(texts: string[], marks: DecimalMark[], separator: string): (text: string) => Cell {
  const readOwnNumber = numberReader(marks, separator);
  const order = orderShownBy(texts);
  // 90210 is a code too when it stands beside 01234, and True is a name when it stands among names.
  const holdsCodes = texts.some((text) => CODE.test(text));
  const holdsBooleans = texts.filter((text) => BOOLEAN.test(text)).length * 2 >= texts.length;
  return (text) => {
    if (text === 'TRUE' || text === 'FALSE' || (holdsBooleans && BOOLEAN.test(text)))
      return cellOf(text.toUpperCase() === 'TRUE');
    if (!MAY_BE_TYPED.test(text) || (holdsCodes && /^\d+$/.test(text))) return cellOf(text);
    return readOwnNumber(text) ?? readDate(text, order) ?? cellOf(text);
  };
}

/** Gives a CSV file's fields their kinds. A field that could mean two things stays text, as it was written. */
export function typeFields(rows: string[][], separator: string): CellJson[][] {
  const columns = Array.from({ length: widthOf(rows) }, (_, column) =>
    rows.map((row) => row[column] ?? '').filter((text) => text !== ''),
  );
  const marks = columns.map(marksShownBy);
  const marksOfFile = [...new Set(marks.flat())];
  const readers = columns.map((texts, column) =>
    cellReader(texts, marks[column]?.length ? marks[column] : marksOfFile, separator),
  );
  return rows.map((row) =>
    row.map((text, column) => {
      const { value, format } = readers[column]?.(text) ?? cellOf(text);
      return cellJson(value, format);
    }),
  );
}
