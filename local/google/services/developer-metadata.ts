import { columnLetter } from '../../../shared/a1.ts';
import { Refusal } from '../errors.ts';
import { addMetadata, locationTypeOf, removeMetadata } from '../model/metadata.ts';
import type { Dimension, Metadata, Place } from '../model/spreadsheet.ts';
import type { OpenFile } from './open-file.ts';
import { createSpreadsheet } from './spreadsheet-app.ts';

function locationOf(open: OpenFile, entry: Metadata): object {
  const { sheetId, line } = entry;
  const sheet = () => createSpreadsheet(open).getSheetById(sheetId ?? -1);
  const whole = (dimension: string, name: (index: number) => string) => () =>
    line?.dimension === dimension ? sheet()?.getRange(`${name(line.index)}:${name(line.index)}`) : null;
  return {
    getLocationType: () => locationTypeOf(entry),
    getSpreadsheet: () => (sheetId === undefined ? createSpreadsheet(open) : null),
    getSheet: () => (line ? null : sheet()),
    getColumn: whole('COLUMNS', columnLetter),
    getRow: whole('ROWS', (index) => String(index + 1)),
  };
}

interface Line {
  getSheet(): { getSheetId(): number; getMaxRows(): number; getMaxColumns(): number };
  getRow(): number;
  getColumn(): number;
  getNumRows(): number;
  getNumColumns(): number;
}

function placeOf(range: Line, dimension: Dimension): Place {
  const sheet = range.getSheet();
  const isWhole =
    dimension === 'COLUMNS'
      ? range.getNumColumns() === 1 && range.getNumRows() === sheet.getMaxRows()
      : range.getNumRows() === 1 && range.getNumColumns() === sheet.getMaxColumns();
  if (!isWhole) throw new Refusal('The range must represent a single, entire row or column.');
  const index = (dimension === 'COLUMNS' ? range.getColumn() : range.getRow()) - 1;
  return { sheetId: sheet.getSheetId(), line: { dimension, index } };
}

function present(open: OpenFile, found: Metadata) {
  // The model replaces an entry whenever its row or column moves, so we look it up by id each time.
  const entry = () => open.file.metadata.find(({ id }) => id === found.id) ?? found;

  function move(place: Place): object {
    const moved = { ...entry(), ...place };
    open.change(() => {
      removeMetadata(open.file, [found]);
      addMetadata(open.file, moved);
    });
    return metadata;
  }

  const metadata = {
    getId: () => found.id,
    getKey: () => entry().key,
    getValue: () => entry().value,
    getVisibility: () => entry().visibility,
    getLocation: () => locationOf(open, entry()),
    moveToColumn: (range: Line) => move(placeOf(range, 'COLUMNS')),
    moveToRow: (range: Line) => move(placeOf(range, 'ROWS')),
    remove: () => open.change(() => removeMetadata(open.file, [found])),
  };
  return metadata;
}

/** The `DeveloperMetadata` objects at exactly this place. */
export function tagsOn(open: OpenFile, { sheetId, line }: Place) {
  return open.file.metadata
    .filter((entry) => entry.sheetId === sheetId)
    .filter((entry) => entry.line?.dimension === line?.dimension && entry.line?.index === line?.index)
    .map((entry) => present(open, entry));
}

/** A `DeveloperMetadataFinder` over the entries that `matches` accepts. */
export function finderOf(open: OpenFile, matches: (entry: Metadata) => boolean): object {
  const by = (read: (entry: Metadata) => unknown) => (wanted: unknown) =>
    finderOf(open, (entry) => matches(entry) && String(read(entry)) === String(wanted));
  return {
    withId: by(({ id }) => id),
    withKey: by(({ key }) => key),
    withValue: by(({ value }) => value),
    withVisibility: by(({ visibility }) => visibility),
    withLocationType: by(locationTypeOf),
    find: () => open.file.metadata.filter(matches).map((entry) => present(open, entry)),
  };
}

export function addTag(
  open: OpenFile,
  place: Place,
  [key = '', value = '', visibility = 'DOCUMENT']: string[],
): void {
  open.change(() => addMetadata(open.file, { ...place, key, value: String(value), visibility }));
}
