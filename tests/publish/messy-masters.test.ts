// Each case runs through the sidebar's calls and through a script, and must come out the same.
import { describe, expect, test } from 'vitest';
import { parseLink } from '../../shared/links.ts';
import { exec, failureOf, settingsFor, world } from '../support/addon.ts';
import { day, failing, formula, grid, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';

const ROUTES = {
  sidebar: ({ owner }, settings) => (
    owner.publish(settings, { tick: ['key-shut-out'] }),
    Object.values(owner.keys)
  ),
  script: ({ google }, settings) => exec(google, settings).map(({ privateKey }) => privateKey),
};

const X = '(encrypted)';
const TIDY = [
  ['Id', 'Name', 'Pay'],
  [1, 'a', 10],
  [2, 'b', 20],
];
const TIDY_CLONE = [
  ['Id', 'Name', 'Pay'],
  [1, 'a', X],
  [2, 'b', X],
];
const PAY = { copy: ['*'], encrypt: ['Pay'] };
const blankRows = (count) => Array.from({ length: count }, () => []);

describe.each(Object.keys(ROUTES))('through the %s', (route) => {
  function publish(sheet, choice, name = 'S') {
    const made = world([spreadsheet('master', { [name]: sheet })]);
    const keys = ROUTES[route](made, settingsFor({ name, ...choice }));
    const clone = valuesOf(made.google, 'clone', name).map((row) =>
      row.map((value) => (/^cs1\./.test(value) ? X : value)),
    );
    return { ...made, keys, clone };
  }

  function refusal(masters, settings, prepare = () => undefined) {
    const made = world(masters);
    prepare(made);
    const before = made.google.drive.history('clone');
    const failure = failureOf(() => ROUTES[route](made, settings));
    expect(made.google.drive.history('clone')).toBe(before);
    return failure;
  }

  test.each([
    ['a title and a blank row above the header', [['Staff list'], [], ...TIDY]],
    ['a title right above the header', [['Staff list'], ...TIDY]],
    [
      'a title, a date and blank rows',
      [['Report', '', day(45_000)], [], ['By the made-up team'], [], ...TIDY],
    ],
    ['a table that starts at C4', [[], [], [], ...TIDY.map((row) => ['', '', ...row])]],
    ['a title in A1 and a table at C4', [['Staff list'], [], [], ...TIDY.map((row) => ['', '', ...row])]],
    ['a table that starts at row 400', [...blankRows(399), ...TIDY]],
    ['a blank row under the header', [TIDY[0], [], TIDY[1], TIDY[2]]],
    ['blank rows inside the data', [TIDY[0], TIDY[1], [], [], TIDY[2]]],
    ['50,000 empty rows below', { rows: TIDY, rowCount: 50_003 }],
    ['data after a long gap', [TIDY[0], TIDY[1], ...blankRows(45_000), TIDY[2]]],
    ['a grid with no spare row or column', { rows: TIDY, rowCount: 3, columnCount: 3 }],
    ['formulas', [TIDY[0], [1, formula('=LOWER("A")', 'a'), formula('=5*2', 10)], TIDY[2]]],
    [
      'hidden and filtered rows',
      {
        rows: TIDY,
        rowMetadata: [{}, { hiddenByUser: true }],
        basicFilter: { range: { sheetId: 0 }, criteria: { 1: { hiddenValues: ['b'] } } },
      },
      { skipHidden: false },
    ],
    [
      'a merged title',
      {
        rows: [['Staff list'], ...TIDY],
        merges: [{ sheetId: 0, startRowIndex: 0, endRowIndex: 1, startColumnIndex: 0, endColumnIndex: 3 }],
      },
    ],
  ])('%s gives the tidy result', (_, sheet, more = {}) => {
    const { clone, owner, keys } = publish(sheet, { ...PAY, ...more });
    expect(clone).toEqual(TIDY_CLONE);
    expect(owner.read('clone', keys).cells).toEqual(TIDY);
  });

  test('a title is left out when no column is named', () => {
    expect(publish([['Staff list'], [], ...TIDY], { copy: ['*'] }).clone).toEqual(TIDY);
  });

  test('headerRow overrides the guess', () => {
    expect(publish([['x', 'y', 'z'], ...TIDY], { copy: ['*'], headerRow: 2 }).clone).toEqual(TIDY);
  });

  test.each([
    ['Pay', 'Pay (2)'],
    ['PAY ', 'PAY '],
    ['\u00a0Pay', 'Pay (2)'],
    ['Ｐａｙ', 'Ｐａｙ (2)'],
    ['P\u200bay', 'P\u200bay (2)'],
  ])('a second header %j is encrypted too, under a distinct name', (header, name) => {
    expect(
      publish(
        [
          ['Id', 'Pay', header],
          [1, 10, 20],
        ],
        PAY,
      ).clone,
    ).toEqual([
      ['Id', 'Pay', name],
      [1, X, X],
    ]);
  });

  test('a header in another Unicode form is encrypted', () => {
    expect(
      publish(
        [
          ['Id', 'Re\u0301mune\u0301ration'],
          [1, 10],
        ],
        { copy: ['*'], encrypt: ['Rémun*'] },
      ).clone[1],
    ).toEqual([1, X]);
  });

  test('forgiving matching widens encrypt, never copy', () => {
    const rows = [
      ['Age', 'address', 'Name'],
      [30, 'x', 'n'],
    ];
    expect(publish(rows, { copy: ['A*'] }).clone).toEqual([['Age'], [30]]);
    expect(publish(rows, { encrypt: ['A*'] }).clone).toEqual([
      ['Age', 'address'],
      [X, X],
    ]);
    expect(publish(rows, { copy: ['N*m*'], encrypt: ['n*m*'] }).clone).toEqual([['Name'], [X]]);
  });

  test('a plain name takes its single near match, and two near matches are no match', () => {
    expect(
      publish(
        [
          ['NAME ', 'x'],
          ['n', 1],
        ],
        { copy: ['Name'] },
      ).clone,
    ).toEqual([['NAME '], ['n']]);
    const twice = spreadsheet('master', {
      S: [
        ['NAME', 'name'],
        [1, 2],
      ],
    });
    expect(refusal([twice], settingsFor({ name: 'S', copy: ['Name'] }))).toMatchObject({
      code: 'column-missing',
      message: expect.stringContaining('"Name" matches no column in master › S'),
    });
  });

  test('odd headers lose and shift nothing', () => {
    const headers = [
      'Id',
      '',
      2026,
      day(45_000),
      'two\nlines',
      '__proto__',
      'Cost ($)',
      'Rate*',
      'B',
      '=1+1',
      '<img src=x>',
    ];
    const names = ['Id', 'B (2)', '2026', '2023-03-15', ...headers.slice(4)];
    const row = [...headers.keys()];
    const { clone, owner, keys } = publish([headers, row], {
      copy: ['*'],
      encrypt: ['__proto__', 'Cost ($)', '2026'],
    });
    expect(clone).toEqual([names, row.map((index) => ([2, 5, 6].includes(index) ? X : index))]);
    expect(owner.read('clone', keys).cells).toEqual([names, row]);
  });

  test('copying a header with * in it copies that column alone', () => {
    expect(
      publish(
        [
          ['Rate*', 'Rate agreed'],
          [1, 2],
        ],
        { copy: ['Rate*'] },
      ).clone,
    ).toEqual([['Rate*'], [1]]);
  });

  test('ragged rows are padded, and a value far down beside the table is kept', () => {
    const rows = [['Id', 'Name'], [1], ...blankRows(200), [2, 'b', 'late']];
    expect(publish(rows, { copy: ['*'] }).clone).toEqual([
      ['Id', 'Name', 'C'],
      [1, '', ''],
      [2, 'b', 'late'],
    ]);
  });

  test('a row that is blank in every chosen column is dropped', () => {
    expect(publish([['Id', 'Note'], [1, 'x'], ['', 'y'], [2]], { copy: ['Id'] }).clone).toEqual([
      ['Id'],
      [1],
      [2],
    ]);
  });

  test.each([1, 5])('a header alone, in a grid of %i rows, is published and opens', (rowCount) => {
    const { clone, owner, keys } = publish({ rows: [TIDY[0]], rowCount }, PAY);
    expect(clone).toEqual([TIDY[0]]);
    expect(owner.read('clone', keys)).toMatchObject({ cells: [TIDY[0]], problems: [] });
  });

  test.each([
    ['Payroll 2026,,Updated today/Id,Name,Pay/1,a,10', 'Pay*'],
    ['Person,,Pay,/Id,Name,Grade,Pay/1,a,2,10', 'Pay'],
    ['Payroll/Id,2026,Pay/1,2,10', 'Pay*'],
    ['Pay period,March/Dept,Sales//Id,Name,Pay/1,a,10', 'Pay*'],
    ['Salary report,,March/Prepared by HR//Id,Name,Salary/1,a,10', 'Sal*'],
    ['Salary,,March//Id,Name,Salary (GBP)/1,a,10', 'Salary'],
    ['Pay report,March//Id,Pay/1,10', 'Pay*'],
    ['Salary report/Prepared by HR/Name,Salary,2026/a,10,20', 'Sal*'],
    ['Salary review,March,Confidential/Name,Team,Salary/Ann,Ops,52000', 'Salary*'],
    ['Salary review,March,Confidential/Name,2026,Salary 2026/Ann,3,52000/Bo,4,tbc', 'Salary*'],
    ['Name,Salary,/,2025,2026/Ann,52000,54000', 'Salary'],
    ['Pay by year/Name,2025,2026/a,10,20', 'Pay*'],
    ['Id,,,,Pay//a,b,c,d,Pay rise', 'Pay*'],
  ])('in %s, %s leaves the header in doubt, and nothing is published', (rows, pattern) => {
    expect(
      refusal(
        [spreadsheet('master', { S: grid(rows) })],
        settingsFor({ name: 'S', copy: ['*'], encrypt: [pattern] }),
      ).code,
    ).toBe('header-row');
  });

  test('a title that is the old name of a secret column does not stand in for it', () => {
    const master = spreadsheet('master', { S: grid('Salary//Id,Name,Salary (GBP)/1,a,10') });
    expect(refusal([master], settingsFor({ name: 'S', copy: ['*'], encrypt: ['Salary'] })).code).toBe(
      'column-missing',
    );
  });

  test.each([
    ['Name,,Age/Ann,Manager,30', ['Age'], 'Name,B,Age/Ann,Manager,*'],
    ['Name,,Age/Ann,Sales,30', ['A*'], 'Name,B,Age/Ann,Sales,*'],
    ['Id,,Pay/a,Payroll dept,much', ['Pay'], 'Id,B,Pay/a,Payroll dept,*'],
    ['Name,,,Pay/Ann,x,y,100', ['Pay'], 'Name,B,C,Pay/Ann,x,y,*'],
    ['Id,,Pay//a,b,much', ['Pay'], 'Id,B,Pay/a,b,*'],
    ['Payroll 2026//Id,Name,Pay/1,a,10', ['Pay*'], 'Id,Name,Pay/1,a,*'],
    ['Report,2026//Id,Pay/1,10', ['Pay'], 'Id,Pay/1,*'],
    ['Report,2026//Id,Pay/1,10', ['Id', 'Pay'], 'Id,Pay/*,*'],
    ['Staff report,,March//Id,Name,Pay/1,a,10', [], 'Id,Name,Pay/1,a,10'],
    ['Id,Name/a,b//c,d,note', [], 'Id,Name,C/a,b,/c,d,note'],
  ])('in %s, with %j encrypted, the header is found', (rows, encrypt, expected) => {
    expect(publish(grid(rows), { copy: ['*'], encrypt }).clone).toEqual(grid(expected.replaceAll('*', X)));
  });

  test('a header merged over two columns encrypts both', () => {
    const merges = [{ sheetId: 0, startRowIndex: 0, endRowIndex: 1, startColumnIndex: 1, endColumnIndex: 3 }];
    expect(
      publish(
        {
          rows: [
            ['Id', 'Pay'],
            [1, 10, 20],
          ],
          merges,
        },
        PAY,
      ).clone,
    ).toEqual([
      ['Id', 'Pay', 'Pay (2)'],
      [1, X, X],
    ]);
  });

  test('a value that equals a missing secret header does not make its row the header', () => {
    const master = spreadsheet('master', {
      S: [
        ['Kind', 'Salary'],
        ['Pay', 'a lot'],
      ],
    });
    expect(refusal([master], settingsFor({ name: 'S', ...PAY })).code).toBe('column-missing');
  });

  test.each(["O'Neil 2026", 'A1', 'a!b', "'quoted'", '2026'])('a sheet named %j works', (name) => {
    const { clone, owner, keys } = publish(TIDY, PAY, name);
    expect(clone).toEqual(TIDY_CLONE);
    expect(owner.read('clone', keys).cells).toEqual(TIDY);
  });

  test('an error keeps only its code, plain or encrypted', () => {
    const error = failing(
      '=VLOOKUP(A2,X,2)',
      'N_A',
      "Did not find value 'quoted-secret' in VLOOKUP evaluation.",
    );
    const { clone, google, owner, keys } = publish([TIDY[0], [1, error, error]], PAY);
    expect(clone[1]).toEqual([1, '#N/A', X]);
    expect(owner.read('clone', keys).cells[1]).toEqual([1, '#N/A', '#N/A']);
    expect(google.drive.history('clone')).not.toContain('quoted-secret');
  });

  const tidy = () => spreadsheet('master', { S: TIDY, T: TIDY, Empty: [] });
  const all = (name, more) => ({ name, copy: ['*'], ...more });

  test.each([
    ['an empty sheet', [all('Empty')], 'sheet-empty', 'master › Empty is empty'],
    ['a missing sheet', [all('Gone')], 'sheet-missing', 'It has "S", "T" and "Empty"'],
    [
      'names that differ only in case',
      [all('S', { renameAs: 'Out' }), all('T', { renameAs: 'OUT' })],
      'sheet-name',
      'master › S and master › T',
    ],
    [
      'a name past 100 characters',
      [all('S', { renameAs: 'x'.repeat(101) })],
      'sheet-name',
      '101 characters, and the limit is 100',
    ],
    [
      'a header row past the grid',
      [all('S', { headerRow: 99 })],
      'bad-settings',
      'row 99 cannot be its header',
    ],
    ['no chosen column', [{ name: 'S', copy: [] }], 'bad-settings', 'No column of master › S'],
  ])('%s is refused before any write', (_, sheets, code, text) => {
    expect(refusal([tidy()], settingsFor(...sheets))).toMatchObject({
      code,
      message: expect.stringContaining(text),
    });
  });

  test('every problem is reported at once', () => {
    const { message } = refusal(
      [tidy()],
      settingsFor(all('Gone'), all('S', { encrypt: ['Bonus'] }), all('Empty')),
    );
    for (const text of ['"Gone"', '"Bonus"', 'Empty is empty']) expect(message).toContain(text);
  });

  test('a chart sheet is refused by name', () => {
    const master = tidy();
    master.sheets.push({ properties: { sheetId: 9, title: 'Chart', sheetType: 'OBJECT' } });
    expect(refusal([master], settingsFor(all('Chart')))).toMatchObject({
      code: 'sheet-empty',
      message: expect.stringContaining('master › Chart is a chart'),
    });
  });

  test.each([
    [
      'no access',
      ({ google }) => google.drive.add(tidy(), { owner: 'stranger' }),
      'no-access',
      'Ask its owner to share it',
    ],
    ['a deleted file', undefined, 'not-found', 'may have been deleted'],
    [
      'an .xlsx in Drive that was never picked',
      ({ google }) =>
        google.drive.add(tidy(), {
          owner: 'owner',
          mimeType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
        }),
      'not-a-spreadsheet',
      'Save as Google Sheets',
    ],
  ])('%s says what to do', (_, prepare, code, text) => {
    expect(refusal([], settingsFor(all('S')), prepare)).toMatchObject({
      code,
      message: expect.stringContaining(text),
    });
  });

  test('a column that is already encrypted is refused', () => {
    const settings = { clone: { title: 'Second' }, masters: [{ id: 'clone', sheets: [all('S')] }] };
    const failure = refusal([tidy()], settings, ({ google }) => exec(google, settingsFor(all('S', PAY))));
    expect(failure).toMatchObject({
      code: 'already-encrypted',
      message: expect.stringContaining('"Pay" in clone › S'),
    });
  });

  test('a master sheet is never overwritten', () => {
    expect(
      refusal([tidy()], {
        ...settingsFor(all('S', { renameAs: 't' }), all('T', { renameAs: 'U' })),
        clone: { id: 'master' },
      }).code,
    ).toBe('overwrites-master');
  });

  test('a value too long to encrypt is refused by cell, and the clone is unchanged', () => {
    const made = world([
      spreadsheet('master', { S: TIDY, Long: [['Title'], [], ...TIDY, [3, 'c', 'é'.repeat(20_000)]] }),
    ]);
    const keys = ROUTES[route](made, settingsFor(all('S', PAY)));
    const failure = failureOf(() => ROUTES[route](made, settingsFor(all('Long', { ...PAY, renameAs: 'S' }))));
    expect(failure).toMatchObject({
      code: 'value-too-long',
      message: expect.stringMatching(/Cell C6 in master › Long .* 40,000 bytes, and the limit is 37,450/),
    });
    expect(titlesOf(made.google, 'clone')).toEqual(['Notes', 'S']);
    expect(made.owner.read('clone', keys).cells).toEqual(TIDY);
  });
});

test.each([
  [
    'https://docs.google.com/spreadsheets/u/1/d/abc_-1/edit?usp=sharing#gid=70',
    { id: 'abc_-1', sheetId: 70 },
  ],
  [' docs.google.com/a/example.com/spreadsheets/d/abc ', { id: 'abc' }],
  ['https://drive.google.com/open?id=abc', { id: 'abc' }],
  ['abc', { id: 'abc' }],
])('the link %j works', (text, link) => expect(parseLink(text)).toEqual(link));

test.each([
  ['https://docs.google.com/spreadsheets/d/e/2PACX-1/pubhtml', 'Publish to web'],
  ['https://docs.google.com/document/d/abc/edit', 'not a link to a spreadsheet'],
])('the link %j is explained', (text, message) =>
  expect(failureOf(() => parseLink(text)).message).toContain(message),
);
