import { describe, expect, test } from 'vitest';
import { failureOf, script, world } from '../support/addon.ts';
import { cellsOf, editing, formula, spreadsheet, valuesOf } from '../support/sheets.ts';

// The rows are made up. Names and teams repeat, and some are blank.
const HEADER = ['Name', 'Team', 'Pay'];
const STAFF = Array.from({ length: 300 }, (_, row) => [
  ['Ann', 'Bo', 'Cy', 'Di', 'Ed', 'Flo', 'Gus'][row % 7],
  ['Ops', 'Dev', ''][row % 3],
  1000 + ((row * 37) % 300),
]);
const YELLOW = { red: 1, green: 1 };

function staff(sheets = {}) {
  const { google } = world([spreadsheet('master', { S: [HEADER, ...STAFF], ...sheets })]);
  const { send, sheetId } = editing(google, 'master', 'S');
  const range = { sheetId, startRowIndex: 2, endRowIndex: 3, startColumnIndex: 0, endColumnIndex: 1 };
  const userEnteredFormat = {
    backgroundColorStyle: { rgbColor: YELLOW },
    textFormat: { italic: true, fontSize: 14 },
  };
  send({ repeatCell: { range, cell: { userEnteredFormat }, fields: 'userEnteredFormat' } });
  const open = `(sheetName) => ColumnSeal.PreFiddler().getFiddler({ id: 'master', sheetName })`;
  const run = (use) => script(google, `() => { const open = ${open}; return (${use})(open('S'), open); }`);
  /** The cells that have another value than most, as [row, column, value]. */
  const marked = (kind, name = 'S') =>
    run(`(_, open) => open('${name}').getCellFormats('${kind}')`).flatMap((cells, row) =>
      cells.flatMap((value, column) =>
        [null, 'normal', 'none'].includes(value) ? [] : [[row, column, value]],
      ),
    );
  return { google, run, marked, values: (name = 'S') => valuesOf(google, 'master', name).slice(1) };
}

describe('the colours and fonts of cells', () => {
  test('are read once for each kind that is used, and only changes are written', () => {
    const { google, run, marked } = staff();
    const calls = [];
    google.onCall = (call) => void calls.push(call);
    const seen = run((table) => {
      table.getData().forEach((_, offset) => {
        if (table.getCellFormat(offset, 'Name', 'backgrounds') === '#ffff00')
          table
            .setCellFormat(offset, 'Pay', { fontWeights: 'bold' })
            .setCellFormat(offset, 'Name', { backgrounds: 'yellow' });
      });
      const weight = table.getCellFormat(1, 'Pay', 'fontWeights');
      table.dumpFormats().dumpFormats();
      return weight;
    });
    expect(seen).toBe('bold');
    expect(calls.filter((call) => /backgroundColor|textFormat.bold/.test(call.params?.fields))).toHaveLength(
      2,
    );
    expect(
      calls.flatMap(({ body }) => body?.requests ?? []).map(({ repeatCell }) => repeatCell.fields),
    ).toEqual(['userEnteredFormat.textFormat.bold']);
    expect(marked('fontWeights')).toEqual([[2, 2, 'bold']]);
    expect(marked('backgrounds')).toEqual([[2, 0, '#ffff00']]);
  });

  test('can each be set, read back and reset', () => {
    const { run, marked } = staff();
    run(`(table) => void table.setCellFormat(-1, 'Team', { backgrounds: 'red', fontColors: '#00f', fontFamilies: 'Lora',
      fontSizes: 9, fontStyles: 'italic', fontLines: 'line-through' })
      .setCellFormat(1, 'Name', { backgrounds: null, fontSizes: null, fontStyles: 'normal' }).dumpFormats()`);
    const expected = {
      backgrounds: '#ff0000',
      fontColors: '#0000ff',
      fontFamilies: 'Lora',
      fontSizes: 9,
      fontStyles: 'italic',
      fontLines: 'line-through',
    };
    for (const [kind, value] of Object.entries(expected)) expect(marked(kind)).toEqual([[0, 1, value]]);
  });

  const REARRANGED = `table.setCellFormat(0, 'Pay', { backgrounds: 'red' }).mapRows((row) => ({ ...row }))
    .sortFiddler('Pay', true).mapHeaders((name) => name.toLowerCase()).moveColumn('name')`;

  test('stay with their cells in the sheet when only the table is rearranged', () => {
    const { run, marked } = staff();
    run(`(table) => void ${REARRANGED}.dumpFormats()`);
    expect(marked('backgrounds')).toEqual([
      [1, 2, '#ff0000'],
      [2, 0, '#ffff00'],
    ]);
  });

  test.each(['S', 'T'])('move with their cells when the table is written to %s', (name) => {
    const { run, marked } = staff({ T: [['x']] });
    const read = run(
      `(table, open) => ${REARRANGED}.dumpValues(open('${name}').getSheet()).getCellFormat(262, 'name', 'backgrounds')`,
    );
    expect(read).toBe('#ffff00');
    expect(marked('backgrounds', name)).toEqual([
      [263, 2, '#ffff00'],
      [300, 1, '#ff0000'],
    ]);
  });

  test.each([
    ["getCellFormats('colours')", 'getCellFormats(kind)'],
    ["getCellFormat(300, 'Pay', 'fontSizes')", 'the table has 300 rows'],
    ["setCellFormat(0, 'Wage', {})", 'cannot find the column "Wage"'],
    ["setCellFormat(0, 'Pay', { backgrounds: 'reddish' })", 'does not know the colour'],
    ["setCellFormat(0, 'Pay', { wraps: true })", 'setCellFormat(format)'],
    ["insertRows(0).setCellFormat(0, 'Pay', { fontSizes: 8 }).dumpFormats()", 'is not in the sheet yet'],
  ])('%s is refused', (call, message) => {
    expect(failureOf(() => staff().run(`(table) => void table.${call}`)).message).toContain(message);
  });
});

describe('writing some columns', () => {
  const RAISE = `mapColumn('Pay', (pay) => pay + 5000)`;
  const raised = (applies = () => true) =>
    STAFF.map(([name, team, pay]) => [name, team, applies(team) ? pay + 5000 : pay]);

  test.each([
    `sortFiddler('Pay').${RAISE}`,
    `sortFiddler('Team').mapRows((row) => ({ Pay: row.Pay + 5000 }))`,
    `sortFiddler('Pay').mapColumn('Name', () => 'changed').${RAISE}`,
    `sortFiddler('Pay').dumpValues(null, 'Name').sortFiddler('Team').${RAISE}`,
    `setData(table.getData().map((row) => ({ ...row, Name: 'changed' }))).${RAISE}`,
  ])('keeps each value in its row after %s', (change) => {
    const { run, values } = staff();
    run(`(table) => void table.${change}.dumpValues(null, ['Pay'])`);
    expect(values()).toEqual(raised());
  });

  test('leaves the rows that were filtered out, and puts new ones at the end', () => {
    const { run, values } = staff();
    run(
      `(table) => void table.filterRows((row) => row.Team === 'Dev').${RAISE}.insertRows(0, 1, { Pay: 7 }).dumpColumns('Pay')`,
    );
    expect(values()).toEqual([...raised((team) => team === 'Dev'), ['', '', 7]]);
  });

  test('follows rows that the table has written in a new order', () => {
    const { run, values } = staff();
    run(
      `(table) => void table.sortFiddler('Pay').dumpValues().sortFiddler('Name').${RAISE}.dumpColumns('Pay')`,
    );
    expect(values()).toEqual(raised().sort((a, b) => a[2] - b[2]));
  });

  test('puts a renamed column in its own place, and a new one over no other', () => {
    const { google, run } = staff();
    run(`(table) => void table.filterColumns((name) => name !== 'Team').mapHeaders((name) => name.replace('Pay', 'Wage'))
      .copyColumn('Wage', 'Copy', 'Wage').dumpColumns(['Copy', 'Wage'])`);
    expect(valuesOf(google, 'master', 'S')).toEqual([
      ['Name', 'Team', 'Wage', 'Copy'],
      ...STAFF.map((row) => [...row, row[2]]),
    ]);
  });

  test('keeps the colour of a row that was filtered out', () => {
    const { run, marked } = staff();
    run(`(table) => {
      table.getCellFormats('backgrounds');
      table.filterRows((row) => row.Name !== 'Bo').dumpValues(null, ['Name']);
    }`);
    expect(marked('backgrounds')).toEqual([[2, 0, '#ffff00']]);
  });

  test('keeps the formula of a row that was filtered out', () => {
    const { google, run } = staff({
      T: [
        ['Id', 'Pay'],
        [1, formula('=A2*2', 2)],
        [2, 5],
      ],
    });
    run(`(_, open) => void open('T').filterRows((row) => row.Id === 2).${RAISE}.dumpColumns('Pay')`);
    expect(cellsOf(google, 'master', 'T').slice(1)).toEqual([
      [1, { formula: '=A2*2' }],
      [2, 5005],
    ]);
  });

  test('matches the rows of another sheet by their values, or writes nothing', () => {
    const pays = STAFF.map(([, , pay]) => pay).reverse();
    const { run, values } = staff({
      T: [['Pay', 'Name'], ...pays.map((pay) => [pay])],
      U: [['Pay'], [1000], [5]],
    });
    const dump = (name) => run(`(table, open) => void table.dumpColumns('Name', open('${name}').getSheet())`);
    dump('T');
    expect(values('T')).toEqual(STAFF.map(([name, , pay]) => [pay, name]).reverse());
    expect(failureOf(() => dump('U')).message).toContain('Row 2 of the data matches no row of "U"');
    expect(values('U')).toEqual([[1000], [5]]);
  });
});
