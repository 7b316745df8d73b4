// Corrects or refuses what the workbook library would misread without an error, before it sees the file.
import { withCommonFormats, withWholeStrings } from '../../shared/workbook/parts.ts';

/** The library keeps only the lower 16 bits of a reference such as `&#x1F600;`, so we write those out as UTF-8. */
const withWholeCharacters = (xml: string): string =>
  xml.replace(/&#(x[\da-f]{5,6}|\d{5,7});/gi, (reference, digits: string) => {
    const code = Number(`0${digits}`);
    return code > 0xffff ? Buffer.from(String.fromCodePoint(code)).toString('latin1') : reference;
  });

const FORMULA_CELL =
  /(<(?:\w+:)?c\s[^<>]*?)\bt="(\w+)"([^<>]*>\s*<(?:\w+:)?f\b[^<>]*(?:\/>|>[^<]*<\/(?:\w+:)?f>)\s*(<(?:\w+:)?v\s*(?:\/>|><\/(?:\w+:)?v>))?\s*<\/(?:\w+:)?c>)/g;

/**
 * Removes the type from a formula that was saved without a result, which the library would read as empty text or FALSE.
 * A text formula with an empty `<v>` keeps its type, because its result really is empty text.
 */
const withoutBareTypes = (xml: string): string =>
  xml.replace(FORMULA_CELL, (cell, before: string, type: string, after: string, emptyResult?: string) =>
    type === 'str' && emptyResult ? cell : before + after,
  );

function checkWhole(name: string, sheet: string): void {
  const last = sheet.lastIndexOf('sheetData');
  const lastTag = sheet.slice(Math.max(0, last - 20), last + 20);
  if (last >= 0 && !/<\/(\w+:)?sheetData\s*>|sheetData\s*\/>/.test(lastTag))
    throw new Error(`${name} stops short.`);
}

/** One file of a workbook's archive. Throws for a sheet that stops short, which would be read as empty. */
export function preparePart(name: string, bytes: Buffer): Buffer {
  if (!/\.xml$/i.test(name)) return bytes;
  // Latin-1 takes every byte there and back unchanged.
  const xml = bytes.toString('latin1');
  if (/(^|\/)styles\.xml$/.test(name)) return Buffer.from(withCommonFormats(xml), 'latin1');
  if (/worksheets\/[^/]+\.xml$/.test(name)) checkWhole(name, xml);
  return Buffer.from(withoutBareTypes(withWholeCharacters(withWholeStrings(xml))), 'latin1');
}
