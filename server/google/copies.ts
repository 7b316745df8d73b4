// The Sheets API cannot read a workbook or a CSV file, so each is read from a private, temporary spreadsheet. That copy
// is not encrypted. It carries a property by which a later execution finds it, if this one dies before deleting it.
import { rangeName } from '../../shared/a1.ts';
import { readCsvTable } from '../../shared/csv-file/table.ts';
import { failedWith, Failure } from '../../shared/failure.ts';
import { LIMITS } from '../../shared/limits.ts';
import { quoted, withoutExtension } from '../../shared/wording.ts';
import { driveService, SPREADSHEET } from './drive.ts';
import { hasRecord, writeRecord } from './properties.ts';
import { first, setGrid, setNumberFormat, single } from './requests.ts';
import { withRetries } from './retry.ts';
import { applyBatch, getSpreadsheet, writeValues, type File, type Upload } from './sheets.ts';

/** The record that says that this user has had copies. Nobody else's runs need to look for any. */
const HAS_COPIES = 'copies';
const SEARCH = "appProperties has { key='columnseal' and value='temporary' } and 'me' in owners";
const WRITTEN_CELLS = 50_000;

/** Without `parents`, Drive puts a copy in the original's folder, and shares it as that is. */
const PRIVATE_COPY = {
  name: 'ColumnSeal temporary copy',
  mimeType: SPREADSHEET,
  parents: ['root'],
  appProperties: { columnseal: 'temporary' },
};
const OPTIONS = { supportsAllDrives: true, ignoreDefaultVisibility: true, fields: 'id' };

/** The calls as Google documents them. With `alt: 'media'`, Apps Script gives a text file as a string. */
interface Files {
  get(id: string, options: object): unknown;
  create(file: object, content: null, options: object): { id: string };
  copy(file: object, id: string, options: object): { id: string };
  list(options: object): { files?: { id: string }[] };
  remove(id: string): void;
}

const files = () => (driveService() as { Files: Files }).Files;

function fillFromCsv(id: string, { name }: Upload, make: () => string): string {
  const subject = { name: quoted(name), writing: false };
  const content = withRetries(subject, () => files().get(id, { alt: 'media', supportsAllDrives: true }));
  const { rows, formats, hasDecimalComma } = readCsvTable(name, String(content));
  const [rowCount, columnCount] = [rows.length, formats.length];
  const copy = { id: make(), title: name };
  const sheetId = getSpreadsheet(copy, 'sheets.properties.sheetId').sheets?.[0]?.properties?.sheetId ?? 0;
  const title = withoutExtension(name).slice(0, LIMITS.sheetNameCharacters);
  const locale = hasDecimalComma ? 'de_DE' : 'en_US';
  applyBatch(copy, [
    { updateSpreadsheetProperties: { properties: { locale }, fields: 'locale' } },
    { updateSheetProperties: { properties: { sheetId, title }, fields: 'title' } },
    setGrid(sheetId, { rowCount, columnCount }),
    ...formats.flatMap((format, column) =>
      format ? setNumberFormat({ sheetId, rows: first(rowCount), columns: single(column) }, format) : [],
    ),
  ]);
  for (let start = 0; start < rowCount;) {
    const end = Math.min(rowCount, start + Math.ceil(WRITTEN_CELLS / columnCount));
    const range = rangeName(title, { start, end }, first(columnCount));
    writeValues(copy, [{ range, values: rows.slice(start, end) }]);
    start = end;
  }
  return copy.id;
}

/** Makes a copy of the file as it is now, and gives the copy's id. That is in `made` even if it is not finished. */
function makeCopy(id: string, upload: Upload, made: string[]): string {
  if (!hasRecord(HAS_COPIES)) writeRecord(HAS_COPIES, true);
  const make = (call: () => { id: string }) => {
    const copy = withRetries({ name: 'your Drive', writing: true }, call);
    made.push(copy.id);
    return copy.id;
  };
  try {
    return upload.isCsv
      ? fillFromCsv(id, upload, () => make(() => files().create(PRIVATE_COPY, null, OPTIONS)))
      : make(() => files().copy(PRIVATE_COPY, id, OPTIONS));
  } catch (error) {
    const name = quoted(upload.name);
    if (failedWith(error, 'read-only', 'no-access'))
      throw new Failure(
        'no-access',
        `You may not copy or download ${name}, so it cannot be read. Ask its owner to allow that.`,
      );
    if (failedWith(error, 'refused') && !upload.isCsv)
      throw new Failure(
        'bad-file',
        `Drive cannot read ${name} as a workbook. It may be damaged, too large, or have a password. Save it again as .xlsx, with no password.`,
      );
    throw error;
  }
}

/** A failure here must not hide the result of the work. The next run finds what is left. */
function quietly<T>(call: () => T): T | undefined {
  try {
    return withRetries({ name: 'your Drive', writing: true }, call);
  } catch {
    return undefined;
  }
}

/** Calls `read` with a copy of the file, which is then deleted for good. */
export function withCopy<T>(id: string, upload: Upload, read: (copy: File) => T): T {
  const made: string[] = [];
  try {
    return read({ id: makeCopy(id, upload, made), title: upload.name });
  } finally {
    for (const copyId of made) quietly(() => files().remove(copyId));
  }
}

/** Deletes what a killed execution has left. A copy that another execution is still reading is made again by it. */
export function deleteCopies(): void {
  if (!quietly(() => hasRecord(HAS_COPIES))) return;
  const left = quietly(() => files().list({ q: SEARCH, pageSize: 1000, fields: 'files(id)' }));
  for (const { id } of left?.files ?? []) quietly(() => files().remove(id));
}
