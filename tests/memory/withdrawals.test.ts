// What the owner takes away from a key holds for every later run, with no review.
import { describe, expect, test } from 'vitest';
import { failureOf, world } from '../support/addon.ts';
import { editing, spreadsheet, valuesOf } from '../support/sheets.ts';
import { staffRows } from '../support/staff.ts';

const ROWS = staffRows(300, ['Name', 'Team', 'Salary', 'Bonus']);

function published() {
  const { google, owner } = world([spreadsheet('master', { S: ROWS })]);
  const columns = ROWS[0].map((name, index) =>
    index < 2 ? { name, action: 'copy' } : { name, action: 'encrypt', keys: ['HR', 'Audit'] },
  );
  const rowKeys = { set: 'teams', opens: ['Salary', 'Bonus'] };
  const { settings } = owner.publish({
    clone: { id: 'clone', portable: true },
    masters: [{ id: 'master', sheets: [{ name: 'S', columns, keysByRow: 'Team', rowKeys }] }],
    keys: ['HR', 'Audit'].map((name) => ({ name, kind: 'generated' })),
  });
  const keys = { ...owner.keys, team: owner.call('listGroups', { set: 'teams' }).groups[0].privateKey };
  const opened = (name) =>
    owner
      .call('inspectClone', { cloneId: 'clone', keys: [keys[name]] })
      .sheets[0].columns.flatMap(({ name, open }) => (open ? name : []));
  const save = (edit) => {
    const draft = structuredClone(settings);
    edit(draft, draft.masters[0].sheets[0]);
    return owner.call('saveDraft', { settings: draft });
  };
  return { google, owner, settings, opened, save };
}

function removeAudit(draft, sheet) {
  draft.keys.pop();
  for (const entry of sheet.columns) entry.keys?.pop();
}

describe.each([
  ['Refresh now', ({ owner }) => owner.refresh()],
  [
    'a weekly schedule, within the hour',
    ({ google, owner }) => {
      owner.call('setSchedule', { every: 'weekly' });
      google.clock.advance(3_600_000);
      google.fireTriggers();
    },
  ],
])('%s', (_, run) => {
  test.each([
    ['a removed key', removeAudit, 'Audit', []],
    ['a replaced key', (draft) => delete draft.keys[1].address, 'Audit', []],
    ['a key that lost a column', (_, sheet) => sheet.columns[2].keys.pop(), 'Audit', ['Bonus']],
    ['removed keys by row', (_, sheet) => (sheet.keysByRow = sheet.rowKeys = undefined), 'team', []],
    ['keys by row that lost a column', (_, sheet) => sheet.rowKeys.opens.pop(), 'team', ['Salary']],
  ])('goes without %s, and the sidebar is told when it has', (_, edit, key, left) => {
    const office = published();
    const { owner, opened, save } = office;
    expect(save(edit).narrowed.withdrawn[0].inForce).toBe(false);
    expect(opened(key)).toEqual(['Salary', 'Bonus']);
    run(office);
    expect([opened(key), opened('HR')]).toEqual([left, ['Salary', 'Bonus']]);
    expect(owner.call('start').withdrawn[0].inForce).toBe(true);
  });
});

test('neither undoing the draft nor a refresh that was under way brings the key back', () => {
  const { google, owner, opened, save } = published();
  editing(google, 'master', 'S').set(1, 2, 71_300);
  owner.call('refresh');
  save(removeAudit);
  owner.call('saveDraft', { settings: null });
  expect(owner.call('start')).toMatchObject({ jobs: [], published: { keys: [{ name: 'HR' }] } });
  owner.refresh();
  expect(opened('Audit')).toEqual([]);
});

test('settings that are imported over the draft take nothing away', () => {
  const { owner, opened, save } = published();
  expect(save((draft, sheet) => (removeAudit(draft, sheet), (draft.basedOn = '')))).toEqual({ saved: true });
  owner.refresh();
  expect(opened('Audit')).toEqual(['Salary', 'Bonus']);
});

test('a key that only the saved draft has lost, as under an earlier release, is taken away too', () => {
  const { google, owner, opened, save } = published();
  save(removeAudit);
  delete google.properties('owner')['withdrawn:clone'];
  owner.refresh();
  expect([opened('Audit'), opened('HR')]).toEqual([[], ['Salary', 'Bonus']]);
});

describe('a public column that the draft hides', () => {
  const hiding = (action) => (_, sheet) =>
    Object.assign(sheet.columns[0], { action }, action === 'encrypt' && { keys: ['HR'] });
  const names = (google) =>
    valuesOf(google, 'clone', 'S').filter((row) => ROWS.slice(1).some(([name]) => name === row[0]));

  test.each(['encrypt', 'skip'])('by %s leaves the clone at the next refresh', (action) => {
    const { google, owner, opened, save } = published();
    save(hiding(action));
    expect(names(google)).toHaveLength(300);
    owner.refresh();
    expect([names(google), opened('HR')]).toEqual([[], ['Salary', 'Bonus']]);
    owner.publish(owner.call('start').draft);
    expect(opened('HR').includes('Name')).toBe(action === 'encrypt');
  });

  test('stays public if that is undone first, and afterwards needs a review to be public again', () => {
    const { google, owner, save } = published();
    const undo = () => owner.call('saveDraft', { settings: null });
    save(hiding('encrypt'));
    undo();
    owner.refresh();
    expect(names(google)).toHaveLength(300);
    save(hiding('encrypt'));
    owner.refresh();
    undo();
    expect(failureOf(() => owner.refresh()).message).toMatch(/"Name".*Review and publish/s);
    expect(names(google)).toEqual([]);
  });
});
