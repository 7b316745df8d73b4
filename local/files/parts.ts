// What the workbook reader would get wrong in silence, dealt with before it sees the file.
import { withCommonFormats, withWholeStrings } from '../../shared/workbook/parts.ts';

/** The reader keeps only the lower half of a reference such as `&#x1F600;`, so those are written out as UTF-8. */
const withWholeCharacters = (xml: string): string =>
  xml.replace(/&#(x[\da-f]{5,6}|\d{5,7});/gi, (reference, digits: string) => {
    const code = Number(`0${digits}`);
    return code > 0xffff ? Buffer.from(String.fromCodePoint(code)).toString('latin1') : reference;
  });

const FORMULA_CELL =
  /(<(?:\w+:)?c\s[^<>]*?)\bt="(\w+)"([^<>]*>\s*<(?:\w+:)?f\b[^<>]*(?:\/>|>[^<]*<\/(?:\w+:)?f>)\s*(<(?:\w+:)?v\s*(?:\/>|><\/(?:\w+:)?v>))?\s*<\/(?:\w+:)?c>)/g;

/** A formula that has a type but no result would be read as empty text or FALSE. Empty text is a result when it is written. */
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
