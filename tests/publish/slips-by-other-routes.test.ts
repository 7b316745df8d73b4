// Slips that come by way of a script, a stack, a running job or a missing record. All names and figures are made up.
import { describe, expect, test } from 'vitest';
import { Chance } from '../slips/chance.ts';
import { exec, failureOf } from '../support/addon.ts';
import { opened } from '../support/opened.ts';
import { columnOf, editing } from '../support/sheets.ts';
import { keyedBy, MARKS, office, published, pupils, sortedBy, staff, STAFF } from './slip-tables.ts';

const numbered = (rows) => rows.map((row, index) => (index > 0 ? row.with(0, index) : row));
const [ROSTER, NEXT_ROSTER] = [1, 2].map((seed) => numbered(pupils(seed)));
const OWN = keyedBy('Pupil', MARKS, ['Mark']);
const PEOPLE = staff(300);
const SALARIES = columnOf(PEOPLE, 'Salary');

const keysOf = (groups) => groups.map(({ privateKey }) => privateKey);
const inBoth = (one, other) => one.filter((key) => other.includes(key));

function addTab({ google, master }, title, rows) {
  master.send({ addSheet: { properties: { title, gridProperties: { rowCount: 400, columnCount: 12 } } } });
  editing(google, 'master', title).write(0, 0, rows);
}

describe("last term's keys open nothing of a new roster", () => {
  test('that has only first names', () => {
    const withFirstNames = (rows) => rows.map((row) => [row[0], row[1].split(' ')[0], row[2], row[7]]);
    const made = published({ S: withFirstNames(ROSTER) }, OWN);
    const before = keysOf(made.groups());
    made.master.write(0, 0, withFirstNames(NEXT_ROSTER));
    made.owner.refresh();
    expect(inBoth(before, keysOf(made.groups()))).toEqual([]);
  });

  test('in a tab that has taken the name of the old one', () => {
    const made = office({ S: ROSTER }, OWN);
    const run = () => keysOf(exec(made.google, made.settings).filter(({ group }) => group));
    const before = run();
    made.master.rename('Last term');
    addTab(made, 'S', NEXT_ROSTER);
    expect([before.length, inBoth(before, run())]).toEqual([300, []]);
  });

  test('that is pasted while a job runs', () => {
    const made = published({ S: ROSTER }, OWN);
    made.owner.call('refresh');
    made.master.write(101, 0, NEXT_ROSTER.slice(101, 201));
    expect(made.stopped(() => made.owner.finish('publish'), 'changed')).toContain(
      'changed while it was being read',
    );
  });

  test('and a stack of both terms needs a tick', () => {
    const made = published({ S: ROSTER }, { ...OWN, name: 'S*', stack: true, renameAs: 'All' });
    addTab(made, 'S2', NEXT_ROSTER);
    expect(made.stopped()).toContain('One key would open the rows of both');
  });
});

describe('a key that was listed before its first refresh', () => {
  function listed() {
    const made = published({ S: ROSTER }, OWN);
    made.master.insertRows(301, [NEXT_ROSTER[5].with(0, 301)]);
    const { privateKey } = made.groups().at(-1);
    return { ...made, marks: () => opened(made.google, 'clone', 'S', privateKey) };
  }

  test('opens that row, even if a refresh was begun and dropped', () => {
    const { owner, marks } = listed();
    owner.call('refresh');
    owner.refresh();
    expect(marks()).toEqual({ Mark: [NEXT_ROSTER[5][7]] });
  });

  test('does not open the row of someone else who has taken the id', () => {
    const { owner, master, marks } = listed();
    master.write(301, 0, [NEXT_ROSTER[9].with(0, 301)]);
    owner.refresh();
    expect(marks()).toEqual({});
  });
});

test('an old export does not bring removed keys by row back through a script', () => {
  const { google, owner } = published({ S: ROSTER }, OWN);
  const exported = owner.call('start').published;
  const draft = structuredClone(exported);
  Object.assign(draft.masters[0].sheets[0], { keysByRow: undefined, rowKeys: undefined });
  owner.call('saveDraft', { settings: draft });
  owner.refresh();
  expect(failureOf(() => exec(google, exported)).message).toContain(
    'The key "for each Pupil" would open more',
  );
});

test("another sheet's salaries, pasted while a job runs, stop it", () => {
  const pay = [['Id', 'Salary'], ...PEOPLE.slice(1).map(([id], row) => [id, SALARIES[row]])];
  const made = published(
    { S: PEOPLE.map((row) => row.slice(0, 4)), Pay: pay },
    { name: 'S', copy: ['*'] },
    { name: 'Pay', copy: ['Id'], encrypt: ['Salary'] },
  );
  made.owner.call('refresh');
  made.fill(102, 3, SALARIES.slice(100, 140));
  expect(made.stopped(() => made.owner.finish('publish'))).toContain(
    'D102:D141 of "Office" now hold values of the private column "Salary" of master › Pay',
  );
});

describe('a script that copies every column', () => {
  function withNewColumn(valueOf) {
    const made = office({ S: PEOPLE }, { name: 'S', copy: ['*'], encrypt: STAFF.encrypt });
    exec(made.google, made.settings);
    made.master.insertColumn(2);
    made.fill(1, 2, ['Extra', ...SALARIES.map(valueOf)]);
    return { ...made, run: () => exec(made.google, made.settings) };
  }

  test.each([
    ['as text', (salary) => `${salary} USD`],
    ['raised by 3%', (salary) => Math.round(salary * 1.03)],
    ['in five rows', (salary, row) => (row >= 20 && row < 25 ? salary : '')],
  ])('stops when a new one has the salaries %s', (_, valueOf) => {
    const { stopped, run } = withNewColumn(valueOf);
    expect(stopped(run)).toMatch(/of "Extra" now hold .* the private column "Salary"/);
  });

  test.each([
    ['lockers', (_, row) => 1 + ((row * 7919) % 900)],
    ['postcodes', (_, row) => 10_000 + ((row * 7919) % 89_999)],
    ['yes and no', (_, row) => ((row * 7919) % 5 < 2 ? 'Yes' : 'No')],
  ])('takes in a new one of %s', (_, valueOf) => {
    expect(withNewColumn(valueOf).run()).toHaveLength(3);
  });
});

test('with no record, a sort that leaves out the column of opt-outs still stops', () => {
  const rows = PEOPLE.map((row, index) => [...row, index === 0 ? 'Out' : index % 10 ? 'No' : 'Yes']);
  const made = published({ S: rows }, { ...STAFF, where: [{ column: 'Out', test: 'isNot', value: 'Yes' }] });
  made.google.drive.remove(made.google.drive.list('owner').find(({ title }) => title.includes('record')).id);
  made.master.write(1, 0, sortedBy(PEOPLE.slice(1), 1));
  expect(made.stopped()).toMatch(
    /\d+ published rows would now be left out, and \d+ others would be published/,
  );
});

describe('a table of pay with a row for each person and month', () => {
  const people = PEOPLE.slice(1, 81);
  function month(number) {
    const chance = new Chance(number, 'pay');
    return people.map(([id, name]) => {
      const gross = 10 * chance.between(180, 430);
      return [`2026-0${number}`, id, name, gross, gross * 0.75];
    });
  }
  const PAY = keyedBy('Id', { name: 'S', copy: ['Month', 'Id', 'Name'], encrypt: ['Gross', 'Net'] }, [
    'Gross',
    'Net',
  ]);
  const paid = () =>
    published(
      { S: { rows: [['Month', 'Id', 'Name', 'Gross', 'Net'], ...[1, 2, 3].flatMap(month)], rowCount: 400 } },
      PAY,
    );

  test.each([4, 5, 6])('may be replaced by month %i alone', (number) => {
    const { owner, master } = paid();
    master.deleteRows(81, 160);
    master.write(1, 0, month(number));
    expect(owner.refresh().sheets).toEqual([{ name: 'S', rows: 80 }]);
  });

  test("stops when a new month's ids are out of step with its names", () => {
    const { master, stopped } = paid();
    master.write(
      241,
      0,
      month(4).map((row, index) => (index < 30 ? row : row.with(1, people[index - 1][0]))),
    );
    expect(stopped()).toContain(
      'B272:B321 of "Id" stand beside a value of "Name" that has always gone with another',
    );
  });
});

describe('staff with keys by team', () => {
  const NOTES = ['On probation', 'Leaving in May', 'Long-term sick', 'Part time'];
  const rows = PEOPLE.map((row, index) => [
    ...row,
    index === 0 ? 'Note' : (index * 7919) % 11 < 2 ? NOTES[index % 4] : '',
  ]);
  const keyed = () =>
    published({ S: rows }, keyedBy('Team', { ...STAFF, encrypt: [...STAFF.encrypt, 'Note'] }, ['Salary']));

  test.each([300, 60])('stops when one team is filled down %i rows', (count) => {
    const { fill, stopped } = keyed();
    fill(2, 2, Array(count).fill(rows[1][2]));
    expect(stopped()).toContain('of "Team" had several values, and now all have the same one');
  });

  test('stops when a column that is mostly blank is sorted alone', () => {
    const { fill, stopped } = keyed();
    const notes = columnOf(rows, 'Note').filter(Boolean).sort();
    fill(2, 10, [...notes, ...Array(300 - notes.length).fill('')]);
    expect(stopped()).toMatch(/values from other rows now stand in .* of "Note"/);
  });

  test('stops when all is sorted by an encrypted column of few values', () => {
    const { master, stopped } = keyed();
    master.write(1, 0, sortedBy(rows.slice(1), 9));
    expect(stopped()).toContain('in the order of the private column "Promotion advice"');
  });

  test('stops when five raised salaries are written over dates', () => {
    const { fill, stopped } = keyed();
    fill(
      102,
      5,
      SALARIES.slice(100, 105).map((salary) => Math.round(salary * 1.03)),
    );
    expect(stopped()).toContain('F102:F106 of "Started"');
  });

  test('goes through when Salary is raised and gets the year in its header', () => {
    const { owner, fill } = keyed();
    fill(1, 7, ['Salary 2027', ...SALARIES.map((salary) => Math.round(salary * 1.03))]);
    expect(owner.refresh().warnings).toContainEqual(expect.objectContaining({ code: 'column-renamed' }));
  });
});
