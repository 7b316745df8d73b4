// Private values that turn up outside their own column, and ordinary changes that look like that. All rows are made up.
import { describe, expect, test } from 'vitest';
import { exec, failureOf, settingsFor, Sidebar, world } from '../support/addon.ts';
import { checkbox, editing, grid, spreadsheet, valuesOf } from '../support/sheets.ts';

const staff = (length, from = 0) => [
  ['Name', 'Team', 'Salary'],
  ...Array.from({ length }, (_, row) => [
    `Person ${from + row}`,
    ['Sales', 'Legal', 'Design'][row % 3],
    50_013 + 137 * (from + row),
  ]),
];
const STAFF = { name: 'S', copy: ['Name', 'Team'], encrypt: ['Salary'] };
const ROWS = staff(120);
const salaries = ROWS.slice(1).map(([, , salary]) => [salary]);
const swapped = (rows) => rows.map(([, team, salary]) => [salary, team]);

function published(choices = [STAFF], sheets = { S: ROWS }) {
  const { google, owner } = world([spreadsheet('master', sheets)]);
  google.drive.share('master', 'editor', 'editor');
  const { settings } = owner.publish(settingsFor(...choices));
  return { google, owner, settings, master: editing(google, 'master', 'S') };
}

/** The attempt stops with these words, and writes nothing. */
function expectStop(google, attempt, words) {
  const before = google.drive.history('clone');
  expect(failureOf(attempt).message).toContain(words);
  expect(google.drive.history('clone')).toBe(before);
}

test.each([
  ['one row is shifted left', 3, [[50_287, '']], `B4 of "Team" now holds that row's value`],
  [
    'some rows have two columns swapped',
    70,
    swapped(ROWS.slice(70, 73)),
    `B71:B73 of "Team" now hold those rows' values`,
  ],
  [
    'a column is pasted one row too low',
    2,
    salaries,
    'B3:B122 of "Team" now hold values of the private column "Salary"',
  ],
  [
    'figures are pasted as text',
    1,
    salaries.map(([pay]) => [`${pay}`]),
    `B2:B121 of "Team" now hold those rows' values`,
  ],
])('a refresh stops when %s', (_, row, cells, words) => {
  const { google, owner, master } = published();
  master.write(row, 1, cells);
  expectStop(google, () => owner.refresh(), words);
});

describe('swapped values', () => {
  test('need a tick from a second owner, who has no baseline', () => {
    const { google, settings, master } = published();
    master.write(1, 1, swapped(ROWS.slice(1)));
    expectStop(
      google,
      () => new Sidebar(google, 'editor').publish(settings, { tick: [] }),
      'B2:B121 of "Team" now hold',
    );
  });

  test('stop a script that goes by patterns', () => {
    const { google } = world([spreadsheet('master', { S: ROWS })]);
    exec(google, settingsFor(STAFF));
    editing(google, 'master', 'S').write(1, 1, swapped(ROWS.slice(1)));
    expectStop(google, () => exec(google, settingsFor(STAFF)), 'B2:B121 of "Team" now hold');
  });
});

describe('under the table', () => {
  const short = () => published([STAFF], { S: { rows: staff(6), rowCount: 40 } });

  test.each([
    ['/Contractors/Name,Annual salary/Di,GBP 900', 'B10 of "Team" looks like the header'],
    ['/Name,Salaries/Di,on request', 'B9 of "Team" looks like the header'],
    ['/Name,Wage/Di,99123', 'B9 of "Team" looks like the header'],
  ])('the second table %s stops a refresh', (rows, words) => {
    const { google, owner, master } = short();
    master.write(7, 0, grid(rows));
    expectStop(google, () => owner.refresh(), words);
  });

  test.each(['/Salary figures are in GBP', '/Salary is yearly/Ask HR', '/Updated,46000', 'Volunteer,7'])(
    'the lines %s go through',
    (rows) => {
      const { google, owner, master } = short();
      master.write(7, 0, grid(rows));
      owner.refresh();
      expect(valuesOf(google, 'clone', 'S').flat()).toContain(grid(rows).at(-1)[0]);
    },
  );

  test('a tick for one text does not cover another', () => {
    const { google, owner, settings, master } = short();
    master.write(7, 0, grid('/Note,Salary (GBP)'));
    owner.publish(settings, { tick: ['content-doubt'] });
    master.write(10, 0, grid('/Contractor,Salary/Di,on request'));
    expectStop(google, () => owner.refresh(), 'B12 of "Team"');
  });

  test("a second table with a joined sheet's encrypted header stops a refresh", () => {
    const join = { to: 'S', on: 'Name', matches: 'Name' };
    const { google, owner, master } = published(
      [
        { name: 'S', copy: ['*'] },
        { name: 'P', copy: [], encrypt: ['Salary'], join },
      ],
      { S: staff(6).map((row) => row.slice(0, 2)), P: staff(6) },
    );
    master.write(7, 0, grid('/Contractor,Salary/Di,99123'));
    expectStop(google, () => owner.refresh(), 'B9 of "Team" looks like the header');
  });
});

const rowsOf = (length, make) => Array.from({ length }, (_, row) => make(row));

describe.each([
  [
    'a column mixes texts and figures',
    'Name,Room,Salary',
    grid('Ann,Hall,52000/Bo,40101,61000/Cy,Annex,47000'),
    [4, 0, grid('Di,40102,')],
  ],
  [
    'a starter has a postcode and no salary',
    'Name,Postcode,Salary',
    grid('Ann,N1 9GU,52000/Bo,E1 6AN,61000'),
    [3, 0, grid('Di,60614,')],
  ],
  [
    'a section starts with a value that is a header too',
    'Name,Pay type,Salary',
    grid('Ann,Hourly,32000/Bo,Hourly,30000//Legal/Di,Salary,70000'),
    [6, 0, grid('Ed,Hourly,31000')],
  ],
  [
    'blanks are filled with the encrypted figure beside them',
    'Invoice,Paid,Amount',
    rowsOf(20, (row) => [`No ${row}`, row < 3 ? 1100 + row : '', 1200 + row]),
    [9, 1, [[1208], [1209]]],
  ],
  [
    'prices rise, and some encrypted costs equal old prices',
    'Item,Price,Cost',
    rowsOf(20, (row) => [`Item ${row}`, 1500 + 100 * row, 1000 + 100 * row]),
    [1, 1, rowsOf(20, (row) => [1575 + 100 * row])],
  ],
  [
    "a new month's dates overlap the last one's",
    'Claim,Sent,Treated',
    rowsOf(30, (row) => [`No ${row}`, 46_000 + row, 45_980 + row]),
    [1, 0, rowsOf(30, (row) => [`No ${30 + row}`, 46_030 + row, 46_008 + row])],
  ],
  [
    'a new column is headed by a value of another',
    'Name,Role,Salary',
    grid('Ann,Manager,72000/Bo,Clerk,41000'),
    [0, 3, grid('Manager/Zed/Ann')],
  ],
])('when %s', (_, header, rows, [row, column, cells]) => {
  const headers = header.split(',');
  const settings = settingsFor({ name: 'S', copy: ['*'], encrypt: headers.slice(-1) });

  test.each([
    ['a refresh', ({ owner }) => owner.publish(settings, { tick: [] }), ({ owner }) => owner.refresh()],
    ['a script', ({ google }) => exec(google, settings), ({ google }) => exec(google, settings)],
  ])('%s goes through', (_route, first, again) => {
    const office = world([spreadsheet('master', { S: [headers, ...rows] })]);
    first(office);
    editing(office.google, 'master', 'S').write(row, column, cells);
    again(office);
    const plainOf = (id) =>
      valuesOf(office.google, id, 'S')
        .map((values) => values.slice(0, 2).join(''))
        .filter(Boolean);
    expect(plainOf('clone')).toEqual(plainOf('master'));
  });
});

test('a tick from the review holds in the job, though the gap above the table has an unticked checkbox', () => {
  const rows = grid('Ann,Hourly,32000/Bo,Monthly,61000/,,/Contractor,Day rate or salary,/Di,49000,');
  const sheet = [
    ['Name', 'Pay type', 'Salary', 'Active'],
    ...rows.map((row) => [...row, checkbox(row[2] !== '')]),
  ];
  const { google, owner } = world([spreadsheet('master', { S: sheet })]);
  owner.publish(settingsFor({ name: 'S', copy: ['*'], encrypt: ['Salary'] }), { tick: ['content-doubt'] });
  expect(valuesOf(google, 'clone', 'S').flat()).toContain(49_000);
});

test('a sheet with no ids, whose columns share their few values, may be sorted and gain rows', () => {
  const marks = ['Meets', 'Exceeds', 'Below'];
  const rows = Array.from({ length: 60 }, (_, row) => [
    marks[row % 3],
    marks[Math.floor((row * row) / 7) % 3],
  ]);
  const choice = { name: 'S', copy: ['Self'], encrypt: ['Manager'] };
  const { google, owner, master } = published([choice], { S: [['Self', 'Manager'], ...rows] });
  master.insertRows(1, [['Meets', 'Meets']]);
  owner.refresh();
  master.sort(0);
  owner.refresh();
  expect(valuesOf(google, 'clone', 'S')).toHaveLength(62);
});

test.each([
  [
    'a sheet of texts loses its header row',
    [{ name: 'S', encrypt: ['*'] }],
    { S: grid('Name,Diagnosis/Ann,Asthma/Bo,Gout/Cy,Flu') },
    (master) => master.deleteRows(0, 1),
  ],
  [
    'one sheet of a stack does',
    ['N', 'S'].map((name) => ({ name, stack: true, renameAs: 'All', encrypt: ['*'] })),
    { N: staff(14), S: staff(4, 10) },
    (master) => master.deleteRows(0, 1),
  ],
  [
    'a title takes the place of a fixed header row',
    [{ name: 'S', headerRow: 1, copy: ['*'], encrypt: ['Salary*'] }],
    { S: staff(4) },
    (master) => master.insertRows(0, [['Salary review', 'March', 'Confidential']]),
  ],
])('a script with only wildcards stops, quoting no value, when %s', (_, choices, sheets, change) => {
  const { google } = world([spreadsheet('master', sheets)]);
  exec(google, settingsFor(...choices));
  change(editing(google, 'master', 'S'));
  expect(failureOf(() => exec(google, settingsFor(...choices)))).toMatchObject({
    code: 'header-row',
    message: expect.not.stringMatching(/Asthma|Sales|51383/),
  });
});

test("a script's doubt names no column while the headers may be values", () => {
  const rows = grid(
    'Name,Illness,Other illness/Ann,Asthma,Eczema/Bo,Gout,Asthma/Cy,Eczema,Asthma/Di,Flu,Gout',
  );
  const { google } = world([spreadsheet('master', { S: rows })]);
  const settings = settingsFor({ name: 'S', encrypt: ['*'] });
  exec(google, settings);
  editing(google, 'master', 'S').deleteRows(0, 1);
  const { message } = failureOf(() => exec(google, settings));
  expect(message).toContain('Row 1 of master › S may be a title or a row of data');
  expect(message).not.toMatch(/Asthma|Eczema/);
});

test('a title over amounts that were typed as text is not taken for the header', () => {
  const rows = grid(
    'Salary review,March,Confidential/Name,Team,Base salary/Ann,Ops,52123 GBP/Bo,Ops,61123 GBP',
  );
  const { google } = world([spreadsheet('master', { S: rows })]);
  const settings = settingsFor({ name: 'S', copy: ['*'], encrypt: ['Salary*'] });
  expect(failureOf(() => exec(google, settings)).code).toBe('header-row');
});

test('an old sheet that shows a newly encrypted column under an earlier name is pointed out', () => {
  const { owner, settings } = published([{ name: 'S', copy: ['*'], rename: { Salary: 'Figure' } }]);
  Object.assign(settings.masters[0].sheets[0], { renameAs: 'New', rename: {} });
  const next = owner.publish(settings).settings;
  next.masters[0].sheets[0].columns[2].action = 'encrypt';
  expect(owner.call('review', { settings: next }).warnings).toContainEqual(
    expect.objectContaining({ code: 'still-readable', sheets: [expect.objectContaining({ name: 'S' })] }),
  );
});
