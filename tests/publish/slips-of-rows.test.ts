// Slips that would put a value beside the wrong person, or change who is included. All names and marks are made up.
import { describe, expect, test } from 'vitest';
import { opened } from '../support/opened.ts';
import { columnOf, day, editing, valuesOf } from '../support/sheets.ts';
import {
  expectToName,
  keyedBy,
  MARKS,
  office,
  published,
  pupils,
  sortedBy,
  staff,
  STAFF,
} from './slip-tables.ts';

const ROWS = pupils();
const [HEADERS, ...PUPILS] = ROWS;
const [NAME, EMAIL, MARK] = ['Name', 'Email', 'Mark'].map((header) => HEADERS.indexOf(header));
const OWN_MARKS = keyedBy('Pupil', MARKS, ['Mark']);

/** Gives nothing if the owner is stopped for a doubt, which is one right answer. */
function unlessStopped(action) {
  try {
    return action();
  } catch (error) {
    expect(error.code, error.message).toBe('unconfirmed');
    return undefined;
  }
}

test('the sheet is sorted without the column of opt-outs', () => {
  const rows = staff(300);
  const { master, stopped } = published(
    { S: rows.map((row, index) => [...row, index === 0 ? 'Out' : index % 10 === 7 ? 'Yes' : '']) },
    { ...STAFF, where: [{ column: 'Out', test: 'isNot', value: 'Yes' }] },
  );
  master.write(1, 0, sortedBy(rows.slice(1), NAME));
  expectToName(stopped(), '"Out"');
});

describe.each([
  ['a key for each pupil', OWN_MARKS],
  ['one key', MARKS],
])('with %s', (_, choice) => {
  test.each([
    ['Mark is sorted alone', (marks) => marks.toSorted()],
    ['one mark is deleted, and the rest shift up', (marks) => [...marks.toSpliced(40, 1), '']],
  ])('%s', (_, change) => {
    const { fill, stopped } = published({ S: ROWS }, choice);
    fill(2, MARK, change(columnOf(ROWS, 'Mark')));
    expectToName(stopped(), '"Mark"', /H\d+/);
  });
});

test('after the skipped Email column is sorted alone, no list pairs a key with a wrong address', () => {
  const { owner, fill, groups } = published({ S: ROWS }, OWN_MARKS);
  const addresses = new Map(PUPILS.map((row) => [String(row[0]), row[EMAIL]]));
  const wrongIn = (list = []) =>
    list.filter(({ value, beside }) => beside && beside !== addresses.get(value));
  expect(
    groups('Email')
      .map(({ beside }) => beside)
      .sort(),
  ).toEqual([...addresses.values()].sort());
  fill(2, EMAIL, columnOf(ROWS, 'Email').sort());
  for (let refreshes = 0; refreshes < 3; refreshes++) {
    expect(wrongIn(unlessStopped(() => groups('Email'))), `after ${refreshes} refreshes`).toHaveLength(0);
    unlessStopped(() => owner.refresh());
  }
});

test("last term's keys open none of a new roster that is numbered from 1 again", () => {
  const numbered = (rows) => rows.map((row, index) => (index ? row.with(0, index) : row));
  const { google, owner, master, groups, asked, accept } = published({ S: numbered(ROWS) }, OWN_MARKS);
  const oldKeys = groups().map(({ privateKey }) => privateKey);
  const roster = numbered(pupils(2));
  master.write(0, 0, roster);
  if (!unlessStopped(() => owner.refresh())) accept(asked());

  const now = groups();
  expect(columnOf(valuesOf(google, 'clone', 'S'), 'Name')).toEqual(columnOf(roster, 'Name'));
  expect(now.filter(({ privateKey }) => oldKeys.includes(privateKey))).toHaveLength(0);
  for (const key of [oldKeys[0], oldKeys[150], oldKeys[299]])
    expect(opened(google, 'clone', 'S', key)).toEqual({});
  const { privateKey } = now.find(({ value }) => value === '7');
  expect(opened(google, 'clone', 'S', privateKey)).toEqual({ Mark: [roster[7][MARK]] });
});

describe('two pupils share a name', () => {
  const namesake = pupils(2)[1].with(NAME, PUPILS[16][NAME]);
  const byName = keyedBy('Name', MARKS, ['Mark']);
  const joinedByName = [
    { name: 'S', copy: ['Pupil', 'Name', 'Class'] },
    { name: 'Marks', encrypt: ['Result'], join: { to: 'S', on: 'Name', matches: 'Name' } },
  ];
  const Marks = [['Name', 'Result'], ...PUPILS.map((row) => [row[NAME], row[MARK]])];

  describe.each([
    ['keys go by Name', [byName]],
    ['marks are joined by Name', joinedByName],
  ])('and %s', (_, choices) => {
    test('from the first, which needs a tick', () => {
      const { google, stopped, asked, accept } = office({ S: [...ROWS, namesake], Marks }, ...choices);
      expectToName(
        asked()
          .map(({ message }) => message)
          .join('\n'),
        '"Name"',
      );
      stopped(() => accept([]));
      accept(asked());
      expect(valuesOf(google, 'clone', 'S')).toHaveLength(302);
    });

    test('later, which stops a refresh until it is ticked', () => {
      const { google, owner, master, stopped, asked, accept } = published({ S: ROWS, Marks }, ...choices);
      master.insertRows(301, [namesake]);
      expectToName(stopped(), '"Name"', 'B302');
      accept(asked());
      owner.refresh();
      expect(valuesOf(google, 'clone', 'S')).toHaveLength(302);
    });
  });
});

describe('the schedule stops, and tries again,', () => {
  const people = staff(300);

  function expectStopThenPublish({ owner, clone, nextHour, stopped }, code, mend) {
    owner.call('setSchedule', { every: 'hourly' });
    const before = clone();
    expect(nextHour().outcome).toBe('failed');
    expect(clone()).toEqual(before);
    stopped(undefined, code);
    mend();
    expect(nextHour().outcome).toBe('published');
  }

  test("when a joined sheet's ids change case", () => {
    const marks = people.slice(1).map(([id], index) => [id, PUPILS[index][MARK]]);
    const made = published(
      { S: people, Marks: [['Staff id', 'Mark'], ...marks] },
      { name: 'S', copy: ['Id', 'Name'] },
      { name: 'Marks', encrypt: ['Mark'], join: { to: 'S', on: 'Staff id', matches: 'Id' } },
    );
    const joined = editing(made.google, 'master', 'Marks');
    joined.write(
      1,
      0,
      marks.map(([id]) => [id.toLowerCase()]),
    );
    const mended = marks.with(0, [marks[0][0], 'A+']);
    expectStopThenPublish(made, 'master-failing', () => joined.write(1, 0, mended));
    expect(opened(made.google, 'clone', 'S', made.owner.keys.Mark)).toEqual({
      Mark: mended.map(([, mark]) => mark),
    });
  });

  test.each([
    ['below its header', 1, 'master-failing'],
    ['with its header', 0, 'sheet-empty'],
  ])('when the master has been cleared %s, and not yet pasted', (_, top, code) => {
    const made = published({ S: people }, STAFF);
    made.master.write(
      top,
      0,
      people.slice(top).map((row) => row.map(() => '')),
    );
    const pasted = staff(303);
    expectStopThenPublish(made, code, () => made.master.write(0, 0, pasted));
    expect(columnOf(valuesOf(made.google, 'clone', 'S'), 'Id')).toEqual(columnOf(pasted, 'Id'));
  });
});

test.each([
  ['3.5%', (salary) => Math.round(salary * 1.035), 1],
  ['1,001', (salary) => salary + 1_001, -1],
])(
  'salaries are raised by %s and sorted alone, though the raise by itself goes through',
  (_, raise, direction) => {
    const rows = staff();
    const { owner, fill, stopped } = published({ S: rows }, STAFF);
    const [column, raised] = [rows[0].indexOf('Salary'), columnOf(rows, 'Salary').map(raise)];
    fill(
      2,
      column,
      raised.toSorted((one, other) => direction * (one - other)),
    );
    expectToName(stopped(), '"Salary"', 'sorted or shifted');
    fill(2, column, raised);
    expect(owner.refresh().sheets[0].rows).toBe(raised.length);
  },
);

test('encrypted dates that are stamped again from top to bottom go through', () => {
  const [headers, ...people] = staff();
  const rows = [
    [...headers, 'Paid on'],
    ...people.map((row, at) => [...row, day(46_000 + ((at * 37) % 90))]),
  ];
  const { owner, fill } = published({ S: rows }, { ...STAFF, encrypt: [...STAFF.encrypt, 'Paid on'] });
  fill(
    2,
    headers.length,
    people.map((_, at) => 46_200 + Math.floor(at / 20)),
  );
  expect(owner.refresh().sheets[0].rows).toBe(people.length);
});
