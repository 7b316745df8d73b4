// A made-up firm on the stand-in, and who should read what in it, worked out from the master alone.
import { FIRM_CHOICE, FIRM_HEADERS, firmRows, HR } from '../../bench/firm.ts';
import { parseKey } from '../../shared/format/keys.ts';
import { world } from './addon.ts';
import {
  bundleKeyAndOffsets,
  keysBehind,
  linkBySecret,
  openKeyedCell,
  positionOf,
} from './independent-boxes.ts';
import { readAbout } from './independent-reader.ts';
import { editing, spreadsheet, valuesOf } from './sheets.ts';

export { FIRM_CHOICE, FIRM_HEADERS, firmRows, HR };
export const [ID, NAME, EMAIL, MANAGER, , SALARY] = FIRM_HEADERS.keys();

export const firmSettings = (more = {}) => ({
  clone: { id: 'clone', portable: true },
  masters: [{ id: 'master', sheets: [{ ...FIRM_CHOICE, ...more }] }],
});

export function firm(people = 400, options = {}) {
  const rows = firmRows(people);
  const { google, owner } = world([spreadsheet('master', { Staff: [FIRM_HEADERS, ...rows] })], options);
  return { google, owner, rows, master: editing(google, 'master', 'Staff') };
}

const addressesIn = (cell) =>
  String(cell)
    .toLowerCase()
    .split(/[,;\n]/)
    .map((text) => text.trim())
    .filter(Boolean);

/** For each address, "row column value" for every encrypted cell that `FIRM_CHOICE` gives them. */
export function dueTo(rows) {
  const due = new Map();
  const give = (address, row, headers) => {
    const own = due.get(address) ?? due.set(address, new Set()).get(address);
    for (const header of headers) own.add(`${row} ${header} ${rows[row][FIRM_HEADERS.indexOf(header)]}`);
  };
  const managersOf = (address) =>
    rows
      .filter((row) => addressesIn(row[EMAIL]).includes(address))
      .flatMap((row) => addressesIn(row[MANAGER]));
  const known = new Map();
  rows.forEach((cells, row) => {
    give(HR, row, FIRM_CHOICE.encrypt);
    for (const address of addressesIn(cells[EMAIL])) give(address, row, ['Salary', 'Bonus']);
    const above = new Set(addressesIn(cells[MANAGER]));
    for (const address of above) {
      give(address, row, FIRM_CHOICE.encrypt);
      if (!known.has(address)) known.set(address, managersOf(address));
      for (const next of known.get(address)) above.add(next);
    }
  });
  return due;
}

function valueIn(plain) {
  const bytes = plain.subarray(12, 12 + plain.readUInt16BE(10));
  return plain[0] === 2 ? bytes.readDoubleBE() : bytes.toString();
}

/**
 * Tells what a key opens in the clone as it is now, in the terms of `dueTo`. With `everywhere`, each key that the boxes
 * give is tried on every cell, and not only where they say.
 */
export function opener(google, sheet = 'Staff', cloneId = 'clone') {
  const { boxes, publicKey, tags } = readAbout(valuesOf(google, cloneId, 'About this clone').flat()).find(
    ({ name }) => name === sheet,
  );
  const [headers, ...rows] = valuesOf(google, cloneId, sheet);
  const values = boxes ? valuesOf(google, cloneId, boxes.sheet).flat() : [];
  const keyed = tags
    .filter((tag) => tag.startsWith('cs3.'))
    .map((tag) => JSON.parse(tag.slice(4, tag.lastIndexOf(']') + 1))[1]);
  return (privateKey, { everywhere = false } = {}) => {
    const link = boxes && linkBySecret(boxes, values, publicKey, parseKey(privateKey));
    const columns = link ? keysBehind(link, boxes, values) : [];
    const all = [...new Set(columns.flatMap((column) => [...column.rows.values()]))];
    const opened = new Set();
    keyed.forEach((header, place) => {
      const { dataKey, rows: own } = columns[place] ?? {};
      rows.forEach((cells, row) => {
        const cell = cells[headers.indexOf(header)];
        const listed = dataKey ? bundleKeyAndOffsets(dataKey, cell)[0] : own?.get(positionOf(cell));
        for (const key of listed ? [listed] : everywhere ? all : []) {
          const plain = openKeyedCell(key, cell);
          if (plain) opened.add(`${row} ${header} ${valueIn(plain)}`);
        }
      });
    });
    return opened;
  };
}

/** Everyone on every page of the list. */
export function listAll(sidebar) {
  const all = [];
  for (let total = 1; all.length < total;) {
    const page = sidebar.call('listPeople', { from: all.length });
    all.push(...page.people);
    total = page.total;
  }
  return all;
}

export const keysByAddress = (sidebar) =>
  new Map(listAll(sidebar).flatMap(({ address, privateKey }) => (privateKey ? [[address, privateKey]] : [])));
