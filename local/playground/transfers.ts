import * as v from 'valibot';
import { exportCsv, exportXlsx } from '../files/export.ts';
import { importFile } from '../files/import.ts';
import type { Google } from '../google/google.ts';
import { sheetById } from '../google/model/sheets.ts';
import { USERS } from './contract.ts';

const XLSX_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
const UPLOAD = v.object({
  user: v.picklist(USERS),
  name: v.string(),
  encoding: v.optional(v.string()),
  warnings: v.optional(v.string()),
});
const DOWNLOAD = v.object({
  user: v.picklist(USERS),
  fileId: v.string(),
  sheetId: v.pipe(v.string(), v.digits(), v.transform(Number)),
  format: v.picklist(['xlsx', 'csv']),
});

/** Adds a CSV file or workbook to a user's Drive, and returns its id. With `warnings` in the query, it returns both. */
export async function upload(google: Google, query: object, bytes: Uint8Array) {
  const { user, name, encoding, warnings: wanted } = v.parse(UPLOAD, query);
  const warnings: string[] = [];
  const resource = await importFile(name, bytes, { encoding, warn: (warning) => warnings.push(warning) });
  const id = google.drive.add({ ...resource, spreadsheetId: undefined }, { owner: user });
  return wanted ? { id, warnings } : id;
}

/** A spreadsheet as a workbook, or one of its sheets as CSV. */
export async function download({ drive }: Google, query: object) {
  const { user, fileId, sheetId, format } = v.parse(DOWNLOAD, query);
  const file = drive.open(fileId, user, 'read');
  if (format === 'xlsx')
    return { name: `${file.title}.xlsx`, type: XLSX_TYPE, body: await exportXlsx(drive.export(fileId)) };
  const name = `${file.title} - ${sheetById(file, sheetId).title}.csv`;
  return { name, type: 'text/csv; charset=utf-8', body: exportCsv(drive.export(fileId), sheetId) };
}
