import type { Content, Format } from './spreadsheet.ts';

const TEXT = '"((?:[^"]|"")*)"';
const HYPERLINK = new RegExp(`^=\\s*HYPERLINK\\(\\s*${TEXT}\\s*(?:[,;]\\s*${TEXT}\\s*)?\\)$`, 'i');

/**
 * The parts of `=HYPERLINK("address", "label")`, provided that they are quoted texts and not references or formulas.
 */
export function parseHyperlink(formula: string): { address: string; label: string } | undefined {
  const [, address, label] = HYPERLINK.exec(formula)?.map((part) => part?.replaceAll('""', '"')) ?? [];
  return address === undefined ? undefined : { address, label: label ?? address };
}

export const isImage = (formula: string) => /^=\s*IMAGE\(/i.test(formula);

/** Google's `hyperlink` field: the address of a link that covers the whole cell. A linked word or a chip gives none. */
export function hyperlinkOf(content: Content, format: Format | undefined): string | undefined {
  const ofCell = format?.textFormat?.link?.uri;
  if (typeof content !== 'object') return content === undefined ? undefined : ofCell;
  if (content.hyperlink !== undefined) return content.hyperlink;
  if (content.formula !== undefined) return parseHyperlink(content.formula)?.address ?? ofCell;
  const [first, ...others] = content.textFormatRuns ?? [];
  if (!first) return ofCell;
  return others.length === 0 && !first.startIndex ? (first.format?.link?.uri ?? ofCell) : undefined;
}
