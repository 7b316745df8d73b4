import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { ROOT } from '../../local/build/dist.ts';
import { main } from '../../local/commands/reveal.ts';
import { cellOf } from '../../shared/cells.ts';
import { linkTo } from '../../shared/links.ts';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { editing, sheetOf } from '../support/sheets.ts';
import { published, STAFF, useFolder } from './clones.ts';

const file = useFolder();
const LONG_NAME = 'Budgets of all the teams, quarter by quarter';
const PAY_AND_NOTE = `Name,Team,Pay,Note\r\nAda,Sales,1200.5,'=1+1\r\nBen,Support,800,<img src=x onerror=alert(1)>\r\nCy,Sales,-10,00123\r\n`;
let clone;

beforeAll(async () => {
  clone = published({
    sheets: {
      [LONG_NAME]: {
        rows: [
          ['Team', 'Budget'],
          ['Sales', 5],
        ],
        encrypt: ['Budget'],
      },
      Staff: { rows: STAFF, encrypt: ['Pay', 'Note', 'Review'] },
    },
  });
  file('Clone.xlsx', await clone.download());
  file('keys.txt', `\ufeffHello,\n${clone.keys.Pay}\nand ${clone.keys.Note}`);
  file('all.txt', Object.values(clone.keys).join('\n'));
});

/** Runs the command in this process, which is many times quicker than starting one. */
async function reveal(book, keys, ...more) {
  const out = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  const errors = vi.spyOn(console, 'error').mockReturnValue();
  try {
    await main([book, '--keys', keys, ...more]);
    return {
      stdout: out.mock.calls.join(''),
      stderr: errors.mock.calls.join('\n'),
      status: process.exitCode ?? 0,
    };
  } finally {
    process.exitCode = undefined;
    vi.restoreAllMocks();
  }
}

test('it prints the first sheet that the keys open, without the locked columns', async () => {
  expect(await reveal(file('Clone.xlsx'), file('keys.txt'))).toEqual({
    stdout: PAY_AND_NOTE,
    stderr: '',
    status: 0,
  });
});

test.each([LONG_NAME, LONG_NAME.slice(0, 31), LONG_NAME.toUpperCase()])(
  '--sheet takes "%s"',
  async (name) => {
    const { stdout } = await reveal(file('Clone.xlsx'), file('all.txt'), '--sheet', name);
    expect(stdout).toBe('Team,Budget\r\nSales,5\r\n');
  },
);

test('--out writes CSV or a workbook, and prints nothing', async () => {
  for (const name of ['out.csv', 'out.xlsx'])
    expect((await reveal(file('Clone.xlsx'), file('keys.txt'), '--out', file(name))).stdout).toBe('');
  expect(readFileSync(file('out.csv'), 'utf8')).toBe(`\ufeff${PAY_AND_NOTE}`);
  const [{ name, rows }, totals] = await readWorkbook(readFileSync(file('out.xlsx')));
  expect([name, rows[1].slice(2)]).toEqual([
    'Staff',
    [cellOf(1200.5, 'CURRENCY:"$"#,##0.00'), cellOf('=1+1')],
  ]);
  expect(totals.rows[1].map(({ value }) => value)).toEqual(['Pay', 3, 1990.5, 663.5]);
});

test("a group's key leaves the other rows' cells empty, and that is no problem", async () => {
  const { keys, download } = published({
    sheets: { Staff: { rows: STAFF.map((row) => row.slice(0, 3)), encrypt: ['Pay'], keysByRow: 'Team' } },
  });
  expect(await reveal(file('Teams.xlsx', await download()), file('sales.txt', keys.Sales))).toEqual({
    stdout: 'Name,Team,Pay\r\nAda,Sales,1200.5\r\nBen,Support,\r\nCy,Sales,-10\r\n',
    stderr: '',
    status: 0,
  });
});

test('the key file may hold a password, even if a phone has curled its apostrophe', async () => {
  const { download } = published({
    sheets: {
      S: {
        rows: [
          ['Id', 'Pay'],
          ['a', 7],
        ],
        encrypt: ['Pay'],
      },
    },
    password: "a horse's battery staple",
  });
  const keys = file('password.txt', 'a horse’s battery staple\n');
  expect((await reveal(file('Other.xlsx', await download()), keys)).stdout).toBe('Id,Pay\r\na,7\r\n');
});

test('a key file in another encoding opens with --encoding, which the refusal names', async () => {
  const given = [file('Clone.xlsx'), file('wide.txt', Buffer.from(`\ufeff${clone.keys.Pay}`, 'utf16le'))];
  await expect(reveal(...given)).rejects.toThrow('--encoding utf-16');
  expect(await reveal(...given, '--encoding', 'utf-16')).toEqual(
    await reveal(file('Clone.xlsx'), file('plain.txt', clone.keys.Pay)),
  );
});

test.each([
  ['a missing workbook', () => [file('none.xlsx'), file('keys.txt')], 'There is no workbook at'],
  [
    'a key in place of its file',
    () => [file('Clone.xlsx'), clone.keys.Pay],
    /^There is no file at the path after --keys\.(?!.*cskey)/,
  ],
  ['a CSV file', () => [file('a.csv', 'a,b\n'), file('keys.txt')], 'looks like a CSV file'],
  [
    'a mistyped key',
    () => [file('Clone.xlsx'), file('typo.txt', clone.keys.Pay.slice(0, -3))],
    'mistyped or cut short',
  ],
  [
    'a key file in UTF-16',
    () => [file('Clone.xlsx'), file('wide.txt', Buffer.from(`\ufeff${clone.keys.Pay}`, 'utf16le'))],
    /not UTF-8 text.*UTF-16/,
  ],
  [
    'a key that is newer than the download',
    () => [file('Clone.xlsx'), file('new.txt', `${linkTo('clone')}\n${published().keys.Pay}`)],
    /published on \d+ \w+ \d{4}.*\nhttps:.*\/clone\/export\?format=xlsx$/,
  ],
  [
    'a note with no key, whatever its last line',
    () => [file('Clone.xlsx'), file('note.txt', `${linkTo('clone')}\nSent from my phone`)],
    'That note holds no key',
  ],
  [
    'an unknown sheet',
    () => [file('Clone.xlsx'), file('keys.txt'), '--sheet', 'X'],
    'no sheet "X" with encrypted columns. The keys open "Staff".',
  ],
  [
    'a locked sheet',
    () => [file('Clone.xlsx'), file('keys.txt'), '--sheet', LONG_NAME],
    'The keys open nothing in "Budgets',
  ],
  [
    'another kind of output',
    () => [file('Clone.xlsx'), file('keys.txt'), '--out', file('out.pdf')],
    'ends in .csv or .xlsx',
  ],
  [
    'the input as output',
    () => [file('Clone.xlsx'), file('keys.txt'), '--out', file('Clone.xlsx')],
    'would overwrite',
  ],
])('%s is refused', async (_, args, message) => {
  await expect(reveal(...args())).rejects.toThrow(message);
  expect(existsSync(file('out.pdf'))).toBe(false);
});

test('problems go to standard error, with the good values printed and a non-zero exit', async () => {
  editing(clone.google, 'clone', 'Staff').set(2, 2, 999);
  const args = ['reveal', file('Changed.xlsx', await clone.download()), '--keys', file('keys.txt')];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [join(ROOT, 'bin/columnseal.mjs'), ...args],
    { encoding: 'utf8' },
  );
  expect(stdout).toBe(PAY_AND_NOTE.replace('800', '#UNREADABLE'));
  expect(stderr).toMatch(/^Cell C3 of "Pay" in Changed › Staff was typed over\..*\n$/);
  expect(status).toBe(2);
});

test('a deleted sheet is a problem, unless --sheet names another', async () => {
  const sheet = { rows: STAFF, encrypt: ['Pay'] };
  const { google, keys, download } = published({ sheets: { Old: sheet, New: sheet } });
  const { sheetId } = sheetOf(google, 'clone', 'Old').properties;
  editing(google, 'clone', 'Old').send({ deleteSheet: { sheetId } });
  const given = [file('Short.xlsx', await download()), file('pay.txt', keys.Pay)];
  const deleted = 'The sheet "Old" was deleted';
  expect(await reveal(...given)).toMatchObject({ stderr: expect.stringContaining(deleted), status: 2 });
  await expect(reveal(...given, '--sheet', 'Old')).rejects.toThrow(deleted);
  expect(await reveal(...given, '--sheet', 'New')).toMatchObject({ stderr: '', status: 0 });
});
