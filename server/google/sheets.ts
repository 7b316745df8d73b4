// The one module that calls the Sheets advanced service.
import type { Value } from '../../shared/cells.ts';
import { failedWith, Failure } from '../../shared/failure.ts';
import { quoted } from '../../shared/wording.ts';
import { rangeGroups } from './address.ts';
import { withRetries } from './retry.ts';

export type Request = GoogleAppsScript.Sheets.Schema.Request;
export type Resource = GoogleAppsScript.Sheets.Schema.Spreadsheet;
export type CellData = GoogleAppsScript.Sheets.Schema.CellData;
export type DeveloperMetadata = GoogleAppsScript.Sheets.Schema.DeveloperMetadata;

export type GridRange = GoogleAppsScript.Sheets.Schema.GridRange;
export type FormatRule = GoogleAppsScript.Sheets.Schema.ConditionalFormatRule;
export type Criteria = GoogleAppsScript.Sheets.Schema.FilterCriteria;
/** Google documents `filterSpecs` and slicers, and its published types lack them. */
export type FilterSpec = { columnIndex?: number; filterCriteria?: Criteria };
export type Filter = GoogleAppsScript.Sheets.Schema.BasicFilter & { filterSpecs?: FilterSpec[] };
export type FilterView = GoogleAppsScript.Sheets.Schema.FilterView & { filterSpecs?: FilterSpec[] };
export type Slicer = { slicerId?: number; spec?: FilterSpec & { dataRange?: GridRange } };

/** With `divisible`, a 500 is not retried: it throws `too-large`, and the caller sends less. */
interface WriteOptions {
  divisible?: boolean;
}

/** A workbook or a CSV file that is a master. `uploads.ts` reads it. */
export interface Upload {
  name: string;
  isCsv: boolean;
  /** Drive's hash of its content. */
  checksum: string;
  /** The ids that its tabs are known by, and the id of its only tab if it had just one. */
  tabs: { name: string; sheetId: number }[];
  onlyTab?: number;
}

/** A spreadsheet. Its title, where known, makes errors clearer. */
export interface File {
  id: string;
  title?: string;
  upload?: Upload;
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

/** Ranges that do not fit in one URL are read in several calls. A sheet's grids come in the order of its ranges. */
export function getSpreadsheet(file: File, fields: string, ranges?: string[]): Resource {
  const get = (options: object) =>
    withRetries(subjectOf(file, false), () => spreadsheets().get(file.id, { fields, ...options }));
  const groups = rangeGroups(ranges ?? [], file.id, fields);
  if (groups.length < 2) return get(ranges ? { ranges } : {});
  const replies = groups.map((group) => get({ ranges: group }));
  const sheets = new Map<number, GoogleAppsScript.Sheets.Schema.Sheet>();
  for (const sheet of replies.flatMap((reply) => reply.sheets ?? [])) {
    const sheetId = sheet.properties?.sheetId ?? 0;
    const { data = [], merges = [] } = sheets.get(sheetId) ?? {};
    // A merge that reaches into the ranges of two calls comes with both.
    const allMerges = new Map([...merges, ...(sheet.merges ?? [])].map((one) => [JSON.stringify(one), one]));
    sheets.set(sheetId, {
      ...sheet,
      data: [...data, ...(sheet.data ?? [])],
      merges: [...allMerges.values()],
    });
  }
  return { ...replies[0], sheets: [...sheets.values()] };
}

/** For each range, its columns' values. Empty columns at the end are left off. */
export const getColumns = (file: File, ranges: string[], asFormulas = false): unknown[][][] =>
  rangeGroups(ranges, file.id).flatMap((group) => {
    const valueRenderOption = asFormulas ? 'FORMULA' : 'UNFORMATTED_VALUE';
    const options = { ranges: group, majorDimension: 'COLUMNS', valueRenderOption };
    const { valueRanges = [] } = withRetries(subjectOf(file, false), () =>
      spreadsheets().Values.batchGet(file.id, options),
    );
    return valueRanges.map(({ values = [] }) => values);
  });

/**
 * Applies all the requests, or none. If Google's reply is lost they are sent again, so a batch must either be harmless
 * to repeat or be one that Google refuses the second time.
 */
export function applyBatch(file: File, requests: Request[], options: WriteOptions = {}): void {
  withRetries({ ...subjectOf(file, true), ...options }, () =>
    spreadsheets().batchUpdate({ requests }, file.id),
  );
}

/** RAW stores text, whatever it looks like. */
export function writeValues(file: File, data: ValueBlock[], options: WriteOptions = {}): void {
  withRetries({ ...subjectOf(file, true), ...options }, () =>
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
