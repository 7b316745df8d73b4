// The one module that calls the Sheets advanced service.
import type { Value } from '../../shared/cells.ts';
import { failedWith, Failure } from '../../shared/failure.ts';
import { quoted } from '../../shared/wording.ts';
import { withRetries } from './retry.ts';

export type Request = GoogleAppsScript.Sheets.Schema.Request;
export type Resource = GoogleAppsScript.Sheets.Schema.Spreadsheet;
export type CellData = GoogleAppsScript.Sheets.Schema.CellData;
export type DeveloperMetadata = GoogleAppsScript.Sheets.Schema.DeveloperMetadata;

/** A spreadsheet. Its title, where known, makes errors clearer. */
export interface File {
  id: string;
  title?: string;
}

export interface ValueBlock {
  range: string;
  values: Value[][];
}

function spreadsheets() {
  if (typeof Sheets !== 'undefined') return Sheets.Spreadsheets;
  throw new Failure(
    'permission',
    'The Sheets service is not switched on for this script. Deploy it with its appsscript.json.',
  );
}

export const subjectOf = ({ id, title }: File, writing: boolean) => ({
  name: `the spreadsheet ${quoted(title ?? id)}`,
  writing,
});

export const getSpreadsheet = (file: File, fields: string, ranges?: string[]): Resource =>
  withRetries(subjectOf(file, false), () =>
    spreadsheets().get(file.id, ranges ? { fields, ranges } : { fields }),
  );

/** For each range, its columns' values. Empty columns at the end are left off. */
export function getColumns(file: File, ranges: string[]): unknown[][][] {
  const options = { ranges, majorDimension: 'COLUMNS', valueRenderOption: 'UNFORMATTED_VALUE' };
  const { valueRanges = [] } = withRetries(subjectOf(file, false), () =>
    spreadsheets().Values.batchGet(file.id, options),
  );
  return valueRanges.map(({ values = [] }) => values);
}

/** Applies all the requests, or none. A lost reply sends them again, so a repeat must be harmless or be refused. */
export function applyBatch(file: File, requests: Request[]): void {
  withRetries(subjectOf(file, true), () => spreadsheets().batchUpdate({ requests }, file.id));
}

/** RAW stores text as text, whatever it looks like. */
export function writeValues(file: File, data: ValueBlock[]): void {
  withRetries(subjectOf(file, true), () =>
    spreadsheets().Values.batchUpdate({ valueInputOption: 'RAW', data }, file.id),
  );
}

export function searchMetadata(file: File, metadataKey: string): DeveloperMetadata[] {
  const request = { dataFilters: [{ developerMetadataLookup: { metadataKey } }] };
  const found = withRetries(subjectOf(file, false), () =>
    spreadsheets().DeveloperMetadata.search(request, file.id),
  );
  return (found.matchedDeveloperMetadata ?? []).flatMap(({ developerMetadata }) => developerMetadata ?? []);
}

export interface NewSpreadsheet {
  title: string;
  locale?: string;
  timeZone?: string;
}

/** Makes a spreadsheet in the user's My Drive, shared with nobody. */
export function createResource(properties: NewSpreadsheet): Resource {
  try {
    return withRetries({ name: 'your Drive', writing: true }, () => spreadsheets().create({ properties }));
  } catch (error) {
    // Google refuses to set some of the locales that it reports. They change only how values look.
    if (!failedWith(error, 'refused') || properties.locale === undefined) throw error;
    return createResource({ title: properties.title });
  }
}

export const createSpreadsheet = (properties: NewSpreadsheet): string =>
  createResource(properties).spreadsheetId ?? '';
