import { describe, expect, test } from 'vitest';
import { exec, failureOf, settingsFor, Sidebar, world } from '../support/addon.ts';
import { columnOf, editing, sheetOf, spreadsheet, valuesOf } from '../support/sheets.ts';

const ROWS = [
  ['Id', 'Pay', 'Note'],
  ['a', 10, 'x'],
  ['b', 20, 'y'],
  ['c', 30, 'z'],
];
const SETTINGS = settingsFor({ name: 'S', copy: ['*'], encrypt: ['Pay', 'Note'] });

function published() {
  const { google } = world([spreadsheet('master', { S: ROWS })]);
  exec(google, SETTINGS);
  const earlier = valuesOf(google, 'clone', 'S');
  const keys = exec(google, SETTINGS).map(({ privateKey }) => privateKey);
  const reader = new Sidebar(google, 'viewer');
  const tags = sheetOf(google, 'clone', 'S').data[0].columnMetadata.map(
    (column) => column.developerMetadata?.[0],
  );
  const clone = editing(google, 'clone', 'S', 'editor');
  const retag = (column, change) =>
    clone.send({
      updateDeveloperMetadata: {
        dataFilters: [{ developerMetadataLookup: { metadataId: tags[column].metadataId } }],
        developerMetadata: { metadataValue: change(tags[column].metadataValue) },
        fields: 'metadataValue',
      },
    });
  return {
    ...{ google, keys, reader, earlier, clone, retag },
    cells: valuesOf(google, 'clone', 'S'),
    read: (id = 'clone') => reader.read(id, keys),
    columns: () => reader.call('inspectClone', { cloneId: 'clone', keys }).sheets[0].columns,
  };
}

describe('still opens', () => {
  test.each([
    ['sorted rows', ({ clone }) => clone.sort(0), [30, 20, 10]],
    ['a moved column', ({ clone }) => clone.moveColumn(1, 0), [10, 20, 30]],
    [
      'a moved and renamed anchor',
      ({ clone }) => (clone.set(0, 0, 'Code'), clone.moveColumn(0, 3)),
      [10, 20, 30],
    ],
    ['an inserted column', ({ clone }) => clone.insertColumn(0, ['Mine', 1, 2, 3]), [10, 20, 30]],
    ['a renamed sheet', ({ clone }) => clone.rename("It's new"), [10, 20, 30]],
    ['a blank row', ({ clone }) => clone.insertRows(2, [['']]), [10, 20, 30]],
    [
      'a column cut and pasted, leaving its tag',
      ({ clone, cells }) => (
        clone.insertColumn(
          3,
          cells.map((row) => row[1]),
        ),
        clone.write(
          0,
          1,
          cells.map(() => ['']),
        )
      ),
      [10, 20, 30],
    ],
  ])('%s', (_, change, pay) => {
    const state = published();
    change(state);
    const { cells, problems } = state.read();
    expect([columnOf(cells, 'Pay'), problems]).toEqual([pay, []]);
  });

  test('a renamed column, which also shows the name it was published under', () => {
    const { clone, read, columns } = published();
    clone.set(0, 1, 'Bonus');
    expect(columnOf(read().cells, 'Bonus')).toEqual([10, 20, 30]);
    expect(columns()[0].name).toBe('Bonus (published as Pay)');
  });

  test('a copy of the file', () => {
    const { google, read } = published();
    expect(read(google.drive.copy('clone', 'viewer'))).toMatchObject({ cells: ROWS, problems: [] });
  });
});

describe('is reported by cell, while the rest opens', () => {
  const flipped = (text) => text.slice(0, 40) + (text[40] === 'A' ? 'B' : 'A') + text.slice(41);

  test.each([
    ['typed-over', () => 99],
    ['cleared', () => ''],
    ['damaged', ({ cells }) => flipped(cells[2][1])],
    ['damaged', ({ cells }) => cells[2][1].slice(0, 30)],
    ['foreign', ({ cells }) => cells[2][2]],
    ['foreign', ({ earlier }) => earlier[2][1]],
  ])('%s', (kind, value) => {
    const state = published();
    state.clone.set(2, 1, value(state));
    const { cells, problems } = state.read();
    expect(problems).toEqual([
      {
        kind,
        sheet: 'S',
        column: 'Pay',
        cells: ['B3'],
        message: expect.stringContaining('Cell B3 of "Pay"'),
      },
    ]);
    expect(cells).toEqual([ROWS[0], ROWS[1], ['b', '#UNREADABLE', 'y'], ROWS[3]]);
  });

  test('swapped values still decrypt, and are reported as moved', () => {
    const { clone, cells, read } = published();
    clone.write(1, 1, [[cells[2][1]], [cells[1][1]]]);
    expect(read()).toMatchObject({
      cells: [ROWS[0], ['a', 20, 'x'], ['b', 10, 'y'], ROWS[3]],
      problems: [{ kind: 'moved', cells: ['B2', 'B3'] }],
    });
  });

  test("removing the anchor's tag does not hide a swap", () => {
    const { clone, cells, read } = published();
    clone.deleteMetadata('columnseal-anchor');
    clone.write(1, 1, [[cells[2][1]], [cells[1][1]]]);
    expect(read().problems).toMatchObject([{ kind: 'moved' }]);
  });
});

describe('is reported for the sheet', () => {
  test.each([
    [
      'deleted rows',
      ({ clone }) => clone.deleteRows(1, 2),
      [['row-count', '2 rows were deleted from "S": it was published with 3, and now has 1']],
    ],
    [
      'an added row',
      ({ clone }) => clone.insertRows(2, [['new', 5]]),
      [['row-count', '1 row was added to "S"']],
    ],
    [
      'a row replaced by a copy of another',
      ({ clone, cells }) => clone.write(1, 0, [cells[2]]),
      [['row-copied', '"Pay" and "Note"']],
    ],
    [
      'swapped headers',
      ({ clone }) => clone.write(0, 1, [['Note', 'Pay']]),
      [
        ['header-swapped', 'published as "Pay"'],
        ['header-swapped', 'published as "Note"'],
      ],
    ],
    ['a deleted anchor', ({ clone }) => clone.deleteColumn(0), [['anchor-lost', 'cannot be noticed']]],
  ])('%s', (_, change, expected) => {
    const state = published();
    change(state);
    expect(state.read().problems).toMatchObject(
      expected.map(([kind, text]) => ({ kind, message: expect.stringContaining(text) })),
    );
  });
});

test('a column put back from an earlier publish, tag and all, is reported', () => {
  const { google, keys, cells, clone, reader } = published();
  const tag = sheetOf(google, 'clone', 'S').data[0].columnMetadata[1].developerMetadata[0];
  exec(google, SETTINGS);
  clone.insertColumn(
    3,
    cells.map((row) => row[1]),
  );
  const location = {
    dimensionRange: { sheetId: clone.sheetId, dimension: 'COLUMNS', startIndex: 3, endIndex: 4 },
  };
  clone.send({ createDeveloperMetadata: { developerMetadata: { ...tag, metadataId: undefined, location } } });
  clone.deleteColumn(1);
  expect(reader.read('clone', keys).problems).toMatchObject([{ kind: 'mixed-publishes' }]);
});

describe('has its own message', () => {
  test.each(['columnseal-encrypted', 'columnseal-public'])('lost metadata: %s', (key) => {
    const { clone, columns } = published();
    clone.deleteMetadata(key);
    expect(columns().map(({ open, problem }) => [open, problem.code])).toEqual([
      [false, 'metadata-lost'],
      [false, 'metadata-lost'],
    ]);
  });

  test.each([
    ['newer-version', (tag) => tag.replace('cs1.', 'cs4.')],
    ['damaged', (tag) => tag.replace(',3,', ',2,')],
    ['damaged', (tag) => tag.slice(0, 20)],
  ])('%s, while the other column opens', (code, change) => {
    const { retag, columns, read } = published();
    retag(1, change);
    expect(columns()).toMatchObject([{ open: false, problem: { code } }, { open: true }]);
    expect(columnOf(read().cells, 'Note')).toEqual(['x', 'y', 'z']);
  });

  test('a key for another clone', () => {
    expect(failureOf(() => published().reader.read('clone', published().keys)).code).toBe('wrong-key');
  });

  test('a spreadsheet that is no clone', () => {
    expect(failureOf(() => published().read('viewer-home')).code).toBe('not-a-clone');
  });
});
