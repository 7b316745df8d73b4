// The private file in which an owner's last publish is remembered. All names and figures are made up.
import { describe, expect, test } from 'vitest';
import { keyedBy, office, published, staff, STAFF } from '../publish/slip-tables.ts';
import { failureOf } from '../support/addon.ts';
import { opened } from '../support/opened.ts';
import { columnOf, editing, titlesOf, valuesOf } from '../support/sheets.ts';

const ROWS = staff(300);
const [OFFICE, SALARY] = ['Office', 'Salary'].map((header) => ROWS[0].indexOf(header));
const SALARIES = columnOf(ROWS, 'Salary');

const recordsOf = (google, user = 'owner') =>
  google.drive.list(user).filter(({ title }) => title.startsWith('ColumnSeal record'));

test('it is one file, shared with nobody, that says what it is and holds nothing in clear', () => {
  const { google, owner } = published({ S: ROWS }, STAFF);
  owner.refresh();
  const [record, ...others] = recordsOf(google);
  expect([others, recordsOf(google, 'viewer'), recordsOf(google, 'editor')]).toEqual([[], [], []]);
  expect(valuesOf(google, record.id, titlesOf(google, record.id)[0])[0][0]).toContain(
    'Do not edit, share or delete',
  );
  for (const text of ['Salary', ROWS[1][1], ROWS[1][4]])
    expect(google.drive.history(record.id)).not.toContain(text);
});

describe.each([
  ['deleted', (google, id) => google.drive.remove(id)],
  [
    'typed over',
    (google, id) => editing(google, id, titlesOf(google, id)[0]).write(0, 1, [Array(8).fill('x')]),
  ],
])('when it has been %s', (_, lose) => {
  test('the clone stands in for it, the owner is told, and the next run has a record again', () => {
    const { google, owner, fill, stopped } = published({ S: ROWS }, STAFF);
    lose(google, recordsOf(google)[0].id);
    fill(22, OFFICE, SALARIES.slice(20, 25));
    expect(stopped()).toContain('D22:D26 of "Office"');
    fill(22, OFFICE, columnOf(ROWS, 'Office').slice(20, 25));
    expect(owner.refresh().warnings).toMatchObject([{ code: 'no-baseline' }]);
    expect(owner.refresh().warnings).toEqual([]);
  });

  test("a group's retired key does not come back", () => {
    const made = published({ S: ROWS }, keyedBy('Id', STAFF, ['Salary']));
    const { google, owner, master } = made;
    const leaver = made.groups().find(({ value }) => value === ROWS[1][0]);
    master.deleteRows(1, 1);
    owner.refresh();
    lose(google, recordsOf(google)[0].id);
    master.insertRows(1, [staff(301)[301].with(0, ROWS[1][0])]);
    expect(made.stopped()).toContain('cannot tell which keys for each "Id" were retired');
    made.accept(made.asked());
    expect(opened(google, 'clone', 'S', leaver.privateKey)).toEqual({});
  });
});

test('a refresh that fails leaves the baseline as it was', () => {
  const { owner, master, fill, stopped } = published({ S: ROWS }, STAFF);
  master.set(5, SALARY, 123_456);
  owner.call('refresh');
  fill(22, OFFICE, SALARIES.slice(20, 25));
  expect(failureOf(() => owner.finish('publish')).message).toContain(
    'That happened while it was being published',
  );
  expect(stopped()).toContain('D22:D26 of "Office"');
});

test('the rule that leaves rows out is known again at the very first refresh', () => {
  const rows = ROWS.map((row, index) => [...row, index === 0 ? 'Out' : index % 10 ? 'No' : 'Yes']);
  const where = [{ column: 'Out', test: 'isNot', value: 'Yes' }];
  const { fill, stopped } = published({ S: rows }, { ...STAFF, where });
  fill(2, rows[0].length - 1, Array(300).fill('No'));
  expect(stopped()).toContain('30 of the 30 rows that were left out would now be published');
});

describe('reads of a small master', () => {
  const readsIn = (google, action) => {
    const before = google.trace.length;
    action();
    return google.trace
      .slice(before)
      .filter(({ method, params }) => params?.spreadsheetId === 'master' && /get/i.test(method)).length;
  };

  test('a first publish takes at most 8, from picking it to the last step', () => {
    const { google, owner, settings } = office({ S: ROWS }, STAFF);
    const reads = readsIn(google, () => {
      owner.call('listSheets', { id: 'master' });
      owner.call('describeSheet', { masterId: 'master', choice: STAFF });
      owner.publish(settings);
    });
    expect(reads).toBeLessThanOrEqual(8);
  });

  test('View as takes none after the review', () => {
    const { google, owner, settings } = office({ S: ROWS }, STAFF);
    const review = owner.call('review', { settings });
    let sheets;
    expect(
      readsIn(
        google,
        () => ({ sheets } = owner.call('viewAs', { settings: review.settings, key: 'Salary' })),
      ),
    ).toBe(0);
    expect(sheets[0].rows[0]).toHaveLength(ROWS[0].length);
  });
});
