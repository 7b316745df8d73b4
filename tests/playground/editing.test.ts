import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { startPlayground } from '../../local/playground/server.ts';
import { runAxe } from '../support/accessibility.ts';
import { launchBrowser } from '../support/browser.ts';
import { PlaygroundPage } from '../support/playground.ts';
import { cellsOf, day, editing, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';
import { code, pages } from './toy-addon.ts';

// Made-up staff, with repeats and blanks.
const HEADERS = ['Name', 'Team', 'Pay'];
const STAFF = Array.from({ length: 300 }, (_, row) => [
  `Person ${String((row * 7) % 300).padStart(3, '0')}`,
  ['Sales', 'Legal', ''][row % 3],
  30_000 + ((row * 37) % 300) * 100,
]);

let browser, server, ui, google;

beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());
beforeEach(async () => {
  google = new Google({ code, pages });
  const sheets = { People: [HEADERS, ...STAFF], Dates: [[day(46_000), '007', 'two\nlines']] };
  google.drive.add(spreadsheet('staff', sheets), {
    owner: 'owner',
    editors: ['editor'],
    viewers: ['viewer'],
  });
  server = await startPlayground({ port: 0, google });
  ui = await PlaygroundPage.open(browser, server.url);
});
afterEach(async () => {
  await ui.close();
  await server.close();
  expect(ui.errors).toEqual([]);
});

const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const people = () => valuesOf(google, 'staff', 'People');
const clipboard = () => ui.page.evaluate(() => navigator.clipboard.readText());
const button = (name) => ui.page.getByRole('button', { name, exact: true });
const shot = (name) => process.env.SHOTS && ui.page.screenshot({ path: `${process.env.SHOTS}/${name}.png` });

test('rows and columns are inserted, moved and deleted', async () => {
  await ui.cell('B2').hover();
  await ui.page.mouse.down();
  await ui.cell('C3').hover();
  await ui.page.mouse.up();
  await button('Edit').click();
  await shot('playground-edit-menu');
  await ui.page.keyboard.press('Escape');
  await ui.edit('Insert', '2 rows below');
  expect(people().slice(2, 6)).toEqual([STAFF[1], ['', '', ''], ['', '', ''], STAFF[2]]);
  await ui.page.getByRole('rowheader', { name: '3', exact: true }).click();
  await ui.page.getByRole('rowheader', { name: '5', exact: true }).click({ modifiers: ['Shift'] });
  await ui.edit('Edit', 'Delete rows 3 to 5');
  expect(people()).toEqual([HEADERS, ...STAFF.toSpliced(1, 1)]);

  await ui.page.getByRole('columnheader', { name: 'B', exact: true }).click();
  await ui.edit('Edit', 'Move column B right');
  await ui.edit('Insert', '1 column left');
  expect(people()[0]).toEqual(['Name', '', 'Pay', 'Team']);
  await ui.page.keyboard.press('Shift+ArrowRight');
  await ui.edit('Edit', 'Delete columns B to C');
  await eventually(() => ui.cell('B1').textContent()).toBe('Team');
});

test('a sheet is sorted under its header, and a range is sorted or shifted alone', async () => {
  const byPay = STAFF.toSorted((a, b) => b[2] - a[2]);
  await ui.clickCell('C5');
  await ui.edit('Data', 'Sort sheet by column C, Z to A');
  expect(people()).toEqual([HEADERS, ...byPay]);

  const names = STAFF.map(([name]) => name).sort();
  await ui.page.getByRole('columnheader', { name: 'A', exact: true }).click();
  await ui.edit('Data', 'Sort only A2:A306 by column A, A to Z');
  const mixed = [HEADERS, ...byPay.map((row, index) => row.with(0, names[index]))];
  expect(people()).toEqual(mixed);

  await ui.selectRange('c2:c11');
  await ui.edit('Insert', 'Cells, and shift down');
  expect(people().map((row) => row[2])).toEqual([
    'Pay',
    ...Array(10).fill(''),
    ...byPay.map((row) => row[2]),
  ]);
  await ui.edit('Edit', 'Delete cells and shift up');
  expect(people()).toEqual(mixed);
  await ui.selectRange('A1');
  await ui.edit('Edit', 'Delete cells and shift left');
  expect(people().slice(0, 2)).toEqual([['Team', 'Pay', ''], mixed[1]]);
  await ui.selectRange('A999');
  await eventually(() => ui.notice.textContent()).toMatch('"A999" is not in this sheet');
});

test('a copied range keeps its types, other text is read as typed, and the sheet grows', async () => {
  await ui.openTab('Dates');
  await ui.selectRange('A1:C1');
  await ui.page.keyboard.press('Control+c');
  await eventually(clipboard).toBe('2025-12-09\t007\t"two\nlines"');
  await ui.openTab('People');
  await ui.clickCell('D2');
  await ui.page.keyboard.press('Control+v');
  await eventually(() => cellsOf(google, 'staff', 'People')[1].slice(3)).toEqual([
    day(46_000),
    '007',
    'two\nlines',
  ]);

  await ui.page.evaluate(() => navigator.clipboard.writeText('5" nail\t12.5\r\n"a\tb"\t\r\n<b>x</b>\t7\r\n'));
  await ui.selectRange('A305');
  await ui.edit('Edit', /^Paste$/);
  expect(
    people()
      .slice(304)
      .map((row) => row.slice(0, 2)),
  ).toEqual([
    ['5" nail', 12.5],
    ['a\tb', ''],
    ['<b>x</b>', 7],
  ]);
  await ui.selectRange('A2:F307');
  await ui.page.keyboard.press('Delete');
  await eventually(people).toEqual([HEADERS]);

  await ui.page.evaluate(() => navigator.clipboard.writeText('a\t"never closed'));
  await ui.edit('Edit', /^Paste$/);
  await eventually(() => ui.notice.textContent()).toMatch('never closed. Nothing was pasted.');
});

test('tabs are added, renamed and deleted', async () => {
  const ask = async (label) => {
    await button('This tab').click();
    await ui.page.getByRole('menuitem', { name: label }).click();
  };
  await button('Add a tab').click();
  await ui.page.getByRole('tab', { name: 'Sheet3', selected: true }).waitFor();
  await ask('Rename');
  await ui.page.getByLabel('Name', { exact: true }).fill('people');
  await button('Rename').click();
  expect(await ui.page.getByRole('alert').textContent()).toMatch('"people" already exists');
  await shot('playground-rename');
  expect((await runAxe(ui.page)).violations.map(({ id }) => id)).toEqual([]);
  await ui.page.getByLabel('Name', { exact: true }).fill('March');
  await button('Rename').click();
  await ui.openTab('Dates');
  await ask('Delete');
  await button('Delete').click();
  await ui.page.getByRole('tab', { name: 'People', selected: true }).waitFor();
  expect(titlesOf(google, 'staff')).toEqual(['People', 'March']);
});

test('a protected range holds against an editor, and a viewer can only copy', async () => {
  const range = { sheetId: 0, startColumnIndex: 2, endColumnIndex: 3 };
  editing(google, 'staff', 'People').send({
    addProtectedRange: { protectedRange: { range, editors: { users: ['owner'] } } },
  });
  await ui.switchUser('editor');
  await ui.edit('Data', 'Sort sheet by column A, A to Z');
  await eventually(() => ui.notice.textContent()).toMatch('protected cell');
  expect(people()).toEqual([HEADERS, ...STAFF]);
  await ui.switchUser('viewer');
  await button('Edit').click();
  expect(await ui.page.getByRole('menuitem', { disabled: false }).allTextContents()).toEqual(['Copy']);
  expect(await button('Add a tab').count()).toBe(0);
});
