import { isBlank } from '../cells.ts';
import { encryptsName, type Decision } from './columns.ts';
import { fold } from './names.ts';
import type { MasterSheet } from './source.ts';
import type { Column } from './table.ts';

/** With a title taken for the header, `encrypt` can match the title while `*` copies the real column. */
function looksLikeTitle({ choice, table: { columns } }: MasterSheet, decisions: Decision[]): boolean {
  const patterns = choice.encrypt ?? [];
  const isUnheaded = ({ header }: Column) => fold(header) === '';
  if (choice.columns || patterns.length === 0 || !columns.some(isUnheaded)) return false;
  const copied = decisions.filter(({ action }) => action === 'copy').map(({ column }) => column);
  const next = Math.min(
    ...columns.map(({ samples }) => samples.findIndex((cell) => !isBlank(cell))).filter((row) => row >= 0),
  );
  const texts = (of: Column[]) =>
    of.flatMap(({ samples }) => (samples[next]?.kind === 'text' ? String(samples[next].value) : []));
  const namesSecret = (of: Column[], around: string) =>
    patterns.some((pattern) => encryptsName(around + pattern + around, ...texts(of)));
  const unheaded = copied.filter(isUnheaded);
  const nextIsHeader = texts(columns).length >= columns.length * 0.75;
  return (
    namesSecret(unheaded, '*') ||
    (nextIsHeader && (namesSecret(copied, '') || unheaded.length * 2 >= columns.length))
  );
}

/** Why the header row that was found cannot be trusted, if so. A row that the settings give is always trusted. */
export function doubtAboutHeader(sheet: MasterSheet, decisions: Decision[]): string | undefined {
  const { choice, table, place } = sheet;
  if (choice.headerRow !== undefined) return undefined;
  const cure = `Set the header row yourself (under Rows, or as "headerRow" in a script).`;
  if (table.hasDataAbove) {
    return `In ${place}, the header seems to be row ${table.headerRow + 1}, but there are full rows above it. It may have been sorted in with the data. If not, the rows above will be left out once you confirm it. ${cure}`;
  }
  return looksLikeTitle(sheet, decisions)
    ? `In ${place}, row ${table.headerRow + 1} may be a title and not the header, which could publish a secret column. ${cure}`
    : undefined;
}
