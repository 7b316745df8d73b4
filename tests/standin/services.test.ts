import { expect, test } from 'vitest';
import { withStaff } from './staff.ts';

const HOUR = 3_600_000;

test('properties are limited in size, and a formula sees those of the owner', () => {
  const { evaluate } = withStaff();
  const store = 'PropertiesService.getUserProperties()';
  evaluate(`${store}.setProperty('key', 1), 0`);
  expect(evaluate(`${store}.getProperty('key')`, { user: 'editor' })).toBeNull();
  expect(evaluate(`${store}.getProperty('key')`, { user: 'editor', context: 'formula' })).toBe('1');
  expect(() => evaluate(`${store}.setProperty('key', 'é'.repeat(4609))`)).toThrow('Argument too large');
  expect(() =>
    evaluate(`for (let i = 0; i < 60; i++) ${store}.setProperty('k' + i, 'x'.repeat(9000))`),
  ).toThrow('storage quota');
});

test('the cache forgets', () => {
  const { google, evaluate } = withStaff();
  evaluate(
    `CacheService.getUserCache().put('short', 'a'); CacheService.getUserCache().put('long', 'b', 1e6)`,
  );
  const left = () => evaluate(`CacheService.getUserCache().getAll(['short', 'long'])`);
  google.clock.advance(HOUR);
  expect(left()).toEqual({ long: 'b' });
  google.clock.advance(6 * HOUR);
  expect(left()).toEqual({});
});

test('a document has one time trigger for each user, which runs when due as its creator', () => {
  const code = `function evaluate(source) { return eval(source); }
    function tick(event) { PropertiesService.getUserProperties().setProperty('ran', event.triggerUid); }`;
  const { google, evaluate } = withStaff({ code });
  const create = `ScriptApp.newTrigger('tick').timeBased().everyHours(2).create().getUniqueId()`;
  const id = evaluate(create, { user: 'editor' });
  expect(() => evaluate(create, { user: 'editor' })).toThrow('too many time-based triggers');
  google.clock.advance(HOUR);
  expect(google.fireTriggers()).toEqual([]);
  google.clock.advance(HOUR);
  expect(google.fireTriggers()).toHaveLength(1);
  expect(google.properties('editor')).toEqual({ ran: id });
  evaluate('ScriptApp.getProjectTriggers().forEach(ScriptApp.deleteTrigger)', { user: 'editor' });
  expect(google.triggers).toEqual([]);
});

test('Drive reaches only what was picked or made, and new files inherit from their folder', () => {
  const { google, evaluate } = withStaff();
  google.drive.addFolder({ id: 'team', name: 'Team', owner: 'owner', editors: ['editor'] });
  const create = `Drive.Files.create({ name: 'New', mimeType: 'application/vnd.google-apps.spreadsheet', parents: ['team'] }, null, { fields: 'id' }).id`;
  expect(() => evaluate(create)).toThrow('File not found: team');
  google.drive.grant('owner', 'team');
  const id = evaluate(create);
  expect(google.drive.list('editor')).toContainEqual({ id, title: 'New', role: 'editor', folder: 'team' });
  expect(() => evaluate(`Drive.Files.update({ trashed: true }, 'staff')`)).toThrow('File not found: staff');
  evaluate(`Drive.Files.update({ trashed: true }, '${id}')`);
  expect(google.drive.list('editor').map((file) => file.id)).toEqual(['staff']);
});

test('a menu needs no authorisation, pages lose their comments, and a dialog replaces the last', () => {
  const { google, evaluate } = withStaff({ pages: { page: '<!-- a --><script>go("https://b")</script>' } });
  evaluate(`SpreadsheetApp.getUi().createAddonMenu().addItem('Open', 'open').addToUi()`, {
    authMode: 'NONE',
  });
  evaluate(`const ui = SpreadsheetApp.getUi(), page = HtmlService.createHtmlOutputFromFile('page').setWidth(640);
    ui.showSidebar(page); ui.showModalDialog(page, 'First'); ui.showModelessDialog(page, 'Second')`);
  expect(google.ui('owner')).toMatchObject({
    menu: [{ label: 'Open', functionName: 'open' }],
    sidebar: { width: 300, html: '<script>go("https:</script>' },
    dialog: { title: 'Second', width: 640, modal: false },
  });
});

test("SpreadsheetApp parses like typing, and keeps dates in the file's zone", () => {
  const { evaluate, read } = withStaff();
  const back =
    evaluate(`const range = SpreadsheetApp.openById('staff').getSheetByName('People').getRange('A7:D7');
    range.setValues([['007', "'007", new Date('2024-01-01T15:00:00Z'), '=1+1']]);
    [range.getValues()[0][2].toISOString(), range.getFormulas()[0][3]]`);
  expect(back).toEqual(['2024-01-01T15:00:00.000Z', '=1+1']);
  expect(read('People!A7:C7')).toEqual([[7, '007', 45_293]]);
  expect(() => evaluate('SpreadsheetApp.getActiveSheet().getRange(11, 1)')).toThrow('outside the dimensions');
  expect(() => evaluate(`SpreadsheetApp.getActiveSheet().getRange('A1:B1').setValues([[1]])`)).toThrow(
    'The data has 1 but the range has 2',
  );
});

test('SpreadsheetApp rearranges a sheet', () => {
  const rows = withStaff().evaluate(`const sheet = SpreadsheetApp.getActiveSheet();
    sheet.setFrozenRows(1); sheet.appendRow(['Di', 5]).sort(1, false).deleteRow(3).deleteColumn(3);
    sheet.moveColumns(sheet.getRange('B:B'), 1); sheet.getDataRange().getValues()`);
  expect(rows).toEqual([
    ['Pay', 'Name'],
    [5, 'Di'],
    ['', 'Bo'],
    [10, 'Al'],
  ]);
});

test('the active cell can be set by the user and by the script', () => {
  const { google, evaluate } = withStaff();
  google.select('owner', 'staff', 7, 2, 1);
  expect(
    evaluate(
      'const cell = SpreadsheetApp.getCurrentCell(); [cell.getSheet().getName(), cell.getA1Notation()]',
    ),
  ).toEqual(["O'Neil", 'B3']);
  evaluate(`SpreadsheetApp.getActive().getSheetById(0).getRange(4, 3).activate(), 0`);
  expect(google.selection('owner', 'staff')).toEqual({ sheetId: 0, row: 3, column: 2 });
});

test('dates are formatted in a zone', () => {
  const source = `Utilities.formatDate(new Date('2024-07-01T03:04:05Z'), 'America/Los_Angeles', "EEE d MMM yyyy'T'HH:mm:ssXXX")`;
  expect(withStaff().evaluate(source)).toBe('Sun 30 Jun 2024T20:04:05-07:00');
});
