// What the owner's screens rest on, with no browser. All data is made up.
import { describe, expect, test } from 'vitest';
import { setJoin, stackWith, startJoin } from '../../client/sidebar/publish/combining-edits.ts';
import { losersOf, restoreReaders } from '../../client/sidebar/publish/kept-readers.ts';
import { patternFor, proposeIds, proposeReaders } from '../../client/sidebar/publish/proposals.ts';
import { namesakeLeftOut, rulesOf, setColumn, setRule } from '../../client/sidebar/publish/rule-edits.ts';
import { columnsOf, tablesIn } from '../../client/sidebar/publish/tables.ts';
import { exec, failureOf, settingsFor, Sidebar, world } from '../support/addon.ts';
import { spreadsheet, valuesOf } from '../support/sheets.ts';
import { staffRows } from '../support/staff.ts';

const column = (name, valueAt) => ({
  name,
  values: Array.from({ length: 100 }, (_, row) => String(valueAt(row))),
});
const address = (number) => `p${number}@example.org`;

describe('proposals', () => {
  test('people, managers and parents are told apart by their values, whatever the headers', () => {
    expect(
      proposeReaders([
        column('Name', (row) => `Person ${row}`),
        column('Vorgesetzte', (row) => address(row >> 3).toUpperCase()),
        column('Eltern', (row) => `${address(500 + (row >> 1))}; ${address(900 + (row >> 1))}`),
        column('Konto', address),
      ]),
    ).toEqual([
      { column: 'Konto', opens: [] },
      { column: 'Vorgesetzte', above: 'Konto', opens: [] },
      { column: 'Eltern', opens: [] },
    ]);
  });

  test('only one column is taken for the managers, and they are looked up by their work address', () => {
    const people = [column('Private mail', (row) => address(700 + row)), column('Work mail', address)];
    const colleagues = (name) => column(name, (row) => address(row >> 3));
    const chains = (...names) =>
      proposeReaders([...people, ...names.map(colleagues)]).flatMap(({ column, above }) =>
        above ? `${column} in ${above}` : [],
      );
    expect(chains('Payroll clerk', 'Manager', 'Project manager')).toEqual(['Manager in Work mail']);
    expect([chains('Mentor'), chains('Pate', 'Vorgesetzte')]).toEqual([[], []]);
  });

  test('ids are found by their values, and row numbers are not taken for them', () => {
    const numbers = column('No.', (row) => row + 1);
    const staff = [numbers, column('Badge', (row) => `E${row}`)];
    expect(proposeIds([numbers, column('Who', (row) => `E${130 - row}`)], staff)).toEqual({
      on: 'Who',
      matches: 'Badge',
    });
    expect(proposeIds([numbers, column('Item', (row) => `Pen ${row}`)], staff)).toBeUndefined();
  });

  test('a pattern for later columns takes in no other kind of column', () => {
    const patterns = [['Week 2'], ['Weekly remark'], ['Week notes']].map((others) =>
      patternFor('Week 1', others),
    );
    expect([...patterns, patternFor('Salary', [])]).toEqual(['Week*', 'Week *', undefined, undefined]);
  });
});

describe('a stack with a joined sheet', () => {
  const sheet = (name, headers, more) => ({
    name,
    columns: headers.map((header) => ({ name: header, action: 'encrypt' })),
    ...more,
  });
  function combined() {
    const sheets = [
      sheet('North', ['Id', 'Email', 'Salary', 'Note']),
      sheet('South', ['Id', 'Email', 'Gross', 'Note'], { rename: { Gross: 'Salary' } }),
      sheet('Pay', ['Id', 'Bonus', 'Note']),
    ];
    const settings = settingsFor(...sheets);
    stackWith(settings, sheets[1], 'North');
    setJoin(sheets[2], { to: 'North', on: 'Id', matches: 'Id' });
    return { settings, sheets, tables: tablesIn(settings) };
  }

  test('is one table with one id, and each sheet gets a rule under its own names', () => {
    const { sheets, tables } = combined();
    expect(tables.map((table) => columnsOf(table).map(({ name }) => name))).toEqual([
      ['Id', 'Email', 'Salary', 'Note', 'Bonus', 'Note (2)'],
    ]);
    const rule = { column: 'Email', opens: ['Salary', 'Bonus'] };
    setRule(tables[0], undefined, rule);
    expect(sheets.map(({ readers }) => readers?.[0].opens)).toEqual([
      ['Salary', 'Bonus'],
      ['Gross', 'Bonus'],
      undefined,
    ]);
    expect(rulesOf(tables[0])).toEqual([rule]);
    for (const action of ['skip', 'encrypt']) setColumn(tables[0], 'Bonus', action);
    expect(rulesOf(tables[0])[0].opens).toEqual(['Salary']);
  });

  test('does not let a rule open an unticked column with the same header', () => {
    const [table] = combined().tables;
    expect([['Note'], ['Note', 'Note (2)']].map((opens) => namesakeLeftOut(table, opens))).toEqual([
      'Note (2)',
      undefined,
    ]);
  });

  test('keeps a column for its readers when its namesake is skipped, and shows it when they get both', () => {
    const [table] = combined().tables;
    setColumn(table, 'Note (2)', 'skip');
    setRule(table, undefined, { column: 'Email', opens: ['Note'] });
    setColumn(table, 'Id', 'copy');
    expect(rulesOf(table)[0].opens).toEqual(['Note']);
    setColumn(table, 'Note (2)', 'encrypt');
    expect(rulesOf(table)[0].opens).toEqual(['Note', 'Note (2)']);
  });

  test('gives its readers no column of a sheet that is joined later', () => {
    const { settings, tables } = combined();
    setRule(tables[0], undefined, { column: 'Email', opens: ['Bonus'] });
    const later = sheet('Plans', ['Id', 'Bonus', 'Grade']);
    settings.masters[0].sheets.push(later);
    startJoin(settings, later, { to: 'North', on: 'Id', matches: 'Id' });
    expect(later.columns.map(({ action }) => action)).toEqual(['skip', 'skip', 'encrypt']);
  });

  test("gives a sheet that is stacked later the rules under that sheet's names", () => {
    const readers = [{ column: 'Email', opens: ['Gross'] }];
    const sheets = [
      sheet('South', ['Email', 'Gross'], { rename: { Gross: 'Salary' }, readers }),
      sheet('West', ['Email', 'Salary']),
    ];
    stackWith(settingsFor(...sheets), sheets[1], 'South');
    expect(sheets[1].readers).toEqual([{ column: 'Email', opens: ['Salary'] }]);
  });
});

describe('an edit that is not about readers', () => {
  function published() {
    const ids = Array.from({ length: 200 }, (_, row) => `E${(row * 37) % 200}`);
    const { owner } = world([
      spreadsheet('master', {
        S: [
          ['Id', 'Email', 'Salary'],
          ...ids.map((id, row) => [id, address(row), 40_000 + ((row * 7919) % 9000)]),
        ],
        Pay: [['Id', 'Bonus'], ...ids.map((id, row) => [id, (row * 613) % 2000])],
      }),
    ]);
    const readers = [{ name: 'HR', people: ['hr@example.org'], opens: ['Salary', 'Bonus'] }];
    const settings = settingsFor(
      { name: 'S', copy: ['Id'], encrypt: ['Salary'], readers },
      { name: 'Pay', encrypt: ['Bonus'], join: { to: 'S', on: 'Id', matches: 'Id' } },
    );
    settings.clone.portable = true;
    owner.publish(settings);
    return { owner, settings: owner.call('start').published };
  }

  test('takes nothing when a column is skipped and set back, and is noticed when a join is undone', () => {
    const { owner, settings } = published();
    let draft = settings;
    for (const action of ['skip', 'encrypt'])
      for (const name of ['Salary', 'Bonus']) {
        const before = draft;
        draft = structuredClone(before);
        setColumn(tablesIn(draft)[0], name, action);
        restoreReaders(settings, before, draft);
        expect(losersOf(settings, before, draft)).toEqual([]);
      }
    expect(owner.call('saveDraft', { settings: draft })).toEqual({ saved: true });
    expect(rulesOf(tablesIn(draft)[0])[0].opens).toEqual(['Salary', 'Bonus']);

    setJoin(draft.masters[0].sheets[1], undefined);
    expect(losersOf(settings, settings, draft)).toContain('hr@example.org');
    expect(losersOf(settings, draft, draft)).toEqual([]);
  });
});

describe('the server', () => {
  const settings = settingsFor({ name: 'S', copy: ['Id'], encrypt: ['Salary', 'Bonus'] });
  const started = () => world([spreadsheet('master', { S: staffRows(200, ['Id', 'Salary', 'Bonus']) })]);

  function drafting() {
    const { owner } = started();
    return (title, page, serial, seen = undefined) => {
      const { isStale } = owner.call('saveDraft', {
        settings: { ...settings, clone: { title } },
        turn: { page, serial },
        seen,
      });
      return [owner.call('start').draft.clone.title, isStale];
    };
  }

  test('drops a draft that a later one of its page has overtaken', () => {
    const save = drafting();
    save('Second', 'a', 2);
    expect(save('First', 'a', 1)).toEqual(['Second', undefined]);
  });

  test("keeps one page's draft from another page, until that has seen it", () => {
    const save = drafting();
    save('First', 'a', 1);
    expect(save('Blind', 'b', 1)).toEqual(['First', true]);
    save('Second', 'a', 2);
    expect(save('Late', 'b', 2, { page: 'a', serial: 1 })).toEqual(['Second', true]);
    expect(save('Seen', 'b', 3, { page: 'a', serial: 2 })).toEqual(['Seen', undefined]);
    expect(save('Again', 'b', 4, { page: 'a', serial: 2 })).toEqual(['Again', undefined]);
    expect(save('Third', 'a', 3)).toEqual(['Again', true]);
  });

  test('refuses a publish whose review missed a later save, and makes a publish news to other pages', () => {
    const { google, owner } = started();
    owner.publish(settings);
    const { published, draftTurn: seen } = owner.call('start');
    const { publicKey, settings: reviewed } = owner.call('review', { settings: published });
    const save = (serial, base) =>
      owner.call('saveDraft', {
        settings: { ...published, clone: { id: 'clone', title: 'B' } },
        turn: { page: 'b', serial },
        seen: base,
      });
    const publish = (base) =>
      owner.call('publish', {
        settings: reviewed,
        publicKey,
        replace: [],
        newKeys: [],
        turn: { page: 'a', serial: 1 },
        seen: base,
      });
    save(1, seen);
    const before = valuesOf(google, 'clone', 'S');
    expect(failureOf(() => publish(seen))).toMatchObject({
      code: 'changed',
      message: expect.stringContaining('since your review'),
    });
    expect([valuesOf(google, 'clone', 'S'), owner.call('start').draft.clone.title]).toEqual([before, 'B']);
    publish({ page: 'b', serial: 1 });
    owner.finish('publish');
    expect(save(2, seen).isStale).toBe(true);
  });

  test('ends an unfinished publish that a later change has outdated, and knows that a draft was imported', () => {
    const { owner } = started();
    const listed = owner.call('review', { settings }).settings;
    owner.call('saveDraft', { settings: listed });
    owner.begin(listed);
    const [{ id: masterId, sheets }] = listed.masters;
    sheets[0] = owner.call('describeSheet', { masterId, choice: sheets[0] }).choice;
    expect(owner.call('saveDraft', { settings: listed })).toEqual({ saved: true });
    const draft = settingsFor({ name: 'S', encrypt: ['Id', 'Salary'] });
    expect(owner.call('saveDraft', { settings: draft, isImported: true }).endedPublish).toBe(true);
    expect(owner.call('start')).toMatchObject({ jobs: [], draft, isImported: true });
    owner.publish(draft);
    expect(owner.call('start').isImported).toBeUndefined();
  });

  test('tells a colleague who imports the settings how many keys would be shut out', () => {
    const { google, owner } = started();
    const rowKeys = { set: 'ids', opens: ['Salary'] };
    const keyed = settingsFor({ name: 'S', copy: ['Id'], encrypt: ['Salary'], keysByRow: 'Id', rowKeys });
    keyed.clone.portable = true;
    const exported = owner.publish(keyed).settings;
    google.drive.share('master', 'editor', 'editor');
    const { changes } = new Sidebar(google, 'editor').call('review', { settings: exported });
    expect(changes.find(({ kind }) => kind === 'key-shut-out').message).toMatch(
      /^200 keys that can open "Salary"/,
    );
  });

  test('refuses two keys with one address, at the review and at the publish', () => {
    const { owner } = started();
    const twins = owner.publish(settings).settings;
    twins.keys[1].address = twins.keys[0].address;
    const { problems, publicKey, changes } = owner.call('review', { settings: twins });
    const message = expect.stringContaining('"Salary" and "Bonus" have the same password or address');
    expect(problems).toEqual([{ code: 'bad-settings', message }]);
    const input = {
      settings: twins,
      publicKey,
      replace: [],
      newKeys: [],
      confirmed: changes.map(({ id }) => id),
    };
    expect(failureOf(() => owner.call('publish', input))).toEqual({ code: 'bad-settings', message });
  });

  test('changes its stamp with a run, speaks of the record once, and keeps no refused refresh as a failure', () => {
    const { google, owner } = started();
    expect(owner.call('review', { settings }).makesRecord).toBe(true);
    const published = owner.publish(settings).settings;
    expect(owner.call('review', { settings: published }).makesRecord).toBe(false);
    const { stamp } = owner.call('start');
    expect(owner.call('pulse').stamp).toBe(stamp);
    google.clock.advance(60_000);
    owner.refresh();
    expect(owner.call('pulse').stamp).not.toBe(stamp);
    owner.begin(published);
    expect(failureOf(() => owner.call('refresh')).message).toContain('Resume or discard');
    expect(owner.call('start')).toMatchObject({
      lastRun: { outcome: 'published' },
      jobs: [{ kind: 'publish' }],
    });
  });
});

test('a setting is named to a script, and not on a screen', () => {
  const rows = staffRows(200, ['Id', 'Name']);
  const { google, owner } = world([
    spreadsheet('master', {
      S: rows,
      Pay: [
        ['Id', 'Pay'],
        [rows[1][0], 1],
        [rows[1][0], 2],
      ],
    }),
  ]);
  const settings = settingsFor(
    { name: 'S', copy: ['*'] },
    { name: 'Pay', encrypt: ['Pay'], join: { to: 'S', on: 'Id', matches: 'Id' } },
  );
  const [{ message }] = owner.call('review', { settings }).problems;
  expect(message).toContain('keep only the last row');
  expect(message).not.toMatch(/lastFor|script/);
  expect(failureOf(() => exec(google, settings)).message).toContain(`${message} In a script, set "lastFor".`);
});
