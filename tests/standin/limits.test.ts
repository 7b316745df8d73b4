import { expect, test } from 'vitest';
import { box, rowsOf, withStaff } from './staff.ts';

const LONG = 'x'.repeat(64);

/** `attempt` makes a call as the add-on, and gives what it threw, or `ok`. */
function withLimits(limits) {
  const staff = withStaff();
  Object.assign(staff.google.limits, limits);
  const attempt = (call, user = 'owner') =>
    staff.evaluate(`try { ${call}; 'ok' } catch (e) { (e.details?.code ?? 'no code') + ': ' + e.message }`, {
      user,
    });
  const send = (...requests) =>
    attempt(`Sheets.Spreadsheets.batchUpdate(${JSON.stringify({ requests })}, 'staff')`);
  return { ...staff, attempt, send };
}

const fill = (rows) => ({
  updateCells: { start: { sheetId: 7 }, rows: rowsOf(rows), fields: 'userEnteredValue' },
});
const paste = (top, bottom, column = 0) => ({
  copyPaste: {
    source: box(top, bottom, column, column + 1, 7),
    destination: box(top, bottom, column, column + 1),
    pasteType: 'PASTE_VALUES',
  },
});
const INTERNAL = /^500: .*Internal error encountered/;

test('too many long cells fail a batch however it is split, and nothing of it is kept', () => {
  const { batch, send, read, attempt } = withLimits({ longCells: 2 });
  batch(fill([[LONG], [LONG], [LONG], [LONG.slice(1)]]));
  expect(send(paste(0, 2), paste(2, 3))).toMatch(INTERNAL);
  expect(read('People!A1')).toEqual([['Name']]);
  expect(send(paste(1, 4))).toBe('ok');
  expect(send(fill([[LONG, LONG, LONG]]))).toMatch(INTERNAL);
  const values = JSON.stringify({ values: [[LONG, LONG, LONG]] });
  expect(
    attempt(`Sheets.Spreadsheets.Values.update(${values}, 'staff', 'A1', { valueInputOption: 'RAW' })`),
  ).toMatch(INTERNAL);
});

test('too many rows fail a batch, but a row counts once and clearing does not count', () => {
  const { send } = withLimits({ rows: 3 });
  const clear = { updateCells: { range: { sheetId: 0 }, fields: 'userEnteredValue' } };
  expect(send(paste(0, 2), paste(2, 4))).toMatch(INTERNAL);
  expect(send(clear, paste(0, 3), paste(0, 3, 1))).toBe('ok');
});

test('a reply or an address that is too large throws with no code', () => {
  const { attempt } = withLimits({ replyBytes: 100, addressCharacters: 200 });
  const get = (range) => attempt(`Sheets.Spreadsheets.Values.get('staff', '${range}')`);
  expect(get('People!A1')).toBe('ok');
  expect(get('People')).toBe('no code: Response Code: 413. Message: response too large.');
  expect(get('表'.repeat(15))).toBe('no code: Limit Exceeded: URLFetch URL Length.');
});

test('a translated error has no code, and may come before or after the write', () => {
  const { google, send, read } = withLimits({});
  for (const applied of [false, true]) {
    google.onCall = () => ({ message: 'Réponse vierge', applied });
    expect(send(fill([['written']]))).toMatch(/^no code: .*Réponse vierge$/);
    expect(read("'O''Neil'")).toEqual(applied ? [['written']] : undefined);
  }
});

test("a full Drive refuses its user's new files, and anyone's writes to the old ones", () => {
  const { attempt } = withLimits({ fullDrives: new Set(['owner']) });
  const FULL = /^403: .*storage quota/;
  expect(attempt('Sheets.Spreadsheets.create({})')).toMatch(FULL);
  expect(
    attempt("Sheets.Spreadsheets.batchUpdate({ requests: [{ addSheet: {} }] }, 'staff')", 'editor'),
  ).toMatch(FULL);
  expect(attempt('Sheets.Spreadsheets.create({})', 'editor')).toBe('ok');
  expect(attempt("Sheets.Spreadsheets.get('staff')")).toBe('ok');
});
