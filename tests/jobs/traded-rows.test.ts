import { expect, test } from 'vitest';
import { failureOf, settingsFor, world } from '../support/addon.ts';
import { editing, spreadsheet, valuesOf } from '../support/sheets.ts';

const pay = (row) => 30_000 + ((row * 7919) % 9973);
// The long notes make a job take several pieces.
const note = 'x'.repeat(6_000);
const TABLES = {
  'with ids': (row) => [`E${row}`, ['Ops', 'Dev', 'Legal'][row % 3], pay(row), note],
  'with a running number': (row) => [row + 1, ['Ops', 'Dev', 'Legal'][row % 3], pay(row), note],
  'with no id': (row) => [`Pupil ${row % 100}`, `Week ${Math.floor(row / 100)}`, (row * 7) % 6, note],
};

function begun(rowAt) {
  const rows = Array.from({ length: 400 }, (_, row) => rowAt(row));
  const { google, owner } = world([spreadsheet('master', { S: [['Id', 'Team', 'Pay', 'Note'], ...rows] })]);
  owner.begin(settingsFor({ name: 'S', copy: ['Id', 'Team', 'Note'], encrypt: ['Pay'] }));
  return { google, owner, rows, master: editing(google, 'master', 'S') };
}

test.each(Object.keys(TABLES))('two rows that trade places during a job stop it, in a table %s', (name) => {
  const { owner, rows, master } = begun(TABLES[name]);
  master.write(51, 0, [rows[351]]);
  master.write(352, 0, [rows[50]]);
  expect(failureOf(() => owner.finish('publish')).code).toBe('changed');
});

test.each(Object.keys(TABLES))('edits of values go through, in a table %s', (name) => {
  const { google, owner, rows, master } = begun(TABLES[name]);
  master.set(51, 2, rows[351][2]);
  master.write(301, 1, [['Sales', rows[7][2]]]);
  owner.finish('publish');
  expect(valuesOf(google, 'clone', 'S').map(([id]) => id)).toEqual(['Id', ...rows.map(([id]) => id)]);
});
