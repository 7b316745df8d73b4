// Keyed cells and their boxes, without a spreadsheet.
import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { cellOf } from '../../shared/cells.ts';
import { newEntry } from '../../shared/format/about.ts';
import { anchorIdOf, hashAnchor } from '../../shared/format/anchor.ts';
import { boxCellsIn } from '../../shared/format/boxes.ts';
import {
  CellCipher,
  describeCell,
  emptyTally,
  MAX_TEXT_BYTES,
  stampOfCell,
} from '../../shared/format/cell.ts';
import { keyPairOf } from '../../shared/format/hpke.ts';
import { KeyedColumn } from '../../shared/format/keyed-column.ts';
import { encodeKey } from '../../shared/format/keys.ts';
import { fetched, openBoxes } from '../../shared/format/open-boxes.ts';
import { sealBoxes } from '../../shared/format/seal-boxes.ts';
import { fieldsOf, sealTag } from '../../shared/format/tag.ts';
import { openWorkbook, revealSheet } from '../../shared/reveal/workbook.ts';
import { failureOf } from '../support/addon.ts';

const random = (length) => Uint8Array.from(randomBytes(length));
const [all, a, b, above, listed] = [1, 2, 3, 4, 5].map(() => keyPairOf(random(32)));
const NAMES = ['p', 'q', 'r', 's'];
const BUNDLES = [0, 1, 0, 2];
const [ID, dataKey, tally, SHEET] = ['Publ0001', random(32), emptyTally(), 'ColumnSeal boxes 0123456789ab'];

const column = new KeyedColumn(ID, dataKey, tally);
const CELLS = NAMES.map((name, position) =>
  column.seal(cellOf(position + 1), 0, hashAnchor(name), random, { position, bundle: BUNDLES[position] }),
);
const facts = { id: ID, header: 'Pay', tally, formats: [''], anchor: anchorIdOf('Name'), keyedBy: 'x' };
const TAG = sealTag(facts, dataKey, 'public', [all.address], random);
const boxOf = (bundles, links = []) => ({ whole: [], parts: [{ columns: [0], bundles }], links });
const seal = (readers, positions = [[0, 2], [1], [3]]) =>
  sealBoxes(
    {
      sheet: SHEET,
      publicKey: 'public',
      columns: [{ fields: fieldsOf(facts), dataKey, hasFormats: false }],
      positions,
      readers,
    },
    random,
  );
const SEALED = seal([
  { key: { secret: a.secret }, box: boxOf([0]) },
  { key: { address: b.address }, box: boxOf([1]) },
  { key: { secret: above.secret }, box: boxOf([], [boxOf([1], [boxOf([2])])]) },
  { key: { secret: listed.secret }, box: { whole: [0], parts: [], links: [] } },
]);
const shareOf = (key, { boxes, cells } = SEALED, asked = []) =>
  fetched(openBoxes(boxes, 'public', key, 'it'), (wanted) => asked.push(wanted) && boxCellsIn(cells));

function read(key, { cells = CELLS, tag = TAG } = {}) {
  const publication = {
    name: 'S',
    sheetId: 0,
    headers: ['Name', 'Pay'],
    locale: 'en_US',
    publishedAt: 0,
    publicKey: 'public',
    tags: [tag],
  };
  const { fixedCells } = newEntry('s', publication, { checkedAt: 0 }, SEALED.boxes);
  const sheet = (name, rows) => ({
    name,
    rows: rows.map((row) => [row].flat().map((value) => cellOf(value))),
  });
  const workbook = openWorkbook('Clone', [
    sheet('S', [publication.headers, ...NAMES.map((name, index) => [name, cells[index]])]),
    sheet('About this clone', fixedCells),
    sheet(SHEET, SEALED.cells.toReversed()),
  ]);
  const { rows, problems } = revealSheet(workbook, 0, [encodeKey(key.secret)]).next(10);
  return {
    values: rows.map(({ cells, locked }) => (locked ? null : cells[1].value)),
    kinds: problems.map(({ kind }) => kind),
  };
}

test('each key opens its own rows: by a slot, a secret, an address, or links', () => {
  expect([all, listed, a, b, above].map((key) => read(key))).toEqual(
    [
      [1, 2, 3, 4],
      [1, 2, 3, 4],
      [1, null, 3, null],
      [null, 2, null, null],
      [null, 2, null, 4],
    ].map((values) => ({ values, kinds: [] })),
  );
});

test('cells of one bundle have nothing in common but their column', () => {
  const many = Array.from({ length: 600 }, (_, position) =>
    new KeyedColumn(ID, dataKey, emptyTally()).seal(cellOf(1), 0, hashAnchor(''), random, {
      position,
      bundle: 7,
    }),
  );
  expect(new Set(many.map((cell) => stampOfCell(cell, ID).masked)).size).toBeGreaterThan(590);
  expect(many.every((cell) => new KeyedColumn(ID, dataKey, emptyTally()).open(cell)?.value === 1)).toBe(true);
});

test("a reader cannot put a cell of their own making in another's row unnoticed", () => {
  const forger = new CellCipher(`cs3.${ID}.`, shareOf(a).get(0).rows.get(0), emptyTally());
  const forged = (stamp) => CELLS.with(1, forger.seal(cellOf(999), 0, hashAnchor('q'), random, stamp));
  const [theirs, own] = [CELLS[1], CELLS[0]].map((cell) => forged(stampOfCell(cell, ID)));
  // Were bundles numbered in order, this would lift the mask and put the forger's number in.
  const stamp = stampOfCell(CELLS[1], ID);
  expect(read(all, { cells: forged({ ...stamp, masked: stamp.masked ^ 1 }) }).kinds).toEqual(['damaged']);
  expect([all, b].map((key) => read(key, { cells: theirs }).kinds)).toEqual([['damaged'], ['damaged']]);
  expect([all, b].map((key) => read(key, { cells: own }).kinds)).toEqual([['row-copied'], ['row-count']]);
});

test('a box opens nothing once its bytes, its record or the tag is changed', () => {
  const { boxes, cells } = SEALED;
  const garbled = cells.with(1, `cs3:1:${[...cells[1].slice(6)].reverse().join('')}`);
  for (const key of [a, b]) {
    for (const changed of [
      { boxes, cells: garbled },
      { boxes, cells: cells.slice(0, 1) },
      { boxes: { ...boxes, columns: ['other'] }, cells },
    ])
      expect(failureOf(() => shareOf(key, changed)).code).toBe('damaged');
    expect(failureOf(() => read(key, { tag: TAG.replace('"Pay"', '"Bonus"') })).code).toBe('wrong-key');
  }
});

test('a linked box may not give another key for a row, nor a whole column', () => {
  const positions = [[0, 2], [0]];
  for (const linked of [boxOf([1]), { whole: [0], parts: [], links: [] }]) {
    const readers = [{ key: { secret: a.secret }, box: boxOf([0], [linked]) }];
    expect(failureOf(() => shareOf(a, seal(readers, positions))).code).toBe('damaged');
  }
});

test('the size of the heap does not show one more report', () => {
  const sizeWith = (links) =>
    seal([{ key: { secret: a.secret }, box: boxOf([0], links) }]).cells.join().length;
  expect(sizeWith([boxOf([1])])).toBe(sizeWith([]));
});

test('one key may serve two groups, and a stranger has no box', () => {
  const sealed = seal([0, 1].map((bundle) => ({ key: { secret: a.secret }, box: boxOf([bundle]) })));
  expect([[...shareOf(a, sealed).get(0).rows.keys()], shareOf(b, sealed).size]).toEqual([[0, 2, 1], 0]);
});

test('among 3,000 readers, one finds their box in two rounds of at most two cells', () => {
  const secrets = [a.secret, ...Array.from({ length: 2_999 }, () => random(32))];
  const [sealed, asked] = [seal(secrets.map((secret) => ({ key: { secret }, box: boxOf([2]) }))), []];
  expect([...shareOf(a, sealed, asked).get(0).rows.keys()]).toEqual([3]);
  expect([asked.length, asked.every(({ length }) => length <= 2)]).toEqual([2, true]);
  expect(sealed.cells.join()).not.toContain('_');
});

test('the largest cell has the stated size', () => {
  const keyed = new KeyedColumn(ID, dataKey, emptyTally());
  const sealText = (length) =>
    keyed.seal(cellOf('x'.repeat(length)), 0, hashAnchor(''), random, { position: 0, bundle: 0 });
  const largest = sealText(MAX_TEXT_BYTES);
  expect([largest.length, describeCell(largest)]).toEqual([50_000, { version: 3, id: ID }]);
  expect([keyed.open(largest).value.length, sealText(MAX_TEXT_BYTES + 1)]).toEqual([
    MAX_TEXT_BYTES,
    undefined,
  ]);
});
