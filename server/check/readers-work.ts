// What a refresh relies on when it keeps readers' rules and formulas, or clears what quotes a column.
import { rangeName } from '../../shared/a1.ts';
import { at, failedWith } from '../../shared/failure.ts';
import { expectSame } from '../../shared/self-check.ts';
import { readBook, readHeads, sheetWithId, type Sheet } from '../google/book.ts';
import { randomNumber } from '../google/execution.ts';
import * as requests from '../google/requests.ts';
import { first, gridRange, single } from '../google/requests.ts';
import {
  applyBatch,
  getSpreadsheet,
  type FilterView,
  type Request,
  type FormatRule,
} from '../google/sheets.ts';
import { hold, release } from '../jobs/hold.ts';
import { clearQuotations } from '../publish/update/quotations.ts';
import { liftingRules } from '../publish/update/rules.ts';
import type { Probes } from './probe.ts';
import type { ScratchSheet } from './scratch.ts';

const condition = { type: 'TEXT_EQ', values: [{ userEnteredValue: 'Quoted' }] };

const sheetNow = ({ file, sheetId }: ScratchSheet): Sheet =>
  at([sheetWithId(readBook(file), sheetId) ?? []].flat(), 0);

const addRule = (sheetId: number, format: NonNullable<FormatRule['booleanRule']>['format']): Request => ({
  addConditionalFormatRule: {
    rule: {
      ranges: [gridRange({ sheetId, rows: first(3), columns: first(1) })],
      booleanRule: { condition, format },
    },
    index: 0,
  },
});

function formulasIn(scratch: ScratchSheet, column: number): string[] {
  const book = readBook(scratch.file);
  const sheets = book.sheets.filter(({ sheetId }) => sheetId === scratch.sheetId);
  const heads = readHeads(
    book,
    sheets.map((sheet) => ({ sheet, rows: first(sheet.rowCount) })),
  );
  return at(heads, 0).rows.flatMap((cells) => cells[column]?.formula ?? []);
}

export const readersWorkProbes: Probes = {
  'A conditional rule can be taken off and put back'(scratch) {
    const sheet = scratch.sheet(3, 1);
    const { file, sheetId } = sheet;
    const textFormat = { bold: true, italic: true, strikethrough: true, foregroundColor: { red: 1 } };
    applyBatch(file, [addRule(sheetId, { textFormat }), addRule(sheetId, { backgroundColor: { green: 1 } })]);
    const { rules } = sheetNow(sheet);
    expectSame('Rules', rules.length, 2);
    applyBatch(file, liftingRules(sheetId, rules, rules, []));
    expectSame('Rule', sheetNow(sheet).rules, rules);
    try {
      applyBatch(file, [addRule(sheetId, { textFormat: { underline: true } })]);
      return 'Google also takes a rule that underlines';
    } catch (error) {
      if (!failedWith(error, 'refused')) throw error;
      return 'Google refuses a rule that underlines, as expected';
    }
  },

  'A sheet can be held against edits, written to, and released'(scratch) {
    const sheet = scratch.sheet(2, 1);
    const { file, sheetId } = sheet;
    applyBatch(file, [hold(sheetId)]);
    const held = sheetNow(sheet);
    expectSame('Own holds', held.holds.filter(({ isOwn }) => isOwn).length, 1);
    applyBatch(file, [requests.setText(sheetId, 0, 0, 'Text'), ...release([held])]);
    expectSame('Holds', sheetNow(sheet).holds, []);
  },

  'References shift when a formula is filled or copied, and follow a column that moves'(scratch) {
    const [sheet, stage] = [scratch.sheet(4, 3), scratch.sheet(4, 5, { hidden: true })];
    const area = ({ sheetId }: ScratchSheet, start: number, column: number) => ({
      sheetId,
      rows: { start, end: start + 2 },
      columns: single(column),
    });
    applyBatch(sheet.file, [
      requests.fillFormula(area(sheet, 0, 2), '=A1&$B$1'),
      requests.copyArea(area(sheet, 0, 2), area(stage, 2, 4)),
      requests.copyArea(area(stage, 2, 4), area(sheet, 2, 2)),
      requests.moveColumn(sheet.sheetId, 1, 0),
    ]);
    expectSame('Copied formula', formulasIn(stage, 4), ['=C3&$B$1', '=C4&$B$1']);
    expectSame(
      'Formula',
      formulasIn(sheet, 2),
      [1, 2, 3, 4].map((row) => `=B${row}&$A$1`),
    );
  },

  'A value can be cleared from a rule, a dropdown, a link, a filter view and a slicer'(scratch) {
    const sheet = scratch.sheet(3, 2);
    const { file, sheetId, title } = sheet;
    const column = { sheetId, rows: first(3), columns: first(1) };
    const range = gridRange({ ...column, columns: first(2) });
    const filterSpecs = [
      { columnIndex: 0, filterCriteria: { condition } },
      { columnIndex: 1, filterCriteria: { hiddenValues: ['Other'] } },
    ];
    const filter: FilterView = { filterViewId: randomNumber(), title: 'Quoted', range, filterSpecs };
    const slicer = {
      spec: { dataRange: range, ...filterSpecs[0] },
      position: { overlayPosition: { anchorCell: { sheetId } } },
    };
    const linked = { textFormat: { link: { uri: 'https://example.com/Quoted' } } };
    applyBatch(file, [
      requests.setText(sheetId, 1, 0, 'Text'),
      addRule(sheetId, { textFormat: { bold: true } }),
      {
        setDataValidation: {
          range: gridRange(column),
          rule: { condition: { ...condition, type: 'ONE_OF_LIST' } },
        },
      },
      requests.setCellFormat(column, linked as object, ['textFormat.link']),
      { addFilterView: { filter } },
      { addSlicer: { slicer } } as Request,
    ]);
    applyBatch(file, clearQuotations(sheetNow(sheet), { withdrawn: [0], encrypted: [] }).requests);
    const fields =
      'sheets(conditionalFormats,filterViews,slicers,data.rowData.values(dataValidation,hyperlink,userEnteredFormat))';
    const left = JSON.stringify(getSpreadsheet(file, fields, [rangeName(title, first(3))]));
    expectSame(
      'Still quoted',
      ['Quoted', 'Other'].filter((value) => left.includes(value)),
      ['Other'],
    );
  },
};
