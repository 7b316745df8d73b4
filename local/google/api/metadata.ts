import { Refusal } from '../errors.ts';
import { requireLines } from '../model/dimensions.ts';
import { addMetadata, locationTypeOf } from '../model/metadata.ts';
import { sheetById } from '../model/sheets.ts';
import type { Metadata, Place, Spreadsheet } from '../model/spreadsheet.ts';
import { linesOf } from './ranges.ts';
import type { DataFilter, MetadataJson } from './resources.ts';

type Location = NonNullable<MetadataJson['location']>;

/** Replies leave a range's zeros out. Saved files keep them. */
export function describeMetadata(entry: Metadata, { zeros = false } = {}): MetadataJson {
  const { sheetId, line } = entry;
  const shown = (number: number | undefined) => (zeros ? number : number || undefined);
  const dimensionRange = line && {
    sheetId: shown(sheetId),
    dimension: line.dimension,
    startIndex: shown(line.index),
    endIndex: line.index + 1,
  };
  const place = dimensionRange
    ? { dimensionRange }
    : sheetId === undefined
      ? { spreadsheet: true }
      : { sheetId };
  return {
    metadataId: entry.id,
    metadataKey: entry.key,
    metadataValue: entry.value || undefined,
    location: { locationType: locationTypeOf(entry), ...place },
    visibility: entry.visibility,
  };
}

function requireOnePlace({ spreadsheet, sheetId, dimensionRange }: Location): void {
  if ([spreadsheet || undefined, sheetId, dimensionRange].filter((part) => part !== undefined).length !== 1)
    throw new Refusal(
      'A developer metadata location must be one of spreadsheet, sheetId and dimensionRange.',
    );
}

function placeOf(file: Spreadsheet, location: Location): Place {
  requireOnePlace(location);
  if (location.spreadsheet) return {};
  if (!location.dimensionRange) return { sheetId: sheetById(file, location.sheetId).id };
  const lines = linesOf(file, location.dimensionRange);
  if (location.dimensionRange.endIndex !== lines.start + 1)
    throw new Refusal('DimensionRange must represent a single row or column.');
  requireLines(lines);
  return { sheetId: lines.sheet.id, line: { dimension: lines.dimension, index: lines.start } };
}

export function createMetadata(file: Spreadsheet, json: MetadataJson, place?: Place): Metadata {
  return addMetadata(file, {
    id: json.metadataId,
    key: json.metadataKey ?? '',
    value: json.metadataValue ?? '',
    visibility: json.visibility ?? '',
    ...(place ?? placeOf(file, json.location ?? {})),
  });
}

function locationTest(file: Spreadsheet, location: Location, exact: boolean): (entry: Metadata) => boolean {
  requireOnePlace(location);
  if (location.spreadsheet) return (entry) => !exact || entry.sheetId === undefined;
  if (!location.dimensionRange) {
    const { id } = sheetById(file, location.sheetId);
    return (entry) => entry.sheetId === id && !(exact && entry.line);
  }
  const { sheet, dimension, start, end } = linesOf(file, location.dimensionRange);
  return ({ sheetId, line }) => {
    if (sheetId !== sheet.id) return false;
    if (line?.dimension !== dimension) return !exact;
    return line.index >= start && line.index < end && (!exact || end - start === 1);
  };
}

export function lookUp(file: Spreadsheet, filter: DataFilter | undefined): Metadata[] {
  const lookup = filter?.developerMetadataLookup;
  if (!lookup) throw new Refusal('dataFilter.filter must be specified.');
  const { metadataLocation: location, locationMatchingStrategy: strategy, locationType } = lookup;
  const exact = strategy === 'EXACT_LOCATION';
  if (strategy && !location) throw new Refusal('A locationMatchingStrategy needs a metadataLocation.');
  if (exact && locationType)
    throw new Refusal('The locationType must be left unspecified with EXACT_LOCATION.');
  if (locationType === 'SPREADSHEET' && (strategy || (location && !location.spreadsheet)))
    throw new Refusal('Spreadsheet metadata cannot intersect any other developer metadata location.');
  const isThere = location ? locationTest(file, location, exact) : () => true;
  const agrees = <T>(wanted: T | undefined, actual: T) => wanted === undefined || wanted === actual;
  return file.metadata.filter(
    (entry) =>
      agrees(lookup.metadataId, entry.id) &&
      agrees(lookup.metadataKey, entry.key) &&
      agrees(lookup.metadataValue, entry.value) &&
      agrees(lookup.visibility, entry.visibility) &&
      agrees(locationType, locationTypeOf(entry)) &&
      isThere(entry),
  );
}

export function search(file: Spreadsheet, filters: DataFilter[] = []) {
  if (filters.length === 0) throw new Refusal('Must specify at least one dataFilter.');
  const found = filters.map((filter) => new Set(lookUp(file, filter)));
  return file.metadata
    .map((entry) => ({
      developerMetadata: describeMetadata(entry),
      dataFilters: filters.filter((_, index) => found[index]?.has(entry)),
    }))
    .filter(({ dataFilters }) => dataFilters.length > 0);
}
