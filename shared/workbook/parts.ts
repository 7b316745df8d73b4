// Rewrites a workbook's XML before the workbook library parses it, where the library would silently misread it.
import { bytesToText, textToBytes } from '../format/bytes.ts';
import { cutOff } from './archive.ts';

/**
 * Some built-in format ids depend on Excel's language. Each list of those is replaced by its key, the id of the closest
 * format that is the same in every language.
 */
const STAND_INS = {
  3: [5, 6, 41, 42],
  4: [7, 8, 43, 44],
  14: [27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 81],
  20: [32, 75],
  21: [33, 76],
  // These are dates in some languages and times in others.
  22: [34, 35, 52, 53, 55, 56, 77],
};

function withCommonFormats(styles: string): string {
  const spelledOut = [...styles.matchAll(/numFmt\s[^>]*?numFmtId="(\d+)"/g)].map(([, id]) => id);
  return styles.replace(/(?<=numFmtId=")\d+/g, (id) => {
    const [standIn = id] = Object.entries(STAND_INS).find(([, ids]) => ids.includes(Number(id))) ?? [];
    return spelledOut.includes(id) ? id : standIn;
  });
}

/**
 * Keeps the library from losing text. It drops formatted runs (`<r>`) that follow plain text (`<t>`), so that text is
 * wrapped in a run too. It skips an empty `<si/>`, which shifts all later strings, so that is written out in full.
 * CDATA becomes escaped text.
 */
const withWholeStrings = (xml: string): string =>
  xml
    .replace(/<!\[CDATA\[(.*?)\]\]>/gs, (_, text: string) =>
      text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`),
    )
    .replace(/<((?:\w+:)?si)\s*\/>/g, '<$1><t></t></$1>')
    .replace(
      /(<(\w+:)?(?:si|is)>\s*)(<(?:\w+:)?t\b[^<>]*(?:\/>|>[^<]*<\/(?:\w+:)?t>))(?=\s*<(?:\w+:)?r[\s>])/g,
      '$1<$2r>$3</$2r>',
    );

/**
 * The library reads CR LF as LF, even when the CR is escaped. So this noncharacter is put after each escaped CR, and
 * removed again when the cell is read.
 */
export const AFTER_RETURN = '\ufdd0';

const SPELLED_OUT = /&#(x[\da-f]{1,6}|\d{1,7});|(?<!_x005F)_x000D_/gi;

/**
 * Protects escaped CRs. Also replaces a reference such as `&#x1F600;` with its character, since the library keeps only
 * the low 16 bits.
 */
const withSafeCharacters = (xml: string): string =>
  xml.replace(SPELLED_OUT, (spelled, digits: string | undefined) => {
    const code = digits === undefined ? 13 : Number(`0${digits}`);
    if (code === 13) return spelled + AFTER_RETURN;
    return code > 0xffff ? String.fromCodePoint(code) : spelled;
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

/**
 * Of what follows a sheet's cells, keeps only the merges. The library would make a cell for every position that a link
 * covers, however large the range.
 */
function upToMerges(xml: string): string {
  const end = /<\/(?:\w+:)?sheetData\s*>|<(?:\w+:)?sheetData\s*\/>/.exec(xml);
  if (!end) throw cutOff();
  const length = end.index + end[0].length;
  return xml.slice(0, length) + (xml.slice(length).match(/<(?:\w+:)?mergeCell\s[^<>]*>/g) ?? []).join('');
}

/** Starts the number that stands for a text which was taken out of the XML. It is a noncharacter too. */
export const LIFTED = '\ufdd1';

const PLAIN_TEXT = /<si><t(?: xml:space="preserve")?>([^<&\r]+)<\/t><\/si>/g;

/**
 * Moves the shared texts that need no unescaping to `lifted`. In a browser the library would keep each as a chain with
 * a link for every character, and encrypted cells, which are long and all different, would fill the memory.
 */
const withoutPlainTexts = (xml: string, lifted: string[]): string =>
  xml.replace(PLAIN_TEXT, (item, text: string) =>
    /_x[\da-f]{4}_/i.test(text) ? item : `<si><t>${LIFTED}${(lifted.push(text) - 1).toString(36)}</t></si>`,
  );

/** Whether a part is needed to read the cells. Pictures, charts, pivot tables and a sheet's relations are not. */
export const isNeeded = (name: string): boolean =>
  /\.(xml|rels)$/i.test(name) &&
  !/sheets\/_rels\/|^xl\/(drawings|charts|pivot\w+|externalLinks)\//i.test(name);

/**
 * One part of a workbook, as the library should get it. Throws for a sheet that stops short, which would be read as
 * empty.
 */
export function preparePart(name: string, bytes: Uint8Array, lifted: string[]): Uint8Array {
  const isSheet = /worksheets\/[^/]+\.xml$/i.test(name);
  if (/(^|\/)styles\.xml$/i.test(name)) return textToBytes(withCommonFormats(bytesToText(bytes)));
  if (!isSheet && !/sharedStrings\.xml$/i.test(name)) return bytes;
  const xml = isSheet ? upToMerges(bytesToText(bytes)) : withoutPlainTexts(bytesToText(bytes), lifted);
  const safe = withSafeCharacters(withWholeStrings(xml));
  return textToBytes(/<(\w+:)?f\b/.test(safe) ? withoutBareTypes(safe) : safe);
}
