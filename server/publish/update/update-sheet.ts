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
import { first, single } from '../../google/requests.ts';
import type { Request } from '../../google/sheets.ts';
import { heightOf } from '../../jobs/budget.ts';
import { numberFormats } from '../../jobs/replace.ts';
import type { WrittenColumn } from '../../memory/ledger.ts';
import { arrange, type Placed } from './arrange.ts';
import { clearRowsOf, copyFinder, type Copy } from './copies.ts';
import type { Secret } from './evidence.ts';
import { keepHeaderNotes } from './header-notes.ts';
import type { OldColumn } from './old-columns.ts';
import { publishedColumns } from './published-cells.ts';
import { clearQuotations } from './quotations.ts';
import { keepReadersWork } from './readers-work.ts';
import { survey, type Survey, type Update } from './survey.ts';
import { privateColumns } from './withdrawn.ts';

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

/**
 * Takes readers' copies of private columns out of their work, and keeps them for the owner. A column that is little else
 * is taken for ours, so that it is deleted.
 */
function claimCopies({ setAside, isPublic, recorded }: Update, found: Survey, withdrawn: Secret[]): Copy[] {
  // What is encrypted can have been revealed and then copied.
  const inSheet = (cells: Uint32Array) => Uint32Array.from(found.located, (row) => cells[row] ?? 0);
  const isPlainNow = (column: WrittenColumn) =>
    found.pairs.some(({ was, now }) => was === column && !now.isEncrypted);
  const shown = found.last.columns.filter(isPlainNow).map(({ cells }) => inSheet(cells));
  const sealed = found.last.columns
    .filter((column) => column.isEncrypted && !isPlainNow(column))
    .map(({ header, cells }) => ({ header, cells: inSheet(cells), shown, isBeside: true, isSealed: true }));
  const earlier = recorded
    .withdrawn()
    .filter((one) => !withdrawn.some(({ header }) => header === one.header));
  const secrets = [...withdrawn.map((secret) => ({ ...secret, isBeside: true })), ...earlier, ...sealed];
  const copies = copyFinder(secrets, isPublic)(found.own, true);
  for (const copy of copies) {
    const { column, rows, isWhole } = copy;
    setAside.addCopy(found, copy);
    if (isWhole) at(found.old, column.index).written = { as: 'revealed', header: '' };
    for (const row of rows)
      if (row > 0) column.cells.set(row, { data: {}, characters: 0, isWork: true, isTaken: true });
  }
  found.own = found.own.filter(({ index }) => !at(found.old, index).written);
  return copies;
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
  const shown = published.flatMap((column) =>
    column.isPlain && !withdrawn.includes(column) ? [column.cells] : [],
  );
  const secrets = withdrawn.map(({ header, cells }) => ({ header, cells, shown }));
  const copies = found ? claimCopies(update, found, secrets) : [];
  hidden.withdrawn.push(...copies.flatMap(({ column, isWhole }) => (isWhole ? column.index : [])));
  update.recorded.withdraw(secrets);
  const withdrawnColumns = withdrawn.map((column) => column.old.index);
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
    withdrawn: withdrawnColumns,
  });
  return {
    requests: [
      ...requests.prepareForPaste(sheet),
      ...clearing.requests,
      ...clearRowsOf(
        sheetId,
        copies.filter(({ isWhole }) => !isWhole).map((copy) => [copy.column.index, copy.rows]),
      ),
      ...kept.beforeArranging,
      ...arranging,
      ...kept.afterArranging,
      ...strips.map(({ to }) => requests.clearArea({ sheetId, rows: allRows, columns: to })),
      ...placed.flatMap((one, column) => look(update, head, one, column)),
      ...numberFormats(stage, sheetId, (column) => placed[column]?.position),
      ...strips.flatMap(({ from, to, type }) => [
        requests.copyArea(
          { sheetId: stage.sheetId, rows, columns: from },
          { sheetId, rows, columns: to },
          type,
        ),
        requests.boldHeader(sheetId, to),
      ]),
      ...(found ? keepHeaderNotes(update, found, placed, withdrawnColumns) : []),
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
