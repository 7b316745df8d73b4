// What a reader keeps: the statement on a phone and on paper. The PDFs are read back.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { cellOf } from '../../shared/cells.ts';
import { display } from '../../shared/display.ts';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { launchBrowser } from '../support/browser.ts';
import { editing } from '../support/sheets.ts';
import { openReader, PHONE, spaced } from './reader-page.ts';
import { COMMISSIONS, dollars, MARKS, nameOf, PAYSLIPS, publishedAs } from './statements.ts';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

async function opened(clone, device = {}) {
  const reader = await openReader(browser, device);
  await reader.paste(clone.key);
  await reader.drop(await clone.download(), 'Clone.xlsx');
  await reader.page.locator('.opened:not(:has(.loading))').waitFor();
  return reader;
}

const textOf = (cell) =>
  spaced(
    cell.numberFormat
      ? display(cellOf(cell.value, `${cell.numberFormat.type}:${cell.numberFormat.pattern}`))
      : String(cell),
  );
const ownRows = ({ rows: [headers, ...rows], keysByRow, reader }) =>
  rows.filter((row) => row[headers.indexOf(keysByRow)] === reader);
const sumOf = (cells) => cells.reduce((sum, { value }) => sum + Math.round(value * 100), 0) / 100;
const figure = (amount) => amount.toLocaleString('en', { minimumFractionDigits: 2 });

/** The sums of a column of money, written without the product's code. */
function sumsIn(rows, column) {
  const cells = rows.map((row) => row[column]);
  const inCurrency = (sign) =>
    figure(sumOf(cells.filter(({ numberFormat }) => numberFormat.pattern.includes(sign))));
  return [`$${inCurrency('"$"')}`, `${inCurrency('€')} €`];
}

const missingFrom = (pages, texts) => texts.filter((text) => !pages.join(' ').includes(text));
const CONTROLS = /Lock\b|Search|Download|Print|Filter|Add a key|Show more/;

describe.each([
  ['a phone', PHONE, 'A4'],
  ['a computer', {}, 'Letter'],
])('from %s', (_, device, paper) => {
  const place = device === PHONE ? 'phone' : 'wide';
  const onPhoneOrLong = test.runIf(device === PHONE || process.env.COLUMNSEAL_LONG === '1');

  onPhoneOrLong('a payslip of 24 fields fills one page', async () => {
    const reader = await opened(publishedAs(PAYSLIPS), device);
    await reader.check(`${place}-payslip`);
    const pages = await reader.printed('payslip', paper);
    const [[headers], [row]] = [PAYSLIPS.rows, ownRows(PAYSLIPS)];
    const { title, sender, text } = PAYSLIPS.statement;
    const lines = headers.slice(6).map((header, index) => `${header} ${textOf(row[index + 6])}`);
    expect([headers.length, pages.length]).toEqual([24, 1]);
    expect(missingFrom(pages, [title, sender, text, ...headers, ...row.map(textOf), ...lines])).toEqual([]);
    expect(pages[0]).not.toMatch(CONTROLS);
  });

  onPhoneOrLong(
    "a pupil's marks come by term, with averages and whole comments, and no other rows",
    async () => {
      const reader = await opened(publishedAs(MARKS), device);
      await reader.check(`${place}-marks`);
      expect(await reader.page.getByText(/other row/).count()).toBe(0);
      const pages = await reader.printed('marks', paper);
      const rows = ownRows(MARKS).map((row) => row.slice(1));
      const mean = (some) => Number((some.reduce((sum, row) => sum + row[4], 0) / some.length).toFixed(2));
      const lines = rows.map(
        (row) => row.slice(3, 7).map(textOf).join(' ') + (row[7] && ` Comment ${row[7]}`),
      );
      const averages = [
        `Autumn term, average ${mean(rows.slice(0, 6))}`,
        `Spring term, average ${mean(rows.slice(6))}`,
        `Average ${mean(rows)}`,
      ];
      expect(missingFrom(pages, ['José Álvarez', '9B', ...lines, ...averages])).toEqual([]);
      expect(pages[0].indexOf('Spring term')).toBeLessThan(pages[0].indexOf('Autumn term'));
    },
  );

  test("a partner's 66 lines print by month, newest first, with a total for each currency", async () => {
    const reader = await opened(publishedAs(COMMISSIONS), device);
    await reader.check(`${place}-commission`);
    const pages = await reader.printed('commission', paper);
    const rows = ownRows(COMMISSIONS);
    const totals = (some) => [4, 6].flatMap((column) => sumsIn(some, column)).join(' ');
    const months = ['January', 'February', 'March'].map(
      (month, index) =>
        `${month} 2026, total ${totals(rows.filter((row) => textOf(row[1]).includes(`/0${index + 1}/`)))}`,
    );
    const lines = rows.map((row) => row.slice(1).map(textOf).join(' '));
    expect(
      missingFrom(pages, ['66 rows', 'Harbour Partners', ...lines, ...months, `Total ${totals(rows)}`]),
    ).toEqual([]);
    expect(pages.join(' ').match(/INV-\d+/g)).toEqual(rows.map((row) => row[3]).reverse());
    expect(pages.length).toBeGreaterThan(1);
    pages.forEach((page, index) => {
      expect(
        missingFrom([page], ['Date Customer Invoice Sale Rate Commission', `${index + 1} / ${pages.length}`]),
      ).toEqual([]);
      expect(page).not.toMatch(CONTROLS);
    });
  });
});

test('on a phone, no part of a header stands level with a value', async () => {
  const weeks = ['Week 1', 'Week 2', 'Week 3'];
  const long = 'What the class teacher thinks of the work that was handed in this term';
  const rows = Array.from({ length: 30 }, (_, row) => [
    ...[nameOf(row), `p${row % 10}`, `7${'ABC'[row % 3]}`],
    ...weeks.map((_, week) => 50 + ((row * 17 + week * 7) % 45)),
    ...[['Good progress', 'Needs to show working', 'Helps others'][row % 3], 'BAC'[row % 3]],
  ]);
  const encrypt = ['Pupil', ...weeks, 'Comment'];
  const headers = ['Pupil', 'Parent', 'Class', ...encrypt.slice(1), long];
  const clone = {
    rows: [headers, ...rows],
    copy: ['Class', long],
    encrypt,
    keysByRow: 'Parent',
    reader: 'p1',
  };
  const reader = await opened(publishedAs(clone), PHONE);
  await reader.check('phone-weeks');
  const [labels, values] = await Promise.all(
    ['dt', 'dd'].map((part) =>
      reader.page
        .locator(`main .cards ${part}`)
        .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON())),
    ),
  );
  const isLevel = (a, b) => a.top < b.bottom - 1 && b.top < a.bottom - 1;
  expect([labels.length, labels.filter((label) => values.some((one) => isLevel(label, one)))]).toEqual([
    18,
    [],
  ]);
});

test('a manager sees the pay without scrolling, and prints every cell of a table that is wider than paper', async () => {
  const choice = { ...PAYSLIPS, keysByRow: 'Team', reader: 'Sales', statement: undefined };
  const reader = await opened(publishedAs(choice));
  const headers = reader.page.getByRole('columnheader');
  expect((await headers.allTextContents()).slice(0, 6)).toEqual([
    'Row',
    'Id',
    'Name',
    'Tax code',
    'Hours worked',
    'Basic pay',
  ]);
  await reader.check('manager');
  const pages = await reader.printed('manager');
  const rows = ownRows(choice);
  const [names] = choice.rows;
  // These say the same in every row, and are printed once.
  const common = ['Team', 'Office', 'Job title', 'Pay date'];
  const cards = pages
    .join(' ')
    .split(/(?=E\d{4})/)
    .slice(1);
  expect(cards).toHaveLength(40);
  rows.forEach((row, index) => {
    const fields = names.map((name, column) =>
      column < 2 || common.includes(name) ? '' : `${name} ${textOf(row[column])}`,
    );
    expect(missingFrom([cards[index]], [row[0], row[1], ...fields])).toEqual([]);
  });
  const net = `Net pay, total £${figure(sumOf(rows.map((row) => row[names.indexOf('Net pay')])))}`;
  const worked = `Hours worked, total ${rows.reduce((sum, row) => sum + Math.round(row[7].value * 48), 0) / 2}:00`;
  expect(
    missingFrom(pages, [
      'Team Sales',
      'Office Leeds',
      'Pay date 31/03/2026',
      net,
      worked,
      'Pension rate, average 5.0%',
    ]),
  ).toEqual([]);
});

test('a table that only just fits, with a text that is longer than a page, loses nothing', async () => {
  const headers = ['Name', ...'ABCDEFGH'].map((name, column) => (column > 0 ? `Amount ${name}` : name));
  const words = Array.from({ length: 1500 }, (_, word) => `word${word}.`);
  const rows = Array.from({ length: 66 }, (_, row) => [
    nameOf(row),
    ...headers.slice(1).map((_, column) => dollars(1000 + row * 7 + column)),
    row === 30 ? words.join(' ') : '',
  ]);
  const reader = await opened(
    publishedAs({ rows: [[...headers, 'Notes'], ...rows], encrypt: [...headers.slice(1), 'Notes'] }),
  );
  const pages = await reader.printed('tight');
  const sums = headers.slice(1).map((_, column) => `$${figure(sumOf(rows.map((row) => row[column + 1])))}`);
  const lines = rows.map((row) => row.slice(0, -1).map(textOf).join(' '));
  expect(missingFrom(pages, [...lines, ...words, `Total ${sums.join(' ')}`])).toEqual([]);
  expect(pages.filter((page) => !page.includes(headers.join(' ')))).toEqual([]);
});

test('paper and the workbook say what was filtered, what is wrong, and what the totals leave out', async () => {
  const choice = {
    ...COMMISSIONS,
    encrypt: ['Sale', 'Rate', 'Commission'],
    keysByRow: undefined,
    reader: undefined,
  };
  const clone = publishedAs(choice);
  editing(clone.google, 'clone', 'S').set(263, 6, 999);
  const reader = await opened(clone);
  await reader.press('Sort and filter');
  await reader.page.getByLabel('Filter Date').fill('>=01/03/2026');
  await reader.page.getByLabel('Filter Sale').fill('>lots');
  await reader.sees('">lots" is not understood for "Sale", so it filters nothing.');
  await reader.sees('87 of 264 rows');
  await reader.check('two-currencies');
  const kept = choice.rows.slice(178).filter((row) => row !== choice.rows[263]);
  const pages = await reader.printed('filtered');
  expect(
    missingFrom(pages, [
      '87 of 264 rows · Date: >=01/03/2026',
      'Cell G264 of "Commission" in Clone › S was typed over',
      'The totals of "Commission" leave out 1 unreadable cell.',
      ...sumsIn(kept, 6),
    ]),
  ).toEqual([]);
  const [sheet, totals] = await readWorkbook(await reader.downloaded('Download .xlsx'));
  expect([sheet.rows.length, totals.name]).toEqual([88, 'Totals']);
  expect(totals.rows.slice(-2).map((row) => [0, 1, 3, 5].map((column) => display(row[column])))).toEqual(
    sumsIn(kept, 6).map((sum) => ['All rows', 'Commission', sum, '1 unreadable cell']),
  );
});

test.each([
  ['de-AT', 'Nachricht einfügen', 'März 2026', 'Gesamt', /wurde überschrieben/],
  ['fr-FR', 'Collez votre message', 'mars 2026', 'Total', /a été écrasée/],
  ['es-MX', 'Pegue su mensaje', 'marzo de 2026', 'Total', /se ha sobrescrito/],
])(
  'in %s, the page, its reports and the paper speak that language',
  async (locale, step, month, total, report) => {
    const clone = publishedAs({
      ...COMMISSIONS,
      rows: COMMISSIONS.rows.filter((_, row) => row === 0 || row > 160),
      locale: 'de_DE',
    });
    editing(clone.google, 'clone', 'S').set(1, 3, 'typed');
    const reader = await openReader(browser, { ...PHONE, locale });
    await reader.sees(step);
    await reader.paste(clone.key);
    await reader.drop(await clone.download(), 'Clone.xlsx');
    await reader.sees(report);
    expect(await reader.page.locator('html').getAttribute('lang')).toBe(locale.slice(0, 2));
    expect(await reader.page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);
    expect(missingFrom(await reader.printed(locale), [month, total, '$7.842,60'])).toEqual([]);
    await reader.page.locator('.panel-buttons button').last().click();
    const [, line] = String(await reader.downloaded(/CSV/)).split('\r\n');
    expect(line).toBe('Harbour Partners;2026-03-28;Alder & Finch;INV-4260;7842,6;0,1;784,26');
  },
);
