// Faults are injected at the service calls of each kind of job, small and too big for one batch.
// The faults that pass hit every other call of one run, and an execution is killed before each write in turn.
// With COLUMNSEAL_LONG=1, it is killed before each read too, and a 500 and a lost reply are each tried alone at each write.
import { describe, expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { exec, failureOf, script, settingsFor, Sidebar, world } from '../support/addon.ts';
import { editing, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';
import { isUpdating, staff, STAFF, viewed } from './clones.ts';

const LONG = process.env.COLUMNSEAL_LONG === '1';
const PASSING = { 429: 429, 500: 500, lost: 'lost', 'no code': { message: 'Réponse vierge', applied: true } };
/** Slow calls make each piece of a job a step of its own. */
const SLOW = 16_000;
/** Google is made to turn down more rows than this, so the big sheet takes several batches. */
const MOST_ROWS = 130;
const SIZES = { small: 3, big: 240 };

/** Builds a world once, and gives a function that makes copies of it. */
function copiesOf(build) {
  let original;
  return () => {
    original ??= build();
    const google = new Google({ history: false, trace: false });
    for (const id of ['master', 'clone'])
      google.drive.add(original.google.drive.export(id), {
        owner: 'owner',
        editors: ['editor'],
        viewers: ['viewer'],
      });
    google.limits.rows = MOST_ROWS;
    return { ...original, google, owner: new Sidebar(google) };
  };
}

/** `faultAt` is asked about each call by its number. Returns the calls. */
function run({ prepare, act, check, latency = 0 }, faultAt, where) {
  const state = prepare();
  const { google } = state;
  const calls = [];
  let killed = false;
  google.latency = latency;
  google.onCall = ({ service, method }) => {
    const fault = faultAt(calls.push(`${service} ${method}`) - 1);
    killed ||= fault === 'kill';
    return fault;
  };
  let error;
  try {
    act(state);
  } catch (thrown) {
    error = thrown;
  }
  google.onCall = undefined;
  google.latency = 0;
  // Only a killed execution may fail. Everything else is retried.
  expect(error?.message, where).toEqual(killed ? expect.stringMatching(/killed/) : undefined);
  check(state, killed, where);
  return calls;
}

const isWrite = (call) => !/\.(get|batchGet)$/.test(call);

function sweep(scenario) {
  let calls;
  const eachCall = (name, fault, wanted) => {
    calls ??= run(scenario, () => undefined, 'no fault');
    const targets = [...calls.keys()].filter((target) => wanted(calls[target]));
    expect(targets.length).toBeGreaterThan(2);
    for (const target of targets)
      run(
        scenario,
        (call) => (call === target ? fault : undefined),
        `${name} at ${target}, ${calls[target]}`,
      );
  };
  test.each(Object.entries(PASSING))('%s', (name, fault) => {
    // Every call is made twice, so each may take half as long.
    const quicker = { ...scenario, latency: (scenario.latency ?? 0) / 2 };
    run(quicker, (call) => (call % 2 === 0 ? fault : undefined), `${name} at every other call`);
    if (LONG && (fault === 500 || fault === 'lost')) eachCall(name, fault, isWrite);
  });
  // A kill before a read leaves what a kill before the next write does.
  test('kill', () => eachCall('kill', 'kill', (call) => LONG || isWrite(call)));
}

const whole = (rows) => ({ rows, problems: [] });

/** Under the notice a sheet holds only new rows, and no reader is shown it. */
function expectPartOf(google, keys, rows, where) {
  const teams = valuesOf(google, 'clone', 'S').map((row) => row[2]);
  expect(teams, where).toEqual(rows.slice(0, teams.length).map((row) => row[2]));
  expect(failureOf(() => viewed(google, 'S', keys)).code, where).toBe('updating');
}

describe.each(Object.entries(SIZES))('a %s sheet', (size, count) => {
  const [OLD, NEW, ADDED] = [staff(count, 'old'), staff(count, 'new'), staff(2, 'added')];
  // A row far down makes one sheet take two pieces, so that a job also resumes in the middle of a sheet.
  const FAR = { at: LONG && size === 'small' ? 34_000 : 4, row: ['E9', 'far', 'down'] };
  const BOTH = settingsFor(STAFF, { ...STAFF, name: 'B' });
  const prepare = copiesOf(() => {
    const { google } = world([spreadsheet('master', { S: OLD, B: { rows: ADDED, rowCount: FAR.at + 1 } })]);
    editing(google, 'master', 'B').write(FAR.at, 0, [FAR.row]);
    const oldKeys = exec(google, settingsFor(STAFF)).map(({ privateKey }) => privateKey);
    editing(google, 'master', 'S').write(0, 0, NEW);
    return { google, oldKeys };
  });

  function expectPublished(google, keys, where) {
    expect(titlesOf(google, 'clone'), where).toEqual(['Notes', 'S', 'B']);
    expect(
      ['S', 'B'].map((title) => viewed(google, title, keys)),
      where,
    ).toEqual([whole(NEW), whole([...ADDED, FAR.row])]);
  }

  /** After a kill the clone is as it was, is wholly new, or says that it is being updated. */
  function expectSound(google, oldKeys, where) {
    if (!titlesOf(google, 'clone').includes('B'))
      expect(viewed(google, 'S', oldKeys), where).toEqual(whole(OLD));
    else if (!isUpdating(google))
      expect(
        valuesOf(google, 'clone', 'S').map((row) => row[2]),
        where,
      ).toEqual(NEW.map((row) => row[2]));
    else {
      expect(size, where).toBe('big');
      expectPartOf(google, oldKeys, NEW, where);
    }
  }

  describe('a publish that replaces it and adds another', () => {
    let turn = 0;
    sweep({
      prepare,
      latency: SLOW,
      act: ({ owner }) => owner.publish(BOTH, { tick: ['key-shut-out'] }),
      check({ google, owner, oldKeys }, killed, where) {
        if (killed) {
          expectSound(google, oldKeys, where);
          // Resuming and starting afresh take turns.
          if (owner.call('start').jobs.length > 0 && turn++ % 2 === 0) owner.finish('publish');
          else owner.publish(BOTH, { tick: ['key-shut-out'] });
        }
        if (LONG && killed) owner.refresh();
        expectPublished(google, Object.values(owner.keys), where);
      },
    });
  });

  describe("a script's publish", () => {
    const act = (state) => (state.keys = exec(state.google, BOTH).map(({ privateKey }) => privateKey));
    sweep({
      prepare,
      act,
      check(state, killed, where) {
        if (killed) {
          expectSound(state.google, state.oldKeys, where);
          act(state);
        }
        expectPublished(state.google, state.keys, where);
      },
    });
  });

  describe.each(['beside', 'replace'])('a reveal in place: %s', (target) => {
    const act = ({ owner, oldKeys }) => owner.reveal('clone', oldKeys, target);
    sweep({
      prepare,
      latency: SLOW,
      act,
      check(state, killed, where) {
        const { google, owner, oldKeys } = state;
        const before = valuesOf(prepare().google, 'clone', 'S');
        const after =
          target === 'replace'
            ? OLD
            : before.map(([id, stored, team], row) => [
                id,
                stored,
                row ? OLD[row][1] : 'Pay (revealed)',
                team,
              ]);
        if (killed) {
          if (size === 'small' || !isUpdating(google))
            expect([before, after], where).toContainEqual(valuesOf(google, 'clone', 'S'));
          if (owner.call('start').jobs.length > 0) owner.finish('reveal', oldKeys);
          else if (valuesOf(google, 'clone', 'S')[1].join() === before[1].join()) act(state);
        }
        expect([titlesOf(google, 'clone'), valuesOf(google, 'clone', 'S')], where).toEqual([
          ['Notes', 'S'],
          after,
        ]);
      },
    });
  });

  describe('dumpValues', () => {
    const act = ({ google }) =>
      script(
        google,
        `() => void ColumnSeal.PreFiddler().getFiddler({ id: 'master', sheetName: 'S' })
          .dumpValues(SpreadsheetApp.openById('clone').getSheetByName('S'))`,
      );
    sweep({
      prepare,
      act,
      check(state, killed, where) {
        const { google, oldKeys } = state;
        if (killed) {
          if (isUpdating(google))
            expect(valuesOf(google, 'clone', 'S').flat().join(), where).not.toMatch(/old|cs1/);
          else expect(viewed(google, 'S', oldKeys), where).toEqual(whole(OLD));
          act(state);
        }
        expect([titlesOf(google, 'clone'), valuesOf(google, 'clone', 'S')], where).toEqual([
          ['Notes', 'S'],
          NEW,
        ]);
      },
    });
  });
});
