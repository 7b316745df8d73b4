// Checks the behaviour of batches and metadata that the lease, the commit and the columns' tags rely on.
import { at } from '../../shared/failure.ts';
import { expectSame } from '../../shared/self-check.ts';
import { readBook, readHeads, sheetNamed, valueOf } from '../google/book.ts';
import { randomNumber } from '../google/execution.ts';
import * as requests from '../google/requests.ts';
import { addMetadata, onColumn, onSheet, ON_SPREADSHEET } from '../google/requests.ts';
import { applyBatch, searchMetadata } from '../google/sheets.ts';
import { expectRefusal, type Probes } from './probe.ts';
import type { ScratchSheet } from './scratch.ts';

/** For each column, its metadata's values, read as a view-only reader would. */
function columnTags({ file, title }: ScratchSheet): string[] {
  const book = readBook(file);
  const wanted = book.sheets
    .filter((sheet) => sheet.title === title)
    .map((sheet) => ({ sheet, rows: requests.first(1) }));
  return at(readHeads(book, wanted), 0).columns.map(({ metadata }) =>
    metadata.map(({ value }) => value).join(),
  );
}

export const batchProbes: Probes = {
  'A batch that fails changes nothing'(scratch) {
    const { file, sheetId, title } = scratch.sheet(1, 1);
    expectRefusal('deleting a sheet that is not there', () =>
      applyBatch(file, [requests.showSheetAs(sheetId, 'Renamed'), requests.deleteSheet(randomNumber())]),
    );
    expectSame('The sheet kept its name', sheetNamed(readBook(file), title)?.sheetId === sheetId, true);
  },

  'Two sheets cannot have one name, or one id'(scratch) {
    const { file, sheetId, title } = scratch.sheet(1, 1, { hidden: true });
    const add = (id: number, name: string) => () =>
      applyBatch(file, [requests.addHiddenSheet(id, name, 1, 1)]);
    expectRefusal('a second sheet of the same name', add(randomNumber(), title));
    expectRefusal('a name that differs only in case', add(randomNumber(), title.replace('sheet', 'SHEET')));
    expectRefusal('a second sheet with the same id', add(sheetId, 'Another'));
  },

  'Two metadata entries cannot have one id'(scratch) {
    const { file } = scratch.sheet(1, 1);
    const metadataId = randomNumber();
    const add = (value: string) =>
      applyBatch(file, [addMetadata(ON_SPREADSHEET, 'once', value, { metadataId })]);
    add('first');
    expectRefusal('a second entry with the same id', () => add('second'));
    expectSame('The entry', valueOf(readBook(file).metadata, 'once'), 'first');
  },

  'Deleting metadata that is not there is no error'(scratch) {
    const { file, sheetId } = scratch.sheet(1, 1);
    const places = [undefined, ON_SPREADSHEET, onSheet(sheetId), onColumn(sheetId, 0)];
    applyBatch(file, [
      ...places.map((place) => requests.deleteMetadata('absent', place)),
      requests.deleteColumnMetadata('absent', sheetId),
    ]);
  },

  "One sheet's column metadata can be deleted alone"(scratch) {
    const [one, other] = [scratch.sheet(1, 1), scratch.sheet(1, 1)];
    const { file, sheetId } = one;
    applyBatch(file, [
      addMetadata(onColumn(sheetId, 0), 'tag', 'column'),
      addMetadata(onSheet(sheetId), 'tag', 'sheet'),
      addMetadata(onColumn(other.sheetId, 0), 'tag', 'other column'),
    ]);
    applyBatch(file, [requests.deleteColumnMetadata('tag', sheetId)]);
    const left = searchMetadata(file, 'tag').map(({ metadataValue }) => metadataValue);
    expectSame('What is left', left.sort(), ['other column', 'sheet']);
  },

  'Metadata follows its column, and is read with the cells'(scratch) {
    const sheet = scratch.sheet(1, 2);
    const { file, sheetId } = sheet;
    applyBatch(
      file,
      ['A', 'B'].map((value, index) => addMetadata(onColumn(sheetId, index), 'follow', value)),
    );
    applyBatch(file, [requests.insertColumnAfter(sheetId, 0)]);
    expectSame('Column', columnTags(sheet), ['A', '', 'B']);
  },

  'A sheet holds 29,900 characters of metadata'(scratch) {
    const sheet = scratch.sheet(1, 10);
    const values = Array.from({ length: 10 }, (_, index) => String(index).repeat(2_986));
    applyBatch(
      sheet.file,
      values.map((value, index) => addMetadata(onColumn(sheet.sheetId, index), 'full', value)),
    );
    expectSame('Column', columnTags(sheet), values);
  },
};
