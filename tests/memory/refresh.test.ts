import { describe, expect, test } from 'vitest';
import { failureOf, settingsFor, Sidebar, world } from '../support/addon.ts';
import { editing, spreadsheet, valuesOf } from '../support/sheets.ts';

const ROWS = [
  ['Id', 'Team', 'Pay', 'Private'],
  ['a', 'ops', 'pay-secret-1', 'skipped-secret-1'],
  ['b', 'dev', 'pay-secret-2', 'skipped-secret-2'],
];
const PUBLISHED = ROWS.map((row) => row.slice(0, 3));

/** With `tagged` false the user may only view the master, so its columns cannot be tagged. */
function published({
  tagged = true,
  rows = ROWS,
  choice = { copy: ['Id', 'Team'], encrypt: ['Pay*'] },
} = {}) {
  const { google } = world([spreadsheet('master', { S: rows })]);
  google.drive.share('master', 'editor', tagged ? 'editor' : 'viewer');
  const sidebar = new Sidebar(google, 'editor');
  sidebar.publish(settingsFor({ name: 'S', ...choice }));
  const leaks = () => google.drive.history('clone').match(/\w+-secret-\d/g) ?? [];
  return {
    google,
    sidebar,
    leaks,
    master: editing(google, 'master', 'S'),
    read: () => sidebar.read('clone', Object.values(sidebar.keys)).cells,
  };
}

describe.each([true, false])('with tags on the master: %s', (tagged) => {
  test('a renamed sheet and moved columns are followed, with the same keys', () => {
    const { sidebar, master, read } = published({ tagged });
    master.rename('Renamed');
    master.moveColumn(3, 0);
    master.insertRows(0, [['A new title']]);
    expect(sidebar.refresh().warnings).toEqual([]);
    expect(read()).toEqual(PUBLISHED);
  });

  test('a new column is left out and reported, even under *', () => {
    const { sidebar, master, read, leaks } = published({
      tagged,
      rows: PUBLISHED,
      choice: { copy: ['*'], encrypt: ['Pay'] },
    });
    master.insertColumn(1, ['Bonus', 'new-secret-1']);
    expect(sidebar.refresh().warnings).toEqual([
      { code: 'new-column', message: 'New in master › S, and left out until you choose: "Bonus".' },
    ]);
    expect([read(), leaks()]).toEqual([PUBLISHED, []]);
  });

  test("a new column that an encrypt pattern matches is encrypted, for that pattern's keys", () => {
    const { sidebar, master, read, leaks } = published({ tagged });
    master.insertColumn(3, ['pay rise', 'new-secret-1']);
    expect(sidebar.refresh().warnings).toMatchObject([{ code: 'new-column' }]);
    expect([read()[1], leaks()]).toEqual([['a', 'ops', 'pay-secret-1', 'new-secret-1'], []]);
  });

  test('a secret column that is gone stops the run, and leaves the clone as it was', () => {
    const { google, sidebar, master } = published({ tagged });
    const before = google.drive.history('clone');
    master.deleteColumn(2);
    expect(failureOf(() => sidebar.refresh())).toEqual({
      code: 'column-missing',
      message:
        '"Pay" is no longer in master › S. Choose its new column, or remove it.\nNothing was published.',
    });
    expect(google.drive.history('clone')).toBe(before);
    expect(sidebar.call('start').lastRun.outcome).toBe('failed');
  });

  const cutAndPaste = (master, from, to, header) => {
    master.write(
      0,
      to,
      ROWS.map((row, index) => [index === 0 ? (header ?? row[from]) : row[from]]),
    );
    master.write(
      0,
      from,
      ROWS.map(() => ['']),
    );
  };

  test.each([
    [
      'a secret swaps places with a plain column, headers and all',
      (master) =>
        master.write(
          0,
          1,
          ROWS.map(([, team, pay]) => [pay, team]),
        ),
    ],
    [
      'a skipped column swaps places with a plain one',
      (master) =>
        master.write(
          0,
          1,
          ROWS.map(([, team, pay, skipped]) => [skipped, pay, team]),
        ),
    ],
    ['a secret is cut and pasted over a plain column', (master) => cutAndPaste(master, 2, 1)],
    [
      'a secret is cut and pasted over a plain column, and renamed',
      (master) => cutAndPaste(master, 2, 1, 'Figure'),
    ],
    [
      'a plain column is overwritten with sensitive data',
      (master) => master.write(0, 1, [['Bonus'], ['new-secret-1']]),
    ],
    [
      'a new column takes the header of a plain one',
      (master) => master.insertColumn(0, ['Team', 'new-secret-1']),
    ],
    [
      'a secret takes the header of a deleted plain column',
      (master) => (master.deleteColumn(1), master.set(0, 1, 'Team')),
    ],
    [
      'a new export with one more column is pasted over the sheet',
      (master) =>
        master.write(
          0,
          0,
          ROWS.map(([id, ...rest], row) => [id, row === 0 ? 'Diagnosis' : `new-secret-${row}`, ...rest]),
        ),
    ],
    [
      'a plain column is overwritten with another header and other values',
      (master) => master.write(0, 1, [['Diagnosis'], ['new-secret-1'], ['new-secret-2']]),
    ],
    ['the header row is deleted', (master) => master.deleteRows(0, 1)],
    [
      'the header row is sorted into the data',
      (master) =>
        master.send({
          sortRange: { range: { sheetId: 0 }, sortSpecs: [{ dimensionIndex: 1, sortOrder: 'ASCENDING' }] },
        }),
    ],
  ])('nothing leaks when %s', (_, change) => {
    const { sidebar, master, leaks } = published({ tagged });
    change(master);
    try {
      sidebar.refresh();
    } catch (error) {
      expect(['column-missing', 'unconfirmed', 'header-row']).toContain(error.code);
    }
    expect(leaks()).toEqual([]);
  });

  /** With tags, a paste cannot be told from moved headers, so the refresh stops until the owner has looked. */
  function refreshAfterPaste(sidebar) {
    if (!tagged) return sidebar.refresh();
    expect(failureOf(() => sidebar.refresh()).message).toContain('headers or values have moved');
    const settings = sidebar.call('start').published;
    expect(sidebar.call('review', { settings }).warnings.map(({ code }) => code)).toContain('columns-moved');
    sidebar.publish(settings);
    return sidebar.refresh();
  }

  test('two secrets that swap places by pasting keep their own keys', () => {
    const { sidebar, master } = published({ tagged, choice: { copy: ['Id'], encrypt: ['Pay', 'Private'] } });
    master.write(
      0,
      2,
      ROWS.map(([, , pay, other]) => [other, pay]),
    );
    refreshAfterPaste(sidebar);
    expect(sidebar.read('clone', [sidebar.keys.Pay]).cells[1]).toEqual(['a', 'pay-secret-1']);
  });

  test('a condition stays with its header when a paste shifts the columns', () => {
    const { sidebar, master, read } = published({
      tagged,
      choice: { copy: ['Id'], encrypt: ['Pay'], where: [{ column: 'Team', test: 'isNot', value: 'ops' }] },
    });
    master.write(
      0,
      0,
      ROWS.map(([id, ...rest], row) => [id, row === 0 ? 'Town' : 'x', ...rest]),
    );
    refreshAfterPaste(sidebar);
    expect(read().map(([id]) => id)).toEqual(['Id', 'b']);
  });

  test('a header that was sorted in with the data stops the run, and drops no rows', () => {
    const { sidebar, master } = published({ tagged });
    master.write(0, 0, [ROWS[1], ROWS[0]]);
    expect(failureOf(() => sidebar.refresh())).toMatchObject({
      code: 'header-row',
      message: expect.stringContaining('full rows above it'),
    });
  });

  test.each([
    ['right', (master) => master.insertColumn(3, ['', 'x'])],
    ['left', (master) => master.deleteColumn(1)],
  ])('nothing leaks when unheaded columns shift %s', (_, shift) => {
    const { sidebar, master, leaks } = published({
      tagged,
      rows: [
        ['Id', 'Name', 'Town', '', ''],
        ['a', 'n', 't', 'pay-secret-1', 'open', 'pay-secret-2'],
      ],
      choice: { copy: ['Id', 'E'] },
    });
    shift(master);
    sidebar.refresh();
    expect(leaks()).toEqual([]);
  });
});

test('a renamed column is followed by its tag, and keeps its reviewed name until the next review', () => {
  const { google, sidebar, master, read } = published();
  master.write(0, 1, [['Group', 'Figure']]);
  expect(sidebar.refresh().warnings.map(({ code }) => code)).toEqual(['column-renamed', 'column-renamed']);
  expect(read()).toEqual(PUBLISHED);
  const settings = sidebar.call('start').published;
  expect(sidebar.call('review', { settings }).sheets[0].columns.map(({ name }) => name)).toEqual([
    'Id',
    'Group',
    'Figure',
  ]);
  sidebar.publish(settings);
  expect(read()).toEqual([['Id', 'Group', 'Figure'], ...PUBLISHED.slice(1)]);
  expect(valuesOf(google, 'master', 'S').slice(1)).toEqual(ROWS.slice(1));
});

test('without tags, a renamed secret stops the run', () => {
  const { sidebar, master } = published({ tagged: false });
  master.set(0, 2, 'Figure');
  expect(failureOf(() => sidebar.refresh()).code).toBe('column-missing');
});

test('a replaced key is shut out by the next publish, and the other keys stay', () => {
  const { sidebar } = published({ choice: { copy: ['Id'], encrypt: ['Team', 'Pay'] } });
  const old = { ...sidebar.keys };
  const settings = sidebar.call('start').published;
  delete settings.keys.find(({ name }) => name === 'Pay').address;
  sidebar.publish(settings);
  expect(
    sidebar.call('inspectClone', { cloneId: 'clone', keys: [old.Pay, old.Team, sidebar.keys.Pay] }).used,
  ).toEqual([false, true, true]);
});

test('a refresh never replaces a sheet that someone made in place of the published one', () => {
  const { google, sidebar } = published();
  editing(google, 'clone', 'S').rename('Archive');
  editing(google, 'clone', 'Notes').rename('S');
  expect(failureOf(() => sidebar.refresh()).code).toBe('unconfirmed');
});

test('a skipped column that takes the header of a deleted plain column is left out', () => {
  const { sidebar, master, leaks } = published();
  master.deleteColumn(1);
  master.set(0, 2, 'Team');
  expect(failureOf(() => sidebar.refresh()).code).toBe('unconfirmed');
  sidebar.publish(sidebar.call('start').published);
  expect(leaks()).toEqual([]);
});

test('a refresh does not undo a newer publish from elsewhere, or bring back a deleted sheet', () => {
  const { google, sidebar } = published();
  new Sidebar(google).publish(settingsFor({ name: 'S', copy: ['Id'], encrypt: ['Team', 'Pay'] }), {
    tick: ['key-shut-out'],
  });
  expect(failureOf(() => sidebar.refresh()).message).toContain('has been replaced since');
  editing(google, 'clone', 'S').rename('Other');
  expect(failureOf(() => sidebar.refresh()).message).toContain('has been deleted or renamed');
});

test('no refresh runs while a reviewed publish is unfinished', () => {
  const { sidebar } = published();
  sidebar.begin(settingsFor({ name: 'S', copy: ['Id'], encrypt: ['Team', 'Pay'] }), {
    tick: ['key-shut-out'],
  });
  expect(failureOf(() => sidebar.refresh()).message).toContain('is unfinished');
  sidebar.finish('publish');
  expect(sidebar.refresh().keys.map(({ name }) => name)).toEqual(['Team', 'Pay']);
});

test.each([
  ['Id', 'Pay', 'Team', 'Private'],
  ['Id', 'Private', 'Pay', 'Team'],
  ['', 'Id', 'Team', 'Pay', 'Private'],
])('headers alone that move to %j, %j, %j stop the run, and the next review leaks nothing', (...headers) => {
  const { sidebar, master, leaks } = published();
  master.write(0, 0, [headers]);
  expect(failureOf(() => sidebar.refresh()).message).toContain('headers or values have moved');
  sidebar.publish(sidebar.call('start').published, { tick: ['column-doubt', 'content-doubt'] });
  expect(leaks()).toEqual([]);
});

describe('a plain column with a new header', () => {
  const rows = [
    ['Id', 'Name', 'Remote', 'Pay'],
    ...Array.from({ length: 200 }, (_, id) => [id, `Name ${id}`, id % 6 === 0 ? 'Yes' : 'No', id]),
  ];
  const choice = { copy: ['*'], encrypt: ['Pay'] };

  test.each([
    ['in a sorted master', choice, 1, (master) => master.sort(0)],
    [
      'under a condition',
      { ...choice, where: [{ column: 'Remote', test: 'is', value: 'Yes' }] },
      1,
      () => undefined,
    ],
    ['with a value edited', choice, 1, (master) => master.set(1, 1, 'Other')],
    ['of yes and no', choice, 2, () => undefined],
    ['that is the anchor', choice, 0, () => undefined],
  ])('is followed %s', (_, choice, column, change) => {
    const { sidebar, master } = published({ rows, choice });
    master.set(0, column, 'Renamed');
    change(master);
    expect(sidebar.refresh().warnings).toMatchObject([{ code: 'column-renamed' }]);
  });

  test('stops the run when it has the same few values on other rows', () => {
    const { sidebar, master } = published({ rows, choice });
    master.write(
      0,
      2,
      rows.map((_, row) => [row === 0 ? 'Leaving' : row % 7 === 0 ? 'Yes' : 'No']),
    );
    expect(failureOf(() => sidebar.refresh())).toMatchObject({
      code: 'unconfirmed',
      message: expect.stringContaining('"Remote" (column C) has another header'),
    });
  });
});

test('a stray note beside the table does not drop a published column that has no header', () => {
  const { sidebar, master, read } = published({
    rows: [
      ['Id', '', 'Pay'],
      ['a', 'kept', 1],
    ],
    choice: { copy: ['*'], encrypt: ['Pay'] },
  });
  master.set(1, 4, 'note');
  sidebar.refresh();
  expect(read()[1]).toEqual(['a', 'kept', 1]);
});
