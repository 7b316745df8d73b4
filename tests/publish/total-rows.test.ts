import { describe, expect, test } from 'vitest';
import { cellOf } from '../../shared/cells.ts';
import { TOTAL_RULES, totalRows } from '../../shared/plan/totals.ts';
import { exec, failureOf, settingsFor, world } from '../support/addon.ts';
import { linesOf, pickFile, rowsOf, workbookOf } from '../support/commissions.ts';
import { editing, formula, grid, spreadsheet, valuesOf } from '../support/sheets.ts';

/** The totals' rows as the sheet numbers them. A formula's result is 30. */
function totalsIn(text) {
  const [header, ...rows] = grid(text);
  const cells = rows.map((row) =>
    row.map((value) => (String(value).startsWith('=') ? { ...cellOf(30), formula: value } : cellOf(value))),
  );
  const values = header.map((_, column) => cells.map((row) => row[column]?.value ?? ''));
  const table = { columns: header.map((_, index) => ({ index })) };
  return totalRows({ sheet: { table, body: { height: rows.length, cells, values } } }).map((row) => row + 2);
}

const EXAMPLES = {
  'a formula sums its own column': 'Name,Pay/Ann,10/Bo,20/Everyone,=SUM(B2:B3)',
  'a label stands beside a sum': 'Name,Pay/Ann,10/Bo,20/Total for March,30',
  'the bare word stands beside a sum': 'Team,Name,Pay/Ops,Ann,10/Dev,Bo,20/Total,All,30',
  'a label stands alone with figures': 'Id,Name,Pay/a,Ann,10/b,Bo,25/Total,,30',
  'a row has nothing but sums': 'Name,Pay/Ann,10/Bo,20/,30',
};

test.each(Object.entries(TOTAL_RULES))('a row is a total when %s', (name, rule) => {
  expect(totalsIn(EXAMPLES[name])).toEqual([4]);
  TOTAL_RULES[name] = () => false;
  try {
    expect(totalsIn(EXAMPLES[name])).toEqual([]);
  } finally {
    TOTAL_RULES[name] = rule;
  }
});

test.each([
  ['Team,Name,Pay/Ops,Ann,10/Ops,Bo,20/Ops Total,,30/Dev,Cy,5/Dev Total,,5/Grand Total,,35', [4, 6, 7]],
  ['Team,Name,Pay/Ops,Ann,10/Ops,Bo,20/Ops,Al,1/Ops,,31/Dev,Cy,5/Dev,Di,6/Dev,,11', [5, 8]],
  ['Posten,Betrag/Miete,10/Strom,20/Zwischensumme,30/Porto,4/Zwischensumme,4//Gesamtsumme:,34', [4, 6, 8]],
  ['Name,Pay/Total,=SUM(B3:B)/Ann,10/Bo,20', [2]],
  ['Id,Name,Pay/1,Ann,1000/2,Bo,2000/,Total général,3001/,Prices exclude tax,', [4]],
  ['Name,Pay/Ann,10/Bo,20/Cy,30', []],
  ['Id,Name,Note,Pay/1,Ann,x,10/2,Bo,y,20/3,Cy,,30', []],
  ['Id,Name,Pay/1,Ann,10/2,Bo,20/3,,30', []],
  ['Id,Customer,Town,Due/a,Aral,Bonn,10/b,Esso,Ulm,20/c,Total Energies,Paris,30', []],
  ['Customer,Due/Aral,10/Esso,20/Total,45', []],
  ['Id,Name,Town,Due/1,Aral,Bonn,10/2,Esso,Ulm,20/3,Total,,45', []],
  ['Day,Paid,So far/Mo,10,=SUM(B2:B2)/Tu,20,=SUM(B2:B3)', []],
  ['Id,Name,Mail,Sales/a,Ann,a@x.org,10/b,Bo,b@x.org,20/c,Cy,c@x.org,=SUM(D2:D3)', []],
])('the totals of %s are rows %j', (text, rows) => {
  expect(totalsIn(text)).toEqual(rows);
});

const CHOICE = { name: 'Liste', copy: ['Beleg', 'Produkt'], encrypt: ['Provision'] };
const lines = linesOf(0);
const sum = Math.round(100 * lines.reduce((total, { commission }) => total + commission, 0)) / 100;
const withTotal = (total) => [
  ['Provisionsabrechnung', 'Stand 31.01.2026'],
  ...rowsOf(lines),
  ['Summe', '', '', '', '', total],
];
const summed = withTotal(formula(`=SUM(F3:F${lines.length + 2})`, sum));
const receiptsIn = (google) =>
  valuesOf(google, 'clone', 'Liste')
    .slice(1)
    .map(([receipt]) => receipt);
const receipts = lines.map(({ receipt }) => receipt);

describe('a total under a month of commissions', () => {
  test('is left out by the sidebar, which says so, and kept if the owner wants it', () => {
    const { google, owner } = world([spreadsheet('master', { Liste: summed })]);
    const { warnings } = owner.call('review', { settings: settingsFor(CHOICE) });
    expect(warnings.find(({ code }) => code === 'totals').message).toContain(
      `Row ${summed.length} of master › Liste is a total`,
    );
    owner.publish(settingsFor(CHOICE));
    owner.refresh();
    expect(receiptsIn(google)).toEqual(receipts);
    owner.publish(settingsFor({ ...CHOICE, skipTotals: false }), { tick: ['key-shut-out'] });
    expect(receiptsIn(google)).toEqual([...receipts, 'Summe']);
  });

  test('is left out by a script only if it asks', () => {
    const { google } = world([spreadsheet('master', { Liste: summed })]);
    exec(google, settingsFor(CHOICE));
    expect(receiptsIn(google)).toEqual([...receipts, 'Summe']);
    exec(google, settingsFor({ ...CHOICE, skipTotals: true }));
    expect(receiptsIn(google)).toEqual(receipts);
  });

  const csv = withTotal(sum)
    .map((row) => Array.from({ length: 7 }, (_, column) => row[column]?.value ?? row[column] ?? ''))
    .map((row) =>
      row.map((cell) => (typeof cell === 'number' ? cell.toFixed(2).replace('.', ',') : cell)).join(';'),
    )
    .join('\r\n');
  test.each([
    ['Liste.xlsx', () => workbookOf({ Liste: summed })],
    ['Liste.csv', () => csv],
  ])('is left out of %s', async (name, bytes) => {
    const { google, owner } = world([]);
    await pickFile(google, 'master', name, await bytes());
    const [tab] = owner.call('listSheets', { id: 'master' }).sheets;
    owner.publish(settingsFor({ ...CHOICE, name: tab.name ?? tab.title, renameAs: 'Liste' }));
    expect(receiptsIn(google)).toEqual(receipts);
  });

  test('stops a job if a record takes its place meanwhile, but not if its figure changes', () => {
    const { google, owner } = world([spreadsheet('master', { Liste: summed })]);
    const last = summed.length - 1;
    owner.begin(settingsFor(CHOICE));
    editing(google, 'master', 'Liste').write(last, 5, [[sum + 1]]);
    owner.finish('publish');
    owner.call('refresh');
    editing(google, 'master', 'Liste').write(last, 0, [['B1-9999', 'Uwe Koch', '', 'Kfz', 100, 5]]);
    expect(failureOf(() => owner.finish('publish')).code).toBe('changed');
    expect(receiptsIn(google)).toEqual(receipts);
  });
});

const long = Array.from({ length: 1_300 }, (_, row) => [
  `B${row}`,
  ['Kfz', 'Leben'][row % 2],
  10 + ((row * 7919) % 997),
]);

test('totals are found below the first 1,000 rows, by a formula or by a label', () => {
  const rows = [
    ['Beleg', 'Produkt', 'Provision'],
    ...long.slice(0, 1_200),
    ['Nord', '', formula('=SUBTOTAL(9,C2:C1201)', 1)],
    ...long.slice(1_200),
    ['Gesamt', '', long.reduce((total, row) => total + row[2], 0)],
  ];
  const { google, owner } = world([spreadsheet('master', { Liste: rows })]);
  owner.publish(settingsFor(CHOICE));
  expect(receiptsIn(google)).toEqual(long.map(([receipt]) => receipt));
});

test('a plain column that turns into a formula of an encrypted one far down needs a tick', () => {
  const rows = long.map(([id, kind, pay], row) => [
    id,
    row < 1_250 ? kind : formula(`=IF(C${row + 2}>500,"Kfz","Leben")`, kind),
    pay,
  ]);
  const { owner } = world([spreadsheet('master', { Liste: [['Beleg', 'Produkt', 'Provision'], ...rows] })]);
  const { changes } = owner.call('review', { settings: settingsFor(CHOICE) });
  expect(changes.find(({ kind }) => kind === 'giveaway').message).toContain(
    'formula uses the private "Provision"',
  );
});
