// Puts new rows into a sheet that people work in. Only the published columns' values and number formats are replaced.
import type { Span } from '../../../shared/a1.ts';
import type { Value } from '../../../shared/cells.ts';
import { at } from '../../../shared/failure.ts';
import {
  lookEncrypted,
  lookPlain,
  NARROW_WIDTH,
  USUAL_WIDTH,
  usualWidth,
} from '../../clone/encrypted-look.ts';
import type { SizedHead } from '../../google/book.ts';
import * as requests from '../../google/requests.ts';
import type { Request } from '../../google/sheets.ts';
import { heightOf } from '../../jobs/budget.ts';
import { arrange, type Placed } from './arrange.ts';
import { copyFinder, type Secret } from './copies.ts';
import type { OldColumn } from './old-columns.ts';
import { publishedColumns } from './published-cells.ts';
import { clearQuotations } from './quotations.ts';
import { keepReadersWork } from './readers-work.ts';
import { survey, type Survey, type Update } from './survey.ts';
import { privateColumns } from './withdrawn.ts';

const { first, single } = requests;

/** Neighbouring columns of the stage that go to neighbouring columns of the sheet. */
function stripsOf({ stage }: Update, placed: Placed[]) {
  const strips: { from: Span; to: Span; type: string }[] = [];
  placed.forEach(({ position }, column) => {
    // Only a paste with formats can bring number formats that change too often to be listed.
    const type = stage.formatting.mixed.includes(column) ? 'PASTE_NORMAL' : 'PASTE_VALUES';
    const last = strips[strips.length - 1];
    if (last?.type === type && last.to.end === position)
      [last.from.end, last.to.end] = [column + 1, position + 1];
    else strips.push({ from: single(column), to: single(position), type });
  });
  return strips;
}

function numberFormats({ sheet: { sheetId }, stage }: Update, placed: Placed[]): Request[] {
  const set = (column: number, rows: Span, format: string) =>
    requests.setNumberFormat({ sheetId, rows, columns: single(at(placed, column).position) }, format);
  const body = { start: 1, end: Math.max(stage.written, 2) };
  const { runs, formats } = stage.formatting;
  return [
    ...stage.formats.flatMap((format, column) => (format === '' ? [] : set(column, body, format))),
    ...runs.map(([column, start, end, format]) => set(column, { start, end }, at(formats, format))),
  ];
}

function look(update: Update, head: SizedHead, { position, old }: Placed, column: number): Request[] {
  const { sheet, stage } = update;
  const { sheetId } = sheet;
  const rowCount = Math.max(sheet.rowCount, stage.written, 2);
  const area = (rows: Span) => ({ sheetId, rows, columns: single(position) });
  const [was, width] = [old?.written?.as, old ? head.widths[old.index] : USUAL_WIDTH];
  const [isEncrypted, isCheckbox] = [update.encrypted.includes(column), update.checkboxes.includes(column)];
  const body = { start: 1, end: stage.written };
  return [
    // An inserted column inherits its neighbour's formatting and width, so both are reset.
    ...(old ? [] : [requests.clearLook(area(first(rowCount))), usualWidth(sheetId, position)]),
    ...(isEncrypted ? lookEncrypted(sheetId, position, rowCount, width) : []),
    ...(!isEncrypted && was === 'encrypted' ? lookPlain(sheetId, position, rowCount) : []),
    ...(!isEncrypted && width === NARROW_WIDTH ? [usualWidth(sheetId, position)] : []),
    ...(isCheckbox || was === 'checkbox' ? [requests.setCheckboxes(area(first(rowCount)), false)] : []),
    ...(isCheckbox && heightOf(body) > 0 ? [requests.setCheckboxes(area(body), true)] : []),
  ];
}

/** Takes readers' copies of private columns for ours, so that they are deleted. Their cells are kept for the owner. */
function claimCopies(
  { setAside, isPublic, recorded }: Update,
  old: OldColumn[],
  found: Survey,
  withdrawn: Secret[],
): number[] {
  // What is encrypted can have been revealed and then copied.
  const secrets = found.last.columns
    .filter(
      (column) =>
        column.isEncrypted && !found.pairs.some(({ was, now }) => was === column && !now.isEncrypted),
    )
    .map(({ header, cells }) => ({
      header,
      cells: Uint32Array.from(found.located, (row) => cells[row] ?? 0),
    }));
  const isCopy = copyFinder(
    [...[...withdrawn, ...secrets].map((secret) => ({ ...secret, isBeside: true })), ...recorded.withdrawn()],
    isPublic,
  );
  const copies = found.own.filter((column) => isCopy(column));
  found.own = found.own.filter((column) => !copies.includes(column));
  for (const column of copies) {
    at(old, column.index).written = { as: 'revealed', header: '' };
    for (const [row, { data }] of column.cells) setAside.add(found, row, column, data, 'copy');
  }
  return copies.map(({ index }) => index);
}

export interface Replacement {
  requests: Request[];
  /** For each published column, its column in the sheet. */
  positions: number[];
  /** The columns, as they are now, whose filter criteria would no longer make sense. */
  unfiltered: number[];
}

/** `values` are the sheet's, by column. */
export function updateSheet(
  update: Update,
  head: SizedHead,
  old: OldColumn[],
  values: Value[][],
): Replacement {
  const { sheet, stage, headers, encrypted } = update;
  const { sheetId } = sheet;
  const published = publishedColumns(old, values);
  const paired = arrange(sheetId, old, headers, sheet.frozenColumns).placed;
  const hidden = privateColumns(update, head, old, paired);
  const found = survey(update, old, published, paired);
  const staysPlain = (header: string) =>
    found?.pairs.some(({ was, now }) => was.header === header && !now.isEncrypted);
  const withdrawn = published.filter(
    ({ old: { index }, header, isPlain }) =>
      isPlain && hidden.withdrawn.includes(index) && !staysPlain(header),
  );
  if (found) hidden.withdrawn.push(...claimCopies(update, old, found, withdrawn));
  update.recorded.withdraw(withdrawn);
  const { placed, requests: arranging } = arrange(sheetId, old, headers, sheet.frozenColumns);
  const strips = stripsOf(update, placed);
  const rows = first(stage.written);
  const allRows = first(Math.max(sheet.rowCount, stage.written));
  const clearing = clearQuotations(sheet, hidden);
  if (clearing.count > 0) update.setAside.tellOfClearing(sheet);
  const kept = keepReadersWork(update, old, found, {
    placed,
    arranging,
    deletedRules: clearing.rules,
    withdrawn: withdrawn.map((column) => column.old.index),
  });
  return {
    requests: [
      ...requests.prepareForPaste(sheet),
      ...clearing.requests,
      ...kept.beforeArranging,
      ...arranging,
      ...kept.afterArranging,
      ...strips.map(({ to }) => requests.clearArea({ sheetId, rows: allRows, columns: to })),
      ...placed.flatMap((one, column) => look(update, head, one, column)),
      ...numberFormats(update, placed),
      ...strips.flatMap(({ from, to, type }) => [
        requests.copyArea(
          { sheetId: stage.sheetId, rows, columns: from },
          { sheetId, rows, columns: to },
          type,
        ),
        requests.boldHeader(sheetId, to),
      ]),
      requests.setGrid(sheetId, { frozenRowCount: 1 }),
      requests.deleteSheet(stage.sheetId),
    ],
    positions: placed.map(({ position }) => position),
    unfiltered: [
      ...hidden.withdrawn,
      ...placed.flatMap(({ old: taken, hasSameHeader }, column) =>
        taken && (!hasSameHeader || encrypted.includes(column)) ? taken.index : [],
      ),
    ],
  };
}
