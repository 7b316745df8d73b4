// Readers' entries, where rows or values only partly agree. All the people are made up.
import { expect, test } from 'vitest';
import { settingsFor, world } from '../support/addon.ts';
import { columnOf, editing, spreadsheet, valuesOf } from '../support/sheets.ts';
import { keptIn, nameAt } from './clones.ts';

/** Every sixth person has the name of the one before. */
const person = (row) => [
  nameAt(row % 6 === 5 ? row - 1 : row),
  `Ward ${row % 7}`,
  `07700 9${10_000 + row * 37}`,
  `K-${1000 + row * 3}`,
  30_000 + ((row * 7919) % 20_011),
];
const PEOPLE = Array.from({ length: 240 }, (_, row) => person(row));

test.each([
  ['work phone', ['Zed Joiner', 'Ward 9', PEOPLE[9][2], 'K-9999', 51_234]],
  ['name and ward', [PEOPLE[9][0], PEOPLE[9][1], '07700 999999', 'K-9999', 51_234]],
])("a joiner with the leaver's %s does not get their comment", (_, joiner) => {
  const { google, owner } = world([
    spreadsheet('master', { S: [['Name', 'Ward', 'Phone', 'Code', 'Pay'], ...PEOPLE] }),
  ]);
  owner.publish(settingsFor({ name: 'S', copy: ['*'], encrypt: ['Pay'] }));
  const comments = PEOPLE.map((_, row) => `Comment ${row}`);
  editing(google, 'clone', 'S', 'editor').insertColumn(5, ['Comment', ...comments]);
  editing(google, 'master', 'S').write(1, 0, [...PEOPLE.toSpliced(9, 1), joiner]);
  owner.refresh();
  expect(columnOf(valuesOf(google, 'clone', 'S'), 'Comment')).toEqual([...comments.toSpliced(9, 1), '']);
});

test("phone numbers among a reader's other entries leave the clone with their column, and are kept for the owner", () => {
  const { google, owner } = world([
    spreadsheet('master', { S: [['Name', 'Ward', 'Phone', 'Code', 'Pay'], ...PEOPLE] }),
  ]);
  owner.publish(settingsFor({ name: 'S', copy: ['*'], encrypt: ['Pay'] }));
  editing(google, 'clone', 'S', 'editor').insertColumn(5, [
    'Ring',
    ...PEOPLE.map(([, , phone], row) => (row < 40 ? phone : 'to do')),
  ]);
  owner.publish(settingsFor({ name: 'S', copy: ['Name', 'Ward', 'Code'] }));
  expect(JSON.stringify(valuesOf(google, 'clone', 'S'))).not.toContain('07700');
  expect(JSON.stringify(keptIn(google))).toContain(PEOPLE[39][2]);
});
