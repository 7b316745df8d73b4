// An owner's setups, as the release with format version 2 stored them, must go on working. The fixture is frozen.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { failureOf, Sidebar } from '../support/addon.ts';
import { opened } from '../support/opened.ts';
import { columnOf, editing, titlesOf, valuesOf } from '../support/sheets.ts';
import { restore } from '../support/snapshot.ts';

const fixture = (name) =>
  JSON.parse(readFileSync(new URL(`../fixtures/version-2-setups/${name}.json`, import.meta.url), 'utf8'));
const keys = fixture('keys');
const HOUR = 3_600_000;
const TABS = ['Staff North', 'Staff South', 'Staff West'];
const CLONE_SHEETS = ['Notes', 'Staff', 'Bands', 'About this clone'];

class ReviewsSidebar extends Sidebar {
  call(name, input = {}) {
    const request = JSON.stringify({ name, input, setup: keys.reviewsSetup });
    const options = { user: this.user, spreadsheetId: this.host };
    const { result, problem } = JSON.parse(this.google.run('call', [request], options));
    if (problem) throw Object.assign(new Error(problem.message), problem);
    return result;
  }
}

/** A variant's files take the place of those with the same id. */
function restored(variant = 'stored') {
  const state = fixture(variant);
  const files = [...fixture('stored').files, ...state.files].map((file) => [
    file.resource.spreadsheetId,
    file,
  ]);
  const google = restore({ ...state, files: [...new Map(files).values()] });
  google.clock.advance(HOUR / 6);
  const reviews = new ReviewsSidebar(google);
  const groups = () => reviews.call('listGroups', { set: 'team' }).groups;
  return { google, staff: new Sidebar(google), reviews, groups };
}

const ofStaff = (google, header) =>
  TABS.flatMap((tab) => {
    const rows = valuesOf(google, 'staff', tab);
    return columnOf(rows, header).filter((_, row) => columnOf(rows, 'Out')[row] !== 'Yes');
  });

const ratingsOf = (google, team) =>
  valuesOf(google, 'teams', 'Reviews')
    .slice(1)
    .filter((row) => !team || row[2] === team)
    .map((row) => row[3]);

function expectStaffKeys(google, Salary = ofStaff(google, 'Salary')) {
  const sees = (key, title = 'Staff') => opened(google, 'staff-clone', title, key);
  expect(sees(keys.staff.HR)).toEqual({ Salary, Bonus: ofStaff(google, 'Bonus') });
  expect(sees(keys.staff.HR, 'Bands')).toEqual({
    Budget: columnOf(valuesOf(google, 'staff', 'Bands'), 'Budget'),
  });
  expect([sees(keys.staff.Payroll), sees(keys.staff.Payroll, 'Bands')]).toEqual([{ Salary }, {}]);
  expect(Object.values(keys.staffRetired).map((key) => sees(key))).toEqual([{}, {}]);
}

function expectTeamKeys(google) {
  const sees = (key) => opened(google, 'teams-clone', 'Reviews', key);
  for (const [name, key] of Object.entries(keys.teams))
    expect(sees(key), name).toEqual({ Rating: ratingsOf(google, name === 'Head' ? undefined : name) });
  expect(Object.values(keys.teamsRetired).map(sees)).toEqual([{}, {}]);
}

function editBothMasters(google) {
  editing(google, 'staff', 'Staff West').set(1, 4, 71_300);
  editing(google, 'teams', 'Reviews').set(1, 3, 'Ask again in spring');
}

test('both setups open, and each key opens what it did', () => {
  const { google, staff, reviews, groups } = restored();
  expect(staff.call('start')).toMatchObject({
    rejected: false,
    schedule: 'hourly',
    unsavedKeys: [],
    jobs: [],
    setups: [{ id: '' }, { name: 'Reviews' }],
    published: { clone: { id: 'staff-clone' }, keys: [{ name: 'HR' }, { name: 'Payroll' }] },
  });
  expect(reviews.call('start')).toMatchObject({
    rejected: false,
    published: { clone: { id: 'teams-clone' } },
  });
  expect(
    groups()
      .map(({ value, isNew, privateKey }) => [value, isNew, privateKey])
      .sort(),
  ).toEqual([
    ['Design', true, keys.teams.Design],
    ['Sales', false, keys.teams.Sales],
    ['Support', true, keys.teams.Support],
  ]);
  expectStaffKeys(google);
  expectTeamKeys(google);
});

test('both refresh with no review, twice over', () => {
  const { google, staff, reviews, groups } = restored();
  for (const change of [editBothMasters, () => editing(google, 'staff', 'Staff North').set(2, 4, 58_700)]) {
    change(google);
    staff.refresh();
    reviews.refresh();
    expectStaffKeys(google);
    expectTeamKeys(google);
  }
  expect(new Set(columnOf(valuesOf(google, 'staff-clone', 'Staff'), 'Region'))).toEqual(
    new Set(TABS.map((tab) => `staff › ${tab}`)),
  );
  expect(groups().find(({ value }) => value === 'Sales').isNew).toBe(false);
});

test('both run on schedule with no review', () => {
  const { google, staff, reviews } = restored();
  reviews.call('setSchedule', { every: 'hourly' });
  editBothMasters(google);
  google.clock.advance(HOUR);
  expect(google.fireTriggers().map(({ error }) => error)).toEqual([undefined]);
  for (const sidebar of [staff, reviews])
    expect(sidebar.call('start').lastRun).toMatchObject({ scheduled: true, outcome: 'published' });
  expectStaffKeys(google);
  expectTeamKeys(google);
});

test('the stored trigger works before anyone has opened the sidebar', () => {
  const { google } = restored();
  editing(google, 'staff', 'Staff West').set(1, 4, 71_300);
  google.clock.advance(HOUR);
  expect(google.fireTriggers().map(({ error }) => error)).toEqual([undefined]);
  expectStaffKeys(google);
});

test('a review of the stored settings asks for no tick', () => {
  const { staff, reviews } = restored();
  for (const sidebar of [staff, reviews]) {
    const { problems, changes } = sidebar.call('review', { settings: sidebar.call('start').published });
    expect([problems, changes.filter(({ needsTick }) => needsTick)]).toEqual([[], []]);
  }
});

test.each([false, true])(
  'an old export revives no key and bares no column (refreshed: %s)',
  (isRefreshed) => {
    const { google, staff } = restored();
    if (isRefreshed) staff.refresh();
    expect(failureOf(() => staff.publish(fixture('old-export'), { tick: [] })).code).toBe('unconfirmed');
    expectStaffKeys(google);
  },
);

test.each([false, true])(
  'a group that left and returns with other rows gets a new key (refreshed: %s)',
  (isRefreshed) => {
    const { google, reviews, groups } = restored();
    if (isRefreshed) reviews.refresh();
    editing(google, 'teams', 'Reviews').insertRows(16, [
      ['E00201', 'Imani Okafor', 'Legal', 'Promote now'],
      ['E00202', 'Tomas Lindqvist', 'Legal', 'Not this year'],
    ]);
    reviews.refresh();
    const legal = groups().find(({ value }) => value === 'Legal');
    expect(legal.isNew).toBe(true);
    expect(opened(google, 'teams-clone', 'Reviews', legal.privateKey)).toEqual({
      Rating: ['Promote now', 'Not this year'],
    });
    expectTeamKeys(google);
  },
);

describe('a publish that this release left unfinished', () => {
  /** Opens the sidebar and chooses Resume if it is offered. Gives all that the owner is told. */
  function resume(staff) {
    const { jobs, lastRun } = staff.call('start');
    const told = [...(lastRun?.messages ?? [])];
    try {
      if (jobs.length > 0) told.push(...staff.finish('publish').warnings.map(({ message }) => message));
    } catch (error) {
      expect(error.code).toBe('superseded');
      told.push(error.message);
    }
    return told.join('\n');
  }

  function expectWhole(google, staff, salaries) {
    expect([staff.call('start').jobs, titlesOf(google, 'staff-clone')]).toEqual([[], CLONE_SHEETS]);
    expectStaffKeys(google, salaries);
  }

  test('in its rows is discarded with a message, and the clone stays as it was', () => {
    const { google, staff } = restored('paused-rows');
    expect(resume(staff)).toContain('ColumnSeal was updated');
    expectWhole(google, staff, ofStaff(restored().google, 'Salary'));
    staff.refresh();
    expectWhole(google, staff);
  });

  test('in the middle of a paste leaves a whole sheet', () => {
    const { google, staff } = restored('paused-paste');
    resume(staff);
    expectWhole(google, staff);
    staff.refresh();
    expectWhole(google, staff);
  });

  test.each(['paused-rows', 'paused-paste'])('does not hold up the schedule (%s)', (variant) => {
    const { google, staff } = restored(variant);
    for (let hour = 0; hour < 2; hour++) {
      google.clock.advance(HOUR);
      google.fireTriggers();
    }
    expectWhole(google, staff);
  });
});
