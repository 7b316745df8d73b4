import { expect, test } from 'vitest';
import { failureOf, settingsFor, Sidebar, world } from '../support/addon.ts';
import { editing, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';

const HOUR = 3_600_000;
const ROWS = [
  ['Id', 'Pay'],
  [1, 10],
];
const choice = (name) => ({ name, copy: ['*'], encrypt: ['Pay'] });

class SetupSidebar extends Sidebar {
  call(name, input = {}) {
    const request = JSON.stringify({ name, input, setup: this.setup });
    const options = { user: this.user, spreadsheetId: this.host };
    const { result, problem } = JSON.parse(this.google.run('call', [request], options));
    if (problem) throw Object.assign(new Error(problem.message), problem);
    return result;
  }
}

function twoSetups(firstRows = ROWS) {
  const { google, owner } = world([
    spreadsheet('master', { A: firstRows, B: ROWS }),
    spreadsheet('other', { Notes: [] }),
  ]);
  const second = new SetupSidebar(google);
  second.setup = owner.call('addSetup', { name: 'Second' }).id;
  owner.publish(settingsFor(choice('A')));
  second.publish({ ...settingsFor(choice('B')), clone: { id: 'other' } });
  for (const sidebar of [owner, second]) sidebar.call('setSchedule', { every: 'hourly' });
  editing(google, 'master', 'B').set(1, 0, 2);
  const fire = () => {
    google.clock.advance(HOUR);
    expect(google.fireTriggers().flatMap(({ error }) => error ?? [])).toEqual([]);
  };
  const outcomes = () => [owner, second].map((sidebar) => sidebar.call('start').lastRun.outcome);
  return { google, owner, second, fire, outcomes };
}

test('a failure of one setup does not stop the next, and the trigger goes with the last schedule', () => {
  const { google, owner, second, fire, outcomes } = twoSetups();
  editing(google, 'master', 'A').deleteColumn(1);
  fire();
  expect([outcomes(), valuesOf(google, 'other', 'B')[1][0]]).toEqual([['failed', 'published'], 2]);
  expect(second.call('start').setups.map(({ needsAttention }) => needsAttention)).toEqual([true, false]);
  owner.call('setSchedule', { every: null });
  expect(google.triggers).toHaveLength(1);
  second.call('deleteSetup');
  expect(google.triggers).toEqual([]);
  expect(Object.keys(google.properties('owner')).filter((name) => name.includes(second.setup))).toEqual([]);
  expect(failureOf(() => second.call('refresh')).message).toContain('has been deleted');
  expect(owner.call('start').published.clone.id).toBe('clone');
});

test('a long run does not starve another setup', () => {
  const long = Array.from({ length: 900 }, (_, id) => [id + 2, 'x'.repeat(8000)]);
  const { google, fire } = twoSetups([...ROWS, ...long]);
  editing(google, 'master', 'A').set(1, 0, 0);
  google.latency = 6_000;
  fire();
  expect([valuesOf(google, 'clone', 'A')[1][0], valuesOf(google, 'other', 'B')[1][0]]).toEqual([1, 2]);
});

test("one setup's sealed settings do not pass as another's", () => {
  const { google, owner } = world([spreadsheet('master', { A: ROWS })]);
  const second = new SetupSidebar(google);
  second.setup = owner.call('addSetup', { name: 'Second' }).id;
  owner.call('saveDraft', { settings: settingsFor(choice('A')) });
  const sheets = google.sheets('owner').Spreadsheets;
  const [{ metadataKey, metadataValue }] = sheets.get(owner.host).developerMetadata;
  const developerMetadata = {
    metadataKey: `${metadataKey}-${second.setup}`,
    metadataValue,
    location: { spreadsheet: true },
    visibility: 'DOCUMENT',
  };
  sheets.batchUpdate({ requests: [{ createDeveloperMetadata: { developerMetadata } }] }, owner.host);
  const { draft, rejected } = second.call('start');
  expect([draft, rejected]).toEqual([undefined, true]);
});

test('a setup does not refresh over what another has published since', () => {
  const { owner, second } = twoSetups();
  const { settings, changes } = second.call('review', { settings: settingsFor(choice('A')) });
  second.publish(settings, { tick: changes.map(({ kind }) => kind) });
  expect(failureOf(() => owner.refresh()).message).toContain('Nothing was published');
});

test('names differ', () => {
  const { second } = twoSetups();
  expect(failureOf(() => second.call('renameSetup', { name: 'first SETUP' })).message).toContain(
    'already have a setup named',
  );
});

test('forgetting everything leaves no record, staging or trigger, and is not taken for tampering', () => {
  const { google, owner, second, fire } = twoSetups();
  const elsewhere = new Sidebar(google, 'owner', 'elsewhere');
  elsewhere.call('setSchedule', { every: 'daily' });
  second.call('refresh');
  owner.call('forgetEverything');
  expect([titlesOf(google, 'other'), google.triggers.length]).toEqual([['Notes', 'B'], 1]);
  fire();
  expect([google.triggers, Object.keys(google.properties('owner'))]).toEqual([[], []]);
  const { published, rejected, setups } = owner.call('start');
  expect([published, rejected, setups.length]).toEqual([undefined, false, 1]);
  expect(owner.read('clone', [owner.keys.Pay]).cells[1][1]).toBe(10);
});
