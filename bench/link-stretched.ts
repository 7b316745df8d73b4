// A clone of many rows, at the cost of a small one. Its boxes are all sealed as a publish seals them, but only the rows
// of the people who will be measured are encrypted. The other rows are empty, so it must not be asked for those.
import { randomBytes } from 'node:crypto';
import type { Google } from '../local/google/google.ts';
import { cellOf, type Value } from '../shared/cells.ts';
import { at } from '../shared/failure.ts';
import { ABOUT_TITLE, parseAbout } from '../shared/format/about.ts';
import { hashAnchor } from '../shared/format/anchor.ts';
import { boxCellsIn } from '../shared/format/boxes.ts';
import { emptyTally } from '../shared/format/cell.ts';
import { keyPairOf } from '../shared/format/hpke.ts';
import { KeyedColumn } from '../shared/format/keyed-column.ts';
import { parseKey } from '../shared/format/keys.ts';
import { fetched, openBoxes } from '../shared/format/open-boxes.ts';
import { recordCells } from '../shared/format/records.ts';
import { sealBoxes } from '../shared/format/seal-boxes.ts';

interface Stretch {
  /** A key that opens every row. */
  masterKey: string;
  /** The keys of the first people. */
  keys: string[];
  /** The rows of each person. */
  positions: number[][];
  /** A row's id, and the values of its encrypted columns. */
  valuesAt: (position: number) => Value[];
}

/** Replaces the rows and boxes of a published clone that has one sheet. Gives the numbers of the rows that it filled. */
export function stretch(
  google: Google,
  cloneId: string,
  { masterKey, keys, positions, valuesAt }: Stretch,
): Set<number> {
  const { Spreadsheets } = google.sheets('owner');
  const read = (range: string) => (Spreadsheets.Values.get(cloneId, range) as { values: string[][] }).values;
  const write = (range: string, values: Value[][]) =>
    void Spreadsheets.Values.update({ values }, cloneId, range, { valueInputOption: 'RAW' });
  function resize(title: string, rowCount: number): void {
    const sheetId = google.drive.spreadsheet(cloneId).sheets.find((sheet) => sheet.title === title)?.id;
    const properties = { sheetId, gridProperties: { rowCount } };
    Spreadsheets.batchUpdate(
      { requests: [{ updateSheetProperties: { properties, fields: 'gridProperties.rowCount' } }] },
      cloneId,
    );
  }

  const about = read(`'${ABOUT_TITLE}'`);
  const { subject, tags, boxes, publication } = at(parseAbout(about.flat()).entries, 0);
  if (!boxes) throw new Error('The clone has no boxes.');
  const { name, publicKey } = publication;
  const stored = boxCellsIn(read(`'${boxes.sheet}'`).flat());
  const shareOf = (key: string) =>
    fetched(openBoxes(boxes, publicKey, keyPairOf(parseKey(key)), ''), () => stored);
  const [all, own] = [shareOf(masterKey), shareOf(at(keys, 0))];
  const columns = tags.map(({ id, fields }, place) => ({
    id,
    fields,
    dataKey: all.get(place)?.dataKey ?? new Uint8Array(),
    hasFormats: own.get(place)?.formatsKey !== undefined,
  }));

  const readers = positions.map((_, person) => ({
    key: { secret: person < keys.length ? parseKey(at(keys, person)) : randomBytes(32) },
    box: { whole: [], parts: [{ columns: [...columns.keys()], bundles: [person] }], links: [] },
  }));
  const sealed = sealBoxes({ sheet: boxes.sheet, publicKey, columns, positions, readers }, randomBytes);
  resize(boxes.sheet, sealed.cells.length);
  write(
    `'${boxes.sheet}'!A1`,
    sealed.cells.map((cell) => [cell]),
  );
  const recordRow = about.findIndex(([cell]) => cell?.includes(`:boxes:${subject}:`));
  write(`'${ABOUT_TITLE}'!A${recordRow + 1}`, [recordCells('boxes', subject, sealed.boxes)]);

  const published = at(read(`'${name}'!2:2`), 0).slice(1);
  function sealRow(position: number, bundle: number): Value[] {
    const [anchor = '', ...values] = valuesAt(position);
    const cells = columns.map(({ id, dataKey }, place) => {
      // The padding grows until the cell is as long as those that were published.
      for (let room = 0; ; room++) {
        const text = new KeyedColumn(id, dataKey, emptyTally(), room).seal(
          cellOf(at(values, place)),
          0,
          hashAnchor(anchor),
          randomBytes,
          { position, bundle },
        );
        if (text && text.length >= at(published, place).length) return text;
      }
    });
    return [anchor, ...cells];
  }
  resize(name, positions.flat().length + 1);
  const filled = new Set([1]);
  for (const person of keys.keys())
    for (const position of at(positions, person)) {
      write(`'${name}'!A${position + 2}`, [sealRow(position, person)]);
      filled.add(position + 2);
    }
  return filled;
}
