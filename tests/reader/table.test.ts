import { describe, expect, test } from 'vitest';
import { tableFrom } from '../../client/table/table.ts';
import { Failure } from '../../shared/failure.ts';

const money = (value) => [value, 'CURRENCY:"$"#,##0.00'];
const moment = (value) => [value, 'DATE_TIME:yyyy-mm-dd hh:mm'];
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

async function loaded(readPage, locale = 'en_US') {
  const table = tableFrom({ locale, readPage });
  await expect.poll(() => table.loading.busy.value, { interval: 1 }).toBe(false);
  return table;
}

const tableOf = (rows, locale?) => loaded(async () => pageOf(rows), locale);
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

  test("reads numbers as the clone's locale shows them", async () => {
    const table = await tableOf(ROWS, 'de_DE');
    table.filters.value = { 2: '>79,5' };
    expect(ids(table)).toBe('ab');
    expect(table.show({ kind: 'number', value: 79.5, format: '' })).toBe('79,5');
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
    ['two currencies', [money(1), [2, 'CURRENCY:"€"0']], '3', '1.5'],
  ])('of %s do not mislead', async (_, cells, Sum, Average) => {
    expect((await tableOf(cells.map((cell) => [cell]))).totals.value[0]).toMatchObject({ Sum, Average });
  });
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
