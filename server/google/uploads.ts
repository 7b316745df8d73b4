// Reads a workbook or a CSV file in Drive as if it were a spreadsheet with the file's id and name. A copy has new sheet
// ids each time, so they are replaced with ones that last.
import { digestText } from '../../shared/check/digest.ts';
import { failedWith, Failure } from '../../shared/failure.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import { checkLimit, LIMITS } from '../../shared/limits.ts';
import { fold } from '../../shared/plan/names.ts';
import type { MasterChoice } from '../../shared/settings.ts';
import { CSV_TYPES, WORKBOOK_TYPES } from '../../shared/uploads.ts';
import { quoted } from '../../shared/wording.ts';
import { columnsIn, isOutOfDate, readContents, resourceIn, type UploadContents } from './contents.ts';
import { withCopy } from './copies.ts';
import { describeFile } from './drive.ts';
import { replayed } from './replay.ts';
import { getColumns, getSpreadsheet, type File, type Resource, type Upload } from './sheets.ts';

/** Another of the user's executions may delete a copy that is in use, taking it for one that was left behind. */
const MOST_COPIES = 3;

/** Where the contents of files are kept between executions. It has one version of each. */
export interface Shelf {
  read(id: string, version: string): UploadContents | undefined;
  write(id: string, version: string, contents: UploadContents): void;
}

let shelf: Shelf | undefined;
const inHand = new Map<string, UploadContents>();

export const keepFilesOn = (given: Shelf): void => void (shelf = given);

const checksumOf = ({ md5Checksum, version = '' }: ReturnType<typeof describeFile>) => md5Checksum ?? version;

/** What is known of a workbook or CSV file, or nothing for any other kind. */
function uploadOf({ id, title, sheets, knownSheets }: MasterChoice): Upload | undefined {
  const described = describeFile({ id, title });
  const { name, mimeType, size } = described;
  const isCsv = CSV_TYPES.includes(mimeType) || (/\.csv$/i.test(name) && described.md5Checksum !== undefined);
  if (!isCsv && !WORKBOOK_TYPES.includes(mimeType)) return undefined;
  if (isCsv)
    checkLimit(
      `${quoted(name)} has`,
      Number(size),
      LIMITS.csvBytes,
      'bytes',
      'Import it into a spreadsheet, and use that.',
    );
  const tabs = sheets.flatMap(({ name, sheetId }) => (sheetId === undefined ? [] : { name, sheetId }));
  const known = new Set(knownSheets ?? tabs.map(({ sheetId }) => sheetId));
  return {
    name,
    isCsv,
    checksum: checksumOf(described),
    tabs,
    onlyTab: known.size === 1 ? [...known][0] : undefined,
  };
}

/**
 * Calls `read` with a master. If Sheets turns that down as a workbook or CSV file, it calls it again for that. `recall`
 * may then give the choices that know its tabs.
 */
export function readingMaster<T>(
  master: MasterChoice,
  read: (file: File) => T,
  recall?: () => MasterChoice | undefined,
): T {
  const { id, title } = master;
  try {
    return read({ id, title });
  } catch (error) {
    if (!failedWith(error, 'not-a-spreadsheet')) throw error;
  }
  const name = title === undefined ? 'That file' : quoted(title);
  let upload;
  try {
    upload = uploadOf(recall?.() ?? master);
  } catch (error) {
    if (!failedWith(error, 'not-found')) throw error;
    throw new Failure(
      'not-a-spreadsheet',
      `${name} is an Excel or other file, for which a link is not enough. Choose it from Drive, or open it, choose File > Save as Google Sheets, and use that copy.`,
      { id, sheetId: 0 },
    );
  }
  if (upload) return read({ id, title: upload.name, upload });
  throw new Failure(
    'not-a-spreadsheet',
    `${name} is not a spreadsheet, a workbook or a CSV file. Choose one of those.`,
  );
}

function convert(id: string, upload: Upload): UploadContents {
  for (let tries = 1; ; tries++) {
    try {
      const contents = withCopy(id, upload, readContents);
      if (checksumOf(describeFile({ id, title: upload.name })) === upload.checksum) return contents;
      throw new Failure(
        'changed',
        `${quoted(upload.name)} changed while it was being read, so nothing was kept. Try again.`,
      );
    } catch (error) {
      if (!failedWith(error, 'not-found') || tries === MOST_COPIES) throw error;
    }
  }
}

/** The contents of that very version, so a job reads to its end what was compared at its start. */
function contentsOf(id: string, upload: Upload): UploadContents {
  // A CSV file's tab is named after the file.
  const version = digestOf(upload.checksum + (upload.isCsv ? upload.name : ''), 12);
  let contents = inHand.get(id + version) ?? shelf?.read(id, version);
  if (!contents || isOutOfDate(contents)) {
    contents = convert(id, upload);
    shelf?.write(id, version, contents);
  }
  inHand.set(id + version, contents);
  return contents;
}

/** As `getColumns`, for any master. */
export const getValues = (file: File, ranges: string[], asFormulas: boolean): unknown[][][] =>
  replayed(file, [ranges, asFormulas], () =>
    file.upload
      ? columnsIn(contentsOf(file.id, file.upload), ranges, asFormulas)
      : getColumns(file, ranges, asFormulas),
  );

/** A tab is known by its name. A file's only tab is still the same one after a rename, as from January to February. */
function lastingId({ tabs, onlyTab, isCsv }: Upload, title: string, isOnly: boolean): number {
  if (isCsv) return 0;
  const known =
    tabs.find(({ name }) => fold(name) === fold(title))?.sheetId ?? (isOnly ? onlyTab : undefined);
  if (known !== undefined) return known;
  let id = digestText(title.toLowerCase(), 0) >>> 1;
  while (tabs.some(({ sheetId }) => sheetId === id)) id += 1;
  return id;
}

/** As `getSpreadsheet`, for any master. */
export function getResource(file: File, fields: string, ranges?: string[]): Resource {
  const { upload } = file;
  if (!upload) return replayed(file, [fields, ranges], () => getSpreadsheet(file, fields, ranges));
  const {
    properties,
    namedRanges,
    sheets = [],
  } = replayed(file, [fields, ranges], () => resourceIn(contentsOf(file.id, upload), fields, ranges));
  const ids = new Map(
    sheets.map(({ properties: { sheetId = 0, title = '' } = {} }) => [
      sheetId,
      lastingId(upload, title, !ranges && sheets.length === 1),
    ]),
  );
  const lasting = <T extends { sheetId?: number }>(place?: T) => ({
    ...place,
    sheetId: ids.get(place?.sheetId ?? 0),
  });
  return {
    properties: { ...properties, title: upload.name },
    namedRanges: namedRanges?.map((named) => ({ ...named, range: lasting(named.range) })),
    sheets: sheets.map((sheet) => ({ ...sheet, properties: lasting(sheet.properties) })),
  };
}

/** What a reader of some of an upload's sheets must know of it. */
export const withTabsOf = (upload: Upload, sheets: { title: string; sheetId: number }[]): Upload => ({
  ...upload,
  tabs: sheets.map(({ title, sheetId }) => ({ name: title, sheetId })),
});
