import { expect, test } from 'vitest';
import { exec, failureOf, script, settingsFor, world } from '../support/addon.ts';
import { editing, spreadsheet, valuesOf } from '../support/sheets.ts';

const SETTINGS = settingsFor({ name: 'S', copy: ['Id'], encrypt: ['Pay'] });
const master = (count) =>
  spreadsheet('master', { S: [['Id', 'Pay'], ...Array.from({ length: count }, (_, id) => [id, id * 2])] });
const dump = ([settings, names]) =>
  void ColumnSeal.newDecrypter().exec({ settings })[0].dumpValues(null, names);

test.each([[null], [['Pay_decrypted']]])(
  "after dumping %j, a refresh removes the decrypted column and keeps a reader's own",
  (names) => {
    const { google, owner } = world([master(2)]);
    const columns = [
      { name: 'Id', action: 'copy' },
      { name: 'Pay', action: 'encrypt', keys: ['K'] },
    ];
    owner.publish({ ...settingsFor({ name: 'S', columns }), keys: [{ name: 'K', kind: 'generated' }] });
    const clone = editing(google, 'clone', 'S');
    clone.insertColumn(2, ['Mine', 'first', 'second']);
    script(google, dump, [
      [{ id: 'clone', sheetName: 'S', columnName: 'Pay', privateKey: owner.keys.K }],
      names,
    ]);
    clone.set(0, valuesOf(google, 'clone', 'S')[0].indexOf('Pay_decrypted'), 'Figure');
    owner.refresh();
    const [headers, first] = valuesOf(google, 'clone', 'S');
    expect([headers, first[2]]).toEqual([['Id', 'Pay', 'Mine'], 'first']);
  },
);

test.each([[null], [['Pay_decrypted', 'Pay']]])(
  'a dump of %j that is too large for one batch is finished by the next run',
  (names) => {
    const { google } = world([master(300)]);
    const keys = exec(google, SETTINGS);
    let pastes = 0;
    const isPaste = ({ body }) => body?.requests?.some(({ copyPaste }) => copyPaste?.source.endRowIndex > 1);
    google.onCall = (call) =>
      !isPaste(call) ? undefined : ++pastes === 1 ? 500 : pastes === 3 ? 'kill' : undefined;
    expect(failureOf(() => script(google, dump, [keys, names])).message).toContain('killed');
    google.onCall = undefined;
    script(google, dump, [keys, names]);
    const [headers, ...rows] = valuesOf(google, 'clone', 'S');
    expect([...headers].sort()).toEqual(['Id', 'Pay', 'Pay_decrypted']);
    expect(rows.map((row) => row[headers.indexOf('Pay_decrypted')])).toEqual(rows.map((_, id) => id * 2));
    expect(rows).toHaveLength(300);
  },
);

test('a Table in the way is named before anything is written', () => {
  const { google } = world([master(2)]);
  const keys = exec(google, SETTINGS);
  const { send, sheetId } = editing(google, 'clone', 'S');
  send({ addTable: { table: { name: 'Staff', range: { sheetId } } } });
  const { revision } = google.drive.spreadsheet('clone');
  expect(failureOf(() => script(google, dump, [keys, null]))).toMatchObject({
    code: 'in-the-way',
    message: expect.stringContaining('"Staff"'),
  });
  expect(google.drive.spreadsheet('clone').revision).toBe(revision);
});

test('a property added to the rows is written as a column, unless the columns are named', () => {
  const { google } = world([master(1)]);
  const run = (names) => {
    const table = ColumnSeal.PreFiddler().getFiddler({ id: 'master', sheetName: 'S' });
    for (const row of table.getData()) row._half = 0.5;
    table.dumpValues(null, names);
  };
  script(google, run, ['Id', 'Pay']);
  expect(valuesOf(google, 'master', 'S')).toEqual([
    ['Id', 'Pay'],
    [0, 0],
  ]);
  script(google, run, null);
  expect(valuesOf(google, 'master', 'S')).toEqual([
    ['Id', 'Pay', '_half'],
    [0, 0, 0.5],
  ]);
});

test('removeEncrypted keeps the encrypted columns for which it has no key', () => {
  const { google } = world([master(2)]);
  const [, pay] = exec(google, settingsFor({ name: 'S', encrypt: ['Id', 'Pay'] }));
  const run = (key) =>
    ColumnSeal.newDecrypter()
      .exec({ settings: [key], removeEncrypted: true })[0]
      .getHeaders();
  expect(script(google, run, pay)).toEqual(['Id', 'Pay_decrypted']);
});
