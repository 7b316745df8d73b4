import { describe, expect, test } from 'vitest';
import { exec, failureOf, script, settingsFor, world } from '../support/addon.ts';
import { cellsOf, day, editing, sheetOf, shown, spreadsheet, valuesOf } from '../support/sheets.ts';

const money = (amount) => shown(amount, 'CURRENCY', '$0');
const ROWS = [
  ['Id', 'Pay', 'Note'],
  ['a', money(10), '=1+1'],
  ['b', money(20), '007'],
];

function published(sheets = { S: ROWS }, { portable, ...options } = {}) {
  const { google, owner } = world([spreadsheet('master', sheets, { timeZone: 'Asia/Tokyo' })], options);
  const keys = exec(google, {
    ...settingsFor(...Object.keys(sheets).map((name) => ({ name, copy: ['*'], encrypt: ['Pay', 'Note'] }))),
    clone: { id: 'clone', portable },
  });
  const reveal = (settings, more) =>
    script(
      google,
      (options) =>
        ColumnSeal.newDecrypter()
          .exec(options)
          .map((table) => table.getData()),
      { settings, removeEncrypted: true, ...more },
    );
  return { google, owner, keys, reveal, clone: editing(google, 'clone', 'S') };
}

test('tables come in the order of the keys, each sheet is read once, and nothing is written', () => {
  const { google, keys } = published({ S: ROWS, T: ROWS });
  google.trace.length = 0;
  const run = (settings) =>
    ColumnSeal.newDecrypter()
      .exec({ settings })
      .map((table) => [
        table.getSheet().getName(),
        table.getNumRows(),
        table.getData().length,
        ...table.getHeaders(),
      ]);
  expect(script(google, run, [keys[3], keys[0], keys[2]])).toEqual([
    ['T', 2, 2, 'Id', 'Pay_decrypted', 'Pay', 'Note_decrypted', 'Note'],
    ['S', 2, 2, 'Id', 'Pay_decrypted', 'Pay', 'Note'],
  ]);
  expect(google.trace.map(({ method }) => method)).toEqual(Array(4).fill('sheets.spreadsheets.get'));
});

test("dates are Dates that show the owner's time in the clone's zone, and are written back as they were", () => {
  const cells = [day(45_000), shown(45_361.104166666664, 'DATE_TIME', 'd h:mm'), shown(1.5, 'TIME', '[h]')];
  const { google, keys } = published(
    { S: [ROWS[0], ...cells.map((cell, id) => [id, cell, cell])] },
    { clone: { timeZone: 'America/Los_Angeles' } },
  );
  const run = (settings) => {
    const [table] = ColumnSeal.newDecrypter().exec({ settings, removeEncrypted: true });
    const first = table.getData()[0].Pay_decrypted;
    table.mapRows((row) => ({ ...row, Fresh: new Date('2024-07-01T19:00:00Z') })).dumpValues();
    return [first instanceof Date, first];
  };
  expect(script(google, run, keys)).toEqual([true, '2023-03-15T07:00:00.000Z']);
  expect(cellsOf(google, 'clone', 'S').slice(1)).toEqual(
    cells.map((cell, id) => [id, cell, cell, shown(45_474.5, 'DATE_TIME', 'yyyy-mm-dd hh:mm:ss')]),
  );
});

test('exec with no keys gives no tables, and an option that it lacks is named', () => {
  const { google } = world([]);
  const run = () => [ColumnSeal.newDecrypter().exec(), ColumnSeal.newDecrypter().exec({ remove: true })];
  expect(script(google, run)).toEqual([[], []]);
  expect(google.logs).toEqual([expect.stringContaining('exec has no option "remove"')]);
});

describe('dumpValues with column names', () => {
  const dump = ([settings, names, removeEncrypted]) =>
    void ColumnSeal.newDecrypter().exec({ settings, removeEncrypted })[0].dumpValues(null, names);

  test.each([[['Id']], ['Note'], [[]]])(
    '%j sends no decrypted value, and leaves the clone as it was',
    (names) => {
      const { google, keys, reveal } = published({ S: [ROWS[0], ['a', 918_273, 'private words']] });
      const before = cellsOf(google, 'clone', 'S');
      script(google, dump, [keys, names, false]);
      expect(cellsOf(google, 'clone', 'S')).toEqual(before);
      expect(google.drive.history('clone')).not.toMatch(/918273|private words|_decrypted/);
      expect(reveal(keys)[0][0].Note_decrypted).toBe('private words');
    },
  );

  test.each([
    [true, ['Id', 'Pay_decrypted', 'Note']],
    [false, ['Id', 'Pay', 'Note', 'Pay_decrypted']],
  ])('with removeEncrypted %s, a new column overwrites none that the table still has', (remove, headers) => {
    const { google, keys, reveal } = published();
    script(google, dump, [[keys[0]], ['Pay_decrypted'], remove]);
    expect(valuesOf(google, 'clone', 'S')[0]).toEqual(headers);
    expect(reveal(keys)[0][1]).toEqual({ Id: 'b', Pay_decrypted: 20, Note_decrypted: '007' });
  });
});

describe.each([false, true])(
  'with portable %s, a key list still works after one column was revealed',
  (portable) => {
    test('by a script', () => {
      const { google, keys, reveal } = published(undefined, { portable });
      const run = (key) =>
        void ColumnSeal.newDecrypter()
          .exec({ settings: [key], removeEncrypted: true })[0]
          .dumpValues();
      script(google, run, keys[0]);
      expect(reveal(keys)[0][0]).toEqual({ Id: 'a', Pay_decrypted: 10, Note_decrypted: '=1+1' });
      expect(google.logs).toEqual([expect.stringContaining('"Pay" in clone › S is already revealed')]);
    });

    test('in the sidebar', () => {
      const { owner, keys, reveal } = published(undefined, { portable });
      owner.reveal('clone', [keys[0].privateKey], 'replace');
      expect(reveal(keys)[0][0]).toEqual({ Id: 'a', Pay: 10, Note_decrypted: '=1+1' });
      expect(reveal([keys[0]])[0][0].Pay).toBe(10);
    });
  },
);

describe('errors', () => {
  test('a wrong key names the column', () => {
    const { keys, reveal } = published();
    expect(failureOf(() => reveal([{ ...keys[0], privateKey: keys[1].privateKey }]))).toMatchObject({
      code: 'wrong-key',
      message: expect.stringContaining('"Pay" in clone › S'),
    });
    expect(
      failureOf(() => reveal([{ ...keys[0], privateKey: keys[0].privateKey.slice(0, -1) }])),
    ).toMatchObject({ code: 'mistyped-key', message: expect.stringContaining('"Pay"') });
    expect(failureOf(() => reveal([{ ...keys[0], columnName: 'Id' }])).code).toBe('column-missing');
  });

  test('damage names the cells, and keepGoing gives the rest with a list', () => {
    const { google, keys, reveal, clone } = published();
    clone.set(2, 1, 'oops');
    expect(failureOf(() => reveal(keys))).toMatchObject({
      code: 'damaged',
      message: expect.stringMatching(/Cell B3 .*keepGoing/s),
    });
    const run = (settings) => {
      const tables = ColumnSeal.newDecrypter().exec({ settings, removeEncrypted: true, keepGoing: true });
      return [tables[0].getData(), tables.problems, tables[0].problems.length];
    };
    expect(script(google, run, keys)).toMatchObject([
      [{ Pay_decrypted: 10 }, { Pay_decrypted: '', Note_decrypted: '007' }],
      [{ kind: 'typed-over', column: 'Pay', cells: ['B3'] }],
      1,
    ]);
  });

  test('missing rows give the change in count', () => {
    const { keys, reveal, clone } = published();
    clone.deleteRows(1, 1);
    expect(failureOf(() => reveal(keys)).message).toContain('published with 2, and now has 1');
  });

  test('a renamed sheet and column still open with the old key list', () => {
    const { keys, reveal, clone } = published();
    clone.set(0, 1, 'Figure');
    clone.rename('Other');
    expect(reveal([keys[0]])[0][0].Figure_decrypted).toBe(10);
  });
});

describe('tags stay right', () => {
  const notes = (tables) => tables[0].map((row) => row.Note_decrypted);
  /** Each column's metadata, without the label that every written column has. */
  const metadataOf = (google) =>
    sheetOf(google, 'clone', 'S').data[0].columnMetadata.map(({ developerMetadata = [] }) =>
      developerMetadata.filter(({ metadataKey }) => metadataKey !== 'cs-written'),
    );
  const keysOf = (google) =>
    metadataOf(google).map((entries) => entries.map(({ metadataKey }) => metadataKey));

  test.each(['before', 'after', 'never'])(
    'when columns are dropped and moved, with repairMetaData called %s',
    (when) => {
      const { google, keys, reveal } = published();
      const run = ([key, when]) => {
        const decrypter = ColumnSeal.newDecrypter();
        const [fiddler] = decrypter.exec({ settings: [key], removeEncrypted: true });
        fiddler.setData(
          fiddler.getData().map(({ Id, Pay_decrypted, Note }) => ({ Note, Pay: Pay_decrypted, Id })),
        );
        if (when === 'before') decrypter.repairMetaData({ fiddler });
        fiddler.dumpValues();
        if (when === 'after') decrypter.repairMetaData({ fiddler });
      };
      script(google, run, [keys[0], when]);
      expect(valuesOf(google, 'clone', 'S')[0]).toEqual(['Note', 'Pay', 'Id']);
      expect(notes(reveal([keys[1]]))).toEqual(['=1+1', '007']);
      expect(keysOf(google)).toEqual([['columnseal-encrypted'], [], ['columnseal-anchor']]);
    },
  );

  test("as SpreadsheetApp's finder sees them", () => {
    const { google, keys } = published();
    const run = (key) => {
      const sheet = ColumnSeal.newDecrypter()
        .exec({ settings: [key] })[0]
        .dumpValues()
        .getSheet();
      const tags = sheet.createDeveloperMetadataFinder().withKey('columnseal-encrypted').find();
      return tags.map((tag) => tag.getLocation().getColumn().getColumn());
    };
    expect(script(google, run, keys[0])).toEqual([3, 4]);
  });

  test('when the anchor is dropped', () => {
    const { google, keys, reveal } = published();
    script(
      google,
      () =>
        void ColumnSeal.PreFiddler()
          .getFiddler({ id: 'clone', sheetName: 'S' })
          .filterColumns((name) => name !== 'Id')
          .dumpValues(),
    );
    expect(notes(reveal(keys))).toEqual(['=1+1', '007']);
  });

  test('when rows go to a sheet of another spreadsheet', () => {
    const { google, keys, reveal } = published();
    const run = (key) => {
      const [table] = ColumnSeal.newDecrypter().exec({ settings: [key], removeEncrypted: true });
      const id = SpreadsheetApp.create('Mine').getId();
      ColumnSeal.PreFiddler()
        .getFiddler({ id, sheetName: 'Copy', createIfMissing: true })
        .setData(table.getData())
        .dumpValues();
      return id;
    };
    const id = script(google, run, keys[0]);
    expect(cellsOf(google, id, 'Copy')[1].slice(0, 2)).toEqual(['a', money(10)]);
    expect(notes(reveal([{ ...keys[1], id, sheetName: 'Copy' }]))).toEqual(['=1+1', '007']);
  });

  test('when a new table writes back cells that SpreadsheetApp read', () => {
    const { google, keys, reveal } = published();
    const run = () => {
      const sheet = SpreadsheetApp.openById('clone').getSheetByName('S');
      const { Fiddler } = ColumnSeal.PreFiddler();
      new Fiddler().setValues(sheet.getDataRange().getValues()).moveColumn('Pay').dumpValues(sheet);
    };
    script(google, run);
    expect(notes(reveal(keys))).toEqual(['=1+1', '007']);
  });

  test('when they are only in the About sheet', () => {
    const { google, keys, reveal, clone } = published(undefined, { portable: true });
    clone.deleteMetadata('columnseal-encrypted');
    const run = (key) => {
      const sheet = SpreadsheetApp.openById('master').insertSheet('Copy');
      ColumnSeal.newDecrypter()
        .exec({ settings: [key], removeEncrypted: true })[0]
        .dumpValues()
        .dumpValues(sheet);
    };
    script(google, run, keys[0]);
    for (const settings of [keys, [{ ...keys[1], id: 'master', sheetName: 'Copy' }]])
      expect(notes(reveal(settings))).toEqual(['=1+1', '007']);
  });

  test("with the table's own anchor, though a copy with another was read in between", () => {
    const { google, keys } = published();
    const run = () => {
      const { getFiddler, getSheet } = ColumnSeal.PreFiddler();
      const sheet = (sheetName) => getSheet({ id: 'master', sheetName, createIfMissing: true });
      const table = getFiddler({ id: 'clone', sheetName: 'S' });
      getFiddler({ id: 'clone', sheetName: 'S' })
        .filterColumns((name) => name !== 'Id')
        .dumpValues(sheet('Part'));
      getFiddler({ id: 'master', sheetName: 'Part' });
      const whole = sheet('Whole');
      table.dumpValues(whole);
      const anchors = whole.createDeveloperMetadataFinder().withKey('columnseal-anchor').find();
      return anchors.map((anchor) => anchor.getLocation().getColumn().getColumn());
    };
    expect(script(google, run, keys[0])).toEqual([1]);
  });

  test('when rows are rebuilt from their values on the way', () => {
    const { google, keys, reveal } = published();
    const run = () => {
      const { getFiddler } = ColumnSeal.PreFiddler();
      const rows = getFiddler({ id: 'clone', sheetName: 'S' }).getData();
      const copy = getFiddler({ id: 'master', sheetName: 'Copy', createIfMissing: true });
      copy.setData(rows.map(({ Id, Note }) => ({ Id, Note }))).dumpValues();
    };
    script(google, run);
    expect(notes(reveal([{ ...keys[1], id: 'master', sheetName: 'Copy' }]))).toEqual(['=1+1', '007']);
  });

  test("under a script's own metadata keys, whatever was called before", () => {
    const { google } = world([spreadsheet('master', { S: ROWS })]);
    const metaDataSettings = { keys: { public: 'my-public', encrypted: 'my-tag' }, visibility: 'PROJECT' };
    const settings = settingsFor({ name: 'S', copy: ['Id'], encrypt: ['Note'] });
    const [key] = script(google, (options) => ColumnSeal.newCrypter(options).exec(), {
      settings,
      metaDataSettings,
    });
    const copy = () => {
      ColumnSeal.newDecrypter({ metaDataSettings: { keys: { encrypted: 'unrelated' } } });
      const { getFiddler, getSheet } = ColumnSeal.PreFiddler();
      const sheet = getSheet({ id: 'master', sheetName: 'Copy', createIfMissing: true });
      getFiddler({ id: 'clone', sheetName: 'S' }).moveColumn('Id').dumpValues().dumpValues(sheet);
    };
    script(google, copy);
    const open = ({ settings, metaDataSettings }) =>
      ColumnSeal.newDecrypter({ metaDataSettings })
        .exec({ settings })
        .map((table) => table.getColumnValues('Note_decrypted'));
    const both = [key, { ...key, id: 'master', sheetName: 'Copy' }];
    expect(script(google, open, { settings: both, metaDataSettings })).toEqual(
      Array(2).fill(['=1+1', '007']),
    );
    expect(metadataOf(google)[0]).toMatchObject([{ metadataKey: 'my-tag', visibility: 'PROJECT' }]);
  });

  test("when another library's table is about to write the columns in another order", () => {
    const { google, keys, reveal } = published();
    const run = () => {
      const sheet = SpreadsheetApp.openById('clone').getSheetByName('S');
      const decrypter = ColumnSeal.newDecrypter();
      decrypter.repairMetaData({
        fiddler: { getSheet: () => sheet, getHeaders: () => ['Note', 'Id', 'Pay'] },
      });
      const range = sheet.getDataRange();
      range.setValues(range.getValues().map(([id, pay, note]) => [note, id, pay]));
      return decrypter
        .unraveller({ sheet })
        .map(({ value, a1 }) => `${value} ${a1}`)
        .sort();
    };
    expect(script(google, run)).toEqual(['Note A:A', 'Pay C:C']);
    expect(notes(reveal(keys))).toEqual(['=1+1', '007']);
  });

  test('when a script rearranged the cells itself, and then calls repairMetaData', () => {
    const { google, keys, reveal, clone } = published();
    clone.write(
      0,
      0,
      valuesOf(google, 'clone', 'S').map(([id, , note]) => [note, id, '']),
    );
    script(
      google,
      () =>
        void ColumnSeal.newDecrypter().repairMetaData({
          fiddler: ColumnSeal.PreFiddler().getFiddler({ id: 'clone', sheetName: 'S' }),
        }),
    );
    expect(notes(reveal([keys[1]]))).toEqual(['=1+1', '007']);
    expect(keysOf(google)).toEqual([['columnseal-encrypted'], ['columnseal-anchor'], []]);
  });
});

describe('a table of any sheet', () => {
  const made = (rows) => world([spreadsheet('master', { S: rows })]).google;

  test('keeps odd headers, their order, text and formats through a round trip, and formats its header', () => {
    const rows = [
      ['Name', 2026, '__proto__'],
      ['=x', money(1), '00123'],
      ['', '', ''],
      ["'q", 2, false],
    ];
    const google = made(rows);
    const run = () => {
      const table = ColumnSeal.PreFiddler().getFiddler({ id: 'master', sheetName: 'S' });
      table
        .setData(table.getData().filter(Boolean))
        .setHeaderFormat({ wraps: true, backgrounds: '#fc0', fontWeights: 'bold' })
        .dumpValues();
      const header = table.getSheet().getRange('A1');
      return [table.getHeaders(), header.getBackgrounds(), header.getFontWeights(), header.getWraps()].flat(
        2,
      );
    };
    expect(script(google, run)).toEqual(['Name', '2026', '__proto__', '#ffcc00', 'bold', true]);
    expect(cellsOf(google, 'master', 'S')).toEqual(rows);
  });

  test('holds edits in memory until dumpValues', () => {
    const google = made(ROWS);
    script(
      google,
      () =>
        void ColumnSeal.PreFiddler()
          .getFiddler({ id: 'master', sheetName: 'S' })
          .filterRows(() => false),
    );
    expect(cellsOf(google, 'master', 'S')).toEqual(ROWS);
    script(
      google,
      () =>
        void ColumnSeal.PreFiddler()
          .getFiddler({ id: 'master', sheetName: 'S' })
          .filterRows(() => false)
          .dumpValues(),
    );
    expect(cellsOf(google, 'master', 'S')).toEqual([ROWS[0]]);
  });

  test.each([
    ['(table) => table.setData([{ A: NaN }]).dumpValues()', '"A" in row 1 of the data is not text'],
    ['(table) => table.mapRows(() => {})', 'must return a row object'],
    ["(table) => table.setHeaderFormat({ backgrounds: 'blurple' })", 'does not know the colour "blurple"'],
    [
      "() => ColumnSeal.PreFiddler().getFiddler({ id: 'master', sheetName: 'Gone' })",
      'createIfMissing: true',
    ],
  ])('refuses %s, and changes nothing', (misuse, message) => {
    const google = made(ROWS);
    expect(
      failureOf(() =>
        script(
          google,
          `() => (${misuse})(ColumnSeal.PreFiddler().getFiddler({ id: 'master', sheetName: 'S' }))`,
        ),
      ).message,
    ).toContain(message);
    expect(cellsOf(google, 'master', 'S')).toEqual(ROWS);
  });
});
