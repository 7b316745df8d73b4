import { describe, expect, it } from 'vitest';
import { importFile, MAX_FILE_BYTES } from '../../local/files/import.ts';
import { importCsv, valuesOf } from './cells.ts';

const importJson = (json: unknown) => importFile('saved.json', Buffer.from(JSON.stringify(json)));
const withRow = (row: unknown) => ({ sheets: [{ properties: {}, data: [{ rowData: [row] }] }] });

describe('importing any file', () => {
  it('names the spreadsheet and its sheet after the file', async () => {
    expect(await importFile('Pay 2025.v2.CSV', Buffer.from('a\n'))).toMatchObject({
      spreadsheetId: 'Pay 2025.v2',
      properties: { title: 'Pay 2025.v2' },
      sheets: [{ properties: { sheetId: 0, title: 'Pay 2025.v2' } }],
    });
    expect((await importCsv('a\n', { id: 'other' })).spreadsheetId).toBe('other');
  });

  it('gives an empty sheet for an empty file', async () => {
    expect(valuesOf(await importCsv(''))).toEqual([]);
  });

  it('refuses a file over the limit, with both numbers', async () => {
    await expect(importFile('big.csv', new Uint8Array(MAX_FILE_BYTES + 1))).rejects.toThrow(
      'big.csv has 50,000,001 bytes, and the limit is 50,000,000.',
    );
  });

  it('refuses what Sheets could not hold', async () => {
    await expect(importCsv(`a\n${'x'.repeat(50_001)}`)).rejects.toThrow(
      'Cell A2 of "people" has 50,001 characters',
    );
    await expect(importCsv('x,'.repeat(18_279))).rejects.toThrow('18,279 columns, and the limit is 18,278');
    await expect(importCsv(`${'x,'.repeat(10_000)}\n${'1,2\n'.repeat(2000)}`)).rejects.toThrow(
      '20,010,000 cells',
    );
  });

  it.each([
    ['notes.pdf', [37], 'Only .csv, .xlsx and .json'],
    ['old.xlsx', [0xd0, 0xcf, 0x11, 0xe0], 'old .xls workbook, or has a password'],
    ['failed.xlsx', [], 'It is empty'],
    ['text.xlsx', [97, 44, 98], 'It is not a workbook'],
    ['book.csv', [0x50, 0x4b, 3, 4], 'end its name in .xlsx'],
  ])('says what is wrong with %s', async (name, bytes, cause) => {
    await expect(importFile(name, Uint8Array.from(bytes))).rejects.toThrow(cause);
  });
});

describe('importing JSON', () => {
  it('keeps the whole resource, under the id of its file', async () => {
    const resource = {
      ...withRow({ values: [{ effectiveValue: { numberValue: 3 }, note: 'kept' }] }),
      properties: { title: 'Its own' },
      developerMetadata: [{ metadataKey: 'k', metadataValue: 'v', visibility: 'DOCUMENT' }],
    };
    expect(await importJson({ ...resource, spreadsheetId: 'old' })).toEqual({
      ...resource,
      spreadsheetId: 'saved',
    });
  });

  it.each([
    [[{ Name: 'Ann' }], 'the whole should be Object'],
    [{ name: 'a package' }, 'neither properties nor sheets'],
    [{ sheets: [{}] }, 'sheets.0.properties is missing'],
    [withRow(['Ann', 1]), 'sheets.0.data.0.rowData.0 should be Object'],
    [withRow({ values: [{ effectiveValue: { text: 'x' } }] }), 'effectiveValue.text is not a known field'],
    [withRow({ values: [{ effectiveValue: { numberValue: 'secret' } }] }), /numberValue should be number\.$/],
  ])('says where %j is not a resource', async (json, cause) => {
    await expect(importJson(json)).rejects.toThrow(cause);
  });

  it('reads rows that hold brackets, quotes and the names of its own fields, however it is spaced or encoded', async () => {
    const texts = ['"rowData":[', '\\', '\\"}]', '\u0001😀\n\ud83d', 'é'.repeat(40_000)];
    const rowData = Array.from({ length: 40 }, (_, row) => ({
      values: [{ effectiveValue: { stringValue: texts[row % texts.length] } }],
    }));
    const sheet = (title: string) => ({
      properties: { title },
      data: [{ rowData: [] }, { startRow: 2, rowData }],
    });
    const resource = {
      properties: { title: 'T' },
      sheets: [sheet('A'), sheet('B')],
      other: [{ data: [{ rowData }] }],
    };
    const text = JSON.stringify(resource, null, 1);
    const expected = { ...resource, spreadsheetId: 'a' };
    expect(await importFile('a.json', Buffer.from(`\ufeff${text}`))).toEqual(expected);
    expect(await importFile('a.json', Buffer.from(text, 'utf16le'), { encoding: 'utf-16' })).toEqual(
      expected,
    );
    await expect(importFile('a.json', Buffer.from(text, 'utf16le'))).rejects.toThrow('--encoding');
  });

  it.each([
    ['{"sheets":[{"properties":{},"data":[{"rowData":[\n{},\n{,}]}]}]}', 'not valid JSON on line 3'],
    ['{"sheets":[{"properties":{},"data":[{"rowData":[\n{},\n{}]}]}],\n}', 'not valid JSON on line 4'],
    ['{"sheets":[{"properties":{},"data":[{"rowData":[\n{},', 'not valid JSON'],
  ])('says what is wrong in or after the rows of %j', async (text, cause) => {
    await expect(importFile('a.json', Buffer.from(text))).rejects.toThrow(cause);
  });

  it('names the line of a syntax error', async () => {
    await expect(importFile('a.json', Buffer.from('{\n"sheets": [],\n}'))).rejects.toThrow(
      'not valid JSON on line 3',
    );
  });
});
