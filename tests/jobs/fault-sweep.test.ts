// At every service call of a job, each kind of fault is injected in turn.
import { describe, expect, test } from 'vitest';
import { exec, settingsFor, Sidebar, world } from '../support/addon.ts';
import { cellsOf, day, editing, spreadsheet, titlesOf } from '../support/sheets.ts';

const FAULTS = [429, 500, 'kill', 'lost'];
/** Slow calls make each piece of a job a step of its own. */
const SLOW = 16_000;

const table = (version) => [
  ['Id', 'Pay', 'Note'],
  [1, version, day(45_000)],
  [2, day(version), `note ${version}`],
];

/** Runs `act` once for each service call that it makes, with `fault` at that call. Returns how many calls there were. */
function sweep(fault, prepare, act, check) {
  for (let target = 0; ; target++) {
    const state = prepare();
    const { google } = state;
    let calls = 0;
    let hit;
    google.latency = SLOW;
    google.onCall = ({ method }) => (calls++ === target ? ((hit = method), fault) : undefined);
    let error;
    try {
      act(state);
    } catch (thrown) {
      error = thrown;
    }
    google.onCall = undefined;
    google.latency = 0;
    const where = `${fault} at call ${target}, ${hit}`;
    // Only a killed execution may fail. Everything else is retried.
    expect(error?.message, where).toEqual(
      fault === 'kill' && hit ? expect.stringMatching(/execution|kill/i) : undefined,
    );
    check(state, error !== undefined, where);
    if (!hit) return target;
  }
}

const visibleTitles = (google) =>
  google.drive
    .export('clone')
    .sheets.filter(({ properties }) => !properties.hidden)
    .map(({ properties }) => properties.title);

function readAll(sidebar, keys) {
  const { spreadsheet, problems } = sidebar.reveal('clone', keys);
  expect(problems).toEqual([]);
  return Object.fromEntries(
    titlesOf(sidebar.google, spreadsheet.id).map((title) => [
      title,
      cellsOf(sidebar.google, spreadsheet.id, title),
    ]),
  );
}

describe('a publish that replaces one sheet and adds another', () => {
  const choice = (name) => ({ name, copy: ['*'], encrypt: ['Pay'] });
  const OLD = { A: table(1) };
  // A row far down makes one sheet take two pieces, so that a job also resumes in the middle of a sheet.
  const FAR = { at: 34_000, row: [9, 'far', 'down'] };
  const NEW = { A: table(2), B: [...table(3), FAR.row] };

  function prepare() {
    const { google, owner } = world(
      [spreadsheet('master', { A: table(1), B: { rows: table(3), rowCount: FAR.at + 1 } })],
      { history: false, trace: false },
    );
    editing(google, 'master', 'B').write(FAR.at, 0, [FAR.row]);
    const oldKeys = exec(google, settingsFor(choice('A'))).map(({ privateKey }) => privateKey);
    editing(google, 'master', 'A').write(1, 1, [[2], [2]]);
    editing(google, 'master', 'A').set(2, 2, 'note 2');
    return { google, owner, oldKeys };
  }
  const publish = ({ owner }) => owner.publish(settingsFor(choice('A'), choice('B')));

  test.each(FAULTS)('%s', (fault) => {
    let turn = 0;
    const calls = sweep(fault, prepare, publish, (state, failed, where) => {
      const { google, owner, oldKeys } = state;
      const isNew = visibleTitles(google).includes('B');
      expect(visibleTitles(google), where).toEqual(isNew ? ['Notes', 'A', 'B'] : ['Notes', 'A']);
      expect(readAll(owner, isNew ? Object.values(owner.keys) : oldKeys), where).toEqual(isNew ? NEW : OLD);
      if (!failed) expect(isNew, where).toBe(true);
      // Resuming and starting afresh take turns.
      else if (owner.call('start').jobs.length > 0 && turn++ % 2 === 0) owner.finish('publish');
      else publish(state);
      owner.refresh();
      expect([titlesOf(google, 'clone'), readAll(owner, Object.values(owner.keys))], where).toEqual([
        ['Notes', 'A', 'B'],
        NEW,
      ]);
    });
    expect(calls).toBeGreaterThan(25);
  });

  test.each(FAULTS)('from a script: %s', (fault) => {
    const run = (state) =>
      (state.keys = exec(state.google, settingsFor(choice('A'), choice('B'))).map(
        ({ privateKey }) => privateKey,
      ));
    const calls = sweep(fault, prepare, run, (state, failed, where) => {
      if (failed) expect(readAll(state.owner, state.oldKeys), where).toEqual(OLD);
      if (failed) run(state);
      expect([titlesOf(state.google, 'clone'), readAll(state.owner, state.keys)], where).toEqual([
        ['Notes', 'A', 'B'],
        NEW,
      ]);
    });
    expect(calls).toBeGreaterThan(8);
  });
});

describe.each(['beside', 'replace'])('a reveal in place: %s', (target) => {
  function prepare() {
    const { google } = world([spreadsheet('master', { A: table(1), B: table(3) })], {
      history: false,
      trace: false,
    });
    const keys = exec(
      google,
      settingsFor(...['A', 'B'].map((name) => ({ name, copy: ['*'], encrypt: ['Pay', 'Note'] }))),
    );
    const [pay, note] = ['Pay', 'Note'].map((name) =>
      keys.filter(({ columnName }) => columnName === name).map(({ privateKey }) => privateKey),
    );
    const sheets = () => ['A', 'B'].map((title) => cellsOf(google, 'clone', title));
    const before = sheets();
    const after = before.map((rows, sheet) =>
      rows.map(([id, sealed, other], row) => {
        const value = table([1, 3][sheet])[row][1];
        return target === 'replace'
          ? [id, value, other]
          : [id, sealed, row === 0 ? 'Pay (revealed)' : value, other];
      }),
    );
    return { google, pay, note, sheets, before, after, editor: new Sidebar(google, 'editor', 'clone') };
  }

  test.each(FAULTS)('%s', (fault) => {
    const reveal = ({ editor, pay }) => editor.reveal('clone', pay, target);
    const calls = sweep(fault, prepare, reveal, (state, failed, where) => {
      const { google, editor, pay, note, sheets, before, after } = state;
      expect(failed ? [before, after] : [after], where).toContainEqual(sheets());
      if (editor.call('start').jobs.length > 0) editor.finish('reveal', pay);
      else if (failed) reveal(state);
      expect([titlesOf(google, 'clone'), sheets()], where).toEqual([['Notes', 'A', 'B'], after]);
      expect(readAll(editor, note).B[2].at(-1), where).toBe('note 3');
    });
    expect(calls).toBeGreaterThan(12);
  });
});
