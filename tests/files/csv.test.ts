import { describe, expect, it } from 'vitest';
import { cellsOf, csvValues, importCsv } from './cells.ts';

const TABLE = [
  ['Name', 'Pay'],
  ['Lee, Ann', 1.5],
  ['Bo', 20.25],
];

describe('the layout of a CSV file', () => {
  it.each([
    ['commas', 'Name,Pay\n"Lee, Ann",1.5\nBo,20.25\n'],
    ['Windows line ends', 'Name,Pay\r\n"Lee, Ann",1.5\r\nBo,20.25\r\n'],
    ['old Mac line ends', 'Name,Pay\r"Lee, Ann",1.5\rBo,20.25'],
    ['mixed line ends', 'Name,Pay\r\n"Lee, Ann",1.5\nBo,20.25\r'],
    ['semicolons and decimal commas', 'Name;Pay\nLee, Ann;1,5\nBo;20,25\n'],
    ['tabs', 'Name\tPay\nLee, Ann\t1.5\nBo\t20.25\n'],
    ['bars', 'Name|Pay\nLee, Ann|1.5\nBo|20.25\n'],
    ['a sep= line', 'sep=:\r\nName:Pay\r\nLee, Ann:1.5\r\nBo:20.25\r\n'],
    ['quotes everywhere', '"Name","Pay"\n"Lee, Ann","1.5"\n"Bo","20.25"\n'],
    ['spaces around values', 'Name , Pay\n "Lee, Ann" , 1.5\nBo, 20.25\n'],
    ['empty fields at the edges', 'Name,Pay,\n"Lee, Ann",1.5,\nBo,20.25,\n,,\n  \n\n'],
    ['a code fence', '```csv\nName,Pay\n"Lee, Ann",1.5\nBo,20.25\n```\n'],
  ])('is the same with %s', async (_, text) => {
    expect(await csvValues(text)).toEqual(TABLE);
  });

  it('keeps titles above the header, and is not misled by their commas', async () => {
    const rows = await csvValues('Pay, by name\nMay, 2025\n\nName;Pay\nLee, Ann;1,5\nBo;20,25\n');
    expect(rows).toEqual([['Pay, by name'], ['May, 2025'], [], ...TABLE]);
  });

  it('keeps blank cells and rows in their places', async () => {
    expect(await csvValues('a\tb\tc\n\t\t3\n\n1\n')).toEqual([['a', 'b', 'c'], ['', '', 3], [], [1]]);
  });

  it('does not split values at a separator that the header lacks', async () => {
    expect((await csvValues('Id,Tags\n1,a;b;c\n2,d;e;f\n'))[1]).toEqual([1, 'a;b;c']);
    expect(await csvValues('Note\nx;y\nplain\n')).toEqual([['Note'], ['x;y'], ['plain']]);
    expect(await csvValues('Pay\n1,5\n20\n')).toEqual([['Pay'], [1.5], [20]]);
  });

  it('keeps what is inside quotes, and a quote inside a bare value', async () => {
    const rows = await csvValues('a,b\n" x ","say ""hi""\r\nagain"\n5" pipe,2\n');
    expect(rows.slice(1)).toEqual([
      [' x ', 'say "hi"\nagain'],
      ['5" pipe', 2],
    ]);
  });

  it.each([
    ['is never closed', 'a,b\n1,2\n3,"open\n5,6\n'],
    ['is closed by a later row', 'a,b\n1,2\n3,"open\n5,"six"\n'],
    ['follows a stray one', 'a,b\n5" pipe,2\n3,"open\n5,"six"\n'],
  ])('names the line of a quote that %s', async (_, text) => {
    await expect(csvValues(text)).rejects.toThrow('do not pair up in the row that starts on line 3');
  });
});

const column = async (texts: string[], separator = ',') => {
  const text = texts.map((field) => `x${separator}"${field}"\n`).join('');
  return (await csvValues(`Id${separator}Value\n${text}`)).slice(1).map((row) => row[1]);
};

describe('the values of a CSV file', () => {
  it.each([
    ...['007', '1234567890123456789', '0E0', '0E8', '12e3', '1e+999', '0.12345678901234567890123', '0x1F'],
    ...['=1+1', '+4420794600', '@home', "'quoted", '#N/A', 'NaN', '(5)', '1,234', '1,5', '612 345 678'],
    ...['01/02/2024', '2023-02-29', '2024-01-31T09:00:00Z', '12-34-56', '12:30', '1.2.3', '192.168.100.200'],
  ])('keeps %s as text', async (text) => {
    const [, [, cell] = []] = cellsOf(await importCsv(`Id,Value\nx,"${text}"\n`));
    expect(cell).toEqual({ userEnteredValue: { stringValue: text }, effectiveValue: { stringValue: text } });
  });

  it.each([
    ['-12', -12, undefined],
    ['−1.5', -1.5, undefined],
    ['1.234', 1.234, undefined],
    ['1.5E3', 1500, undefined],
    ['1e-7', 1e-7, undefined],
    ['0.30000000000000004', 0.1 + 0.2, undefined],
    ['1.5-', -1.5, undefined],
    ['(1,234.50)', -1234.5, 'NUMBER:#,##0.00'],
    ['$1,234.50', 1234.5, 'CURRENCY:"$"#,##0.00'],
    ['7.3%', 0.073, 'PERCENT:0.0%'],
    ['True', true, undefined],
    ['2024-02-29', 45_351, 'DATE:yyyy-mm-dd'],
    ['2024-02-29T18:00:00', 45_351.75, 'DATE_TIME:yyyy-mm-dd hh:mm:ss'],
    ['29 Feb 2024', 45_351, 'DATE:d mmm yyyy'],
    ['06:00:00', 0.25, 'TIME:hh:mm:ss'],
  ])('reads %s as %s', async (text, value, format) => {
    const [, [, cell] = []] = cellsOf(await importCsv(`Id,Value\nx,"${text}"\n`));
    const numberFormat = cell?.effectiveFormat?.numberFormat;
    expect(Object.values(cell?.effectiveValue ?? {})).toEqual([value]);
    expect(numberFormat && `${numberFormat.type}:${numberFormat.pattern}`).toBe(format);
  });

  it('lets the other values settle what 1.234 means', async () => {
    expect(await column(['1.234', '2,5', '1\u00a0234,5'], ';')).toEqual([1234, 2.5, 1234.5]);
    expect(await column(['1.234', '2.5'], ';')).toEqual([1.234, 2.5]);
    expect(await column(['1.234', '5,678'], ';')).toEqual(['1.234', '5,678']);
    expect(await column(['1.234', '2,5'])).toEqual(['1.234', '2,5']);
  });

  it('lets the other dates in a column settle what 01/02/2024 means', async () => {
    expect(await column(['01/02/2024', '29/02/2024'])).toEqual([45_323, 45_351]);
    expect(await column(['01/02/2024', '2/29/2024'])).toEqual([45_293, 45_351]);
    expect(await column(['13/01/2024', '01/13/2024'])).toEqual(['13/01/2024', '01/13/2024']);
  });

  it('keeps a column of codes or names all text', async () => {
    expect(await column(['01234', '90210'])).toEqual(['01234', '90210']);
    expect(await column(['1.1', '1.9', '1.10', '2'])).toEqual(['1.1', '1.9', '1.10', '2']);
    expect(await column(['1.1', '1.10', '1.95'])).toEqual([1.1, 1.1, 1.95]);
    expect(await column(['Lee', 'True', 'Ng'])).toEqual(['Lee', 'True', 'Ng']);
  });
});
