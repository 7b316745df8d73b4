// What the owner withdraws is gone from the whole clone.
import { describe, expect, test } from 'vitest';
import { exec, script, settingsFor, Sidebar, world } from '../support/addon.ts';
import { columnOf, editing, sheetOf, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';
import { keptIn } from './clones.ts';
import { condition, PEOPLE, workedClone } from './worked-clone.ts';

const cloneText = (google) => JSON.stringify(google.drive.export('clone'));
const entriesKept = (google) => keptIn(google).rows.map((row) => row[3]);

describe("a reader's copy of a column", () => {
  test.each([
    ['Town', 'encrypt', 'York'],
    ['Name', 'skip', 'Person 007'],
  ])('leaves with %s, on %s, and is kept for the owner', (header, action, value) => {
    const { google, clone, republish } = workedClone();
    const values = columnOf(PEOPLE, header);
    const ticks = values.map((_, row) => ['done', 'open', 'ask'][(row * row) % 7] ?? '');
    clone.insertColumn(5, ['Mine', ...values.with(2, 'my remark')]);
    clone.insertColumn(6, ['Ticks', ...ticks]);
    clone.send({ addSheet: { properties: { title: 'Pasted' } } });
    editing(google, 'clone', 'Pasted', 'editor').write(
      0,
      0,
      values.toSorted().map((cell, row) => [`own ${row}`, cell]),
    );
    republish({ [header]: action });
    expect(cloneText(google).match(new RegExp(`.{0,80}${value}.{0,30}`))?.[0]).toBeUndefined();
    expect(entriesKept(google)).toEqual(expect.arrayContaining([value, 'my remark']));
    expect(columnOf(valuesOf(google, 'clone', 'S'), 'Ticks')).toEqual(ticks);
    expect(valuesOf(google, 'clone', 'Pasted').at(-1)).toEqual(['own 299']);
  });

  test('leaves at a later publish, if it is pasted in afterwards', () => {
    const { google, owner, clone, republish } = workedClone();
    republish({ Town: 'skip' });
    const towns = columnOf(PEOPLE, 'Town').toReversed();
    clone.insertColumn(4, ['Mine', ...towns]);
    editing(google, 'clone', 'Notes').insertRows(
      0,
      towns.map((town) => [town]),
    );
    owner.refresh();
    expect([cloneText(google).includes('"York'), entriesKept(google).length]).toEqual([false, 450]);
  });

  test.each([
    ['renamed with the column encrypted', 'encrypt', false],
    ['renamed with the column skipped, and ticked for removal', 'skip', true],
  ])('leaves when its sheet is %s, while a copy of a public column stays', (_, action, isTicked) => {
    const { google, owner, clone } = workedClone();
    const pasted = PEOPLE.map(([name, , , town]) => [name, town]);
    editing(google, 'clone', 'Notes').insertRows(0, pasted);
    const settings = structuredClone(owner.call('start', {}).published);
    const [choice] = settings.masters[0].sheets;
    choice.renameAs = 'New';
    choice.columns.find(({ name }) => name === 'Town').action = action;
    owner.publish(settings, { remove: isTicked ? [clone.sheetId] : [] });
    expect([cloneText(google).includes('"York'), entriesKept(google).length]).toEqual([false, 226]);
    expect(valuesOf(google, 'clone', 'Notes')[300]).toEqual(['Person 299']);
  });

  test.each([0, 1])('leaves another published sheet, which is at %i in the setup', (position) => {
    const { google, owner } = world([spreadsheet('master', { S: PEOPLE, T: PEOPLE })]);
    const choices = [{ name: 'S', copy: ['Name', 'Town'] }].toSpliced(position, 0, {
      name: 'T',
      copy: ['Name'],
    });
    const settings = structuredClone(owner.publish(settingsFor(...choices)).settings);
    editing(google, 'clone', 'T', 'editor').insertColumn(1, ['Mine', ...columnOf(PEOPLE, 'Town')]);
    settings.masters[0].sheets[1 - position].columns.find(({ name }) => name === 'Town').action = 'skip';
    owner.publish(settings);
    expect([cloneText(google).includes('"York'), entriesKept(google).length]).toEqual([false, 225]);
  });

  test("leaves a duplicate of the tab that took ColumnSeal's metadata along", () => {
    const { google, clone, sheet, republish } = workedClone();
    clone.send(
      { addSheet: { properties: { title: 'Copy of S', sheetId: 77 } } },
      ...sheet().developerMetadata.map(({ metadataKey, metadataValue, visibility }) => ({
        createDeveloperMetadata: {
          developerMetadata: { metadataKey, metadataValue, visibility, location: { sheetId: 77 } },
        },
      })),
    );
    editing(google, 'clone', 'Copy of S').write(
      0,
      0,
      PEOPLE.map(([name, , , town]) => [name, town]),
    );
    const range = { sheetId: 77, startColumnIndex: 0, endColumnIndex: 2 };
    const booleanRule = { condition: condition('TEXT_EQ', 'York'), format: { textFormat: { bold: true } } };
    clone.send(
      { addConditionalFormatRule: { rule: { ranges: [range], booleanRule } } },
      { setBasicFilter: { filter: { range, criteria: { 1: { hiddenValues: ['York'] } } } } },
    );
    republish({ Town: 'skip' });
    expect(cloneText(google).includes('"York')).toBe(false);
    expect(valuesOf(google, 'clone', 'Copy of S')[300]).toEqual(['Person 299']);
  });

  test('stays while the column is public, under any name', () => {
    const { google, clone, master, republish } = workedClone();
    clone.insertColumn(5, ['Mine', ...columnOf(PEOPLE, 'Town')]);
    master.sort(0);
    republish({}, { rename: { Town: 'City' } });
    const rows = valuesOf(google, 'clone', 'S');
    expect(columnOf(rows, 'Mine')).toEqual(columnOf(rows, 'City'));
  });

  test('leaves if it holds revealed values, while their own figures stay', () => {
    const { google, owner, clone } = workedClone();
    clone.insertColumn(5, ['Mine', ...columnOf(PEOPLE, 'Pay').slice(0, 40)]);
    clone.insertColumn(6, ['Offer', ...PEOPLE.slice(1).map((_, row) => 50_000 + 100 * row)]);
    owner.refresh();
    expect([valuesOf(google, 'clone', 'S')[0].slice(5), entriesKept(google).length]).toEqual([['Offer'], 40]);
  });

  test("is not looked for in a master that shares the clone's spreadsheet", () => {
    const { google, owner } = world([spreadsheet('master', { S: PEOPLE })]);
    const choice = { name: 'S', renameAs: 'Out' };
    const settings = (more) => ({ ...settingsFor({ ...choice, ...more }), clone: { id: 'master' } });
    owner.publish(settings({ copy: ['Name', 'Town'] }));
    owner.publish(settings({ copy: ['Town'] }));
    expect(valuesOf(google, 'master', 'S')).toEqual(PEOPLE);
  });
});

test('a note on a column that is encrypted now is kept for the owner', () => {
  const { google, clone, columns, republish } = workedClone();
  clone.send({
    repeatCell: { range: { ...columns(3), endRowIndex: 2 }, cell: { note: 'York, really?' }, fields: 'note' },
  });
  republish({ Town: 'encrypt' });
  expect([cloneText(google).includes('"York'), keptIn(google).rows.map((row) => row[4])]).toEqual([
    false,
    ['York, really?'],
  ]);
});

test('a note does not come back with its row to a column that was encrypted meanwhile', () => {
  const { google, owner, clone, master, columns, republish } = workedClone();
  clone.send({
    repeatCell: { range: { ...columns(3), endRowIndex: 2 }, cell: { note: 'York, really?' }, fields: 'note' },
  });
  master.deleteRows(1, 1);
  owner.refresh();
  republish({ Town: 'encrypt' });
  master.insertRows(1, [PEOPLE[1]]);
  owner.refresh();
  expect([cloneText(google).includes('"York'), keptIn(google).rows.map((row) => row[4])]).toEqual([
    false,
    ['York, really?'],
  ]);
});

describe('a left-over sheet', () => {
  const OLD = { name: 'S', copy: ['Name', 'Town'], encrypt: ['Pay'] };
  function leftOver(change) {
    const { google, owner } = world([spreadsheet('master', { S: PEOPLE })]);
    const settings = structuredClone(owner.publish(settingsFor(OLD)).settings);
    const old = editing(google, 'clone', 'S', 'editor');
    old.insertColumn(3, ['Notes', '', 'call her']);
    settings.masters[0].sheets[0].renameAs = 'New';
    change(settings);
    return { google, owner, settings, sheetId: old.sheetId };
  }
  const CHANGES = [
    [
      'shows what is now encrypted',
      ({ masters }) => (masters[0].sheets[0].columns.find(({ name }) => name === 'Town').action = 'encrypt'),
    ],
    ['a replaced key opens', ({ keys }) => delete keys[0].address],
  ];
  const tick = ['key-shut-out', 'new-reader'];

  test.each(CHANGES)('that %s is removed, and its entries are kept', (_, change) => {
    const { google, owner, settings, sheetId } = leftOver(change);
    expect(owner.call('review', { settings }).warnings).toContainEqual(
      expect.objectContaining({ code: 'still-readable', sheets: [{ sheetId, name: 'S' }] }),
    );
    owner.publish(settings, { tick });
    expect([titlesOf(google, 'clone'), keptIn(google).rows]).toEqual([
      ['Notes', 'New'],
      [['S', 'Person 001, Bath', 'Notes', 'call her', '']],
    ]);
  });

  test.each(CHANGES)('that %s stays with a tick, through refreshes too', (_, change) => {
    const { google, owner, settings, sheetId } = leftOver(change);
    owner.publish(settings, { tick, keep: [sheetId] });
    owner.refresh();
    owner.refresh();
    expect(titlesOf(google, 'clone')).toEqual(['Notes', 'S', 'New']);
  });

  test("of another master stays, though it has an encrypted column's header and words", () => {
    const shops = [
      ['Shop', 'Town'],
      ['North', 'York'],
      ['South', 'Bath'],
    ];
    const { google, owner } = world([spreadsheet('master', { S: PEOPLE, Shops: shops })]);
    exec(google, settingsFor({ name: 'Shops', copy: ['*'] }));
    const { settings } = owner.publish(settingsFor(OLD));
    CHANGES[0][1](settings);
    owner.publish(settings);
    expect(titlesOf(google, 'clone')).toEqual(['Notes', 'Shops', 'S']);
  });

  test('that shows nothing withdrawn stays', () => {
    const { google, owner, settings } = leftOver(() => undefined);
    owner.publish(settings);
    expect(titlesOf(google, 'clone')).toEqual(['Notes', 'S', 'New']);
  });

  test.each([
    [[], ['Notes', 'New']],
    [['keep:S'], ['Notes', 'S', 'New']],
  ])('of a script that has accepted %j', (accepted, titles) => {
    const { google } = world([spreadsheet('master', { S: PEOPLE })]);
    exec(google, settingsFor(OLD));
    exec(google, {
      ...settingsFor({ name: 'S', renameAs: 'New', copy: ['Name'], encrypt: ['Town'] }),
      accepted,
    });
    expect(titlesOf(google, 'clone')).toEqual(titles);
  });

  const BOTH = [OLD, { name: 'S', renameAs: 'New', copy: ['Name'], encrypt: ['Town'] }].map((one) =>
    settingsFor(one),
  );

  test('stays if one program publishes both sheets', () => {
    const { google } = world([spreadsheet('master', { S: PEOPLE })]);
    for (const _ of [1, 2]) {
      script(google, '(all) => all.forEach((settings) => ColumnSeal.newCrypter({ settings }).exec())', BOTH);
      expect(titlesOf(google, 'clone')).toEqual(['Notes', 'S', 'New']);
    }
  });

  test('stays if a script published it in clear when the column was encrypted elsewhere already', () => {
    const { google } = world([spreadsheet('master', { S: PEOPLE })]);
    for (const run of [1, 0, 1, 1]) exec(google, BOTH[run]);
    expect(titlesOf(google, 'clone')).toEqual(['Notes', 'New', 'S']);
  });
});

test('a sheet that a reader revealed is removed, even if renamed, and what they added is kept', () => {
  const { google, owner } = workedClone();
  new Sidebar(google, 'editor').reveal('clone', [owner.keys.Pay], 'sheets');
  const revealed = editing(google, 'clone', 'S (revealed)', 'editor');
  revealed.insertColumn(5, ['Rise', 500]);
  revealed.rename('Mine');
  const { warnings } = owner.refresh();
  expect([titlesOf(google, 'clone'), entriesKept(google)]).toEqual([['Notes', 'S'], [500]]);
  expect(warnings.at(-1).message).toMatch(/^Removed from the clone.*"Mine"/);
});

test('the list of entries that version 2 left in a clone goes to the owner', () => {
  const { google, owner, clone } = workedClone();
  clone.send({ addSheet: { properties: { title: 'Set aside by ColumnSeal' } } });
  const { sheetId } = sheetOf(google, 'clone', 'Set aside by ColumnSeal').properties;
  const developerMetadata = {
    metadataKey: 'columnseal-set-aside',
    metadataValue: '1',
    location: { sheetId },
    visibility: 'DOCUMENT',
  };
  clone.send({ createDeveloperMetadata: { developerMetadata } });
  editing(google, 'clone', 'Set aside by ColumnSeal').write(0, 0, [
    ['Which was', 'Entry'],
    ['Opted Out', 'call her'],
  ]);
  owner.refresh();
  expect([titlesOf(google, 'clone'), entriesKept(google)]).toEqual([
    ['Notes', 'S'],
    ['Opted Out', 'call her'],
  ]);
});
