import { expect, test } from 'vitest';
import { settingsFor, world } from '../support/addon.ts';
import { HEADERS, linesOf, MONTHS, PARTNERS, pickFile, rowsOf, workbookOf } from '../support/commissions.ts';
import { keysByAddress, opener } from '../support/firm.ts';
import { columnOf, spreadsheet, valuesOf } from '../support/sheets.ts';

const CHOICE = {
  name: 'Januar',
  renameAs: 'Provision',
  headerRow: 1,
  copy: ['Beleg', 'Produkt'],
  encrypt: ['Umsatz', 'Provision'],
  readers: [{ column: 'E-Mail', opens: ['Provision'] }],
};

async function afterJanuary() {
  const { google, owner } = world([]);
  const upload = async (id, tabs) => pickFile(google, id, `${id}.xlsx`, await workbookOf(tabs));
  await pickFile(google, 'master', 'Januar.xlsx', await workbookOf({ Januar: rowsOf(linesOf(0)) }));
  const { settings } = owner.publish({ ...settingsFor(CHOICE), clone: { id: 'clone', portable: true } });
  const add = (...ids) => owner.call('addNextFiles', { settings, ids }).settings;
  return { google, owner, upload, add, review: (id) => owner.call('review', { settings: add(id) }) };
}

test('two more months join the table with its choices and readers, and need no tick', async () => {
  const { google, owner, upload, add } = await afterJanuary();
  await upload('Februar', {
    Hinweise: [['Nur intern']],
    Tabelle1: [['Provision Februar'], [], ...rowsOf(linesOf(1))],
  });
  google.drive.add(spreadsheet('März', { März: rowsOf(linesOf(2)) }), { owner: 'owner' });
  const keys = keysByAddress(owner);
  const settings = add('Februar', 'März');
  expect(owner.call('review', { settings }).changes.filter(({ needsTick }) => needsTick)).toEqual([]);
  owner.publish(settings);
  const rows = valuesOf(google, 'clone', 'Provision');
  expect(rows[0]).toEqual(['Beleg', 'Produkt', 'Umsatz', 'Provision', 'Source']);
  expect(columnOf(rows, 'Source')).toEqual(MONTHS.flatMap((name, month) => linesOf(month).map(() => name)));
  expect(google.drive.history('clone')).not.toMatch(/intern|example\.org/);
  const all = MONTHS.flatMap((_, month) => linesOf(month));
  const open = opener(google, 'Provision');
  expect([...keys.keys()].sort()).toEqual(PARTNERS.map(({ address }) => address).sort());
  for (const [address, key] of keys)
    expect([...open(key)]).toEqual(
      all.flatMap((line, row) => (line.address === address ? `${row} Provision ${line.commission}` : [])),
    );
});

test("the second month's rows are judged against the first's", async () => {
  const { upload, review } = await afterJanuary();
  const lines = linesOf(1).map((line) => ({ ...line, product: line.commission, commission: 0 }));
  await upload('Februar', { Februar: rowsOf(lines) });
  expect(
    review('Februar')
      .changes.map(({ message }) => message)
      .join(),
  ).toMatch(/"Produkt".*"(Provision|Umsatz)"/);
});

test.each([
  [
    'lacks a private column',
    { A: [HEADERS.with(5, 'Courtage'), ...rowsOf(linesOf(1)).slice(1)] },
    'it needs "Provision"',
  ],
  [
    'has two tabs that fit',
    { A: rowsOf(linesOf(1)), B: rowsOf(linesOf(2)) },
    '"A" and "B" have the same columns',
  ],
  ["is last month's again", undefined, 'has the very same content as "Januar.xlsx"'],
])('a file that %s is not added', async (_, tabs, text) => {
  const { google, upload, add } = await afterJanuary();
  if (tabs) await upload('Februar', tabs);
  else await pickFile(google, 'Februar', 'Kopie.xlsx', google.drive.item('master').content.bytes);
  expect(() => add('Februar')).toThrow(text);
});
