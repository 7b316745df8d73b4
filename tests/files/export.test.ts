import { describe, expect, it } from 'vitest';
import { exportCsv, exportXlsx } from '../../local/files/export.ts';
import { importFile, type Spreadsheet } from '../../local/files/import.ts';
import { cellJson, sheetJson } from '../../local/files/resource.ts';
import { toSpreadsheet } from '../../local/sample.ts';
import { AWKWARD_TEXTS, mixedGrid } from '../../sample/grid.ts';
import { LOCALES, staffSheet, type SampleSheet } from '../../sample/masters.ts';
import { shuffle, unshuffle } from '../../sample/shuffle.ts';
import { cellsOf, csvValues, valuesOf } from './cells.ts';

const spreadsheetOf = (sheet: SampleSheet) => toSpreadsheet({ id: 'x', title: 'x', sheets: [sheet] });
const withRow = (...cells: ReturnType<typeof cellJson>[]) => ({ sheets: [sheetJson(0, 'One', [cells])] });
const throughXlsx = async (resource: Spreadsheet) => importFile('x.xlsx', await exportXlsx(resource));
const FORMULA = { userEnteredValue: { formulaValue: '=1+1' }, effectiveValue: { numberValue: 2 } };
const ERROR = cellJson({ errorValue: { type: 'N_A', message: 'Did not find a secret' } });

describe('a downloaded workbook', () => {
  it('holds every value of a shuffled grid', async () => {
    const grid = mixedGrid({ seed: 3, rows: 200, columns: 12 });
    const [headers, ...rows] = valuesOf(
      await throughXlsx(spreadsheetOf({ ...grid, rows: shuffle(grid.rows, 4) })),
    );
    expect([headers, ...unshuffle(rows, 4)]).toEqual([grid.headers, ...grid.rows]);
  });

  it('holds awkward texts as text', async () => {
    const texts = [...AWKWARD_TEXTS, '\u001b[0m', 'a\rb', '_x005F_', '<t>&#10;'];
    const [cells = []] = cellsOf(await throughXlsx(withRow(...texts.map((text) => cellJson(text)))));
    expect(cells.map((cell) => cell.userEnteredValue)).toEqual(texts.map((stringValue) => ({ stringValue })));
  });

  it('holds formats, results in place of formulas, and errors without their detail', async () => {
    const [early, money] = [cellJson(2, 'DATE:yyyy-mm-dd'), cellJson(5, 'CURRENCY:"$"#,##0')];
    expect(cellsOf(await throughXlsx(withRow(early, money, FORMULA, ERROR)))).toEqual([
      [early, money, cellJson(2), cellJson({ errorValue: { type: 'N_A' } })],
    ]);
  });

  it('keeps hidden things hidden, and merges merged', async () => {
    const sheet = sheetJson(1, 'Two', [[cellJson(1), cellJson(2)], [cellJson(3)]]);
    const lines = { rowMetadata: [{}, { hiddenByUser: true }], columnMetadata: [{}, { hiddenByUser: true }] };
    const hidden = {
      properties: { ...sheet.properties, hidden: true },
      data: [{ ...sheet.data[0], ...lines }],
      merges: [{ sheetId: 1, startRowIndex: 1, endRowIndex: 2, startColumnIndex: 0, endColumnIndex: 2 }],
    };
    expect((await throughXlsx({ sheets: [sheetJson(0, 'One', []), hidden] })).sheets?.[1]).toMatchObject(
      hidden,
    );
  });

  it('gives sheets names that Excel allows', async () => {
    const titles = ['a/b', 'A:B', "'q'", 'History', 'x'.repeat(40), 'x'.repeat(41)];
    const { sheets = [] } = await throughXlsx({
      sheets: titles.map((title, at) => sheetJson(at, title, [])),
    });
    const expected = ['a_b', 'A_B (2)', '_q_', 'History (2)', 'x'.repeat(31), `${'x'.repeat(27)} (2)`];
    expect(sheets.map(({ properties }) => properties?.title)).toEqual(expected);
  });

  it('is refused, naming the cell, when a text is too long for Excel', async () => {
    await expect(exportXlsx(withRow(cellJson('x'.repeat(40_000))))).rejects.toThrow(
      'A1 of "One" has 40,000 characters, and the limit is 32,767',
    );
  });
});

describe('a downloaded CSV file', () => {
  it.each(LOCALES)('reads back as the same made-up staff in $label', async ({ code }) => {
    const sheet = staffSheet({ seed: 5, rows: 50, locale: code });
    expect(await csvValues(exportCsv(spreadsheetOf(sheet), 0))).toEqual([sheet.headers, ...sheet.rows]);
  });

  it('guards texts that start like formulas, and writes numbers and dates in full', () => {
    const dates = [cellJson(45_351, 'DATE:d/m'), cellJson(45_351.75, 'DATE:d/m'), cellJson(1.5, 'TIME:h:mm')];
    const row = withRow(cellJson('=1+1'), cellJson(-1.25, 'NUMBER:0'), FORMULA, ERROR, ...dates);
    expect(exportCsv(row, 0)).toBe("\ufeff'=1+1,-1.25,2,#N/A,2024-02-29,2024-02-29 18:00:00,36:00:00\r\n");
  });

  it('is refused for a sheet that does not exist', () => {
    expect(() => exportCsv(withRow(), 7)).toThrow('no sheet with the id 7');
  });
});
