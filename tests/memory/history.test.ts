// The history of access, against an oracle that works from the master alone. All names and figures are made up.
import { expect, test } from 'vitest';
import { HOUR } from '../../local/google/clock.ts';
import { PEOPLE } from '../../shared/contract/people.ts';
import { toCsv } from '../../shared/csv.ts';
import { readersIn, readingsIn } from '../../shared/history/answers.ts';
import { tableAt, tableOfChanges } from '../../shared/history/tables.ts';
import {
  changesFor,
  changesIn,
  deputiesAt,
  everyReader,
  factsAt,
  isLinkOnAt,
} from '../../shared/history/timeline.ts';
import { keyedBy, office, staff, STAFF } from '../publish/slip-tables.ts';
import { school } from '../send/school.ts';
import { exec, Sidebar } from '../support/addon.ts';
import {
  dueTo,
  EMAIL,
  firm,
  firmRows,
  firmSettings,
  keysByAddress,
  listAll,
  MANAGER,
  NAME,
  opener,
  SALARY,
} from '../support/firm.ts';

const DAY = 24 * HOUR;

function pastOf(sidebar) {
  const { parts, ...past } = sidebar.call('readHistory').past;
  return {
    ...past,
    entries: parts.flatMap(({ name }) => sidebar.call('readEntries', { part: name }).entries),
  };
}

/** For each address, "name column" for every encrypted cell, as the history has it. */
function answered(past, time) {
  const facts = factsAt(past, time);
  const readingsOf = readingsIn(facts);
  const cellsOf = (reader) =>
    readingsOf(reader).flatMap(({ columns, rows }) =>
      columns.flatMap((column) => [...(rows?.keys() ?? ['every row'])].map((row) => `${row} ${column}`)),
    );
  const people = readersIn(facts).filter(({ set }) => set === PEOPLE);
  return Object.fromEntries(people.map((reader) => [reader.id, [...new Set(cellsOf(reader))].sort()]));
}

function due(rows) {
  const cellsOf = (address, cells) =>
    [...cells].map((cell) => {
      const [row, column] = cell.split(' ');
      return `${address.startsWith('hr@') ? 'every row' : rows[row][NAME]} ${column}`;
    });
  return Object.fromEntries(
    [...dueTo(rows)].map(([address, cells]) => [address, [...new Set(cellsOf(address, cells))].sort()]),
  );
}

function join(owner) {
  const { google } = owner;
  for (const { id } of owner.call('addDeputy', { address: 'dana@example.org' }).byHand)
    google.drive.share(id, 'dana', 'editor');
  const dana = new Sidebar(google, 'dana', owner.host);
  dana.call('acceptInvitation', { invitation: dana.call('start').invitations[0].id });
  return dana;
}

test('it answers for each day, names who did what, and survives a deputy’s coming and going', () => {
  const { google, owner, rows, master } = firm(200);
  const days = [];
  const endDay = () => {
    days.push([google.clock.now() + HOUR, structuredClone(rows)]);
    google.clock.advance(DAY);
  };
  owner.publish(firmSettings());
  const keys = keysByAddress(owner);
  endDay();

  const [mover, leaver, joiner] = [rows[20], rows[150], firmRows(201)[200].with(MANAGER, rows[5][EMAIL])];
  mover[MANAGER] = rows.slice(4, 14).find((row) => row[EMAIL] !== mover[MANAGER])[EMAIL];
  master.set(21, MANAGER, mover[MANAGER]);
  owner.refresh();
  endDay();

  const dana = join(owner);
  rows.splice(150, 1);
  master.deleteRows(151, 1);
  joiner[NAME] = '=Zoe Quill';
  rows.unshift(joiner);
  master.insertRows(1, [joiner]);
  // Two managers share a row, and both are below the same people.
  rows[180][MANAGER] = `${rows[21][EMAIL]}, ${rows[22][EMAIL]}`;
  master.set(181, MANAGER, rows[180][MANAGER]);
  dana.refresh();
  const opens = opener(google);
  for (const [address, cells] of dueTo(rows))
    if (keys.has(address)) expect(opens(keys.get(address))).toEqual(cells);
  endDay();
  owner.call('removeDeputy', { address: 'dana@example.org', replaceKeys: true });
  owner.refresh();

  const past = pastOf(owner);
  for (const [time, then] of days) expect(answered(past, time)).toEqual(due(then));
  expect(factsAt(past, days[0][0] - DAY)).toBeUndefined();
  expect(days.map(([time]) => deputiesAt(past, time))).toEqual([[], [], ['dana@example.org']]);
  const top = readingsIn(factsAt(past, days[2][0]))({ set: PEOPLE, id: rows[1][EMAIL] }).at(-1);
  expect([...top.rows.values()].reduce((sum, count) => sum + count)).toBe(199);
  expect(changesIn(past, true).map(({ by, lines }) => [by, ...lines])).toEqual([
    ['owner@example.org', expect.stringMatching(/^Got a new key: .* and 198 more$/)],
    ['owner@example.org', 'dana@example.org was removed from this setup'],
    [
      'dana@example.org',
      `Lost access: ${leaver[NAME]}`,
      expect.stringMatching(/^Got access: /),
      expect.stringContaining(rows[180][NAME]),
    ],
    ['dana@example.org', 'dana@example.org became a deputy'],
    ['owner@example.org', 'dana@example.org was invited as a deputy'],
    ['', `Readers changed for 1 row: ${mover[NAME]}`],
    ['', 'The history begins with this publish'],
  ]);

  const gone = everyReader(past).find(({ label }) => label === leaver[NAME]);
  expect(tableOfChanges(changesFor(past, gone), ({ by }) => ['', by]).slice(1)).toEqual([
    ['', 'dana@example.org', 'Lost', 'Staff', 'Salary, Bonus', leaver[NAME], 1, 'Named in "Email"'],
    ['', '', 'Gained', 'Staff', 'Salary, Bonus', leaver[NAME], 1, 'Named in "Email"'],
  ]);
  expect(toCsv(tableAt(factsAt(past, days[2][0]), [], false))).toContain(`"Salary, Bonus",'=Zoe Quill,1,`);
});

test('someone whose access was removed stays out for a deputy, even after the record is lost', () => {
  const { google, owner, rows } = firm(60);
  owner.publish(firmSettings());
  const idOf = (row) => listAll(owner).find(({ address }) => address === rows[row][EMAIL]).id;
  owner.call('removeAccess', { id: idOf(40) });
  owner.refresh();
  const dana = join(owner);
  dana.call('removeAccess', { id: idOf(41) });
  dana.refresh();
  const working = () => [39, 40, 41].map((row) => keysByAddress(dana).has(rows[row][EMAIL]));
  expect(working()).toEqual([true, false, false]);
  expect(answered(pastOf(dana), Infinity)).not.toHaveProperty([rows[41][EMAIL]]);
  google.drive.remove(owner.call('listDeputies').files[0].id);
  dana.call('restartRecord');
  dana.publish(dana.call('start').published, { tick: ['groups-rekeyed'] });
  expect(working()).toEqual([true, false, false]);
});

test('a run that changes no access neither reads nor writes the history, and one that is discarded leaves no entry', () => {
  const { google, owner, rows, master } = firm(60);
  owner.publish(firmSettings());
  owner.call('setSchedule', { every: 'hourly' });
  const callsOf = (action) => {
    google.trace.length = 0;
    action();
    return google.trace.length;
  };
  const hour = () => (google.clock.advance(HOUR), google.fireTriggers());
  const raise = (by) => (master.set(9, SALARY, rows[8][SALARY] + by), hour());
  const before = [callsOf(hour), callsOf(() => raise(100))];
  master.set(50, MANAGER, rows[0][EMAIL]);
  owner.call('refresh');
  owner.call('cancel', { kind: 'publish' });
  expect(pastOf(owner).entries).toEqual([]);
  hour();
  expect([callsOf(hour), callsOf(() => raise(200))]).toEqual(before);
  expect(pastOf(owner).entries).toHaveLength(1);
});

test('a change counts from when it took effect, however long before that its publish began', () => {
  const { google, owner, rows, master } = firm(60);
  const slowly = (begin) => {
    begin();
    google.clock.advance(DAY);
    const before = google.clock.now() - 1;
    owner.finish('publish');
    return [before, google.clock.now()];
  };
  owner.publish(firmSettings());
  const times = [50, 40].flatMap((row) => {
    master.deleteRows(row + 1, 1);
    return slowly(() => owner.call('refresh'));
  });
  // A deputy moves the record to a new secret.
  const past = pastOf(join(owner));
  const readers = (time) => [50, 40].filter((row) => rows[row][EMAIL] in answered(past, time));
  expect(times.map(readers)).toEqual([[50, 40], [40], [40], []]);
});

test('it tells when the clone was open to anyone with the link', () => {
  const { google, owner, share } = school({ count: 12 });
  const times = [undefined, 'link', 'link', 'people'].map((way) => {
    if (way) share(way);
    google.clock.advance(DAY);
    return google.clock.now() - HOUR;
  });
  const past = pastOf(owner);
  expect(times.map((time) => isLinkOnAt(past, time))).toEqual([false, true, true, false]);
  expect(changesIn(past, true).flatMap(({ lines }) => lines)).toEqual([
    'The clone was closed to those who only have the link',
    'The clone was opened to anyone with the link',
    'The history begins with this publish',
  ]);
});

test('it has named keys, groups and public columns, also from a script', () => {
  const rows = staff(60);
  const { google, owner, settings } = office({ S: rows }, keyedBy('Team', STAFF, ['Salary']));
  const reviewed = owner.call('review', { settings }).settings;
  const column = (all, name) => all.masters[0].sheets[0].columns.find((one) => one.name === name);
  reviewed.keys = [{ name: 'Audit', kind: 'generated' }];
  column(reviewed, 'Bonus').keys = ['Audit'];
  const next = owner.publish(reviewed).settings;
  Object.assign(column(next, 'Grade'), { action: 'encrypt', keys: ['Audit'] });
  google.clock.advance(DAY);
  exec(google, next);
  const past = pastOf(owner);
  expect(changesIn(past, true)[0]).toMatchObject({
    how: 'script',
    lines: expect.arrayContaining([
      'No longer public: "Grade" in "S"',
      'The key "Audit" now opens "Grade" in "S"',
    ]),
  });
  const table = tableAt(factsAt(past, past.first.at), [], false);
  expect(table.slice(1, 3).map((line) => line.slice(0, 5))).toEqual([
    ['Everyone who could open the clone', '', 'S', expect.stringContaining('Grade'), 'Every row'],
    ['The key "Audit"', '', 'S', 'Bonus', 'Every row'],
  ]);
  const team = rows[1][rows[0].indexOf('Team')];
  expect(
    table
      .filter(([reader]) => reader === `The group "${team}"`)
      .map((line) => line[4])
      .sort(),
  ).toEqual(
    rows
      .filter((row) => row.includes(team))
      .map((row) => row[1])
      .sort(),
  );
});

test('an entry too large for the newest part closes it, and the answers reach across parts', () => {
  const teams = ['ann', 'bo', 'cy'].map((name) => `${name}@example.org`);
  const deals = Array.from({ length: 4500 }, (_, row) => [
    `Made-up deal ${row}`.padEnd(80, '.'),
    teams[row % 3],
    900 + ((row * 37) % 500),
  ]);
  const { google, owner, settings } = office(
    { S: [['Deal', 'Seller', 'Sum'], ...deals] },
    { name: 'S', copy: ['Deal'], encrypt: ['Sum'] },
  );
  const saved = owner.publish(settings).settings;
  const bySeller = { column: 'Seller', opens: ['Sum'] };
  const times = [[bySeller], [bySeller, { name: 'Audit', people: [teams[0]], opens: ['Sum'] }]].map(
    (readers) => {
      google.clock.advance(DAY);
      saved.masters[0].sheets[0].readers = readers;
      exec(google, saved);
      return google.clock.now();
    },
  );
  expect(owner.call('readHistory').past.parts).toHaveLength(2);
  const past = pastOf(owner);
  const rowsAt = (time) =>
    readingsIn(factsAt(past, time))({ set: PEOPLE, id: teams[0] }).map(({ rows }) => rows?.size);
  expect([past.first.at, ...times].map(rowsAt)).toEqual([[], [1500], [1500, undefined]]);
});
