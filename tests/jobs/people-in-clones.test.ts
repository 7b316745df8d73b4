// Readers' work and left-over sheets in a clone that people read by rules. All names and figures are made up.
import { describe, expect, test } from 'vitest';
import { Sidebar } from '../support/addon.ts';
import { dueTo, EMAIL, firm, firmSettings, HR, ID, keysByAddress, opener, SALARY } from '../support/firm.ts';
import { columnOf, editing, titlesOf, valuesOf } from '../support/sheets.ts';
import { keptIn } from './clones.ts';

const PEOPLE = 120;
const JOINER = ['E09001', 'Noor Example', 'noor@example.org', '', 'Sales', 51_000, 0, ''];

function published(more = {}) {
  const made = firm(PEOPLE);
  const { google, owner } = made;
  const { settings } = owner.publish(firmSettings(more));
  const column = (header) => columnOf(valuesOf(google, 'clone', 'Staff'), header);
  const now = () => valuesOf(google, 'master', 'Staff').slice(1);
  return { ...made, settings, column, now, clone: editing(google, 'clone', 'Staff', 'editor') };
}

describe('a left-over sheet', () => {
  function leftOver() {
    const made = published();
    const settings = structuredClone(made.settings);
    settings.masters[0].sheets[0].renameAs = 'Now';
    const titles = () => titlesOf(made.google, 'clone');
    return { ...made, titles, settings: made.owner.publish(settings).settings };
  }

  test('outlasts a leaver who never read it, and goes with its boxes when one of its readers leaves', () => {
    const { owner, master, titles } = leftOver();
    master.insertRows(50, [JOINER]);
    owner.refresh();
    master.deleteRows(50, 1);
    owner.refresh();
    expect(titles()).toContain('Staff');
    master.deleteRows(PEOPLE, 1);
    owner.refresh();
    expect(titles()).not.toContain('Staff');
    expect(titles().filter((title) => title.startsWith('ColumnSeal boxes'))).toHaveLength(1);
  });

  test('that the owner ticked to keep is still kept when the next reader leaves', () => {
    const { owner, master, clone, titles, settings } = leftOver();
    master.deleteRows(PEOPLE, 1);
    owner.publish(settings, { keep: [clone.sheetId] });
    owner.refresh();
    master.deleteRows(PEOPLE - 1, 1);
    owner.refresh();
    expect(titles()).toContain('Staff');
  });
});

test.each([
  ['plain columns', {}, 6],
  ['no plain column', { copy: [] }, 3],
])(
  'comments stay with keyed rows in a sheet with %s, through a sort, a joiner, a rise and a return',
  (_, more, width) => {
    const { owner, rows, master, clone, column, now } = published(more);
    clone.insertColumn(width, ['Notes', ...rows.map((row) => `About ${row[ID].toLowerCase()}`)]);
    clone.sort(width);
    master.deleteRows(100, 1);
    master.insertRows(10, [JOINER]);
    master.set(30, SALARY, 77_700);
    owner.refresh();
    master.insertRows(60, [rows[99].with(SALARY, 66_600)]);
    owner.refresh();
    expect(column('Notes')).toEqual(
      now().map(([id]) => (id === JOINER[ID] ? '' : `About ${id.toLowerCase()}`)),
    );
  },
);

test('reveals in place by two people and then HR harm nobody, and the next refresh takes them all out', () => {
  const { google, owner, rows, column } = published();
  const [keys, editor] = [keysByAddress(owner), new Sidebar(google, 'editor')];
  const [one, other] = [rows[100], rows[110]];
  for (const row of [one, other]) editor.reveal('clone', [keys.get(row[EMAIL])], 'replace');
  expect(column('Salary (revealed)').filter((value) => value !== '')).toEqual([one[SALARY], other[SALARY]]);
  const manager = rows[1][EMAIL];
  expect(opener(google)(keys.get(manager))).toEqual(dueTo(rows).get(manager));
  editor.reveal('clone', [keys.get(HR)], 'replace');
  expect(column('Salary')).toEqual(rows.map((row) => row[SALARY]));
  owner.refresh();
  expect(
    valuesOf(google, 'clone', 'Staff')
      .flat()
      .filter((value) => typeof value === 'number'),
  ).toEqual([]);
  expect(opener(google)(keys.get(manager))).toEqual(dueTo(rows).get(manager));
  expect(keptIn(google).rows).toEqual([]);
});

describe('an entry that waits for its row', () => {
  function waiting() {
    const made = published();
    const { owner, rows, master, clone } = made;
    clone.insertColumn(6, ['Called', ...rows.map((_, row) => (row % 3 === 0 ? 'Yes' : ''))]);
    master.deleteRows(100, 1);
    owner.refresh();
    const comeBack = () => (master.insertRows(100, [rows[99]]), owner.refresh());
    return { ...made, comeBack };
  }

  test('returns to its column after that was renamed twice, and not to a new one with the old header', () => {
    const { owner, clone, column, comeBack } = waiting();
    clone.set(0, 6, 'Phoned');
    owner.refresh();
    clone.set(0, 6, 'Phoned in May');
    clone.insertColumn(6, ['Phoned']);
    comeBack();
    expect([column('Phoned in May')[99], column('Phoned')[99]]).toEqual(['Yes', '']);
  });

  test('does not go to another column that took the place of its own', () => {
    const { rows, clone, column, comeBack } = waiting();
    clone.deleteColumn(6);
    clone.insertColumn(6, ['Approved', ...rows.slice(1).map((_, row) => (row % 3 === 1 ? 'Yes' : ''))]);
    comeBack();
    expect(column('Approved')[99]).toBe('');
  });
});
