import { utils, type CellObject, type WorkBook } from '@e965/xlsx';
import { cellName } from '../../shared/a1.ts';
import { failedWith } from '../../shared/failure.ts';
import { counted, listed } from '../../shared/wording.ts';
import { FILE_LIMITS } from '../../shared/workbook/file-limits.ts';
import { ERRORS, formatOfPattern } from '../../shared/workbook/excel.ts';
import { parseWorkbook, type CellReader } from '../../shared/workbook/read.ts';
import type { CellJson, SheetJson } from '../google/api/resources.ts';
import { cellJson, checkGrid, checkMemory, sheetJson, spreadsheetJson, type Imported } from './resource.ts';

const NO_RESULT = { errorValue: { type: 'ERROR', message: 'This formula was saved without its result.' } };
const SAVE_AGAIN = 'Open the workbook in a spreadsheet program and save it again.';

/** `F` marks the cells that an array formula fills. */
const isComputed = (cell: CellObject) => cell.f !== undefined || cell.F !== undefined;
const hasValue = ({ t, v }: CellObject) => t === 'e' || (t !== 'z' && v !== undefined);
const hasContent = (cell?: CellObject): cell is CellObject => !!cell && (isComputed(cell) || hasValue(cell));

const linesOf = (lines: ({ hidden?: boolean } | undefined)[] = [], count: number) =>
  lines.slice(0, count).some((line) => line?.hidden)
    ? Array.from(lines.slice(0, count), (line) => (line?.hidden ? { hiddenByUser: true } : {}))
    : undefined;

/** Adds the place of each formula that has no saved result to `uncalculated`. */
function readSheet(book: WorkBook, sheetId: number, readCell: CellReader, uncalculated: string[]): SheetJson {
  const title = book.SheetNames[sheetId] ?? '';
  const sheet = book.Sheets[title] ?? {};
  const hidden = book.Workbook?.Sheets?.[sheetId]?.Hidden ? { hidden: true } : {};
  if (sheet['!type'] === 'chart')
    return { properties: { sheetId, index: sheetId, title, sheetType: 'OBJECT', ...hidden } };

  function jsonOf(cell: CellObject | undefined, row: number, column: number): CellJson {
    if (!hasContent(cell)) return {};
    const place = () => `${cellName(row, column)} of "${title}"`;
    const isSaved = hasValue(cell) && !Number.isNaN(cell.v);
    if (!isSaved && !isComputed(cell)) throw new Error(`Cell ${place()} cannot be read. ${SAVE_AGAIN}`);
    if (!isSaved) uncalculated.push(place());
    const { kind, value } = readCell(cell);
    const error = kind === 'error' && {
      errorValue: { type: ERRORS.find(({ text }) => text === value)?.type ?? 'ERROR' },
    };
    const plain = typeof value === 'string' ? value.replaceAll('\r\n', '\n') : value;
    const json =
      isSaved && !error
        ? cellJson(plain, formatOfPattern(String(cell.z ?? '')))
        : cellJson(error || NO_RESULT);
    if (cell.f === undefined) return json;
    return { effectiveValue: { stringValue: '' }, ...json, userEnteredValue: { formulaValue: `=${cell.f}` } };
  }

  // The size that a sheet states is often wrong.
  const size = { rows: 0, columns: 0 };
  const reach = (r: number, c: number) =>
    Object.assign(size, { rows: Math.max(size.rows, r + 1), columns: Math.max(size.columns, c + 1) });
  sheet['!data']?.forEach((cells, r) => cells.forEach((cell, c) => hasContent(cell) && reach(r, c)));
  for (const { s } of sheet['!merges'] ?? []) reach(s.r, s.c);
  checkGrid(size.rows, size.columns);
  const rows = Array.from({ length: size.rows }, (_, r) =>
    Array.from(sheet['!data']?.[r]?.slice(0, size.columns) ?? [], (cell, c) => jsonOf(cell, r, c)),
  );
  const { properties, data } = sheetJson(sheetId, title, rows, size);
  const { rowCount, columnCount } = properties.gridProperties;
  const merges = sheet['!merges']?.map(({ s, e }) => ({
    sheetId,
    startRowIndex: s.r,
    endRowIndex: Math.min(e.r + 1, rowCount),
    startColumnIndex: s.c,
    endColumnIndex: Math.min(e.c + 1, columnCount),
  }));
  const rowMetadata = linesOf(sheet['!rows'], rowCount);
  const columnMetadata = linesOf(sheet['!cols'], columnCount);
  return {
    properties: { ...properties, ...hidden },
    data: [{ ...data[0], rowMetadata, columnMetadata }],
    merges,
  };
}

/** Some libraries save 0 for every formula, and ask whoever opens the workbook to calculate them. Removes those. */
function dropStandInResults({ Workbook, Sheets }: WorkBook): void {
  const { fullCalcOnLoad } =
    (Workbook as { CalcPr?: { fullCalcOnLoad?: unknown } } | undefined)?.CalcPr ?? {};
  if (!/^(1|true)$/.test(String(fullCalcOnLoad))) return;
  const cells = Object.values(Sheets).flatMap((sheet) => sheet['!data']?.flat().filter(isComputed) ?? []);
  if (cells.every(({ v }) => !v)) for (const cell of cells) if (cell.v === 0) delete cell.v;
}

/** A name may also stand for a formula or a constant, which Sheets has no place for. */
const namedRangesOf = ({ Workbook, SheetNames }: WorkBook) =>
  (Workbook?.Names ?? []).flatMap(({ Name: name, Ref }) => {
    const [, title = '', cells = ''] = /^'?(.+?)'?!([A-Z$\d:]+)$/.exec(Ref) ?? [];
    const sheetId = SheetNames.indexOf(title.replaceAll("''", "'"));
    if (sheetId < 0 || name.startsWith('_xlnm.')) return [];
    const { s, e } = utils.decode_range(cells.replaceAll('$', ''));
    const rows = s.r >= 0 && { startRowIndex: s.r, endRowIndex: e.r + 1 };
    const columns = s.c >= 0 && { startColumnIndex: s.c, endColumnIndex: e.c + 1 };
    return { name, range: { sheetId, ...rows, ...columns } };
  });

/** The reader's own refusals speak of a downloaded clone. */
function refuse(cause: unknown): never {
  if (failedWith(cause, 'limit'))
    throw new Error(`It unpacks to over ${FILE_LIMITS.unpackedMegabytes} MB. Split it, or save it as CSV.`);
  if (!failedWith(cause, 'bad-file')) throw cause;
  throw new Error('It is damaged or cut short, or is no workbook. Save it again as .xlsx.', { cause });
}

/** A formula keeps the result that was saved with it, and is an error if it has none. */
export async function readXlsx(bytes: Uint8Array, name: string): Promise<Imported> {
  const { book, readCell } = await parseWorkbook(bytes, { whole: true, checkCells: checkMemory }).catch(
    refuse,
  );
  dropStandInResults(book);
  const places: string[] = [];
  const sheets = book.SheetNames.map((_, index) => readSheet(book, index, readCell, places));
  const verbs = places.length === 1 ? 'has no saved result, and shows' : 'have no saved result, and show';
  const warning = `${counted(places.length, 'formula')} ${verbs} an error: ${listed(places, 5)}. ${SAVE_AGAIN}`;
  return {
    outline: { ...spreadsheetJson(name, name, sheets), namedRanges: namedRangesOf(book) },
    blocks: () => [],
    warnings: places.length > 0 ? [warning] : [],
  };
}
