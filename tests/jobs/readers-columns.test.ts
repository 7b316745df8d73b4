import { describe, expect, test } from 'vitest';
import { ENCRYPTED_NOTE, NARROW_WIDTH } from '../../server/clone/encrypted-look.ts';
import { exec, failureOf, settingsFor, world } from '../support/addon.ts';
import {
  cellsOf,
  columnOf,
  day,
  editing,
  formula,
  sheetOf,
  shown,
  spreadsheet,
  titlesOf,
  valuesOf,
} from '../support/sheets.ts';
import { interrupted, keptIn, staff, viewed } from './clones.ts';

const PEOPLE = [
  ['Name', 'Team', 'Pay', 'Town'],
  ['Ann', 'Sales', 51_000, 'Leeds'],
  ['Bo', 'Sales', 62_000, 'York'],
  ['Cy', 'Legal', 73_000, 'Bath'],
];
const CHOICE = { name: 'S', copy: ['Name', 'Team', 'Town'], encrypt: ['Pay'], anchor: 'Name' };
const NOTES = ['Notes', 'for Ann', '', 'for Cy'];
const YELLOW = { red: 1, green: 1 };

function published(rows = PEOPLE, choice = CHOICE) {
  const { google, owner } = world([spreadsheet('master', { S: rows })]);
  const { settings } = owner.publish(settingsFor(choice));
  const clone = editing(google, 'clone', 'S', 'editor');
  return {
    google,
    owner,
    clone,
    master: editing(google, 'master', 'S'),
    values: (title = 'S') => valuesOf(google, 'clone', title),
    sheet: () => sheetOf(google, 'clone', 'S'),
    range: (startRowIndex, endRowIndex, startColumnIndex, endColumnIndex) => ({
      sheetId: clone.sheetId,
      startRowIndex,
      endRowIndex,
      startColumnIndex,
      endColumnIndex,
    }),
    /** Publishes again with some columns' actions changed. */
    republish(actions) {
      const changed = structuredClone(settings);
      for (const column of changed.masters[0].sheets[0].columns)
        column.action = actions[column.name] ?? column.action;
      return owner.publish(changed, { tick: ['made-public'] });
    },
    /** Leaves the sheet as the first release would have. */
    removeWrittenEntries: () => ['cs-written', 'columnseal-publish'].forEach(clone.deleteMetadata),
  };
}

const notesOf = (rows, key = 'Name') =>
  Object.fromEntries(
    columnOf(rows, key)
      .map((name, row) => [name, columnOf(rows, 'Notes')[row]])
      .filter(([, note]) => note !== ''),
  );
const cellAt = (sheet, row, column) => sheet.data[0].rowData[row].values[column];

describe("a reader's column", () => {
  test.each([0, 2, 4])('at %i stays there, each entry with its row', (position) => {
    const { google, owner, clone, master, values } = published();
    clone.insertColumn(position, NOTES);
    master.sort(0);
    master.insertRows(2, [['Di', 'Legal', 84_000, 'Hull']]);
    expect(owner.refresh().warnings).toEqual([]);
    expect(values()[0]).toEqual(PEOPLE[0].toSpliced(position, 0, 'Notes'));
    expect(notesOf(values())).toEqual({ Ann: 'for Ann', Cy: 'for Cy' });
    const { rows, problems } = viewed(google, 'S', [owner.keys.Pay]);
    expect([columnOf(rows, 'Pay'), problems]).toEqual([[73_000, 84_000, 62_000, 51_000], []]);
    expect(titlesOf(google, 'clone')).toEqual(['Notes', 'S']);
  });

  test('takes its colours and notes along, and may have no header', () => {
    const { owner, clone, master, range, sheet } = published();
    clone.insertColumn(4, ['', 'late']);
    const cell = { note: 'ask her', userEnteredFormat: { backgroundColor: YELLOW } };
    clone.send({
      repeatCell: { range: range(1, 2, 4, 5), cell, fields: 'note,userEnteredFormat.backgroundColor' },
    });
    master.insertRows(1, [['Al', 'Legal', 40_000, 'Ely']]);
    owner.refresh();
    expect(cellAt(sheet(), 2, 4)).toMatchObject({ ...cell, userEnteredValue: { stringValue: 'late' } });
    expect(cellAt(sheet(), 1, 4) ?? {}).toEqual({});
  });

  test('of one formula filled down stays as it is', () => {
    const { google, owner, clone, master } = published();
    clone.insertColumn(4, ['Letters', ...[2, 3, 4].map((row) => formula(`=LEN(A${row})`, 0))]);
    master.deleteRows(1, 1);
    expect(owner.refresh().warnings).toEqual([]);
    expect(columnOf(cellsOf(google, 'clone', 'S'), 'Letters').map((cell) => cell.formula)).toEqual([
      '=LEN(A2)',
      '=LEN(A3)',
      '=LEN(A4)',
    ]);
  });

  test("keeps what the file's owner types up to the moment of the commit", () => {
    const { google, owner, clone, master, values } = published();
    clone.insertColumn(4, NOTES);
    master.sort(0);
    master.deleteRows(1, 1);
    master.insertRows(3, [PEOPLE[3]]);
    google.onCall = ({ body }) => {
      if (JSON.stringify(body ?? '').includes('columnseal-done'))
        editing(google, 'clone', 'S').set(2, 4, 'for Bo');
    };
    owner.refresh();
    expect(notesOf(values())).toEqual({ Ann: 'for Ann', Bo: 'for Bo', Cy: 'for Cy' });
  });

  test('gives way when the owner publishes one of the same name', () => {
    const { owner, clone, values, republish } = published(PEOPLE, { ...CHOICE, copy: ['Name', 'Team'] });
    clone.insertColumn(3, ['Town', 'mine']);
    republish({ Town: 'copy' });
    owner.refresh();
    expect(
      values()
        .slice(0, 2)
        .map((row) => row.slice(3)),
    ).toEqual([
      ['Town', 'Town (2)'],
      ['Leeds', 'mine'],
    ]);
  });

  test("is kept by a script's publish", () => {
    const { google, clone, master, values } = published();
    clone.insertColumn(1, NOTES);
    exec(google, settingsFor(CHOICE));
    master.sort(0);
    exec(google, settingsFor(CHOICE));
    expect(columnOf(values(), 'Notes')).toEqual(['for Cy', '', 'for Ann']);
  });

  test('follows its rows through a big, interrupted paste, even if the sheet is sorted meanwhile', () => {
    const rows = staff(9_000, 'old');
    const { google, owner, clone, master, values } = published(rows, {
      name: 'S',
      copy: ['Id', 'Team'],
      anchor: 'Id',
    });
    clone.insertColumn(1, ['Notes', ...rows.slice(1).map(([id]) => `for ${id}`)]);
    master.insertRows(4_000, [['new', 'pay', 'team']]);
    google.limits.rows = 9_000;
    interrupted(google, () => owner.refresh());
    expect(() => clone.set(8_000, 1, 'lost')).toThrow(/protected/);
    editing(google, 'clone', 'S').sort(0);
    owner.finish('publish');
    clone.set(0, 1, 'Notes');
    expect(notesOf(values(), 'Id')).toEqual(
      Object.fromEntries(rows.slice(1).map(([id]) => [id, `for ${id}`])),
    );
  });
});

describe('an entry is kept for the owner', () => {
  test('when its row has gone, and nothing in the clone names that row', () => {
    const { google, owner, clone, master, values } = published();
    clone.insertColumn(4, NOTES);
    master.deleteRows(1, 1);
    const { warnings } = owner.refresh();
    expect(warnings).toEqual([{ code: 'set-aside', message: expect.stringContaining(keptIn(google).id) }]);
    expect(notesOf(values())).toEqual({ Cy: 'for Cy' });
    google.drive.item(keptIn(google).id).trashed = true;
    master.deleteRows(2, 1);
    owner.refresh();
    expect(JSON.stringify(google.drive.export('clone'))).not.toMatch(/"Ann"|for Ann|"Cy"|for Cy/);
    expect(keptIn(google).rows).toEqual([
      ['S', 'Cy, Legal, Bath', 'Notes', 'for Cy', ''],
      ['S', 'Ann, Sales, Leeds', 'Notes', 'for Ann', ''],
    ]);
    expect(['editor', 'viewer'].map((user) => google.drive.roleOf(keptIn(google).id, user))).toEqual([
      null,
      null,
    ]);
  });

  const TWINS = [...PEOPLE, ['Ann', 'Legal', 1, 'Ely'], ['Cy', 'Legal', 2, 'Bath']];

  test('when no record tells its row from another', () => {
    const { google, owner, clone, master, values } = published(TWINS);
    clone.insertColumn(4, NOTES);
    master.sort(2, 'ASCENDING');
    google.drive.remove(google.drive.list('owner').find(({ title }) => title.includes('record')).id);
    owner.refresh();
    expect(columnOf(values(), 'Notes')).toEqual(['', '', 'for Ann', '', '']);
    expect(keptIn(google).rows).toEqual([['S', 'Cy, Legal, Bath', 'Notes', 'for Cy', '']]);
  });

  test('but not when only encrypted cells tell its row from another', () => {
    const { google, owner, clone, master, values } = published(TWINS);
    clone.insertColumn(4, NOTES);
    clone.sort(4, 'ASCENDING');
    master.sort(2, 'ASCENDING');
    owner.refresh();
    expect([columnOf(values(), 'Notes'), keptIn(google).rows]).toEqual([
      ['', '', 'for Ann', '', 'for Cy'],
      [],
    ]);
  });

  test('nor when the only column that named the row is encrypted now', () => {
    const { clone, master, values, republish } = published(PEOPLE, {
      name: 'S',
      copy: ['Name'],
      encrypt: ['Pay'],
    });
    clone.insertColumn(2, ['Notes', 'hello']);
    master.sort(0);
    republish({ Name: 'encrypt' });
    expect(columnOf(values(), 'Notes')).toEqual(['', '', 'hello']);
  });
});

describe.each(['this release', 'the first release'])('in a sheet of %s', (release) => {
  function prepared() {
    const state = published();
    state.clone.insertColumn(4, NOTES);
    return { ...state, ready: () => release === 'the first release' && state.removeWrittenEntries() };
  }

  test.each([
    ['as it was', () => undefined],
    ['renamed', (clone) => clone.set(0, 3, 'My towns')],
    ['moved', (clone) => clone.moveColumn(3, 5)],
    [
      'cut and pasted',
      (clone) => {
        clone.insertColumn(
          5,
          PEOPLE.map((row) => row[3]),
        );
        clone.write(
          0,
          3,
          PEOPLE.map(() => ['']),
        );
      },
    ],
  ])('a column that is no longer public goes, %s', (_, change) => {
    for (const action of ['skip', 'encrypt']) {
      const { clone, values, republish, ready } = prepared();
      change(clone);
      ready();
      republish({ Town: action });
      expect(values().flat()).not.toContain('Leeds');
      expect(notesOf(values())).toEqual({ Ann: 'for Ann', Cy: 'for Cy' });
    }
  });

  test.each([
    ['beside', undefined],
    ['beside', 3],
    ['replace', undefined],
    ['replace', 2],
  ])('what a reveal wrote goes: %s, renamed at %s', (target, renamed) => {
    const { owner, clone, values, republish, ready } = prepared();
    owner.reveal('clone', [owner.keys.Pay], target);
    if (renamed) clone.set(0, renamed, 'Mine');
    ready();
    if (target === 'beside') owner.refresh();
    else republish({ Pay: 'skip' });
    expect(values().flat()).not.toContain(51_000);
    expect(notesOf(values())).toEqual({ Ann: 'for Ann', Cy: 'for Cy' });
  });
});

test('a refresh stops when nothing shows whose a column is', () => {
  const { owner, clone, values, removeWrittenEntries } = published();
  clone.insertColumn(4, NOTES);
  removeWrittenEntries();
  clone.deleteMetadata('columnseal-clear');
  const before = values();
  expect(failureOf(() => owner.refresh())).toMatchObject({
    code: 'unconfirmed',
    message: expect.stringContaining('cannot tell whether "Notes" in clone › S'),
  });
  expect(values()).toEqual(before);
});

describe('the look of a sheet', () => {
  test('is kept, and follows the columns when the owner drops one', () => {
    const { clone, master, sheet, range, republish } = published();
    clone.insertColumn(4, NOTES);
    const booleanRule = { condition: { type: 'NOT_BLANK' }, format: { backgroundColor: YELLOW } };
    const filterCriteria = { hiddenValues: ['York'] };
    clone.send(
      {
        updateDimensionProperties: {
          range: { sheetId: clone.sheetId, dimension: 'COLUMNS', startIndex: 2, endIndex: 4 },
          properties: { pixelSize: 250 },
          fields: 'pixelSize',
        },
      },
      {
        repeatCell: {
          range: range(0, 4, 3, 4),
          cell: { userEnteredFormat: { backgroundColor: YELLOW } },
          fields: 'userEnteredFormat.backgroundColor',
        },
      },
      { addConditionalFormatRule: { rule: { ranges: [range(1, 4, 3, 5)], booleanRule }, index: 0 } },
      {
        setBasicFilter: {
          filter: { range: range(0, 4, 0, 5), filterSpecs: [{ columnIndex: 3, filterCriteria }] },
        },
      },
    );
    master.insertRows(1, [['Al', 'Legal', 40_000, 'Ely']]);
    republish({ Team: 'skip' });
    const { data, conditionalFormats, basicFilter } = sheet();
    expect(data[0].columnMetadata.slice(1, 3).map(({ pixelSize }) => pixelSize)).toEqual([250, 250]);
    expect(data[0].rowData.map(({ values }) => values[2].userEnteredFormat.backgroundColor)).toEqual(
      Array(5).fill(YELLOW),
    );
    expect(conditionalFormats).toEqual([{ ranges: [range(1, 5, 2, 4)], booleanRule }]);
    expect(basicFilter).toMatchObject({
      range: { endRowIndex: 5, endColumnIndex: 4 },
      filterSpecs: [{ columnIndex: 2, filterCriteria }],
    });
  });

  test("loses a filter's criteria for a column that is encrypted now", () => {
    const { clone, sheet, range, republish } = published();
    clone.send({
      setBasicFilter: { filter: { range: range(0, 4, 0, 4), criteria: { 3: { hiddenValues: ['York'] } } } },
    });
    republish({ Town: 'encrypt' });
    expect([sheet().basicFilter.range.endColumnIndex, JSON.stringify(sheet())]).toEqual([
      4,
      expect.not.stringContaining('York'),
    ]);
  });

  test('marks an encrypted column, for as long as it is one', () => {
    const { sheet, republish } = published();
    const lookOf = (column) => [
      sheet().data[0].columnMetadata[column].pixelSize ?? 100,
      cellAt(sheet(), 0, column).note,
      cellAt(sheet(), 3, column).userEnteredFormat?.wrapStrategy,
      cellAt(sheet(), 3, column).userEnteredFormat?.textFormat?.foregroundColor?.red,
    ];
    const [marked, plain] = [
      [NARROW_WIDTH, ENCRYPTED_NOTE, 'CLIP', 0.6],
      [100, undefined, undefined, undefined],
    ];
    expect([lookOf(2), lookOf(3)]).toEqual([marked, plain]);
    republish({ Pay: 'copy', Town: 'encrypt' });
    expect([lookOf(2), lookOf(3)]).toEqual([plain, marked]);
  });

  test.each([6, 3_300])('has the number formats of the master, when %i cells take turns', (count) => {
    const formats = [day, (value) => shown(value, 'PERCENT', '0%'), (value) => shown(value, 'NUMBER', '0.0')];
    const rows = [
      ['Id', 'Mixed'],
      ...Array.from({ length: count }, (_, id) => [`E${id}`, formats[id % 3](id)]),
    ];
    const { google, owner, master } = published([...rows, ['x', 1], ['y', 2]], { name: 'S', copy: ['*'] });
    master.deleteRows(1, 1);
    owner.refresh();
    expect(cellsOf(google, 'clone', 'S')).toEqual(cellsOf(google, 'master', 'S'));
  });
});
