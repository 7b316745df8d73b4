import { describe, expect, test } from 'vitest';
import { outlineOf } from '../../client/table/statement/outline.ts';
import { tableFrom } from '../../client/table/table.ts';
import { Failure } from '../../shared/failure.ts';

const money = (value) => [value, 'CURRENCY:"$"#,##0.00'];
const moment = (value) => [value, 'DATE_TIME:yyyy-mm-dd hh:mm'];
const euros = (value) => [value, 'CURRENCY:#,##0.00 [$€-1]'];
const dmy = (value) => [value, 'DATE:dd/mm/yyyy'];
const rate = (value) => [value, 'PERCENT:0%'];
const hours = (value) => [value / 24, 'TIME:[h]:mm'];
const HEADERS = ['Id', 'Team', 'Pay', 'Seen'];
const ROWS = [
  ['a', 'Sales', money(1200.5), moment(45_322.75)],
  ['b', 'Pre-sales', money(80), moment(45_323)],
  ['c', '=1+1', 'n/a', moment(45_000)],
  ['d', '', money(-10), ''],
];

const pageOf = (rows, cursor = undefined) => ({
  columns: rows[0].map((_, column) => ({ name: HEADERS[column], revealed: false })),
  rows: rows.map((cells, index) => ({ row: index + 2, cells })),
  progress: { done: rows.length, total: rows.length },
  problems: [],
  cursor,
});

async function loaded(readPage, locale = 'en_US', statement = undefined) {
  const table = tableFrom({ locale, readPage, statement });
  await expect.poll(() => table.loading.busy.value, { interval: 1 }).toBe(false);
  return table;
}

const tableOf = (rows, locale?) => loaded(async () => pageOf(rows), locale);
/** A table of ids from a on, and one column of these cells. */
const lettered = (cells) => cells.map((cell, index) => [String.fromCharCode(97 + index), cell]);
const ids = (table) => table.shown.value.map(({ cells }) => cells[0].value).join('');

describe('a filter', () => {
  test.each([
    ['Team', 'SALES', 'ab'],
    ['Team', '=sales', 'a'],
    ['Team', '<>sales', 'bcd'],
    ['Team', '=', 'd'],
    ['Team', '<>', 'abc'],
    ['Team', '=1+1', 'c'],
    ['Pay', '1200', 'a'],
    ['Pay', '=80', 'b'],
    ['Pay', '> 80', 'a'],
    ['Pay', '>=$1,200.50', 'a'],
    ['Pay', '<0', 'd'],
    ['Pay', '-10..80', 'bd'],
    ['Pay', '>', 'abcd'],
    ['Seen', '<=2024-01-31', 'ac'],
    ['Seen', '2024-01-31..2024-02-01', 'ab'],
    ['Seen', '2023', 'c'],
  ])('on %s, %s keeps %s', async (header, typed, kept) => {
    const table = await tableOf(ROWS);
    table.filters.value = { [HEADERS.indexOf(header)]: typed };
    expect(ids(table)).toBe(kept);
  });

  const DAYS = [44_928, 44_958, 45_261].map(dmy); // 2 January, 1 February and 1 December 2023
  const MONTHS = [44_928, 44_958, 44_980, 45_261].map((day) => [day, 'DATE:mmm yyyy']);
  const AMOUNTS = [2, 2000.5, 2000.75, 30_000].map(euros);
  test.each([
    ['en_US', DAYS, '>=01/02/2023', 'bc'],
    ['en_US', DAYS, '<1/2/23', 'a'],
    ['en_US', DAYS, '=01/02/2023', 'b'],
    ['en_US', DAYS, '02/01/2023..01/02/2023', 'ab'],
    ['fr_FR', DAYS, '>mardi 28 févr. 2023', 'c'],
    ['de_DE', DAYS, '<1. Dez. 2023', 'ab'],
    ['fr_FR', AMOUNTS, '>2 000,50', 'cd'],
    ['fr_FR', AMOUNTS, '>=2\u202f000,50 €', 'bcd'],
    ['de_DE', AMOUNTS, '>2.000', 'bcd'],
    ['de_DE', AMOUNTS, '<>2.000,5', 'acd'],
    ['en_US', [money(500), euros(500), money(5)], '>$100', 'a'],
    ['en_US', [0.05, 0.5].map(rate), '>10%', 'b'],
    ['en_US', [0.071, 0.5].map(rate), '>7.1%', 'b'],
    ['fr_FR', [0.071, 0.5].map(rate), '<=7,1 %', 'a'],
    ['en_US', [8, 120].map(hours), '>100:00', 'b'],
    ['en_US', [80, 90, 100].map((seconds) => [seconds / 86_400, 'TIME:mm:ss']), '>=1:30', 'bc'],
    ['en_US', [70, 80].map((minutes) => [minutes / 1440, 'TIME:[mm]:ss']), '>75:00', 'b'],
    ['en_US', MONTHS, '<=Feb 2023', 'abc'],
    ['en_US', MONTHS, 'feb 2023..Dec 2023', 'bcd'],
    ['en_US', ['José', 'Jose', 'Strauß', 'Søren'], '=jose', 'ab'],
    ['en_US', ['007', '7'], '=7', 'b'],
  ])('in %s, reads a value as its column shows it (%#)', async (locale, cells, typed, kept) => {
    const table = await tableOf(lettered(cells), locale);
    table.filters.value = { 1: typed };
    expect([ids(table), table.unreadFilters.value]).toEqual([kept, []]);
  });

  test.each([
    [DAYS, '>=13/13/2023', '02/01/2023'],
    [DAYS, '>2023', '02/01/2023'],
    [DAYS, '<>31/02/2023', '02/01/2023'],
    [DAYS, '01/01/2023..soon', '02/01/2023'],
    [AMOUNTS, '>2,5', '2.00 €'],
    [AMOUNTS, '<2023-01-01', '2.00 €'],
    [[0.05, 0.5].map(rate), '>10', '5%'],
    [[8, 120].map(hours), '>9', '8:00'],
    [['Sales', 'Legal'], '>m', 'Type part of a value'],
  ])('says what it does not understand, and then filters nothing (%#)', async (cells, typed, advice) => {
    const table = await tableOf(lettered(cells));
    table.filters.value = { 1: typed };
    expect(table.shown.value).toHaveLength(cells.length);
    const [{ message }] = table.unreadFilters.value;
    expect(message).toContain(`"${typed}" is not understood for "Team"`);
    expect(message).toContain(advice);
  });

  test.each([
    ['jose', 'ab'],
    ['JOSÉ', 'ab'],
    ['strauss', 'c'],
    ['soren', 'd'],
    ["o'neil", 'e'],
  ])('and the search ignore accents: %s', async (typed, kept) => {
    const table = await tableOf(lettered(['José', 'Jose\u0301', 'Strauß', 'Søren', 'O’Neil']));
    table.search.value = typed;
    expect(ids(table)).toBe(kept);
  });

  test("reads numbers as the clone's locale shows them", async () => {
    const table = await tableOf(ROWS, 'de_DE');
    table.filters.value = { 2: '>79,5' };
    expect(ids(table)).toBe('ab');
    expect(table.show({ kind: 'number', value: 79.5, format: '' })).toBe('79,5');
    const formats = ['#,##0.00 [$€-1]', '[$$-409]#,##0.00', '[$-409]#,##0.00'];
    expect(
      formats.map((pattern) => table.show({ kind: 'number', value: 1250.5, format: `NUMBER:${pattern}` })),
    ).toEqual(['1.250,50 €', '$1.250,50', '1.250,50']);
  });

  test('works together with other filters, the search and the order', async () => {
    const table = await tableOf(ROWS);
    table.filters.value = { 1: 'sales', 2: '>0' };
    table.sort.value = { column: 2, descending: false };
    expect(ids(table)).toBe('ba');
    table.search.value = 'pre';
    expect(table.contents('S').rows.map(([id]) => id.value)).toEqual(['b']);
    table.showAll();
    expect(ids(table)).toBe('dbac');
  });
});

describe('totals', () => {
  test('are of the rows shown, and add up neither text nor dates', async () => {
    const table = await tableOf(ROWS);
    expect(table.totals.value).toEqual([
      { Count: '4' },
      { Count: '3' },
      { Count: '4', Sum: '$1,270.50', Average: '$423.50' },
      { Count: '3' },
    ]);
    table.filters.value = { 1: 'sales' };
    expect(table.totals.value[2]).toEqual({ Count: '2', Sum: '$1,280.50', Average: '$640.25' });
    table.filters.value = { 1: 'nobody' };
    expect(table.totals.value[2]).toEqual({ Count: '0' });
  });

  test.each([
    ['many tenths', Array(1000).fill(0.1), '100', '0.1'],
    [
      'whole ratings',
      [
        [3, 'NUMBER:0'],
        [4, 'NUMBER:0'],
      ],
      '7',
      '3.50',
    ],
    ['two currencies', [money(1), euros(2), money(4)], '$5.00\n2.00 €', '$2.50\n2.00 €'],
    ['one currency in two formats', [[1, 'CURRENCY:"€"0'], euros(2.5)], '3.50 €', '1.75 €'],
    ['whole dollars', [3, 4].map((value) => [value, 'CURRENCY:"$"#,##0']), '$7', '$3.50'],
    ['rates', [0.1, 0.15].map(rate), undefined, '12.5%'],
    ['durations', [20, 17.5].map(hours), '37:30', '18:45'],
    [
      'times of day',
      [
        [0.375, 'TIME:h:mm'],
        [0.5, 'TIME:h:mm'],
      ],
      undefined,
      undefined,
    ],
    ['years', [2024, 2025, 2025], undefined, undefined],
  ])('of %s do not mislead', async (_, cells, Sum, Average) => {
    expect((await tableOf(cells.map((cell) => [cell]))).totals.value[0]).toMatchObject({ Sum, Average });
  });
});

test('a total leaves out what it cannot trust, and says so', async () => {
  const table = await loaded(async () => {
    const page = pageOf(lettered([money(10), '#UNREADABLE', money(500), 'n/a', '', money(20)]));
    return {
      ...page,
      rows: page.rows.map((row, index) => (index === 1 || index === 2 ? { ...row, flagged: [1] } : row)),
    };
  });
  expect(table.totals.value[1]).toEqual({ Count: '3', Sum: '$30.00', Average: '$15.00' });
  expect(table.leftOut.value).toEqual([
    'The totals of "Team" leave out 1 unreadable cell, 1 cell that may belong to another row and 1 cell with no number.',
  ]);
});

test('the owner chooses what is totalled, and may have hours added that look like times of day', async () => {
  const rows = [
    ['a', [0.75, 'TIME:h:mm'], money(1), 3],
    ['b', [0.5, 'TIME:h:mm'], money(2), 4],
  ];
  const table = await loaded(async () => pageOf(rows), 'en_US', { totals: ['Team'], averages: ['Seen'] });
  expect(table.totals.value.slice(1)).toEqual([
    { Count: '2', Sum: '30:00' },
    { Count: '2' },
    { Count: '2', Average: '3.5' },
  ]);
});

describe('with a key for some rows', () => {
  const withOwn = (...own) =>
    loaded(async () => {
      const page = pageOf(ROWS);
      const rows = page.rows.map((row) =>
        own.includes(row.cells[0]) ? row : { ...row, cells: row.cells.with(2, ''), locked: [2] },
      );
      return { ...page, rows };
    });

  test('those come first, in any order, and locked cells count for nothing', async () => {
    const table = await withOwn('b', 'd');
    expect([ids(table), table.otherCount.value, table.onlyRow.value]).toEqual(['bd', 2, undefined]);
    table.showOthers(true);
    table.sort.value = { column: 0, descending: true };
    expect(ids(table)).toBe('dbca');
    expect(table.totals.value[2]).toEqual({ Count: '2', Sum: '$70.00', Average: '$35.00' });
    expect(table.contents('S').rows.map((cells) => cells[2].value)).toEqual([-10, 80, '', '']);
    table.filters.value = { 2: '<>80' };
    expect(ids(table)).toBe('d');
  });

  test('a single one stands alone, whatever was searched for among the others', async () => {
    const table = await withOwn('b');
    table.showOthers(true);
    table.search.value = 'n/a';
    table.showOthers(false);
    expect([table.onlyRow.value.number, ids(table)]).toEqual([3, 'b']);
  });
});

test('a load that fails midway leaves no rows and no totals', async () => {
  const table = await loaded(async (cursor) => {
    if (cursor) throw new Failure('changed', 'It changed.');
    return pageOf(ROWS, 'more');
  });
  expect([table.loading.error.value, table.rows.value, table.totals.value[2]]).toEqual([
    'It changed.',
    [],
    {},
  ]);
});

test.each([
  ['amounts beside it have one', money(2760), 700, '$1,400.00'],
  ['no amount has one', [2760, 'CURRENCY:"$"0.00'], 700, '$1400.00'],
  ['its own lines do without', money(2760), 1700, '$3400.00'],
])('a total has a thousands separator or not, where %s', async (_, beside, each, sum) => {
  const table = await tableOf(['a', 'b'].map((id) => [id, beside, [each, 'CURRENCY:"$"0.00']]));
  expect(table.totals.value[2].Sum).toBe(sum);
});

test('an average gains decimals, and the rest of its format stays as it is', async () => {
  const table = await tableOf(lettered([3, 4].map((value) => [value, 'CURRENCY:0 [$€-40C]" per 10 kg"'])));
  expect(table.contents('S').totals.rows[0][3]).toEqual({
    kind: 'number',
    value: 3.5,
    format: 'CURRENCY:0.00 [$€-40C]" per 10 kg"',
  });
});

test.each([
  ['a date of birth', [40_000, 40_000, 40_000, 40_000], 'cdab'],
  ['dates that differ', [45_000, 45_001, 45_100, 45_101], 'dcba'],
])('the newest term comes first beside %s', async (_, days, order) => {
  const rows = days.map((day, row) => ['abcd'[row], row < 2 ? 'Autumn' : 'Spring', dmy(day)]);
  const table = await loaded(async () => pageOf(rows), 'en_US', { groupBy: 'Team', newestFirst: true });
  expect(ids(table)).toBe(order);
});

test('a statement keeps a totalled column in its table, and does not take $20 for 20 €', async () => {
  const rows = [
    ['a', money(20), money(5)],
    ['b', euros(20), 'Still in dispute. See the letter of 3 March, and our reply.'],
  ];
  const table = await loaded(async () => pageOf(rows), 'en_US', { totals: ['Pay'] });
  expect(outlineOf(table, table.shown.value)).toMatchObject({ common: [], values: [1, 2], long: [] });
});
