// A record of version 1, as it was first written.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { failureOf, Sidebar } from '../support/addon.ts';
import { opened } from '../support/opened.ts';
import { columnOf, editing, valuesOf } from '../support/sheets.ts';
import { restore } from '../support/snapshot.ts';

const fixture = (name) =>
  JSON.parse(readFileSync(new URL(`../fixtures/record-1/${name}.json`, import.meta.url), 'utf8'));
const { leaver, stayer } = fixture('keys');

function restored() {
  const google = restore(fixture('stored'));
  return { google, owner: new Sidebar(google), master: editing(google, 'master', 'S') };
}

test('the leaver returns, with their key and the comment on them', () => {
  const { google, owner, master } = restored();
  master.insertRows(1, [leaver.row]);
  owner.refresh();
  for (const { key, row } of [leaver, stayer])
    expect(opened(google, 'clone', 'S', key)).toEqual({ Salary: [row[3]] });
  expect(columnOf(valuesOf(google, 'clone', 'S'), 'Comment').slice(0, 2)).toEqual([
    'On the leaver',
    'On the stayer',
  ]);
});

test('its baseline shows that an encrypted column was sorted alone', () => {
  const { google, owner, master } = restored();
  const salaries = columnOf(valuesOf(google, 'master', 'S'), 'Salary');
  master.write(
    1,
    3,
    salaries.toReversed().map((salary) => [salary]),
  );
  expect(failureOf(() => owner.refresh()).message).toContain('values from other rows now stand in D2:D');
});
