// A made-up firm of 400 in five levels, from its first publish to a look at its history.
import { expect, test } from 'vitest';
import { HOUR } from '../../local/google/clock.ts';
import { Google } from '../../local/google/google.ts';
import { Sidebar } from '../support/addon.ts';
import {
  dueTo,
  EMAIL,
  FIRM_CHOICE,
  FIRM_HEADERS,
  firmRows,
  HR,
  keysByAddress,
  MANAGER,
  NAME,
  opener,
} from '../support/firm.ts';
import { useJourneys } from '../support/journey.ts';
import { editing, spreadsheet } from '../support/sheets.ts';

const start = useJourneys();

const dateOf = (time) => new Date(time).toLocaleDateString('sv');

/** "address name column" for each encrypted cell that a downloaded history gives a person. */
function cellsInCsv(csv, rows) {
  const lines = csv
    .split('\r\n')
    .map((line) =>
      [...line.matchAll(/(?:^|,)(?:"((?:[^"]|"")*)"|([^,]*))/g)].map((field) => field[1] ?? field[2]),
    );
  return new Set(
    lines.flatMap(([, address = '', sheet, columns, row]) =>
      address.includes('@') && sheet === 'Staff'
        ? columns
            .split(', ')
            .flatMap((column) =>
              (row === 'Every row' ? rows.map((one) => one[NAME]) : [row]).map(
                (name) => `${address} ${name} ${column}`,
              ),
            )
        : [],
    ),
  );
}

const cellsDue = (rows) =>
  new Set(
    [...dueTo(rows)].flatMap(([address, cells]) =>
      [...cells].map((cell) => `${address} ${rows[cell.split(' ')[0]][NAME]} ${cell.split(' ')[1]}`),
    ),
  );

test('a firm is published, people move, leave and join, a deputy refreshes, and the history tells the day before', async () => {
  const google = new Google();
  const rows = firmRows(400);
  google.drive.add(spreadsheet('master', { Staff: [FIRM_HEADERS, ...rows] }, { title: 'Pay review' }), {
    owner: 'owner',
  });
  const master = editing(google, 'master', 'Staff');
  const journey = await start({ google });
  const { app, server, sidebar } = journey;

  await journey.openSidebar();
  await journey.addMaster('master');
  await journey.nameClone('Pay');
  await journey.chooseColumns('Staff', ...FIRM_CHOICE.encrypt);
  for (const column of ['Email', 'Manager']) await journey.setColumn(column, 'Skip');
  for (const rule of FIRM_CHOICE.readers)
    await journey.addRule('people' in rule ? { ...rule, opens: FIRM_CHOICE.encrypt } : rule);
  await journey.publish();
  await journey.press('Done');
  const cloneId = journey.idOf('Pay');

  /** Every key that was ever given out, with its holder. Each must open what the master says, or else nothing. */
  const given = new Map();
  function expectKeysToFit(asker) {
    const [current, due, opens] = [keysByAddress(asker), dueTo(rows), opener(google, 'Staff', cloneId)];
    expect([...current.keys()].sort()).toEqual([...due.keys()].sort());
    for (const [address, key] of current) given.set(key, address);
    for (const [key, address] of given)
      expect(opens(key), address).toEqual(current.get(address) === key ? due.get(address) : new Set());
    return opens;
  }
  const [mover, leaver, clerk] = [rows[30], rows[300], rows[399]];
  const opens = expectKeysToFit(server);
  const keys = keysByAddress(server);
  expect(opens(keys.get(HR)).size).toBe(1200);
  expect(
    [...opens(keys.get(clerk[EMAIL]), { everywhere: true })].map((cell) => cell.split(' ', 2).join(' ')),
  ).toEqual(['399 Salary', '399 Bonus']);

  await journey.press('Deputies');
  await sidebar.getByLabel('Your colleague’s e-mail address').fill('Editor@example.org');
  await journey.check('deputies-first');
  await journey.press('Add deputy');
  await journey.sees('Share these with them yourself');
  await journey.sees('If the owner’s account is ever closed');
  await journey.check('deputies-invited');
  await app.share('editor');
  google.drive.share('master', 'editor', 'viewer');
  const [yesterday, rowsThen] = [dateOf(google.clock.now()), structuredClone(rows)];
  google.clock.advance(24 * HOUR);

  mover[MANAGER] = rows.slice(4, 20).find((row) => row[EMAIL] !== mover[MANAGER])[EMAIL];
  master.set(31, MANAGER, mover[MANAGER]);
  await journey.goHome();
  await journey.refresh();
  expectKeysToFit(server);

  const joiner = firmRows(401)[400].with(MANAGER, mover[EMAIL]);
  rows.splice(300, 1);
  master.deleteRows(301, 1);
  rows.splice(100, 0, joiner);
  master.insertRows(101, [joiner]);
  await journey.openSidebarAs('editor', "Owner's spreadsheet");
  await journey.sees('owner@example.org asks you to help run "Pay"');
  await journey.check('invitation');
  await journey.press('Accept');
  await journey.button('Refresh now').waitFor();
  await journey.refresh();
  await journey.sees(joiner[NAME]);
  expectKeysToFit(new Sidebar(google, 'editor', server.host));
  // Only the joiner has had a new key.
  expect(given.size).toBe(402);

  await journey.openSidebarAs('owner', "Owner's spreadsheet");
  await journey.check('home-with-deputy');
  await journey.press('History');
  await journey.sees(`Lost access: ${leaver[NAME]}`);
  await journey.sees('Refreshed by editor@example.org');
  await journey.check('history-changes');
  await journey.press('By date');
  await journey.check('history-today');
  expect(cellsInCsv(await journey.downloaded(() => journey.press('Download as CSV')), rows)).toEqual(
    cellsDue(rows),
  );
  await sidebar.getByLabel('Date').fill(yesterday);
  await sidebar.getByLabel(/^Search/).fill(leaver[EMAIL]);
  await journey.sees(`1 row: ${leaver[NAME]}`);
  await journey.check('history-yesterday');
  const csv = await journey.downloaded(() => journey.press('Download as CSV'));
  expect(cellsInCsv(csv, rowsThen)).toEqual(cellsDue(rowsThen));
  await journey.press('By person');
  await sidebar.getByLabel('Name or address').fill(mover[MANAGER]);
  await journey.check('history-people');
  await sidebar.getByRole('list', { name: 'Readers' }).getByRole('button').click();
  await journey.sees('Gained');
  await journey.sees(mover[NAME]);
  await journey.check('history-person');

  await journey.goHome();
  await journey.press('Deputies');
  await journey.press('Remove editor@example.org');
  await journey.sees('The keys of all 401 people');
  await journey.check('deputy-removal');
  await journey.press('Remove and replace keys');
  await journey.sees('editor@example.org is removed');
  await journey.check('deputy-removed');
  await journey.goHome();
  await journey.refresh();
  expectKeysToFit(server);
  expect(given.size).toBe(402 + 401);
  await journey.openSidebarAs('editor', "Owner's spreadsheet");
  await journey.sees('You were removed from this setup');
  await journey.check('deputy-lapsed');
});
