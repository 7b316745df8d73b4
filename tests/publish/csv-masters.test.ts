import { expect, test } from 'vitest';
import { readCsvTable } from '../../shared/csv-file/table.ts';

const secondColumn = (text) =>
  readCsvTable('a.csv', text)
    .rows.flatMap((row) => row[1] ?? [])
    .slice(1);

test.each([
  ['decimal commas', 'Name;Betrag\nAnke;1.234,50\nUwe;-7,5\nTimo;', [1234.5, -7.5, '']],
  [
    'thousands that another column explains',
    'Name;Lohn;Satz\nAnke;52.000;1,5\nUwe;61.250;2',
    [52_000, 61_250],
  ],
  ['decimals that another column explains', 'Item,Kg,Price\nFlour,1.250,0.89\nRice,2.500,3.5', [1.25, 2.5]],
  ['quoted thousands', 'Name,Pay\nBo,"52,000"\nAl,"61,250"', [52_000, 61_250]],
  ['quoted amounts', 'Name,Pay\n"Wu, Bo","$1,250.00"\nAl,($5.00)', [1250, -5]],
  ['tabs and percentages', 'Name\tRate\nBo\t7.1%\nAl\t10%', [0.071, 0.1]],
  ["Excel's declaration", 'sep=;\nName;Ort\nAnke;Köln, Süd', ['Köln, Süd']],
  ['postcodes', 'Name;PLZ\nAnke;01067\nUwe;50667', ['01067', '50667']],
  ['phone numbers', 'Name,Phone\nBo,+4420794600\nAl,612 345 678', ['+4420794600', '612 345 678']],
  ['several currencies', 'Name,Pay\nBo,$1200.00\nAl,€1201.00', ['$1200.00', '€1201.00']],
  ["several currencies' codes", 'Name,Pay\nBo,1200.00 CHF\nAl,1201.00 EUR', ['1200.00 CHF', '1201.00 EUR']],
  ['a minus at the end', 'Name;Saldo\nAnke;1.234,50\nUwe;1.271,63-', [1234.5, -1271.63]],
  ['sections', 'Name;Teil\nA;1.1\nB;1.9\nC;1.10', ['1.1', '1.9', '1.10']],
  ["months' names", 'Name,Day\nBo,1-Feb-2026\nAl,13-Feb-2026', [46_054, 46_066]],
  ['long ids', 'Name,Card\nBo,4111111111111111', ['4111111111111111']],
  [
    'line breaks and quotation marks',
    'Name,Note\r\nBo,"a ""b""\r\nc"\r\nAl,5" pipe',
    ['a "b"\nc', '5" pipe'],
  ],
  ['German dates', 'Name;Tag\nAnke;01.02.2026\nUwe;offen\nTimo;2.2.2026', [46_054, 'offen', 46_055]],
  ['dates that show their order', 'Name,Day\nBo,2/1/2026\nAl,2/13/2026', [46_054, 46_066]],
  ['dates that do not', 'Name,Day\nBo,2/1/2026\nAl,3/1/2026', ['2/1/2026', '3/1/2026']],
])('a CSV file with %s is read as it was meant', (_, text, values) => {
  expect(secondColumn(text)).toEqual(values);
});

test.each([
  ['1.234,50 EUR;7,00 EUR', 'CURRENCY:#,##0.00" EUR"'],
  ['USD 12.50;USD 7.00', 'CURRENCY:"USD "0.00'],
  ['R$ 12,50;7,00', 'CURRENCY:"R$"0.00'],
  ['7,5 %;10 %', 'PERCENT:0.0%'],
])('a column of %s keeps its unit', (amounts, format) => {
  const text = ['Pay', ...amounts.split(';')].map((amount) => `x;${amount}`).join('\n');
  expect(readCsvTable('a.csv', text).formats[1]).toBe(format);
});

test.each([
  ['Name;Lohn\nAnke;52.000\nUwe;61.250', 'In column B, numbers written like 1.250'],
  ['Name,Lohn\nAnke,52.000\nUwe,61.250', 'In column B, numbers written like 1.250'],
  ['Name,Lohn,Note\nAnke,52.000,2.1\nUwe,61.250,1.7', 'In column B, numbers written like 1.250'],
  ['Name\tLohn\tNote\nAnke\t52.000 €\t2.1\nUwe\t950 €\t1.7', 'In column B, numbers written like 1.250'],
  ['Name,Pay,Days\nAl,"52,000","1,2"', 'In column B, numbers written like 1.250'],
  ['Id,Name,Pay\n1,Al,5\n2,Wu, Bo,62000\n3,Cy,7', 'Row 3 has 4 values where most rows have 3'],
  ['Id,Name,Pay\n1,Al,5\n2,62000\n3,Cy,7', 'Row 3 has 2 values'],
  ['Id,Name\n1,"Al\n2,Bo', 'quotation marks in row 2'],
  [Buffer.from('Name;Ort\nJürgen;Köln', 'latin1').toString(), 'not saved as UTF-8'],
  [Buffer.from('Name\tTown', 'utf16le').toString(), 'not saved as UTF-8'],
])('%j is refused with its cause', (text, cause) => {
  expect(() => readCsvTable('a.csv', text)).toThrow(cause);
});
