// The owner is told who has come to read other people's rows. All names and figures are made up.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exec, world } from '../support/addon.ts';
import { HEADERS, linesOf, rowsOf } from '../support/commissions.ts';
import { FIRM_CHOICE, FIRM_HEADERS, firmRows } from '../support/firm.ts';
import { editing, spreadsheet } from '../support/sheets.ts';

const STAFF = readFileSync('docs/made-up/staff.csv', 'utf8')
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split(',').map((text) => Number(text) || text));
const MANAGER = 2;
const addressOf = (name) => `${name.toLowerCase().replace(' ', '.')}@example.org`;
const who = (name) => `${name} (${addressOf(name)})`;
const rowOf = (name) => STAFF.findIndex(([own]) => own === name);
const joiner = (name, manager) => [name, addressOf(name), addressOf(manager), 'Sales', 51_000, 'Promote'];

const settingsOf = (choice) => ({
  clone: { id: 'clone', portable: true },
  masters: [{ id: 'master', sheets: [choice] }],
});
const pay = ({ hr = ['hr@example.org'], managers = { above: 'Email' } as object } = {}) => ({
  name: 'S1',
  copy: ['Name', 'Team'],
  encrypt: ['Salary', 'Advice'],
  readers: [
    { column: 'Email', opens: ['Salary'] },
    { column: 'Manager', ...managers, opens: ['Salary', 'Advice'] },
    { name: 'HR', people: hr, opens: ['*'] },
  ],
});

function published(choice: object = pay(), rows = STAFF) {
  const { google, owner } = world([spreadsheet('master', { S1: rows })]);
  owner.publish(settingsOf(choice));
  const master = editing(google, 'master', 'S1');
  return {
    master,
    move: (name, manager) => master.set(rowOf(name), MANAGER, addressOf(manager)),
    addTab(title, cells) {
      master.send({ addSheet: { properties: { title } } });
      editing(google, 'master', title).write(0, 0, cells);
    },
    news: () => owner.refresh().warnings.flatMap(({ code, message }) => (code === 'people' ? message : [])),
  };
}

test('a division that passes to someone is told once, for them and for those above, however it is sorted', () => {
  const { master, move, news } = published();
  move('Mateo Jones', 'Kofi Dubois');
  master.sort(0);
  expect(news()).toEqual([
    ['Kofi Dubois', 'Ivo Lopez', 'Greta Walsh']
      .map((name) => `${who(name)} now reads the rows of 13 more people.`)
      .join(' '),
  ]);
  expect(news()).toEqual([]);
});

test('a first report is told, whether they moved or joined', () => {
  const { master, move, news } = published();
  move('Sami Jones', 'Kofi Dubois');
  expect(news()).toEqual([`${who('Kofi Dubois')} now reads the rows of 1 more person.`]);
  master.insertRows(5, [joiner('Noor Example', 'Lena Eze')]);
  expect(news()).toContain(`${who('Lena Eze')} now reads the rows of 1 more person.`);
});

test('joiners in a team, one move, and someone who read every row before are not', () => {
  const { master, move, news } = published(pay({ hr: [addressOf('Kofi Dubois')] }));
  master.insertRows(
    STAFF.length,
    ['Noor Ek', 'Ada Ek', 'Bo Ek'].map((name) => joiner(name, 'Ivo Lopez')),
  );
  move('Sami Eze', 'Ivo Lopez');
  move('Sami Jones', 'Kofi Dubois');
  expect(news()).toEqual([expect.stringMatching(/are new readers\.$/)]);
});

test('a new month is told only where a team has passed to someone in it, and counts people', () => {
  const rows = firmRows(100);
  const stack = { ...FIRM_CHOICE, name: 'S*', stack: true, renameAs: 'Staff' };
  const { addTab, news } = published(stack, [FIRM_HEADERS, ...rows]);
  addTab('S2', [FIRM_HEADERS, ...rows]);
  expect(news()).toEqual([]);
  // The rows from 32 on have no team, and those from 10 are their managers.
  const [, name, address] = rows[20];
  const moved = rows.filter((row, index) => index >= 32 && row[3] !== address).slice(0, 4);
  addTab('S3', [FIRM_HEADERS, ...rows.map((row) => (moved.includes(row) ? row.with(3, address) : row))]);
  expect(news()).toEqual([
    expect.stringContaining(`${name} (${address}) now reads the rows of 4 more people.`),
  ]);
});

test('where no rule says whom a row is about, it counts rows', () => {
  const { move, news } = published(pay({ managers: {} }));
  for (const name of ['Sami Eze', 'Dev Silva', 'Uma Patel']) move(name, 'Ivo Lopez');
  expect(news()).toEqual([`${who('Ivo Lopez')} now reads 3 more rows.`]);
});

test("a partner's new lines are not told, in a new tab or over the old ones", () => {
  const encrypt = HEADERS.slice(3, 6);
  const { master, addTab, news } = published(
    { name: 'S*', stack: true, renameAs: 'Sales', encrypt, readers: [{ column: 'E-Mail', opens: encrypt }] },
    rowsOf(linesOf(0)),
  );
  addTab('S2', rowsOf(linesOf(1)));
  expect(news()).toEqual([]);
  master.deleteRows(2, linesOf(0).length - 1);
  master.insertRows(2, rowsOf(linesOf(2)).slice(1));
  expect(news()).toEqual([]);
});

test("a script's log names nobody", () => {
  const { google } = world([spreadsheet('master', { S1: STAFF })]);
  exec(google, settingsOf(pay()));
  editing(google, 'master', 'S1').set(2, MANAGER, addressOf('Kofi Dubois'));
  exec(google, settingsOf(pay()));
  expect(JSON.stringify(google.logs)).not.toMatch(/kofi/i);
});

test.each([0, 1, 12])('a new month with the same staff, but for %d leavers, goes through', (leavers) => {
  const { addTab, news } = published({ ...pay(), name: 'S*', stack: true, renameAs: 'Staff' });
  addTab('S2', STAFF.slice(0, STAFF.length - leavers));
  expect(news()).toEqual([]);
});
