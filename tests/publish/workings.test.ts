// A public formula that reaches a private column by a named range, or through tabs that are not published. Its results
// mix in other figures, so only the formulas show it. All names and figures are made up.
import { utils, write } from '@e965/xlsx';
import { expect, test } from 'vitest';
import { Chance } from '../slips/chance.ts';
import { exec, failureOf, settingsFor, world } from '../support/addon.ts';
import { pickFile } from '../support/commissions.ts';
import { editing, formula, spreadsheet } from '../support/sheets.ts';

const chance = new Chance(1, 'workings');
const PEOPLE = Array.from({ length: 300 }, (_, row) => ({
  id: `E${1000 + row}`,
  pay: 10 * chance.between(3_000, 9_000),
  travel: 10 * chance.between(0, 20_000),
}));
const CHOICE = { name: 'S', copy: ['Id', 'Travel', 'Cost'], encrypt: ['Pay'] };
const GIVEAWAY = {
  kind: 'giveaway',
  column: 'Cost',
  message: expect.stringContaining('uses the private "Pay"'),
};

/** A table whose last column has this formula, with # for its row. */
const staff = (text) => [
  ['Id', 'Pay', 'Travel', 'Cost'],
  ...PEOPLE.map(({ id, pay, travel }, row) => [
    id,
    pay,
    travel,
    formula(text.replaceAll('#', row + 2), pay + travel),
  ]),
];
const working = (...texts) => [
  texts.map((_, column) => `Step ${column}`),
  ...PEOPLE.map((_, row) => texts.map((text) => formula(text.replaceAll('#', row + 2), 1))),
];
const named = (name, startColumnIndex, endColumnIndex = startColumnIndex + 1, sheetId = 0) => ({
  name,
  range: { sheetId, startRowIndex: 1, startColumnIndex, endColumnIndex },
});
const NAMES = [
  named('Gross', 1),
  named('Trips', 2),
  named('Everyone', 0, 3),
  named('Sums', 0, 1, 1),
  named('Pay_FY25', 1),
  named('Pay_FY21', 2),
  named('वेतन', 1),
  { name: 'Mileage', range: { sheetId: 4, endRowIndex: 1, startColumnIndex: 1, endColumnIndex: 2 } },
];
const TABS = {
  Calc: working('=S!B#+S!C#', '=S!C#*2', "='More steps'!A#", '=Gross+Trips'),
  'More steps': working('=Calc!A#+Calc!C#'),
  'Q2 calc': working('=S!B#+S!C#'),
  Rates: [
    ['Mileage', 0.45],
    ['Payroll', formula('=SUM(S!B2:B)', 1)],
  ],
  Filled: [[formula('=ARRAYFORMULA(S!B1:B+S!C1:C)', 1)]],
};

function made(text, others = []) {
  const master = { ...spreadsheet('master', { S: staff(text), ...TABS }), namedRanges: NAMES };
  const { google, owner } = world([master, ...others]);
  const changes = (settings = settingsFor(CHOICE)) => owner.call('review', { settings }).changes;
  return { google, owner, changes };
}

test.each([
  '=Gross+C#',
  '=SUM(gross, Trips)',
  '=VLOOKUP(A#, Everyone, 2, FALSE)+C#',
  '=LET(extra, C#, Gross+extra)',
  '=Pay_FY25+C#',
  '=वेतन+C#',
  '=INDIRECT("Gross")+C#',
  '=INDIRECT("B"&ROW())+C#',
  '=IMPORTRANGE("master", "Gross")+C#',
  "='Q2 calc'!A#",
  '=INDEX(Filled!$A$2:$A$301, ROW()-1)',
  '=Calc!A#',
  '=Calc!C#',
  '=Calc!D#',
  '=INDEX(Sums, ROW()-1)',
  '=IMPORTRANGE("master", "Calc!A#")',
])('%s needs a tick, and stops a script', (text) => {
  const { google, changes } = made(text);
  expect(changes()).toMatchObject([GIVEAWAY]);
  expect(failureOf(() => exec(google, settingsFor(CHOICE))).message).toContain('uses the private "Pay"');
});

test.each([
  '=Trips*2',
  '=VLOOKUP(A#, Everyone, 3, FALSE)',
  '=LET(extra, C#, extra*2)',
  '=Calc!B#',
  '=C#&" Gross"',
  '=Gone!A#',
  '=Pay_FY21*2',
  '=C#*Rates!$B$1',
  '=C#*Mileage',
])('%s needs none', (text) => expect(made(text).changes()).toEqual([]));

test('a refresh stops when a tab that is not published starts to use the private column', () => {
  const { google, owner } = made('=Calc!B#');
  owner.publish(settingsFor(CHOICE));
  editing(google, 'master', 'Calc').set(5, 1, formula('=S!C6+Gross', 1));
  expect(failureOf(() => owner.refresh()).message).toContain('uses the private "Pay"');
});

test('it is traced among many masters too, which are read in fewer calls', () => {
  const others = Array.from({ length: 21 }, (_, n) =>
    spreadsheet(`m${n}`, { [`T${n}`]: [['Town'], ['Bern']] }),
  );
  const settings = settingsFor(CHOICE);
  others.forEach((_, n) =>
    settings.masters.push({ id: `m${n}`, sheets: [{ name: `T${n}`, copy: ['Town'] }] }),
  );
  expect(made('=Calc!D#', others).changes(settings)).toMatchObject([GIVEAWAY]);
});

test.each(['Gross+C#', 'Calc!A#'])('in a workbook, =%s needs a tick', async (text) => {
  const sheetOf = (rows) =>
    utils.aoa_to_sheet(
      rows.map((row) => row.map((cell) => (cell.formula ? [cell.value, cell.formula.slice(1)] : cell))),
    );
  const book = utils.book_new(sheetOf(TABS.Calc), 'Calc');
  utils.book_append_sheet(book, sheetOf(staff(`=${text}`)), 'S');
  book.Workbook = { Names: [{ Name: 'Gross', Ref: 'S!$B:$B' }] };
  const { google, owner } = world([]);
  await pickFile(google, 'master', 'Staff.xlsx', write(book, { type: 'buffer' }));
  expect(owner.call('review', { settings: settingsFor(CHOICE) }).changes).toMatchObject([GIVEAWAY]);
});

test('a chain of 24 monthly tabs is followed to its end, in a few reads', () => {
  const months = Array.from({ length: 24 }, (_, n) => [
    `M${n}`,
    [[formula(n ? `='M${n - 1}'!A1` : '=S!B2', 1)]],
  ]);
  const { google, owner } = world([
    spreadsheet('master', { S: staff("='M23'!A1+C#"), ...Object.fromEntries(months) }),
  ]);
  expect(owner.call('review', { settings: settingsFor(CHOICE) }).changes).toMatchObject([GIVEAWAY]);
  expect(google.trace.filter(({ params }) => params.spreadsheetId === 'master').length).toBeLessThan(9);
});

test('a master with a lookup tab is read at most eight times for its first publish', () => {
  const { google, owner } = made('=Calc!B#');
  owner.publish(settingsFor(CHOICE));
  const reads = google.trace.filter(
    (call) => /get/i.test(call.method) && call.params.spreadsheetId === 'master',
  );
  expect(reads.length).toBeLessThanOrEqual(8);
  expect(reads.length).toBeGreaterThan(0);
});
