// Joins, lists of values, latest rows and tabs by pattern. All names and figures are made up.
import { describe, expect, test } from 'vitest';
import { exec, failureOf, settingsFor, Sidebar, world } from '../support/addon.ts';
import { editing, grid, spreadsheet, valuesOf } from '../support/sheets.ts';

function made(sheets) {
  const { google, owner } = world([spreadsheet('master', sheets)]);
  const clone = (title) =>
    valuesOf(google, 'clone', title).map((row) => row.map((value) => (/^cs\d\./.test(value) ? '*' : value)));
  const edit = (title) => editing(google, 'master', title);
  let sheetId = 100;
  function addTab(title, text) {
    google
      .sheets('owner')
      .Spreadsheets.batchUpdate(
        { requests: [{ addSheet: { properties: { title, sheetId: sheetId++ } } }] },
        'master',
      );
    if (text) edit(title).write(0, 0, grid(text));
  }
  return { google, owner, clone, edit, addTab, run: (...choices) => exec(google, settingsFor(...choices)) };
}

describe('a join', () => {
  const SHEETS = {
    People: [...grid('Id,Name,Team/1,Ann,Ops/2,Bo,Lab'), [7, 'Cy', 'Ops']],
    Pay: [...grid('Staff id,Grade,Salary/2,B,61000/1,A,52000/9,C,47000'), ['007', 'D', 39_000]],
  };
  const PEOPLE = { name: 'People', copy: ['*'] };
  const PAY = {
    name: 'Pay',
    copy: ['Grade'],
    encrypt: ['Salary'],
    join: { to: 'People', on: 'Staff id', matches: 'Id' },
  };
  const JOINED = grid('Id,Name,Team,Grade,Salary/1,Ann,Ops,A,52000/2,Bo,Lab,B,61000/7,Cy,Ops,,');

  test('gives every row once, with the other columns after its own, and counts what matches nothing', () => {
    const { owner, run, clone } = made(SHEETS);
    const { warnings, sheets } = owner.call('review', { settings: settingsFor(PAY, PEOPLE) });
    expect(sheets.map(({ preview }) => preview[0])).toEqual([['1', 'Ann', 'Ops', 'A', null]]);
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/has no match for 1 row of "People"/),
      expect.stringMatching(/has no match for 2 rows of master › Pay/),
      expect.stringContaining('the id in row 5 would match but for leading zeros'),
    ]);
    owner.publish(settingsFor(PAY, PEOPLE));
    expect(owner.read('clone', [owner.keys.Salary]).cells).toEqual(JOINED);
    run({ ...PEOPLE, renameAs: 'Staff' }, PAY);
    expect(clone('Staff')[1]).toEqual([1, 'Ann', 'Ops', 'A', '*']);
  });

  test('follows renamed id columns, and stops when one is pasted over', () => {
    const { owner, edit } = made(SHEETS);
    owner.publish(settingsFor(PEOPLE, PAY));
    edit('People').set(0, 0, 'Number');
    edit('Pay').set(0, 0, 'Who');
    owner.publish(owner.refresh().settings);
    owner.refresh();
    expect(owner.read('clone', [owner.keys.Salary]).cells.slice(1)).toEqual(JOINED.slice(1));
    edit('Pay').write(0, 0, grid('Manager/1/7/2/3'));
    expect(failureOf(() => owner.refresh()).code).toBe('unconfirmed');
  });

  test('stops on an id that repeats, unless only its last row counts', () => {
    const { google, owner, run, clone } = made({ ...SHEETS, Pay: [...SHEETS.Pay, [2, 'E', 70_000]] });
    for (const publish of [() => run(PEOPLE, PAY), () => owner.publish(settingsFor(PEOPLE, PAY))])
      expect(failureOf(publish).message).toContain('"Staff id" repeats in rows 2 and 6 of master › Pay');
    expect(google.drive.history('clone')).not.toContain('Ann');
    run(PEOPLE, { ...PAY, lastFor: 'Staff id' });
    expect(clone('People')[2][3]).toBe('E');
  });

  test('does not publish an encrypted id in clear under its other name', () => {
    expect(
      failureOf(() => made(SHEETS).run({ ...PEOPLE, encrypt: ['Id'] }, { ...PAY, copy: ['*'] })).message,
    ).toContain('hold the same ids');
  });

  test('stores no looked-up value between steps', () => {
    const people = [['Id', 'Text'], ...Array.from({ length: 400 }, (_, id) => [id, 'x'.repeat(9000)])];
    const { google, owner } = made({
      People: people,
      Pay: [
        ['Staff id', 'Grade', 'Salary'],
        [399, 'grade-kept-back', 87_654],
      ],
    });
    google.latency = 10_000;
    owner.begin(settingsFor(PEOPLE, PAY));
    expect(owner.call('step', { kind: 'publish', keys: [] }).result).toBeUndefined();
    expect(JSON.stringify(google.properties('owner'))).not.toMatch(/kept-back|87654/);
    owner.finish('publish');
    expect(owner.read('clone', [owner.keys.Salary]).cells[400].slice(2)).toEqual(['grade-kept-back', 87_654]);
  });

  test('gives a group the joined columns of its own rows', () => {
    const { google, owner } = made(SHEETS);
    owner.publish({
      ...settingsFor({ ...PEOPLE, keysByRow: 'Team' }, PAY),
      clone: { id: 'clone', portable: true },
    });
    owner.refresh();
    const { privateKey } = owner
      .call('listGroups', { set: 'team' })
      .groups.find(({ value }) => value === 'Lab');
    expect(
      new Sidebar(google, 'viewer')
        .read('clone', [privateKey])
        .cells.flat()
        .filter((value) => value > 1000),
    ).toEqual([61_000]);
  });
});

test.each([
  ['oneOf', ['open', 'Waiting'], [1, 3]],
  ['noneOf', ['Open', 'Waiting'], [2, 4]],
  ['noneOf', ['Done', ''], [1, 3]],
])('Status %s %j keeps %j', (kind, values, ids) => {
  const { run, clone } = made({ S: grid('Id,Status/1,Open/2,Done/3,Waiting/4,') });
  run({ name: 'S', copy: ['Id'], where: [{ column: 'Status', test: kind, values }] });
  expect(clone('S').flat()).toEqual(['Id', ...ids]);
});

test('lastFor keeps the last row of each person, over a whole stack and far down', () => {
  const later = [
    ['Email', 'Answer'],
    ...Array.from({ length: 90 }, (_, row) => [row % 2 ? 'Cy' : 'bo', row]),
  ];
  const { run, clone } = made({ S: grid('Email,Answer/Ann,a/Bo,b/ann,c/,d'), T: later });
  const choice = { copy: ['Answer'], lastFor: 'Email', renameAs: 'All', stack: true };
  run({ name: 'S', ...choice });
  expect(clone('All').flat()).toEqual(['Answer', 'b', 'c', 'd']);
  run({ name: 'S', ...choice }, { name: 'T', ...choice });
  expect(clone('All').flat()).toEqual(['Answer', 'c', 'd', 88, 89]);
});

describe('tabs by pattern', () => {
  const MONTHS = {
    '2026-02': grid('Id,Note,Pay/b,kept,2000'),
    '2026-01': grid('Id,Note,Pay/a,kept,1000'),
    Plans: grid('Id,Note,Pay/z,kept,9000'),
  };
  const ALL = { name: '2026-*', renameAs: 'All', stack: true, copy: ['Id'], encrypt: ['Pay*'] };

  test('are stacked in their order, and a tab with exactly that name wins', () => {
    const { run, clone, addTab } = made(MONTHS);
    expect(run(ALL)).toHaveLength(1);
    expect(clone('All')).toEqual(grid('Id,Pay/b,*/a,*'));
    addTab('2026-*', 'Id,Pay/x,1');
    run(ALL);
    expect(clone('All')).toEqual(grid('Id,Pay/x,*'));
  });

  test('take in a new tab with only the reviewed columns, and no old tab that was renamed to fit', () => {
    const { owner, clone, edit, addTab } = made(MONTHS);
    owner.publish(settingsFor(ALL));
    addTab('2026-03', 'Pay,Illness,Id,Pay rise,Note/3000,flu,c,5,kept');
    addTab('2026-04');
    edit('Plans').rename('2026-plans');
    edit('2026-02').send({ deleteSheet: { sheetId: 0 } });
    owner.refresh();
    expect(owner.read('clone', [owner.keys.Pay]).cells).toEqual(grid('Id,Pay/a,1000/c,3000'));
    owner.publish(owner.call('start').published);
    edit('2026-04').write(0, 0, grid('Id,Note,Pay/d,kept,4000'));
    owner.refresh();
    expect(clone('All').map(([id]) => id)).toEqual(['Id', 'a', 'c', 'd']);
  });

  test('without a pattern, a new tab with the same headers is mentioned and left out', () => {
    const { owner, clone, addTab } = made(MONTHS);
    owner.publish(settingsFor({ ...ALL, name: '2026-01' }));
    addTab('2026-03', 'Id,Note,Pay/c,kept,3000');
    addTab('Other', 'A,B/1,2');
    expect(owner.refresh().warnings).toEqual([
      { code: 'new-tab', message: expect.stringContaining('left out: "2026-03".') },
    ]);
    expect(clone('All')).toHaveLength(2);
  });
});

test('an empty tab in a stack adds no rows, and what it encrypts stays encrypted', () => {
  const { owner, run, clone, edit } = made({ North: grid('Id,Pay/n,1000'), South: grid('Id,Pay/s,2000') });
  const choices = [{ name: 'North', encrypt: ['Pay'] }, { name: 'South' }].map((choice) => ({
    ...choice,
    copy: ['*'],
    renameAs: 'All',
    stack: true,
  }));
  owner.publish(settingsFor(...choices));
  edit('North').write(0, 0, grid(',/,'));
  for (const publish of [() => owner.refresh(), () => run(...choices)]) {
    publish();
    expect(clone('All')).toEqual(grid('Id,Pay/s,*'));
  }
  edit('South').write(0, 0, grid(',/,'));
  expect(failureOf(() => run(...choices)).code).toBe('sheet-empty');
});

test('a script stacks 100 tiny masters, with two reads for each, or three if they are few', () => {
  function callsToStack(count, latency = 0) {
    const ids = Array.from({ length: count }, (_, id) => `m${id}`);
    const { google } = world(
      ids.map((id) =>
        spreadsheet(id, { S: { rows: grid(`Id,Pay/${id},1`), rowCount: 1000, columnCount: 26 } }),
      ),
    );
    google.latency = latency;
    exec(google, {
      clone: { id: 'clone' },
      masters: ids.map((id) => ({
        id,
        sheets: [{ name: 'S', stack: true, copy: ['Id'], encrypt: ['Pay'] }],
      })),
    });
    expect(valuesOf(google, 'clone', 'S').map(([id]) => id)).toEqual(['Id', ...ids]);
    return google.traffic.calls;
  }
  callsToStack(100);
  // At this pace no call is over the quota, and so none is refused and sent again.
  const callsForTenMore = (count) => callsToStack(count + 10, 1100) - callsToStack(count, 1100);
  expect([callsForTenMore(10), callsForTenMore(21)]).toEqual([30, 20]);
});
