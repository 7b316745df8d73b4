import { randomBytes } from 'node:crypto';
import { read } from '@e965/xlsx';
import { describe, expect, test } from 'vitest';
import { AWKWARD_TEXTS } from '../../sample/grid.ts';
import { cellOf } from '../../shared/cells.ts';
import { checkFileSize } from '../../shared/workbook/file-limits.ts';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { toXlsx } from '../../shared/workbook/table.ts';
import { withPart, zipOf } from './clones.ts';

const bookOf = (...cells) =>
  Buffer.from(toXlsx({ name: 'One', headers: ['Header'], rows: cells.map((cell) => [cell]) }));
const cellsIn = async (bytes) => (await readWorkbook(bytes))[0].rows.slice(1).map((row) => row?.[0]);
const BOOK = bookOf(cellOf('text'), cellOf(1));
const withCells = (xml) =>
  withPart(BOOK, 'sheet1.xml', (sheet) => sheet.replace('</sheetData>', `${xml}</sheetData>`));

/** Changes the size that the zip file's directory claims for its last part. */
function claiming(bytes, size) {
  bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02', undefined, 'latin1') + 24);
  return bytes;
}

describe('a table that is written and read again', () => {
  test('keeps awkward texts as text, and holds no formula', async () => {
    const cells = [...AWKWARD_TEXTS, 'a\r\nb', '_x005F_x000D_', '_x000D_\n', '\u001b[0m'].map((text) =>
      cellOf(text),
    );
    const bytes = bookOf(...cells);
    expect(await cellsIn(bytes)).toEqual(cells);
    const stored = read(bytes, { cellNF: true, dense: true }).Sheets.One['!data'].flat();
    expect(stored.filter(({ t, f }) => t !== 's' || f)).toEqual([]);
    expect(stored.find(({ v }) => v === '=1+1').z).toBe('@');
  });

  test('keeps types, digits and formats', async () => {
    const cells = [
      cellOf(0.1 + 0.2),
      cellOf(true),
      cellOf(5, 'CURRENCY:"$"#,##0'),
      cellOf(2, 'DATE:yyyy-mm-dd'),
      cellOf(45_351.354_166_666_664, 'DATE_TIME:yyyy-mm-dd hh:mm'),
      { kind: 'error', value: '#N/A', format: '' },
    ];
    expect(await cellsIn(bookOf(...cells))).toEqual(cells);
  });
});

describe("another program's workbook", () => {
  test('may spell characters out, and give formulas with their results', async () => {
    const bytes = await withCells(
      '<row r="4"><c r="A4" t="inlineStr"><is><t>&#x1F600;&#128512;&#233;&#13;\n</t></is></c></row><row r="5"><c r="A5"><f>1+1</f><v>2</v></c></row>',
    );
    expect((await cellsIn(bytes)).slice(2)).toEqual([cellOf('😀😀é\r\n'), cellOf(2)]);
  });

  test('may have an empty text among its shared ones', async () => {
    const bytes = await withPart(BOOK, 'sharedStrings.xml', (xml) =>
      xml.replace('<si><t>Header</t></si>', '<si/>'),
    );
    expect((await readWorkbook(bytes))[0].rows.map(([{ value }]) => value)).toEqual(['', 'text', 1]);
  });

  test('may have a link that covers the whole sheet', async () => {
    const link = '<hyperlinks><hyperlink ref="A1:XFD1048576" location="A1"/></hyperlinks>';
    const bytes = await withPart(BOOK, 'sheet1.xml', (xml) => xml.replace('</sheetData>', `$&${link}`));
    expect(await cellsIn(bytes)).toEqual([cellOf('text'), cellOf(1)]);
  });
});

describe('a file that cannot be read', () => {
  const flipped = () => Buffer.from(BOOK).fill(0, 1200, 1300);
  const workbookPart = ['xl/workbook.xml', '<workbook/>'];
  test.each([
    [
      'a CSV file',
      () => Buffer.from('Name,Pay\nAda,cs1.x'),
      'bad-file',
      /looks like a CSV file.*Microsoft Excel/,
    ],
    ['an empty file', () => Buffer.alloc(0), 'bad-file', /is empty/],
    ['a sign-in page', () => Buffer.from('<!DOCTYPE html><p>Sign in, please'), 'bad-file', /sign-in page/],
    ['an old workbook', () => Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'bad-file', /old \.xls/],
    ['a picture', () => Buffer.from('89504e470d0a1a0a0000', 'hex'), 'bad-file', /not an \.xlsx workbook/],
    ['another zip file', () => zipOf([['content.xml', '<a/>']]), 'bad-file', /not an \.xlsx workbook/],
    ['a cut-off file', () => BOOK.subarray(0, BOOK.length - 100), 'bad-file', /cut off or damaged/],
    ['a file with changed bytes', flipped, 'bad-file', /cut off or damaged/],
    [
      'a sheet that stops short',
      () => withPart(BOOK, 'sheet1.xml', (xml) => xml.split('</sheetData>')[0]),
      'bad-file',
      /cut off or damaged/,
    ],
    [
      'a cell that names a missing text',
      () => withCells('<row r="4"><c r="A4" t="s"><v>99</v></c></row>'),
      'bad-file',
      /cut off or damaged/,
    ],
    [
      'an over-compressed file',
      () => zipOf([workbookPart, ['a.xml', Buffer.alloc(11e6)]]),
      'bad-file',
      /more than 100 times its size/,
    ],
    [
      'one that hides its true size',
      async () => claiming(await zipOf([workbookPart, ['a.xml', Buffer.alloc(1e6)]]), 10),
      'bad-file',
      /cut off or damaged/,
    ],
    [
      'one that unpacks to too much',
      async () => claiming(await zipOf([workbookPart, ['a.xml', randomBytes(3e6)]]), 260e6),
      'limit',
      /unpacks to 261 MB, and the limit is 250/,
    ],
    [
      'a cell in the far corner',
      () => withCells('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'),
      'limit',
      /"One" spans 17,179,869,184 cells/,
    ],
  ])('%s gets its own message', async (_, make, code, message) => {
    await expect(readWorkbook(await make())).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test('an oversized file is refused by its size alone', () => {
    expect(() => checkFileSize(100_000_001)).toThrow(
      'This file has 101 MB, and the limit is 100. Read it with',
    );
  });
});
