import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { startPlayground } from '../../local/playground/server.ts';
import { withStaff } from '../standin/staff.ts';
import { runAxe } from '../support/accessibility.ts';
import { launchBrowser } from '../support/browser.ts';
import { PlaygroundPage } from '../support/playground.ts';
import { code, pages } from './toy-addon.ts';

let browser, server, ui, staff;

beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());
beforeEach(async () => {
  staff = withStaff({ code, pages });
  server = await startPlayground({ port: 0, google: staff.google });
  ui = await PlaygroundPage.open(browser, server.url);
});
afterEach(async () => {
  await ui.close();
  await server.close();
  expect(ui.errors).toEqual([]);
});

const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const textOf = (locator) => eventually(() => locator.textContent());
const press = (name) => ui.sidebar.getByRole('button', { name }).click();

test('an editor types over a cell, and a viewer can neither type nor run the add-on', async () => {
  await ui.typeInCell('B2', "'007");
  await ui.clickCell('C2');
  await ui.page.keyboard.type('12.5\n');
  await eventually(() => staff.read('People!B2:C2')).toEqual([['007', 12.5]]);

  await ui.switchUser('viewer');
  await ui.clickCell('B2');
  await eventually(() => ui.cellBar.inputValue()).toBe("'007");
  expect(await ui.cellBar.isEditable()).toBe(false);
  await ui.page.getByRole('button', { name: 'Extensions' }).click();
  expect(await ui.page.getByRole('menuitem', { disabled: false }).count()).toBe(0);
});

test('the sidebar is 300 px wide, calls the server, and stays loaded while the grid follows', async () => {
  await ui.runMenuItem('Open');
  await ui.clickCell('C3');
  await press('Stamp');
  await textOf(ui.cell('C3')).toBe('stamped');
  await ui.openFile("Owner's spreadsheet");
  await ui.openFile('Staff');
  await textOf(ui.sidebar.locator('output')).toBe('C3');
  expect(await ui.sidebar.locator('body').evaluate(() => window.innerWidth)).toBe(300);
  await press('Fail');
  await textOf(ui.sidebar.locator('output')).toBe('ScriptError: Error: No luck');
  await press('Date');
  await textOf(ui.sidebar.locator('output')).toMatch('illegal value');
  await ui.closeSidebar();
  await eventually(() => staff.google.ui('owner').sidebar).toBeNull();
});

test('a link opens its file at its cell, offline, with only the rows in view drawn', async () => {
  const sheets = [{ properties: { gridProperties: { rowCount: 100_000, frozenRowCount: 1 } } }];
  staff.google.drive.add({ spreadsheetId: 'long', sheets }, { owner: 'owner' });
  const values = Array.from({ length: 100_000 }, (_, row) => [`Row ${row + 1}`]);
  staff.api.Values.update({ values }, 'long', 'B1', { valueInputOption: 'RAW' });
  const hosts = new Set();
  ui.page.context().on('request', (request) => hosts.add(new URL(request.url()).hostname));
  await ui.runMenuItem('Open');
  await ui.sidebar.getByRole('link').click();
  await textOf(ui.cell('B90000')).toBe('Row 90000');
  await textOf(ui.cell('B1')).toBe('Row 1');
  expect(await ui.page.getByRole('row').count()).toBeLessThan(60);
  expect([...hosts]).toEqual(['127.0.0.1']);
});

test('the Picker fits the window, grants what is picked, and its dialog closes itself', async () => {
  await ui.switchUser('editor');
  await ui.runMenuItem('Pick');
  await ui.dialog.getByRole('tab', { name: 'Shared with me' }).click();
  expect((await ui.page.getByRole('dialog').boundingBox()).height).toBeLessThan(800);
  await ui.pick('Staff');
  await ui.page.getByRole('dialog').waitFor({ state: 'detached' });
  expect(staff.read('People!A1')).toEqual([['staff']]);
  expect([...staff.google.drive.item('staff').grants]).toEqual(['editor']);
});

test('a new dialog replaces the open one, and may close itself at once', async () => {
  await ui.runMenuItem('Open');
  await ui.runMenuItem('Pick');
  await ui.dialog.getByRole('tablist').waitFor();
  await ui.sidebar.getByRole('button', { name: 'Dismiss' }).dispatchEvent('click');
  await textOf(ui.sidebar.locator('output')).toBe('dismissed');
  await eventually(() => ui.page.getByRole('dialog').count()).toBe(0);
});

test('a file is uploaded in a chosen encoding, shared, and downloaded', async () => {
  const buffer = Buffer.from('Town,Size\nLogroño,3\n', 'latin1');
  const id = await ui.upload({ name: 'towns.csv', mimeType: 'text/csv', buffer }, 'windows-1252');
  await textOf(ui.cell('A2')).toBe('Logroño');
  await ui.share('viewer');
  await ui.switchUser('viewer');
  expect(await ui.fileId()).toBe(id);
  expect(readFileSync(await (await ui.download('csv')).path(), 'utf8')).toMatch('Logroño,3');
  expect((await ui.download('xlsx')).suggestedFilename()).toBe('towns.xlsx');
  await ui.switchUser('editor');
  expect(await ui.fileId()).not.toBe(id);
});

test('advancing an hour fires a trigger', async () => {
  await ui.newSpreadsheet();
  await ui.runMenuItem('Open');
  await press('Schedule');
  await textOf(ui.sidebar.locator('output')).toBe('scheduled');
  await ui.advanceHour();
  await textOf(ui.cell('A1')).toBe('ticked');
  await textOf(ui.notice).toMatch('1 trigger ran');
});

test('the page passes axe', async () => {
  await ui.openTab("O'Neil");
  await ui.page.getByRole('button', { name: 'Extensions' }).click();
  const { violations } = await runAxe(ui.page);
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
});
