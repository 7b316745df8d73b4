import { describe, expect, it } from 'vitest';
import { importWarned } from './cells.ts';

/** Column B holds `texts`, and column C holds `beside` in every row. */
async function column(separator: string, texts: string[], beside = 'x') {
  const lines = [['Name', 'Pay', 'Other'], ...texts.map((text) => ['Ann', `"${text}"`, `"${beside}"`])];
  const { rows, warnings } = await importWarned(
    'pay.csv',
    lines.map((line) => line.join(separator)).join('\n'),
  );
  return { values: rows.slice(1).map((row) => row[1]), warnings };
}

describe('amounts with and without thousands marks', () => {
  it.each([
    [',', ['$950', '$62,000'], 'x'],
    [',', ['$950', '$62,000'], '1,5'],
    [',', ['£950', '£62,000'], '2.1'],
    [',', ['950', '62,000'], 'x'],
    [',', ['$ 950', 'US$62,000'], 'x'],
    [',', ['950 €', '62.000 €'], 'x'],
    [',', ['R$ 950,00', 'R$ 62.000,00'], 'x'],
    [',', ['950', '62 000'], 'x'],
    [';', ['950', "62'000"], 'x'],
    [';', ['950', '62.000'], 'x'],
    [';', ['€950', '€62.000'], '2.1'],
    [';', ['$950', '$62,000'], '2,1'],
    ['\t', ['₹950', '₹62,000'], 'x'],
  ])('are numbers between %j: %j beside %s', async (separator, texts, beside) => {
    expect(await column(separator, texts, beside)).toEqual({ values: [950, 62_000], warnings: [] });
  });

  it('are numbers when all have a mark, or are negative, or are grouped as in India', async () => {
    const { values } = await column(',', ['$1,234', '($1,500)', '($95)', '$-7', '-$2,000']);
    expect(values).toEqual([1234, -1500, -95, -7, -2000]);
    expect((await column(',', ['₹62,000', '₹12,34,567'])).values).toEqual([62_000, 1_234_567]);
  });
});

describe('a number that may be thousands or decimals', () => {
  it.each([
    [';', ['52.000', '61.275'], '2.1'],
    [';', ['52.340', '61.275', '950'], '0.75'],
    [';', ['1,234', '5,678'], '2.1'],
    ['\t', ['52.000', '61.500'], '2.1'],
    ['|', ['52,000', '61,500'], '2,1'],
    [',', ['101,102', '103,104'], 'x'],
    [',', ['52.000', '61.500'], 'x'],
    [',', ['52.000', '61.275', '48.125', '950'], '2.1'],
  ])('stays as written between %j, with a warning: %j beside %s', async (separator, texts, beside) => {
    const { values, warnings } = await column(separator, texts, beside);
    expect(values.map(String)).toEqual(texts);
    expect(warnings).toEqual([expect.stringMatching(/^pay.csv: In column B, .* They were kept as text\./)]);
  });

  it.each([
    [';', ['52.000', '61.275'], '2,1', [52_000, 61_275]],
    [';', ['1,250', '2'], '2,1', [1.25, 2]],
    [';', ['52,000', '61,500'], '2.1', [52_000, 61_500]],
    ['\t', ['1.234', '5.678'], '2.1', [1.234, 5.678]],
    [',', ['$3.499', '$3'], 'x', [3.499, 3]],
  ])(
    'is settled between %j by the rest of the file: %j beside %s',
    async (separator, texts, beside, values) => {
      expect(await column(separator, texts, beside)).toEqual({ values, warnings: [] });
    },
  );

  it('is a decimal between commas in a column of measurements', async () => {
    const texts = Array.from({ length: 300 }, (_, row) => (12 + row * 0.037).toFixed(3));
    expect(await column(',', texts)).toEqual({ values: texts.map(Number), warnings: [] });
  });
});
