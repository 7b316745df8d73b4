import { describe, expect, it } from 'vitest';
import { importFile } from '../../local/files/import.ts';
import { cellsOf, importWarned, valuesOf } from './cells.ts';
import { firstRow, partsOf, STYLE, zip } from './workbook.ts';

const open = async (...parts: Parameters<typeof partsOf>) =>
  importFile('book.xlsx', await zip(partsOf(...parts)));
const ONE_CELL = firstRow('<c r="A1"><v>12345</v></c>');

describe('a workbook', () => {
  it('keeps each value as its own kind', async () => {
    const strings = '<si><t>007</t></si><si><r><t>Zo</t></r><r><rPr><b/></rPr><t>ë &lt;3</t></r></si>';
    const cells = `<c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c><c r="D1"><v>1.5</v></c>
      <c r="E1" t="b"><v>0</v></c><c r="F1" t="inlineStr"><is><t>=1+1</t></is></c>`;
    const book = await open(firstRow(cells), { strings });
    expect(book.sheets?.[0]?.properties?.title).toBe("O'Neil & Co");
    expect(valuesOf(book)).toEqual([['007', 'Zoë <3', '', 1.5, false, '=1+1']]);
  });

  it('reads plain shared texts as it reads those with escapes', async () => {
    const texts = ['Zoë 😀', ' a > b ', 'a_x0041_', 'x &amp; y', 'one_x000D_\ntwo', '\ufdd10'];
    const strings = texts.map((text) => `<si><t xml:space="preserve">${text}</t></si>`).join('');
    const cells = texts.map((_, index) => `<c t="s"><v>${index}</v></c>`).join('');
    expect(valuesOf(await open(firstRow(cells), { strings }))).toEqual([
      ['Zoë 😀', ' a > b ', 'aA', 'x & y', 'one\ntwo', '\ufdd10'],
    ]);
  });

  it('keeps the saved result of a formula, be it a value or an error', async () => {
    const cells = `<c r="A1"><f>1+1</f><v>2</v></c><c r="B1" t="e"><f>1/0</f><v>#DIV/0!</v></c>
      <c r="C1" t="str"><f>""</f><v></v></c><c r="D1" t="e"><v>#SPILL!</v></c>`;
    expect(cellsOf(await open(firstRow(cells)))[0]).toMatchObject([
      { userEnteredValue: { formulaValue: '=1+1' }, effectiveValue: { numberValue: 2 } },
      {
        userEnteredValue: { formulaValue: '=1/0' },
        effectiveValue: { errorValue: { type: 'DIVIDE_BY_ZERO' } },
      },
      { effectiveValue: { stringValue: '' } },
      { effectiveValue: { errorValue: { type: 'ERROR' } } },
    ]);
  });

  it.each([
    ['<t>Plain </t><r><rPr><b/></rPr><t>bold</t></r><r><t> end</t></r>', 'Plain bold end'],
    ['\n <t xml:space="preserve">Zoë </t>\n <r><t>&amp; Bo</t></r>', 'Zoë & Bo'],
    ['<t/><r><t>only a run</t></r>', 'only a run'],
    ['<t>東</t><r><t>京</t></r><rPh sb="0" eb="2"><t>トウキョウ</t></rPh>', '東京'],
    ['<t>東京</t><rPh sb="0" eb="2"><t>トウキョウ</t></rPh>', '東京'],
    ['<t><![CDATA[a<b]]></t><r><t>&#x1F600;</t></r>', 'a<b😀'],
  ])('reads the whole of the string %j, shared or in its cell', async (xml, text) => {
    const cells = `<c r="A1" t="s"><v>1</v></c><c r="B1" t="inlineStr"><is>${xml}</is></c>`;
    expect(valuesOf(await open(firstRow(cells), { strings: `<si/><si>${xml}</si>` }))).toEqual([
      [text, text],
    ]);
  });

  it.each([
    ...['', '<v></v>', '<v/>'].map((result) => `<c r="B1"><f>1+1</f>${result}</c>`),
    ...['str', 'b', 'e', 'n', 's'].map((type) => `<c r="B1" t="${type}"><f>1+1</f></c>`),
  ])('opens with an error and a warning when a formula was never calculated: %s', async (cell) => {
    const bytes = await zip(partsOf(firstRow(`<c r="A1"><v>5</v></c>${cell}`)));
    const { resource, warnings } = await importWarned('book.xlsx', bytes);
    expect(cellsOf(resource)[0]).toMatchObject([
      { effectiveValue: { numberValue: 5 } },
      { userEnteredValue: { formulaValue: '=1+1' }, effectiveValue: { errorValue: { type: 'ERROR' } } },
    ]);
    expect(warnings).toEqual([
      'book.xlsx: 1 formula has no saved result, and shows an error: B1 of "O\'Neil & Co". Open the workbook in a spreadsheet program and save it again.',
    ]);
  });

  it.each([
    [0, [{ type: 'ERROR' }, { type: 'ERROR' }]],
    [2, [0, 2]],
  ])(
    'takes 0 for no result if it asks to be calculated, and its other formula has %d',
    async (other, row) => {
      const parts = partsOf(firstRow(`<c><f>5-5</f><v>0</v></c><c><f>1+1</f><v>${other}</v></c>`));
      parts['xl/workbook.xml'] = parts['xl/workbook.xml'].replace(
        '</sheets>',
        '$&<calcPr fullCalcOnLoad="1"/>',
      );
      expect(valuesOf(await importFile('book.xlsx', await zip(parts)))).toMatchObject([row]);
    },
  );

  it('gives one warning for many such formulas', async () => {
    const { warnings } = await importWarned(
      'book.xlsx',
      await zip(partsOf(firstRow('<c><f>1</f></c>'.repeat(8)))),
    );
    expect(warnings).toEqual([
      expect.stringMatching(/8 formulas have no saved result.*E1 of .* and 3 more\./),
    ]);
  });

  it('keeps number formats', async () => {
    const cells = Object.values(STYLE).map((style) => `<c s="${style}"><v>100.5</v></c>`);
    const [row = []] = cellsOf(await open(firstRow(cells.join(''))));
    expect(row.map((cell) => cell.effectiveFormat?.numberFormat)).toEqual([
      { type: 'DATE', pattern: 'm/d/yyyy' },
      { type: 'DATE_TIME', pattern: 'm/d/yyyy h:mm' },
      { type: 'TIME', pattern: 'h:mm:ss' },
      { type: 'PERCENT', pattern: '0.00%' },
      { type: 'CURRENCY', pattern: '[$€-407]#,##0.00' },
      { type: 'NUMBER', pattern: '00000' },
      { type: 'DATE', pattern: 'm/d/yyyy' },
    ]);
  });

  it('counts dates as Sheets does, from 1900 or 1904', async () => {
    const row = firstRow(`<c s="${STYLE.date}"><v>1</v></c><c s="${STYLE.moment}"><v>43889.5</v></c>
      <c s="${STYLE.time}"><v>0.25</v></c><c><v>1</v></c><c t="d" s="${STYLE.date}"><v>2024-02-29</v></c>`);
    expect(valuesOf(await open(row))).toEqual([[2, 43_889.5, 0.25, 1, 45_351]]);
    expect(valuesOf(await open(row, { from1904: true }))).toEqual([[1463, 45_351.5, 0.25, 1, 45_351]]);
  });

  it('keeps hidden rows and columns, and merges', async () => {
    const book = await open(`<cols><col min="2" max="3" hidden="1"/></cols>
      <sheetData><row r="2" hidden="1"><c r="D2"><v>1</v></c></row></sheetData>
      <mergeCells><mergeCell ref="A1:B1"/></mergeCells>`);
    expect(valuesOf(book)).toEqual([[], ['', '', '', 1]]);
    expect(book.sheets?.[0]).toMatchObject({
      merges: [{ startRowIndex: 0, endRowIndex: 1, startColumnIndex: 0, endColumnIndex: 2 }],
      data: [
        {
          rowMetadata: [{}, { hiddenByUser: true }],
          columnMetadata: [{}, { hiddenByUser: true }, { hiddenByUser: true }],
        },
      ],
    });
  });

  it.each(['A1', 'A1:XFD1048576'])('is as large as its cells when it claims to be %s', async (claim) => {
    const book = await open(`<dimension ref="${claim}"/><sheetData><row r="2"><c r="B2"><v>1</v></c></row>
      <row r="900000"><c r="Z900000" s="1"/></row></sheetData>`);
    expect(valuesOf(book)).toEqual([[], ['', 1]]);
  });

  it('is refused when a far cell makes it larger than Sheets allows', async () => {
    const far = '<sheetData><row r="1000000"><c r="Z1000000"><v>1</v></c></row></sheetData>';
    await expect(open(far)).rejects.toThrow('It spans 26,000,000 cells');
  });
});

describe('a broken workbook', () => {
  it('is refused when it is cut short or a digit has changed', async () => {
    const bytes = Buffer.from(await zip(partsOf(ONE_CELL)));
    await expect(importFile('book.xlsx', bytes.subarray(0, 500))).rejects.toThrow('damaged or cut short');
    bytes.write('9', bytes.indexOf('12345'));
    await expect(importFile('book.xlsx', bytes)).rejects.toThrow('damaged or cut short');
  });

  it('is refused when it would unpack to too much, or to more than it claims', async () => {
    const bytes = Buffer.from(await zip(partsOf(ONE_CELL)));
    const claimedSize = bytes.lastIndexOf('PK\x01\x02') + 24;
    bytes.writeUInt32LE(2_000_000_000, claimedSize);
    await expect(importFile('book.xlsx', bytes)).rejects.toThrow('damaged or cut short');
    bytes.writeUInt32LE(10, claimedSize);
    await expect(importFile('book.xlsx', bytes)).rejects.toThrow('damaged or cut short');
  });

  it('is refused when a sheet is missing, stops short or points at no text', async () => {
    const { 'xl/worksheets/sheet1.xml': sheet = '', ...others } = partsOf(ONE_CELL);
    const short = { ...others, 'xl/worksheets/sheet1.xml': sheet.slice(0, -20) };
    await expect(importFile('book.xlsx', await zip(others))).rejects.toThrow('damaged or cut short');
    await expect(importFile('book.xlsx', await zip(short))).rejects.toThrow('damaged or cut short');
    await expect(open(firstRow('<c t="s"><v>9</v></c>'))).rejects.toThrow('damaged or cut short');
  });

  it('is refused when it is some other archive', async () => {
    await expect(importFile('book.xlsx', await zip({ 'notes.txt': 'hello' }))).rejects.toThrow(
      'is no workbook',
    );
  });
});
