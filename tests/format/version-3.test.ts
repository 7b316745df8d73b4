// What was stored in format version 3 must open in every later release. The fixture is frozen.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packCell } from '../../shared/cells.ts';
import { encodeKey, secretOf } from '../../shared/format/keys.ts';
import { openWorkbook, revealSheet } from '../../shared/reveal/workbook.ts';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { Sidebar } from '../support/addon.ts';
import { dueTo, keysByAddress, opener } from '../support/firm.ts';
import { readBoxedColumn, readPortableColumn } from '../support/independent-reader.ts';
import { opened } from '../support/opened.ts';
import { valuesOf } from '../support/sheets.ts';
import { restore } from '../support/snapshot.ts';

const file = (name) => readFileSync(new URL(`../fixtures/version-3/${name}`, import.meta.url));
const [stored, keys] = ['stored', 'keys'].map((name) => JSON.parse(file(`${name}.json`).toString()));
const people = new Map(Object.entries(keys.people));

function restored() {
  const google = restore(structuredClone(stored));
  Object.assign(google.properties('dana'), stored.deputy);
  Object.assign(google.document('owner-home').properties, stored.document);
  const due = dueTo(valuesOf(google, 'master', 'Staff').slice(1));
  due.delete(keys.removed[0]);
  return { google, due };
}

test("each person's key opens what it did, and still does after the deputy refreshes", () => {
  const { google, due } = restored();
  const dana = new Sidebar(google, 'dana', 'owner-home');
  for (const change of [() => {}, () => dana.refresh()]) {
    change();
    const open = opener(google);
    expect(new Map([...people].map(([address, key]) => [address, open(key)]))).toEqual(due);
    expect([keys.replaced, keys.removed[1]].map((key) => open(key).size)).toEqual([0, 0]);
  }
  expect([dana, new Sidebar(google)].map(keysByAddress)).toEqual([people, people]);
  expect(dana.call('readHistory').past.parts).toHaveLength(1);
});

test('the download opens for each person', async () => {
  const { due } = restored();
  const workbook = openWorkbook('clone', await readWorkbook(file('clone.xlsx')));
  for (const [address, key] of people) {
    const { columns, rows, problems } = revealSheet(workbook, workbook.layouts[0].sheet.sheetId, [key]).next(
      99,
    );
    const cells = rows.flatMap(({ row, cells, locked = [] }) =>
      columns.flatMap(({ name, revealed }, index) =>
        revealed && !locked.includes(index) ? `${row - 2} ${name} ${cells[index].value}` : [],
      ),
    );
    expect([new Set(cells), problems]).toEqual([due.get(address), []]);
  }
});

test('a hex key, the key of an address and a password open their groups, also by the specification alone', async () => {
  const { google } = restored();
  const DATE = [45_000, 'DATE:yyyy-mm-dd'];
  const sheetNamed = (title) => valuesOf(google, 'teams', title);
  const given = {
    about: sheetNamed('About this clone').flat(),
    rows: sheetNamed('Teams'),
    header: 'Pay',
    sheetNamed,
  };
  for (const [group, values] of Object.entries({ Red: [1000, 3000], Blue: [DATE], Green: ['none'] })) {
    let secret;
    const secretFor = (publicKey) => (secret = secretOf(keys.groups[group], publicKey));
    expect((await readBoxedColumn({ ...given, secretFor })).filter(Boolean).map(packCell)).toEqual(values);
    expect(opened(google, 'teams', 'Teams', encodeKey(secret))).toEqual({ Pay: values });
  }
  const whole = await readPortableColumn({ ...given, secretFor: () => secretOf(keys.Pay, '') });
  expect(whole.map(packCell)).toEqual([1000, DATE, 3000, 4000, 'none']);
});
