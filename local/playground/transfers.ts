import * as v from 'valibot';
import { exportCsv, exportXlsx } from '../files/export.ts';
import { importFile } from '../files/import.ts';
import type { Google } from '../google/google.ts';
import { sheetById } from '../google/model/sheets.ts';
import { storeFile, XLSX_TYPE } from '../google/stored-files.ts';
import { USERS } from './contract.ts';

const UPLOAD = v.object({ user: v.picklist(USERS), name: v.string() });
const CONVERT = v.object({ user: v.picklist(USERS), id: v.string(), encoding: v.optional(v.string()) });
const DOWNLOAD = v.object({
  user: v.picklist(USERS),
  fileId: v.string(),
  sheetId: v.pipe(v.string(), v.digits(), v.transform(Number)),
  format: v.picklist(['xlsx', 'csv']),
});

/** Keeps a file in a user's Drive as it is, and returns its id. As in Drive, it replaces an upload of the same name. */
export function upload({ drive }: Google, query: object, bytes: Uint8Array): Promise<string> {
  const { user, name } = v.parse(UPLOAD, query);
  const id = drive
    .uploads(user)
    .find((one) => one.name === name && drive.roleOf(one.id, user) === 'owner')?.id;
  return storeFile(drive, name, bytes, { id, owner: user });
}

/** Makes a spreadsheet of an uploaded file, which stays. */
export async function convert({ drive }: Google, query: object) {
  const { user, id, encoding } = v.parse(CONVERT, query);
  const { name = '', content } = drive.item(id);
  if (!content || !drive.roleOf(id, user)) throw new Error(`${user} has no uploaded file ${id}.`);
  const warnings: string[] = [];
  const resource = await importFile(name, content.bytes, {
    encoding,
    warn: (warning) => warnings.push(warning),
  });
  return { id: drive.add({ ...resource, spreadsheetId: undefined }, { owner: user }), warnings };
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
