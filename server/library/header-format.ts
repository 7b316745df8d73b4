import colourNames from 'color-name';
import { Failure } from '../../shared/failure.ts';
import { quoted } from '../../shared/wording.ts';
import { first, setCellFormat } from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';

function colourOf(css: string): GoogleAppsScript.Sheets.Schema.Color {
  const text = String(css).trim().toLowerCase();
  const digits = /^#([0-9a-f]{3}|[0-9a-f]{6})$/.exec(text)?.[1];
  const parts = digits
    ?.match(digits.length === 3 ? /./g : /../g)
    ?.map((part) => parseInt(part.padEnd(2, part), 16));
  const [red, green, blue] = parts ?? Object.entries(colourNames).find(([name]) => name === text)?.[1] ?? [];
  if (red === undefined || green === undefined || blue === undefined) {
    throw new Failure(
      'bad-settings',
      `setHeaderFormat does not know the colour ${quoted(text)}. Use a name such as "yellow", or digits such as "#ffcc00".`,
    );
  }
  return { red: red / 255, green: green / 255, blue: blue / 255 };
}

/** Checks a header format at once, and gives the function that makes its requests. */
export function headerFormatter({
  wraps,
  backgrounds,
  fontWeights,
}: ColumnSeal.HeaderFormat): (sheetId: number, width: number) => Request[] {
  const format = {
    ...(wraps === undefined ? {} : { wrapStrategy: wraps ? 'WRAP' : 'OVERFLOW_CELL' }),
    ...(backgrounds ? { backgroundColor: colourOf(backgrounds) } : {}),
    ...(fontWeights ? { textFormat: { bold: fontWeights === 'bold' } } : {}),
  };
  const fields = Object.keys(format).map((name) => (name === 'textFormat' ? 'textFormat.bold' : name));
  return (sheetId, width) =>
    fields.length === 0
      ? []
      : [setCellFormat({ sheetId, rows: first(1), columns: first(width) }, format, fields)];
}
