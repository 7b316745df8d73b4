import { BLANK, type Cell } from '../cells.ts';
import { encryptsName, type Decision } from './columns.ts';
import { fold } from './names.ts';
import type { MasterSheet } from './source.ts';
import { filledCount, isAllText, type Table } from './table.ts';

const ROWS_TO_DOUBT = 10;

const textsOf = (row: Cell[]) => row.flatMap(({ kind, value }) => (kind === 'text' ? String(value) : []));
const headerWidth = ({ columns }: Table) => columns.filter(({ header }) => fold(header) !== '').length;

/** Sorting a sheet with its header leaves rows of data right above it. */
function hasDataAbove(table: Table): boolean {
  const counts = table.above.map(filledCount);
  return counts.slice(counts.lastIndexOf(0) + 1).some((count) => count >= Math.max(2, headerWidth(table)));
}

/**
 * Whether `encrypt` may be meant for another row. With a title taken for the header, it can match the title while `*`
 * copies the real column. With the header taken for a title, a secret value becomes a public header.
 */
function hasRivalHeader({ choice, table }: MasterSheet, decisions: Decision[]): boolean {
  const patterns = choice.encrypt ?? [];
  if (choice.columns || patterns.length === 0) return false;
  const namesSecret = (texts: string[]) => patterns.some((pattern) => encryptsName(pattern, ...texts));
  if (table.above.some((row) => filledCount(row) > 1 && namesSecret(textsOf(row)))) return true;

  const copied = decisions.filter(({ action }) => action === 'copy').map(({ column }) => column);
  const width = headerWidth(table);
  if (width === 1 && table.columns.length >= 3 && copied.length > 0) return true;
  const rowOf = (columns: Table['columns'], index: number) =>
    columns.map(({ samples }) => samples[index] ?? BLANK);
  return Array.from({ length: ROWS_TO_DOUBT }, (_, index) => rowOf(table.columns, index)).some(
    (row, index, rows) => {
      const standsOut =
        filledCount(row) > width || (index > 0 && index <= 4 && filledCount(rows[index - 1]) === 0);
      const likeHeader = (standsOut && isAllText(row)) || filledCount(row) > 2 * width;
      const texts = textsOf(rowOf(copied, index));
      return likeHeader && namesSecret([...texts, ...texts.flatMap((text) => text.split(/[^\p{L}\p{N}]+/u))]);
    },
  );
}

/** Why the header row that was found cannot be trusted, if so. A row that the settings give is always trusted. */
export function doubtAboutHeader(sheet: MasterSheet, decisions: Decision[]): string | undefined {
  const { choice, table, place } = sheet;
  if (choice.headerRow !== undefined) return undefined;
  const found = `In ${place}, the header seems to be row ${table.headerRow + 1}`;
  const cure = 'set the header row yourself (under Rows, or as "headerRow" in a script).';
  if (hasDataAbove(table))
    return `${found}, but there are full rows above it. If it was sorted in with the data, move it back. If not, ${cure}`;
  return hasRivalHeader(sheet, decisions)
    ? `${found}, but it could be another, and a mistake would publish a secret. To go on, ${cure}`
    : undefined;
}
