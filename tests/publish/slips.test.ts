// Slips that would show private values to more readers. All names and figures are made up.
import { describe, expect, test } from 'vitest';
import { exec } from '../support/addon.ts';
import { opened } from '../support/opened.ts';
import { columnOf, formula, valuesOf } from '../support/sheets.ts';
import { expectToName, keyedBy, office, published, sortedBy, staff, STAFF } from './slip-tables.ts';

const ROWS = staff();
const [HEADERS, ...PEOPLE] = ROWS;
const [OFFICE, SALARY] = ['Office', 'Salary'].map((header) => HEADERS.indexOf(header));
const SALARIES = columnOf(ROWS, 'Salary');

describe('salaries in a public column', () => {
  function fiveTyped() {
    const made = published({ S: ROWS }, STAFF);
    made.fill(22, OFFICE, SALARIES.slice(20, 25));
    return made;
  }

  test('five that are typed over Office stop a refresh, until they are corrected', () => {
    const { google, owner, fill, stopped } = fiveTyped();
    const message = stopped();
    expectToName(message, 'D22:D26', '"Office"', '"Salary"');
    for (const salary of SALARIES.slice(20, 25)) expect(message).not.toContain(String(salary));
    stopped();
    fill(22, OFFICE, Array(5).fill('Berlin'));
    owner.refresh();
    expect(columnOf(valuesOf(google, 'clone', 'S'), 'Office').slice(20, 25)).toEqual(Array(5).fill('Berlin'));
  });

  test('they stop the schedule too', () => {
    const { owner, clone, nextHour } = fiveTyped();
    owner.call('setSchedule', { every: 'hourly' });
    const before = clone();
    const { outcome, messages } = nextHour();
    expect([outcome, messages.join('\n')]).toEqual(['failed', expect.stringContaining('D22:D26')]);
    expect(clone()).toEqual(before);
  });

  test('accepting them covers no other cells', () => {
    const { owner, fill, stopped, asked, accept } = fiveTyped();
    stopped(() => accept([]));
    accept(asked());
    owner.refresh();
    fill(102, OFFICE, SALARIES.slice(100, 105));
    expectToName(stopped(), 'D102:D106');
  });

  test('one cell is deleted, and the row shifts left', () => {
    const { master, stopped } = published({ S: ROWS }, STAFF);
    master.write(39, 0, [[...ROWS[39].toSpliced(OFFICE, 1), '']]);
    expectToName(stopped(), /G40|[D-F]40:[H-J]40/, '"Grade"', '"Salary"');
  });

  test('100 joiners are appended with two columns swapped', () => {
    const { master, stopped } = published({ S: ROWS }, STAFF);
    const joiners = staff(500).slice(401);
    master.insertRows(
      401,
      joiners.map((row) => row.with(OFFICE, row[SALARY]).with(SALARY, row[OFFICE])),
    );
    expectToName(stopped(), 'D402:D501', '"Office"', '"Salary"');
  });

  test.each([
    ['raised by 3%', (salary) => Math.round(salary * 1.03)],
    ['written as 80600 USD', (salary) => `${salary} USD`],
  ])('%s, they are pasted over a column of towns', (_, change) => {
    const { fill, stopped } = published({ S: ROWS }, STAFF);
    fill(2, OFFICE, SALARIES.map(change));
    expectToName(stopped(), 'D2:D401', '"Office"', '"Salary"');
  });
});

describe('a script that copies * and encrypts Salary*', () => {
  function afterFirstRun() {
    const rows = PEOPLE.map((row, index) => [
      ...row.slice(0, 4),
      row[SALARY],
      row[SALARY] + 150 * (index % 17),
    ]);
    const made = office(
      { S: [[...HEADERS.slice(0, 4), 'Salary 2025', 'Salary 2026'], ...rows] },
      { name: 'S', copy: ['*'], encrypt: ['Salary*'] },
    );
    const run = () => exec(made.google, made.settings);
    run();
    return { ...made, run };
  }

  test('stops when "Salary 2026" becomes "2026 salary"', () => {
    const { master, stopped, run } = afterFirstRun();
    master.set(0, 5, '2026 salary');
    expectToName(stopped(run), '"2026 salary"', '"Salary 2026"');
  });

  test('still copies an unrelated new column', () => {
    const { google, master, run } = afterFirstRun();
    const desks = PEOPLE.map((_, index) => `Desk ${(index * 37) % 211}`);
    master.insertColumn(4, ['Desk', ...desks]);
    run();
    expect(columnOf(valuesOf(google, 'clone', 'S'), 'Desk')).toEqual(desks);
  });
});

describe('what gives an encrypted column away', () => {
  const withMonthly = (rows, formulaOf) =>
    rows.map((row, index) => [
      ...row,
      index ? formula(formulaOf(index + 1), SALARIES[index - 1] / 12) : 'Monthly',
    ]);
  const withWorkings = (header, valueAt) =>
    ROWS.map((row, index) => [
      ...row,
      index ? formula(`=Workings!B${index + 1}`, valueAt(index - 1)) : header,
    ]);
  const names = ROWS.map((row) => row.slice(0, 2));
  const bySalary = [HEADERS, ...sortedBy(PEOPLE, SALARY)];

  describe.each([
    [
      'a formula of it',
      [{ S: withMonthly(ROWS, (row) => `=H${row}/12`) }, { ...STAFF, copy: [...STAFF.copy, 'Monthly'] }],
      ['"Monthly"', '"Salary"'],
    ],
    [
      'a VLOOKUP of it in another chosen sheet',
      [
        { S: ROWS, List: withMonthly(names, (row) => `=VLOOKUP(A${row},S!A:H,8,FALSE)/12`) },
        STAFF,
        { name: 'List', copy: ['Id', 'Name', 'Monthly'] },
      ],
      ['"Monthly"', '"Salary"'],
    ],
    ...[
      ['a named range', '=Pay/12'],
      ['a sheet that is not chosen', '=Workings!B2'],
      ['OFFSET', '=OFFSET(A2,0,7)/12'],
      ['another spreadsheet', '=IMPORTRANGE("elsewhere","B2")'],
    ].map(([way, text]) => [
      `a formula that reaches it through ${way}`,
      [
        { S: withMonthly(ROWS, (row) => text.replace(/(?<=[AB])2/, row)) },
        { ...STAFF, copy: [...STAFF.copy, 'Monthly'] },
      ],
      ['"Monthly"', 'results follow', '"Salary"'],
    ]),
    [
      'bands of it that are worked out on a sheet that is not chosen',
      [
        {
          S: withWorkings(
            'Band',
            (index) => ['Low', 'Middle', 'High'][(SALARIES[index] > 55_000) + (SALARIES[index] > 80_000)],
          ),
        },
        { ...STAFF, copy: [...STAFF.copy, 'Band'] },
      ],
      ['"Band"', 'results follow', '"Salary"'],
    ],
    ['rows in its order', [{ S: bySalary }, STAFF], ['"Salary"']],
  ])('%s', (_, master, columns) => {
    test('needs a tick, which lasts', () => {
      const { google, owner, stopped, asked, accept } = office(...master);
      expectToName(
        asked()
          .map(({ message }) => message)
          .join('\n'),
        ...columns,
      );
      stopped(() => accept([]));
      accept(asked());
      owner.refresh();
      expect(opened(google, 'clone', 'S', owner.keys.Salary).Salary).toHaveLength(400);
    });

    test('stops a script', () => {
      const { google, settings, stopped } = office(...master);
      expectToName(
        stopped(() => exec(google, settings)),
        ...columns,
      );
    });
  });

  test.each([
    ['a country for each office', (index) => `Land of ${PEOPLE[index][OFFICE]}`],
    ['days of leave', (index) => 20 + ((index * 7) % 11)],
    ['a title for each grade', (index) => `Title ${columnOf(ROWS, 'Grade')[index]}`],
    ['one text for all', () => 'Active'],
    ['a flag in a single row', (index) => index === 17],
  ])('%s, from a sheet that is not chosen, needs no tick', (_, valueAt) => {
    const { asked } = office(
      { S: withWorkings('Extra', valueAt) },
      { ...STAFF, copy: [...STAFF.copy, 'Extra'] },
    );
    expect(asked()).toEqual([]);
  });

  test('nor does a public amount that an encrypted one is worked out from', () => {
    const deals = PEOPLE.map(([id], index) => [
      id,
      formula(`=Workings!B${index + 2}`, SALARIES[index]),
      formula(`=B${index + 2}*Rate`, SALARIES[index] / 20),
    ]);
    const { asked } = office(
      { S: [['Id', 'Amount', 'Commission'], ...deals] },
      { name: 'S', copy: ['Id', 'Amount'], encrypt: ['Commission'] },
    );
    expect(asked()).toEqual([]);
  });

  test('a sort by it stops a refresh', () => {
    const { master, stopped } = published({ S: ROWS }, STAFF);
    master.sort(SALARY);
    expectToName(stopped(), '"Salary"');
  });

  test('an order that a plain column explains needs no tick', () => {
    const bySeniority = sortedBy(PEOPLE, HEADERS.indexOf('Started')).map((row) => [
      row[1],
      row[5],
      140_000 - 2 * row[5],
    ]);
    const { asked } = office(
      { S: [['Name', 'Started', 'Salary'], ...bySeniority] },
      { name: 'S', copy: ['Name', 'Started'], encrypt: ['Salary'] },
    );
    expect(asked()).toEqual([]);
  });

  test('nor does the order of a handful of rows', () => {
    expect(office({ S: [HEADERS, ...sortedBy(PEOPLE.slice(0, 4), SALARY)] }, STAFF).asked()).toEqual([]);
  });
});

describe('an earlier version of the clone is restored', () => {
  function replaceNamedKey({ owner }) {
    const oldKey = owner.keys.Salary;
    const settings = owner.call('start').published;
    delete settings.keys.find(({ name }) => name === 'Salary').address;
    owner.publish(settings, { tick: [] });
    return [oldKey, owner.keys.Salary];
  }

  function replaceGroupKey({ owner, groups }) {
    const sales = () => groups().find(({ value }) => value === 'Sales');
    const { id, privateKey } = sales();
    owner.call('replaceGroupKey', { set: 'own', id });
    owner.refresh();
    return [privateKey, sales().privateKey];
  }

  test.each([
    ['named key', replaceNamedKey],
    ["group's key", replaceGroupKey],
  ])('which a replaced %s opens, and the next hourly run publishes or stops', (_, replace) => {
    const made = published({ S: ROWS }, keyedBy('Team', STAFF, ['Salary']));
    const { google, owner, clone, nextHour } = made;
    const settings = owner.call('start').published;
    settings.keys.push({ name: 'Salary', kind: 'generated' });
    settings.masters[0].sheets[0].columns.find(({ name }) => name === 'Salary').keys = ['Salary'];
    owner.publish(settings);
    const earlier = google.drive.export('clone');
    const keys = replace(made);
    owner.call('setSchedule', { every: 'hourly' });
    nextHour();
    google.drive.remove('clone');
    google.drive.add(earlier, { owner: 'owner', viewers: ['viewer'] });
    const restored = clone();

    const { outcome } = nextHour();
    expect(['published', 'failed']).toContain(outcome);
    if (outcome === 'failed') expect(clone()).toEqual(restored);
    else expect(keys.map((key) => Object.keys(opened(google, 'clone', 'S', key)))).toEqual([[], ['Salary']]);
  });
});

test('a stop with several problems says their cure once, and points to cells', () => {
  const { master, owner, stopped } = published({ S: staff(300) }, STAFF);
  const [header, ...rows] = staff(300);
  const [office, salary] = [header.indexOf('Office'), header.indexOf('Salary')];
  master.write(
    0,
    office,
    [header, ...rows].map((row) => [row[salary]]),
  );
  master.write(
    0,
    salary,
    [header, ...rows].map((row) => [row[office]]),
  );
  master.write(
    1,
    header.indexOf('Team'),
    rows.map((row) => [row[salary]]),
  );
  master.write(
    1,
    header.indexOf('Name'),
    rows.map((row) => [row[salary]]),
  );
  const lines = stopped().split('\n');
  expect(lines.length).toBeGreaterThan(3);
  expect(lines.filter((line) => line.includes('choose Check again'))).toHaveLength(1);
  expect(owner.call('start').lastRun.master).toMatchObject({ id: 'master' });
});
