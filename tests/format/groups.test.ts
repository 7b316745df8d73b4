// The cells and slots of keys by row, without a spreadsheet.
import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { cellOf } from '../../shared/cells.ts';
import { newEntry } from '../../shared/format/about.ts';
import { anchorIdOf, hashAnchor } from '../../shared/format/anchor.ts';
import { CellCipher, describeCell, emptyTally } from '../../shared/format/cell.ts';
import {
  groupCipher,
  groupSlotLength,
  MAX_GROUP_TEXT_BYTES,
  NO_GROUP,
  openGroupSlots,
  sealGroupSlots,
} from '../../shared/format/groups.ts';
import { keyPairOf } from '../../shared/format/hpke.ts';
import { encodeKey } from '../../shared/format/keys.ts';
import { parseTag, sealTag } from '../../shared/format/tag.ts';
import { openWorkbook, revealSheet } from '../../shared/reveal/workbook.ts';
import { failureOf } from '../support/addon.ts';

const random = (length) => Uint8Array.from(randomBytes(length));
const [A, B] = ['aaaaaaaaaaaa', 'bbbbbbbbbbbb'];
const [all, a, b] = [1, 2, 3].map(() => keyPairOf(random(32)));
const ROWS = [
  ['p', A, 0],
  ['q', B, 0],
  ['r', A, 1],
  ['s', NO_GROUP, 0],
];

const column = { id: 'Publ0001', dataKey: random(32), tally: emptyTally(), room: 0 };
const CELLS = ROWS.map(([name, group, ordinal], index) =>
  groupCipher(column, group).seal(cellOf(index + 1), 0, hashAnchor(name), random, ordinal),
);
const facts = {
  id: column.id,
  header: 'Pay',
  tally: column.tally,
  formats: [''],
  anchor: anchorIdOf('Name'),
  keyedBy: 'x',
};
const TAG = sealTag(facts, column.dataKey, 'public', [all.address], random);
const slotsFor = (groups) =>
  sealGroupSlots([{ tag: TAG, dataKey: column.dataKey, formats: [''] }], groups, 'public', random);
const SLOTS = slotsFor([
  { id: A, rows: 2, secret: a.secret },
  { id: B, rows: 1, address: b.address },
]);
const groupsOf = (key, slots = SLOTS) => openGroupSlots(slots, parseTag(TAG, ''), 'public', key, 'it');

function read(key, { cells = CELLS, tag = TAG, slots = SLOTS } = {}) {
  const publication = {
    name: 'S',
    sheetId: 0,
    headers: ['Name', 'Pay'],
    locale: 'en_US',
    publishedAt: 0,
    publicKey: 'public',
    tags: [tag],
  };
  const { fixedCells } = newEntry('s', publication, { checkedAt: 0 }, slots);
  const sheet = (name, rows) => ({ name, rows: rows.map((row) => row.map((value) => cellOf(value))) });
  const workbook = openWorkbook('Clone', [
    sheet('S', [publication.headers, ...ROWS.map(([name], index) => [name, cells[index]])]),
    sheet(
      'About this clone',
      fixedCells.map((cell) => [cell]),
    ),
  ]);
  const { rows, problems } = revealSheet(workbook, 0, [encodeKey(key.secret)]).next(10);
  return {
    values: rows.map(({ cells, locked }) => (locked ? null : cells[1].value)),
    kinds: problems.map(({ kind }) => kind),
  };
}

test("a column's key opens every row, and a group's its own, by secret or by address", () => {
  expect([all, a, b].map((key) => read(key))).toEqual([
    { values: [1, 2, 3, 4], kinds: [] },
    { values: [1, null, 3, null], kinds: [] },
    { values: [null, 2, null, null], kinds: [] },
  ]);
});

test("another group's cell does not open under the reader's own group id", () => {
  const cells = CELLS.with(1, CELLS[1].replace(B, A));
  expect(read(a, { cells })).toEqual({ values: [1, '#UNREADABLE', 3, null], kinds: ['damaged'] });
});

test("a group's reader cannot forge another group's cell unnoticed, even with its nonce", () => {
  const nonce = Buffer.from(CELLS[1].slice(25, 41), 'base64url');
  const forger = new CellCipher(column.id, groupsOf(a)[0].columns[0].key, emptyTally(), 0, { id: A });
  const cells = CELLS.with(
    1,
    forger.seal(cellOf(999), 0, hashAnchor('q'), () => nonce, 0),
  );
  expect([all, b].map((key) => read(key, { cells }).kinds)).toEqual([['row-copied'], ['row-count']]);
});

test('a slot opens nothing once its heading, its text or the tag is changed', () => {
  const flipped = (text) => text.slice(0, 30) + (text[30] === 'A' ? 'B' : 'A') + text.slice(31);
  for (const key of [a, b]) {
    for (const slots of [SLOTS.with(0, flipped(SLOTS[0])), [SLOTS[0], ...SLOTS.slice(1).map(flipped)]])
      expect(failureOf(() => groupsOf(key, slots)).code).toBe('damaged');
    expect(failureOf(() => read(key, { tag: TAG.replace('"Pay"', '"Bonus"') })).code).toBe('wrong-key');
  }
});

test('one key may serve two groups, and rows with no group get no slot', () => {
  const slots = slotsFor([A, B, NO_GROUP].map((id) => ({ id, rows: 1, secret: a.secret })));
  expect(
    groupsOf(a, slots)
      .map(({ id }) => id)
      .sort(),
  ).toEqual([A, B]);
  expect(groupsOf(b, slots)).toEqual([]);
});

test('the largest slot and the largest cell have the stated sizes', () => {
  expect(Math.max(...SLOTS.slice(1).map(({ length }) => length + 1))).toBe(groupSlotLength(1));
  const cipher = groupCipher({ ...column, tally: emptyTally() }, A);
  const seal = (length) => cipher.seal(cellOf('x'.repeat(length)), 0, hashAnchor(''), random, 0);
  const largest = seal(MAX_GROUP_TEXT_BYTES);
  expect([largest.length, describeCell(largest)]).toEqual([50_000, { version: 2, id: column.id }]);
  expect(cipher.open(largest).value).toHaveLength(MAX_GROUP_TEXT_BYTES);
  expect(seal(MAX_GROUP_TEXT_BYTES + 1)).toBeUndefined();
});
