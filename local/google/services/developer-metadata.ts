import { addMetadata, locationTypeOf, removeMetadata } from '../model/metadata.ts';
import type { Metadata, Place } from '../model/spreadsheet.ts';
import type { OpenFile } from './open-file.ts';

function present(open: OpenFile, entry: Metadata) {
  return {
    getId: () => entry.id,
    getKey: () => entry.key,
    getValue: () => entry.value,
    getVisibility: () => entry.visibility,
    getLocation: () => ({ getLocationType: () => locationTypeOf(entry) }),
    remove: () => open.change(() => removeMetadata(open.file, [entry])),
  };
}

/** The `DeveloperMetadata` objects at exactly this place. */
export function tagsOn(open: OpenFile, { sheetId, line }: Place) {
  return open.file.metadata
    .filter((entry) => entry.sheetId === sheetId)
    .filter((entry) => entry.line?.dimension === line?.dimension && entry.line?.index === line?.index)
    .map((entry) => present(open, entry));
}

export function addTag(
  open: OpenFile,
  place: Place,
  [key = '', value = '', visibility = 'DOCUMENT']: string[],
): void {
  open.change(() => addMetadata(open.file, { ...place, key, value: String(value), visibility }));
}
