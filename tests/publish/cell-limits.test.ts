// What one encrypted column and one cell can hold. All figures are made up.
import { describe, expect, test } from 'vitest';
import { exportXlsx } from '../../local/files/export.ts';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { failureOf, settingsFor, world } from '../support/addon.ts';
import { shown, spreadsheet, titlesOf } from '../support/sheets.ts';

const SHEET = { name: 'S', copy: ['*'], encrypt: ['Value'] };
const made = (values) => {
  const rows = [['Id', 'Value'], ...values.map((value, row) => [`E${row}`, value])];
  return { rows, ...world([spreadsheet('master', { S: rows })]) };
};
const settingsOf = (portable, sheet = SHEET) => ({ ...settingsFor(sheet), clone: { id: 'clone', portable } });

describe('number formats', () => {
  const amounts = (formats) =>
    Array.from({ length: 300 }, (_, row) => shown(1000 + row, 'CURRENCY', `"C${row % formats}" #,##0.00`));

  test.each([
    [30, false],
    [255, true],
  ])('all %i are kept', (formats, portable) => {
    const { owner, rows } = made(amounts(formats));
    owner.publish(settingsOf(portable));
    expect(owner.read('clone', [owner.keys.Value]).cells).toEqual(rows);
  });

  test('one more than a cell can name stops the publish at that cell', () => {
    const { google, owner } = made(amounts(256));
    expect(failureOf(() => owner.publish(settingsOf(true)))).toEqual({
      code: 'limit',
      message: expect.stringMatching(/^Cell B257 in master › S has one number format too many/),
    });
    expect(titlesOf(google, 'clone')).toEqual(['Notes']);
  });
});

describe('a long text', () => {
  test('of the most bytes that a portable clone takes survives a download', async () => {
    const { google, owner, rows } = made(['short', 'é'.repeat(16_372 / 2)]);
    owner.publish(settingsOf(true));
    const sheets = await readWorkbook(Buffer.from(await exportXlsx(google.drive.export('clone'))));
    expect(sheets.find(({ name }) => name === 'S').rows[2][1].value).toHaveLength(21_896);
    expect(owner.read('clone', [owner.keys.Value]).cells).toEqual(rows);
  });

  test.each([
    ['encrypted', SHEET, 16_373, '16,373 bytes, and the limit is 16,372'],
    ['plain', { name: 'S', copy: ['*'] }, 32_768, '32,768 characters, and the limit is 32,767'],
  ])('that no workbook could hold %s stops only a portable clone', (_, sheet, length, sizes) => {
    const { google, owner } = made(['short', 'x'.repeat(length)]);
    expect(failureOf(() => owner.publish(settingsOf(true, sheet)))).toEqual({
      code: 'value-too-long',
      message: expect.stringMatching(new RegExp(`^Cell B3 in master › S .* ${sizes}`)),
    });
    expect(titlesOf(google, 'clone')).toEqual(['Notes']);
    expect(owner.publish(settingsOf(false, sheet)).sheets).toEqual([{ name: 'S', rows: 2 }]);
  });
});
