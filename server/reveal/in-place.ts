// Puts revealed values into the clone's own sheet: beside their encrypted columns, or in place of them.
import { rangeName } from '../../shared/a1.ts';
import type { RevealTarget } from '../../shared/contract.ts';
import { at } from '../../shared/failure.ts';
import { STANDARD_NAMES } from '../../shared/format/metadata.ts';
import type { EncryptedColumn } from '../../shared/reveal/column.ts';
import type { ReadableColumn } from '../../shared/reveal/readable.ts';
import type { Reading } from '../../shared/reveal/reading.ts';
import { lookPlain, readersNote, usualWidth } from '../clone/encrypted-look.ts';
import type { Layout } from '../clone/layout.ts';
import { tagsFit } from '../clone/metadata.ts';
import { WRITTEN_CHARACTERS, setRevealedEntry } from '../clone/written-columns.ts';
import { sheetWithId, type Book } from '../google/book.ts';
import * as requests from '../google/requests.ts';
import { getSpreadsheet, type Request } from '../google/sheets.ts';
import { numberFormats } from '../jobs/replace.ts';
import type { Stage } from '../jobs/staging.ts';

/** The characters that we leave free for the sheet's metadata other than tags and `cs-written` entries. */
const RESERVED_CHARACTERS = 60;

export interface Placing {
  reading: Reading;
  columns: ReadableColumn[];
  source: { sheetId: number };
  /** The encrypted columns that an earlier reveal has put a "(revealed)" column beside. We write over that one. */
  alreadyBeside: number[];
  /** Those of them in which someone has typed. They stay as they are, and we add another. */
  typedIn?: number[];
  /** The sheet's metadata has room for `cs-written` entries on the columns that are written. */
  withEntries?: boolean;
}

/** A group's key opens only some of a column's cells, and others still need the column. So it is never replaced. */
export const goesBeside = ({ ownRows }: EncryptedColumn, target: RevealTarget): boolean =>
  target === 'beside' || (target === 'replace' && ownRows === true);

export const revealedName = (name: string): string => `${name} (revealed)`;

export function hasRoomForEntries({ encryptedColumns, names }: Layout, added: number): boolean {
  const tags = encryptedColumns.flatMap(({ stored }) =>
    stored?.from === 'metadata' ? stored.text.length : [],
  );
  return tagsFit(STANDARD_NAMES, [
    ...tags,
    RESERVED_CHARACTERS + WRITTEN_CHARACTERS * (names.length + added),
  ]);
}

/** Chooses a column that the reveal does not write. A paste in several batches checks it for rows that have moved. */
export function witnessOf(
  { names }: Layout,
  opened: EncryptedColumn[],
  target: RevealTarget,
): number | undefined {
  const kept = opened.find((column) => goesBeside(column, target));
  return (
    kept?.index ??
    at(opened, 0).anchor?.index ??
    [...names.keys()].find((other) => !opened.some((column) => column.index === other))
  );
}

function headerNotes(book: Book, sheetId: number): (string | undefined)[] {
  const range = rangeName(sheetWithId(book, sheetId)?.title ?? '', requests.first(1));
  const { sheets } = getSpreadsheet(book, 'sheets.data.rowData.values.note', [range]);
  return (sheets?.[0]?.data?.[0]?.rowData?.[0]?.values ?? []).map(({ note }) => readersNote(note));
}

export function placeColumns(book: Book, placing: Placing, stage: Stage, target: RevealTarget): Request[] {
  const { reading, columns, source, alreadyBeside, typedIn = [], withEntries } = placing;
  const { sheetId } = source;
  const rows = requests.first(stage.written);
  const notes = target === 'replace' ? headerNotes(book, sheetId) : [];
  const write = (from: number, to: number, header: string, type?: string) => [
    requests.copyArea(
      { sheetId: stage.sheetId, rows, columns: requests.single(from) },
      { sheetId, rows, columns: requests.single(to) },
      type,
    ),
    ...(withEntries ? setRevealedEntry(sheetId, to, header) : []),
  ];
  // We go from right to left, because inserting a column shifts every column on its right.
  const placed = [...columns.entries()].reverse().flatMap(([from, { index, name, opening }]) => {
    const { encrypted } = at(reading.columns, opening);
    if (goesBeside(encrypted, target)) {
      const room = [requests.insertColumnAfter(sheetId, index), usualWidth(sheetId, index + 1)];
      return [
        ...(alreadyBeside.includes(index) && !typedIn.includes(index) ? [] : room),
        ...write(from, index + 1, revealedName(name)),
      ];
    }
    const { stored } = encrypted;
    return [
      // Values alone leave readers' notes and colours where they are.
      ...(stage.formatting.mixed.includes(from)
        ? write(from, index, name)
        : [
            requests.clearArea({ sheetId, rows, columns: requests.single(index) }),
            ...lookPlain(sheetId, index, stage.written),
            ...numberFormats(stage, sheetId, (column) => (column === from ? index : undefined)),
            ...write(from, index, name, 'PASTE_VALUES'),
          ]),
      requests.setNote(sheetId, index, notes[index]),
      usualWidth(sheetId, index),
      ...(stored?.from === 'metadata'
        ? [requests.deleteMetadata(stored.names.encrypted, requests.onColumn(sheetId, stored.index))]
        : []),
    ];
  });
  // A paste brings the stage's formats with it, and a published header is bold.
  const bold = requests.boldHeader(stage.sheetId, requests.first(columns.length));
  return [bold, ...requests.prepareForPaste(source), ...placed, requests.deleteSheet(stage.sheetId)];
}
