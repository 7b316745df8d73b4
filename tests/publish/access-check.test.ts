// Everyday actions that must not let anyone read more than the owner approved. All names and figures are made up.
import { describe, expect, test } from 'vitest';
import { addressOf } from '../../shared/format/keys.ts';
import { exec, failureOf, script, settingsFor, Sidebar, world } from '../support/addon.ts';
import { columnOf, editing, formula, grid, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';

const ROWS = grid(
  'Name,Team,Rating,Salary/Ann,Sales,Meets,52000/Bo,Legal,Exceeds,61000/Cy,Sales,Below,47000',
);
const STAFF = { name: 'S', copy: ['Name', 'Team'], encrypt: ['Rating', 'Salary'] };
const column = (index) => ROWS.map((row) => [row[index]]);

function published(choice = STAFF, sheets = { S: ROWS }) {
  const { google, owner } = world([spreadsheet('master', sheets)]);
  google.drive.share('master', 'editor', 'editor');
  const { settings } = owner.publish(settingsFor(...[choice].flat()));
  return { google, owner, settings, master: editing(google, 'master', Object.keys(sheets)[0]) };
}

const ticksOf = (sidebar, settings) =>
  sidebar
    .call('review', { settings })
    .changes.filter(({ needsTick }) => needsTick)
    .map(({ kind }) => kind);
const entryOf = (settings, name, sheet = 0) =>
  settings.masters[0].sheets[sheet].columns.find((entry) => entry.name === name);
const edited = (settings, edit) => {
  const copy = structuredClone(settings);
  edit(copy);
  return copy;
};
const asCopy = (entry) => Object.assign(entry, { action: 'copy', keys: undefined });

/** The publish is refused with no tick and with the wrong ones, leaves the clone alone, and goes through with the right ones. */
function expectTicks(sidebar, settings, kinds) {
  const before = sidebar.google.drive.history('clone');
  expect(ticksOf(sidebar, settings)).toEqual(kinds);
  for (const tick of [undefined, []])
    expect(['unconfirmed', 'header-row']).toContain(
      failureOf(() => sidebar.publish(settings, { tick })).code,
    );
  expect(sidebar.google.drive.history('clone')).toBe(before);
  sidebar.publish(settings, { tick: kinds });
  expect(sidebar.refresh().kind).toBe('publish');
}

describe('identity', () => {
  test("a sheet that takes a deleted sheet's name is another sheet", () => {
    const sheets = { Prices: grid('Item,Price/pen,1000'), Draft: grid('Item,Price/pen,77777') };
    const choices = [
      { name: 'Prices', copy: ['*'] },
      { name: 'Draft', copy: ['Item'], encrypt: ['Price'] },
    ];
    const { google, owner, master } = published(choices, sheets);
    master.send({ deleteSheet: { sheetId: 0 } });
    editing(google, 'master', 'Draft').rename('Prices');
    expect(failureOf(() => owner.refresh())).toMatchObject({
      code: 'sheet-missing',
      message: expect.stringContaining('another has its name'),
    });
    expect(google.drive.history('clone')).not.toContain('77777');
  });

  test('an encrypted column that is pasted over keeps its readers only with a tick', () => {
    const { owner, master, settings } = published({ ...STAFF, encrypt: ['Rating'] });
    master.write(0, 2, [['Wage'], [900], [800], [700]]);
    expect(failureOf(() => owner.refresh())).toMatchObject({
      code: 'unconfirmed',
      message: expect.not.stringContaining('Wage'),
    });
    expectTicks(owner, settings, ['column-doubt']);
    expect(owner.read('clone', [owner.keys.Rating]).cells[0]).toEqual(['Name', 'Team', 'Wage']);
  });

  test('a skipped column that a condition rests on is held to the same rule', () => {
    const { owner, master } = published({
      name: 'S',
      copy: ['Name'],
      where: [{ column: 'Team', test: 'isNot', value: 'Legal' }],
    });
    master.write(0, 1, [['Town'], ['Leeds'], ['York'], ['Hull']]);
    expect(failureOf(() => owner.refresh()).message).toContain(
      'That column decides which rows are published',
    );
  });

  test.each([
    ['encrypted', STAFF, 1, 3],
    ['skipped', { name: 'S', copy: ['Name', 'Team'] }, 1, 3],
    ['encrypted for another key', STAFF, 2, 3],
  ])(
    'values that were %s and are swapped under unchanged headers stop a refresh',
    (_, choice, one, other) => {
      const { owner, master } = published(choice);
      master.write(1, one, column(other).slice(1));
      master.write(1, other, column(one).slice(1));
      expect(failureOf(() => owner.refresh()).message).toMatch(
        /[BC]2:[BC]4 of "\w+" now hold those rows' values of the \w+ column "Salary"/,
      );
    },
  );

  test.each([
    [
      'some cells are shifted sideways',
      (master) => master.write(2, 1, [[61_000], [47_000]]),
      `B3:B4 of "Team" now hold those rows' values of the private column "Salary"`,
    ],
    [
      'two cells of one row change places',
      (master) => master.write(3, 0, [[47_000, 'Sales', 'Below', 'Cy']]),
      `A4 of "Name" now holds that row's value of the private column "Salary"`,
    ],
    [
      'an export with new figures has two columns swapped',
      (master) =>
        master.write(
          1,
          1,
          ROWS.slice(1).map(([, team, rating, pay]) => [pay + 500, rating, team]),
        ),
      'B2:B4 of "Team" now hold values like those of the private column "Salary"',
    ],
    [
      'a plain column gets a private header before its values',
      (master) => master.set(0, 1, 'Diagnosis'),
      'has another header now',
    ],
  ])('a refresh stops when %s', (_, change, message) => {
    const { owner, master } = published();
    change(master);
    expect(failureOf(() => owner.refresh()).message).toContain(message);
  });

  test('a draft that is pasted over its published sheet stops a refresh', () => {
    const sheets = {
      Prices: grid('Item,Price/pen,1000/ink,2000'),
      Draft: grid('Item,Price/pen,77777/ink,88888'),
    };
    const { owner, master } = published(
      [
        { name: 'Prices', copy: ['*'] },
        { name: 'Draft', copy: ['Item'], encrypt: ['Price'] },
      ],
      sheets,
    );
    master.write(0, 0, sheets.Draft);
    expect(failureOf(() => owner.refresh()).message).toContain(
      'B2:B3 of "Price" now hold values of the private column "Price" of master › Draft',
    );
  });

  test('a setup made anew over a sheet of texts that has lost its header row needs a tick', () => {
    const { google, master } = published({ name: 'S', copy: ['Name'], encrypt: ['Rating'] });
    master.deleteRows(0, 1);
    const anew = settingsFor({ name: 'S', copy: ['Ann'], encrypt: ['Meets'] });
    expect(ticksOf(new Sidebar(google, 'editor'), anew)).toContain('header-doubt');
  });

  test('a doubt in a stack names every key that would open the column', () => {
    const sheets = { S: ROWS, T: grid('Name,Rating/Di,Good/Ed,Poor') };
    const stacked = (name, key) => ({
      name,
      stack: true,
      renameAs: 'All',
      columns: [
        { name: 'Name', action: 'copy' },
        { name: 'Rating', action: 'encrypt', keys: [key] },
      ],
    });
    const { google, owner } = world([spreadsheet('master', sheets)]);
    const keys = ['North', 'South'].map((name) => ({ name, kind: 'generated' }));
    const settings = { ...settingsFor(stacked('S', 'North'), stacked('T', 'South')), keys };
    owner.publish(settings, { tick: ['keys-merged'] });
    editing(google, 'master', 'T').write(0, 1, [['Bonus'], [100], [200]]);
    expect(failureOf(() => owner.refresh()).message).toContain('opened by the keys "North" and "South"');
  });

  test('a script that goes by patterns stops when the header row is gone', () => {
    const { google, master } = published();
    master.deleteRows(0, 1);
    expect(failureOf(() => exec(google, settingsFor({ name: 'S', encrypt: ['*'] })))).toMatchObject({
      code: 'header-row',
      message: expect.not.stringContaining('52000'),
    });
  });

  test('settings that were rewritten for a pasted column still need the tick', () => {
    const { owner, master, settings } = published();
    master.write(0, 2, [['Wage'], [900], [800], [700]]);
    expectTicks(
      owner,
      edited(settings, (copy) => (entryOf(copy, 'Rating').name = 'Wage')),
      ['column-doubt'],
    );
  });

  test('an empty column, and one of a single value that has gained a row, may be renamed', () => {
    const { owner, master } = published(
      { name: 'S', copy: ['*'] },
      { S: grid('Id,State,Later,End/a,Active,,1/b,Active,,2') },
    );
    master.write(0, 1, [['Status', 'Soon']]);
    master.write(3, 0, [['c', 'Active']]);
    expect(owner.refresh().sheets[0].rows).toBe(3);
  });

  test('a rename that one refresh has followed stays followed when all the values change', () => {
    const { owner, master } = published();
    master.set(0, 3, 'Wage');
    owner.refresh();
    master.write(1, 3, [[1000], [2000], [3000]]);
    owner.refresh();
    expect(columnOf(owner.read('clone', [owner.keys.Salary]).cells, 'Salary')).toEqual([1000, 2000, 3000]);
  });

  test('every header may be renamed at once, and a column may be moved by cutting and pasting', () => {
    const { owner, master } = published();
    master.write(0, 0, [['Who', 'Group', 'Grade', 'Figure']]);
    expect(owner.refresh().warnings.map(({ code }) => code)).toEqual(Array(4).fill('column-renamed'));
    master.write(0, 0, [ROWS[0]]);
    master.write(0, 4, column(1));
    master.deleteColumn(1);
    owner.refresh();
    expect(columnOf(owner.read('clone', [owner.keys.Salary]).cells, 'Team')).toEqual([
      'Sales',
      'Legal',
      'Sales',
    ]);
  });

  test('a paste far down under a new header is no rename', () => {
    const rows = [['Id', 'Town'], ...Array.from({ length: 400 }, (_, id) => [id, `Town ${id}`])];
    const { owner, master } = published({ name: 'S', copy: ['*'] }, { S: rows });
    master.set(0, 1, 'Place');
    master.write(
      60,
      1,
      rows.slice(60).map(([id]) => [`Illness ${id}`]),
    );
    expect(failureOf(() => owner.refresh()).code).toBe('unconfirmed');
  });

  test('a deleted header row stays in doubt through the Columns screen, and no message quotes a value', () => {
    const { owner, master, settings } = published();
    master.deleteRows(0, 1);
    const stop = failureOf(() => owner.refresh());
    expect(stop.code).toBe('header-row');
    const { choice } = owner.call('describeSheet', {
      masterId: 'master',
      choice: settings.masters[0].sheets[0],
    });
    const opened = edited(settings, ({ masters }) => (masters[0].sheets = [choice]));
    const { changes, warnings, problems } = owner.call('review', { settings: opened });
    expect(JSON.stringify([stop, changes, warnings, problems, owner.call('start').lastRun])).not.toMatch(
      /52000|Meets/,
    );
    expect(changes.map(({ kind }) => kind)).toContain('header-doubt');
    expect(failureOf(() => owner.publish(opened, { tick: ['column-doubt'] })).code).toBe('header-row');
    master.insertRows(0, [ROWS[0]]);
    expect(ticksOf(owner, opened)).toEqual([]);
  });

  test('a new column whose header could be a value is named by its letter', () => {
    const { owner, master } = published();
    master.write(0, 4, [[4100], [4200]]);
    expect(owner.refresh().warnings[0].message).toBe(
      'New in master › S, and left out until you choose: column E.',
    );
  });

  test("the origin column keeps a sheet's reviewed name", () => {
    const { google, owner, master } = published({ ...STAFF, originColumn: 'From' });
    master.rename('To be let go');
    owner.refresh();
    expect(columnOf(valuesOf(google, 'clone', 'S'), 'From')[0]).toBe('master › S');
  });
});

describe('an encrypted column that would become readable by everyone', () => {
  test('needs a tick, and a script is warned', () => {
    const { google, owner, settings } = published();
    expectTicks(
      owner,
      edited(settings, (copy) => asCopy(entryOf(copy, 'Rating'))),
      ['made-public'],
    );
    const run = (settings) => {
      const crypter = ColumnSeal.newCrypter({ settings });
      crypter.exec();
      return crypter.warnings;
    };
    expect(script(google, run, settingsFor({ name: 'S', copy: ['*'] }))).toEqual([
      '"Salary" of master › S was private, and everyone would be able to read it.',
    ]);
  });

  test('needs a tick from another person too, under other names', () => {
    const { google } = published();
    const renamed = settingsFor({
      name: 'S',
      renameAs: 'Other',
      copy: ['Name', 'Rating'],
      rename: { Rating: 'Grade' },
    });
    expectTicks(new Sidebar(google, 'editor'), renamed, ['made-public']);
  });

  test('starts as it was left when its sheet is ticked again', () => {
    const sheets = { S: grid('Name,Grade,Note/Ann,3,x/Bo,4,y'), T: grid('Id/1') };
    const choices = [
      { name: 'S', copy: ['Name'], encrypt: ['Grade'] },
      { name: 'T', copy: ['*'] },
    ];
    const { google, owner, settings } = published(choices, sheets);
    owner.publish(edited(settings, ({ masters }) => masters[0].sheets.shift()));
    const input = { masterId: 'master', choice: { name: 'S', sheetId: 0 } };
    const { choice } = owner.call('describeSheet', input);
    expect(choice.columns).toMatchObject([
      { action: 'copy' },
      { action: 'encrypt', keys: ['Grade'] },
      { action: 'skip' },
    ]);
    expect(new Sidebar(google, 'editor').call('describeSheet', input).choice.columns[1].action).toBe(
      'encrypt',
    );
    const again = edited(owner.call('start').published, ({ masters }) => masters[0].sheets.push(choice));
    expect(ticksOf(owner, again)).toEqual([]);
    expectTicks(
      owner,
      edited(again, (copy) => asCopy(entryOf(copy, 'Grade', 1))),
      ['made-public'],
    );
  });
});

describe('keys', () => {
  const replaceSalary = (settings) => edited(settings, ({ keys }) => delete keys[1].address);

  test.each([
    ['a tab that was opened earlier', (settings) => settings],
    ['an export of the first release', ({ basedOn, ...settings }) => settings],
  ])('a replaced key comes back from %s only with ticks', (_, older) => {
    const { owner, settings } = published();
    expect(ticksOf(owner, replaceSalary(settings))).toEqual([]);
    owner.publish(replaceSalary(settings), { tick: [] });
    expectTicks(owner, older(settings), ['key-revived', 'key-shut-out']);
  });

  test('an old tab gives a key back a column that it has lost only with a tick', () => {
    const { owner, settings } = published();
    const wide = owner.publish(
      edited(settings, (copy) => entryOf(copy, 'Salary').keys.push('Rating')),
    ).settings;
    owner.publish(edited(wide, (copy) => entryOf(copy, 'Salary').keys.pop()));
    expectTicks(owner, wide, ['key-revived']);
  });

  test('an old tab gives a replaced key a new spreadsheet only with a tick', () => {
    const { owner, settings } = published();
    const latest = owner.publish(replaceSalary(settings)).settings;
    expect([settings, latest].map((from) => ticksOf(owner, { ...from, clone: {} }))).toEqual([
      ['key-revived'],
      [],
    ]);
  });

  test("a colleague's old export brings a replaced key back to a left-over sheet only with a tick", () => {
    const { google, owner, settings } = published();
    const moved = edited(replaceSalary(settings), (copy) => (copy.masters[0].sheets[0].renameAs = 'Report'));
    owner.publish(moved, { keep: [editing(google, 'clone', 'S').sheetId] });
    expect(ticksOf(new Sidebar(google, 'editor'), settings)).toEqual(['key-revived']);
  });

  test('settings cannot bring the tick for an old key with them', () => {
    const { owner, settings } = published();
    owner.publish(replaceSalary(settings), { tick: [] });
    const accepted = owner.call('review', { settings }).changes.map(({ id }) => id);
    expectTicks(owner, { ...settings, accepted }, ['key-revived', 'key-shut-out']);
  });

  test('a setup made anew shuts working keys out only with a tick', () => {
    const editor = new Sidebar(published().google, 'editor');
    expect(failureOf(() => editor.publish(settingsFor(STAFF), { tick: [] })).message).toContain(
      '2 keys that can open "Rating" and "Salary"',
    );
    expect(editor.publish(settingsFor(STAFF), { tick: ['key-shut-out'] }).reviewed).toBe(true);
  });

  test('so does one that gives the column another name in the clone', () => {
    const { google } = published({
      name: 'S',
      copy: ['Name'],
      encrypt: ['Salary'],
      rename: { Salary: 'Pay' },
    });
    const anew = settingsFor({ name: 'S', copy: ['Name'], encrypt: ['Salary'] });
    expect(failureOf(() => new Sidebar(google, 'editor').publish(anew, { tick: [] })).message).toContain(
      '1 key that can open "Pay"',
    );
  });

  test('what the owner asks for is listed, and needs no tick', () => {
    const where = [{ column: 'Team', test: 'is', value: 'Sales' }];
    const { owner, settings } = published({ ...STAFF, copy: ['Name'], where });
    const wider = edited(settings, (copy) => {
      asCopy(entryOf(copy, 'Team'));
      entryOf(copy, 'Rating').keys.push('Salary');
      copy.masters[0].sheets[0].where = [];
    });
    expect(owner.call('review', { settings }).changes).toEqual([]);
    expect(
      owner.call('review', { settings: wider }).changes.map(({ message, needsTick }) => [message, needsTick]),
    ).toEqual([
      ['Everyone can now read "Team" in "S".', false],
      ['The key "Salary" can now read "Rating" in "S".', false],
      ['A rule that left rows of master › S out is changed or gone, so more rows may be published.', false],
    ]);
  });

  test("after someone else's narrower publish, the review lists what would come back", () => {
    const { google, owner, settings } = published();
    new Sidebar(google, 'editor').publish(settingsFor({ name: 'S', copy: ['Name'] }));
    expect(owner.call('review', { settings }).changes.map(({ message }) => message)).toContain(
      'Everyone can now read "Team" in "S".',
    );
  });

  test('a program with its own settings replaces a reader only with a tick', () => {
    const { owner, settings } = published();
    const { basedOn, ...own } = edited(settings, (copy) => {
      copy.keys[0] = { name: 'Rating', kind: 'address', address: addressOf(new Uint8Array(32).fill(7)) };
    });
    expect(failureOf(() => owner.publish(own)).code).toBe('unconfirmed');
    owner.publish(own, { tick: ['key-revived', 'key-shut-out'] });
    expect(
      owner.call('inspectClone', { cloneId: 'clone', keys: ['07'.repeat(32), owner.keys.Rating] }).used,
    ).toEqual([true, false]);
  });

  const REGIONS = { North: grid('Id,Pay/n,1000'), South: grid('Id,Pay/s,2000') };
  const region = (name) => ({ name, copy: ['Id'], encrypt: ['Pay'] });

  test('stacking sheets with their own keys needs a tick, and unstacking parts the keys again', () => {
    const { owner, settings } = published([region('North'), region('South')], REGIONS);
    const restack = (from, more) =>
      edited(from, ({ masters }) => masters[0].sheets.forEach((choice) => Object.assign(choice, more)));
    expectTicks(owner, restack(settings, { stack: true, renameAs: 'All' }), ['keys-merged', 'keys-merged']);
    owner.publish(restack(owner.call('start').published, { stack: undefined, renameAs: undefined }));
    const { sheets } = owner.call('inspectClone', { cloneId: 'clone', keys: [owner.keys.Pay] });
    expect(sheets.map(({ name, columns }) => [name, columns[0].open])).toEqual([
      ['North', true],
      ['South', false],
      ['All', true],
    ]);
  });

  test('a script refuses such a stack, unless its function makes a new key at every call', () => {
    const { google } = world([spreadsheet('master', REGIONS)]);
    const run = (isFixed) => {
      const generatePrivateKey = (_, sheet) =>
        isFixed ? (sheet === 'North' ? 'a' : 'b').repeat(64) : ColumnSeal.randomString();
      const sheets = ['North', 'South'].map((name) => ({
        name,
        renameAs: 'All',
        stack: true,
        copy: ['Id'],
        encrypt: ['Pay'],
        generatePrivateKey,
      }));
      return ColumnSeal.newCrypter({
        settings: { clone: { id: 'clone' }, masters: [{ id: 'master', sheets }] },
      }).exec();
    };
    expect(failureOf(() => script(google, run, true))).toMatchObject({
      code: 'unconfirmed',
      message: expect.stringContaining('would also open "Pay" of master › South'),
    });
    expect(script(google, run, false)).toHaveLength(1);
  });
});

describe('content', () => {
  const long = (count, row) => [ROWS[0], ...Array.from({ length: count }, (_, id) => row(id))];
  const staff = (id) => [`Person ${id}`, 'Sales', 'Meets', 50_000 + 7 * id];
  const SECOND_TABLE = grid('/Contractor,Salary (GBP)/Di,99000');

  test('a second table whose header only has the word stops a refresh', () => {
    const { owner, master } = published();
    master.write(4, 0, grid('/Contractor,Annual salary/Di,99000'));
    expect(failureOf(() => owner.refresh()).message).toContain('B6 of "Team" looks like the header');
  });

  test('a second table far down stops every route, naming the cell, until it is accepted', () => {
    const { google, owner, master, settings } = published(STAFF, {
      S: { rows: long(300, staff), rowCount: 320 },
    });
    master.write(301, 0, SECOND_TABLE);
    for (const run of [() => owner.refresh(), () => exec(google, settingsFor(STAFF))])
      expect(failureOf(run)).toMatchObject({
        code: 'unconfirmed',
        message: expect.stringMatching(/^In master › S, B303 of "Team" looks like the header/),
      });
    expect(google.drive.history('clone')).not.toContain('99000');
    expectTicks(owner, settings, ['content-doubt']);
    master.write(304, 0, grid('/Volunteer,Salary/Ed,1200'));
    const [, id] = /add "(.+)" to settings.accepted/.exec(
      failureOf(() => exec(google, settingsFor(STAFF))).message,
    );
    expect(exec(google, { ...settingsFor(STAFF), accepted: [id] })).toHaveLength(2);
  });

  test('so does one that is typed after the publish was planned', () => {
    const { google, owner, master } = published(STAFF, { S: long(300, staff) });
    owner.call('refresh');
    master.write(100, 0, SECOND_TABLE);
    expect(failureOf(() => owner.finish('publish')).message).toContain('B102 of "Team"');
    expect(google.drive.history('clone')).not.toContain('99000');
  });

  test('a run of encrypted values that was pasted into a plain column stops it', () => {
    const rows = long(300, staff);
    const { owner, master } = published(STAFF, { S: rows });
    master.write(
      200,
      1,
      rows.slice(200, 212).map((row) => [row[3]]),
    );
    expect(failureOf(() => owner.refresh()).message).toContain(
      `B201:B212 of "Team" now hold those rows' values of the private column "Salary"`,
    );
  });

  test('so does one that puts a skipped header under a plain column', () => {
    const { owner, master } = published({ name: 'S', copy: ['Name', 'Team'] });
    master.write(4, 0, SECOND_TABLE);
    expect(failureOf(() => owner.refresh()).message).toContain(
      'looks like the header of the skipped column "Salary"',
    );
  });

  test('a value that is also a header is no doubt in an ordinary row, unless figures start under it', () => {
    const { owner, master } = published(
      { name: 'S', copy: ['*'], encrypt: ['Salary'] },
      { S: grid('Name,Paid by,Salary/Ann,Salary,52000/Bo,Hour,30') },
    );
    master.write(3, 0, grid('Contractor,Salary,2026/Di,99000'));
    expect(failureOf(() => owner.refresh()).message).toContain('B4 of "Paid by"');
  });

  test('a repeated header row, and columns of yes and no that often agree, are no doubt', () => {
    const yes = (flag) => (flag ? 'Yes' : 'No');
    const rows = long(120, (id) => (id === 60 ? ROWS[0] : [id, yes(id % 3), yes(id % 3 && id % 5), id]));
    const { owner } = published({ ...STAFF }, { S: rows });
    expect(owner.refresh().sheets).toEqual([{ name: 'S', rows: 120 }]);
  });

  test('in a column all values up to 244 bytes have one length, and numbers keep theirs', () => {
    const rows = long(200, (id) => [
      id,
      'Sales',
      id === 150 ? 'Does not meet expectations' : id % 9 ? 'Meets' : '',
      50_000 + 7 * id,
    ]);
    const { google, owner, master } = published(STAFF, { S: rows });
    const lengths = (name) => [
      ...new Set(columnOf(valuesOf(google, 'clone', 'S'), name).map(({ length }) => length)),
    ];
    expect([lengths('Rating'), lengths('Salary')]).toEqual([[136], [93]]);
    owner.call('refresh');
    master.set(100, 2, 'é'.repeat(122));
    expect(failureOf(() => owner.finish('publish')).code).toBe('changed');
    owner.refresh();
    expect(lengths('Rating')).toEqual([392]);
  });
});

test.each([
  [{ encyptColumns: ['Salary'] }, {}, 'sheets[0].encyptColumns'],
  [{ protect: { columns: 'Rating, sal*' } }, {}, 'sheets[0].protect'],
  [{}, { hidden: { Salary: true } }, 'settings.hidden'],
])("a script's unknown property %j %j that names a copied column is refused", (own, top, path) => {
  const { google } = world([spreadsheet('master', { S: ROWS })]);
  const settings = (more) => ({ ...settingsFor({ name: 'S', copy: ['*'], ...own, ...more }), ...top });
  expect(failureOf(() => exec(google, settings()))).toMatchObject({
    code: 'bad-settings',
    message: expect.stringContaining(`${path} is not a known setting`),
  });
  expect(titlesOf(google, 'clone')).toEqual(['Notes']);
  expect(exec(google, settings({ encrypt: ['Salary'] }))).toHaveLength(1);
});

test("a script's own notes are ignored", () => {
  const { google } = world([spreadsheet('master', { S: ROWS })]);
  const settings = {
    version: '2021-03',
    clone: { id: 'clone', Title: 'x' },
    masters: [{ id: 'master', Title: 'Staff', sheets: [{ name: 'S', copy: ['*'], note: 'weekly' }] }],
  };
  exec(google, settings);
  expect(valuesOf(google, 'clone', 'S')).toEqual(ROWS);
});

test('an old sheet that still shows a newly encrypted column is pointed out, and can be removed', () => {
  const { google, owner, settings } = published({ name: 'S', copy: ['*'] });
  const moved = edited(settings, (copy) => {
    Object.assign(copy.masters[0].sheets[0], { renameAs: 'New', rename: { Salary: 'Figure' } });
    entryOf(copy, 'Salary').action = 'encrypt';
  });
  const [warning] = owner.call('review', { settings: moved }).warnings;
  expect(warning).toMatchObject({
    code: 'still-readable',
    message: expect.stringMatching(/^Everyone can still read "Figure" in the sheet "S"/),
  });
  owner.publish(moved, { remove: [warning.sheets[0].sheetId, 0] });
  expect(titlesOf(google, 'clone')).toEqual(['Notes', 'New']);
});

describe('the anchor', () => {
  const warningsOf = (sheets, ...choices) =>
    world([spreadsheet('master', sheets)])
      .owner.call('review', { settings: settingsFor(...choices) })
      .warnings.map(({ code }) => code);

  test('is by default a column that tells rows apart', () => {
    const { google, owner } = published(
      { name: 'S', copy: ['*'], encrypt: ['Pay'] },
      { S: grid('Note,Id,Pay/x,a,1000/,b,2000/,c,3000') },
    );
    const cells = columnOf(valuesOf(google, 'clone', 'S'), 'Pay');
    editing(google, 'clone', 'S').write(2, 2, [[cells[2]], [cells[1]]]);
    expect(owner.read('clone', [owner.keys.Pay]).problems).toMatchObject([{ kind: 'moved' }]);
  });

  test('warns when the one that was named is encrypted', () => {
    expect(warningsOf({ S: ROWS }, { ...STAFF, anchor: 'Salary' })).toEqual(['weak-anchor']);
    expect(warningsOf({ S: ROWS }, { ...STAFF, anchor: 'Name' })).toEqual([]);
  });

  test('warns when it is mostly blank further down, or missing from a stacked sheet', () => {
    const rows = [['Id', 'Pay'], ...Array.from({ length: 300 }, (_, id) => [id < 60 ? `a${id}` : '', id])];
    const choice = { copy: ['*'], encrypt: ['Pay'], renameAs: 'All', stack: true };
    expect(warningsOf({ S: rows }, { name: 'S', ...choice })).toEqual(['weak-anchor']);
    expect(
      warningsOf(
        { S: rows.slice(0, 40), T: grid('Pay/1000') },
        { name: 'S', ...choice },
        { name: 'T', ...choice },
      ),
    ).toEqual(['weak-anchor']);
  });
});

test.each([
  ['=C2*0.05', true],
  ['=SUM($B2:$D)', true],
  ['=D2+1', true],
  ["=VLOOKUP(A2,'S'!A:C,3,FALSE)", true],
  ['=Staff[Salary]/12', true],
  ['=LOG10(LEN(A2))&"C2"', false],
  ['=Other!C2', false],
])('a plain column with the formula %s uses the encrypted one: %s', (text, needsTick) => {
  const rows = [
    ['Name', 'Pension', 'Salary', 'Helper'],
    ['Ann', formula(text, 7), 52_000, formula('=C2/2', 26_000)],
  ];
  const { owner } = world([spreadsheet('master', { S: rows })]);
  const settings = settingsFor({ name: 'S', copy: ['Name', 'Pension'], encrypt: ['Salary'] });
  expect(ticksOf(owner, settings)).toEqual(needsTick ? ['giveaway'] : []);
});

test('advice, ratings, health and home addresses get a caution', () => {
  const headers = [
    'Promotion advice',
    'Rating 2026',
    'Medical notes',
    'Home address',
    'Postcode',
    'Office address',
    'Operating unit',
  ];
  const { owner } = world([spreadsheet('master', { S: [headers, headers.map(() => 'x')] })]);
  const { columns } = owner.call('describeSheet', { masterId: 'master', choice: { name: 'S' } });
  expect(columns.map(({ sensitive }) => sensitive !== undefined)).toEqual([
    ...Array(5).fill(true),
    false,
    false,
  ]);
});

test('a doubt about a sheet that is published twice is ticked for each of its audiences', () => {
  const { owner, master, settings } = published([
    { name: 'S', copy: ['Name', 'Team'] },
    { name: 'S', renameAs: 'Again', copy: ['Name'], encrypt: ['Team'] },
  ]);
  master.write(0, 1, [['Town'], ['York'], ['Leeds'], ['Hull']]);
  const doubts = owner.call('review', { settings }).changes.filter(({ kind }) => kind === 'column-doubt');
  expect(doubts.map(({ sheet }) => sheet)).toEqual(['S', 'Again']);
});
