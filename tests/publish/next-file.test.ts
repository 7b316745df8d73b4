import { expect, test } from 'vitest';
import { withoutMonth } from '../../client/sidebar/publish/proposals.ts';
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

async function afterJanuary(choice = CHOICE) {
  const { google, owner } = world([]);
  const upload = async (id, tabs) => pickFile(google, id, `${id}.xlsx`, await workbookOf(tabs));
  await pickFile(google, 'master', 'Januar.xlsx', await workbookOf({ Januar: rowsOf(linesOf(0)) }));
  const { settings } = owner.publish({ ...settingsFor(choice), clone: { id: 'clone', portable: true } });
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

test("a joined tab follows next month's file if that adds rows to it, and never gives a month another's values", async () => {
  const { google, owner } = world([]);
  const rates = PARTNERS.map(({ address }, index) => [address, 5 + (index % 4)]);
  const upload = async (id, month, rows) =>
    pickFile(
      google,
      id,
      `${MONTHS[month]}.xlsx`,
      await workbookOf({ Liste: rowsOf(linesOf(month)), Sätze: [['E-Mail', 'Satz'], ...rows] }),
    );
  await upload('master', 0, rates.slice(0, 38));
  const first = settingsFor({ ...CHOICE, name: 'Liste' });
  first.masters[0].sheets.push({
    name: 'Sätze',
    copy: ['Satz'],
    join: { to: 'Provision', on: 'E-Mail', matches: 'E-Mail' },
  });
  const { settings } = owner.publish(first);
  const add = () => owner.call('addNextFiles', { settings, ids: ['next'] }).settings;
  await upload('next', 1, rates.with(0, [rates[0][0], 9]));
  expect(add).toThrow('Its tab "Sätze" differs from Januar.xlsx › Sätze');
  await upload('next', 1, rates);
  owner.publish(add());
  expect(columnOf(valuesOf(google, 'clone', 'Provision'), 'Satz')).toEqual(
    [0, 1].flatMap(linesOf).map(({ address }) => new Map(rates).get(address)),
  );
});

test('the review names a file whose name becomes public, and two that share a name', async () => {
  const { google, owner, upload, add } = await afterJanuary();
  const namesIn = (settings) =>
    owner
      .call('review', { settings })
      .warnings.flatMap(({ code, message }) => (code === 'new-tab' ? message : []));
  await upload('Februar', { Februar: rowsOf(linesOf(1)) });
  const { settings } = owner.publish(add('Februar'));
  expect(namesIn(settings)).toEqual([]);
  google.drive.item('Februar').name = 'Ohne Koch, gekündigt.xlsx';
  expect(namesIn(settings)).toEqual([expect.stringContaining('file name: "Ohne Koch, gekündigt".')]);
  google.drive.item('Februar').name = 'Januar.xlsx';
  expect(namesIn(settings).at(-1)).toContain('Several files are called "Januar"');
});

test('the column of file names is no reason to advise making an id public', async () => {
  const { upload, review } = await afterJanuary({ ...CHOICE, copy: [], encrypt: ['Provision'] });
  await upload('Februar', { Februar: rowsOf(linesOf(1)) });
  const { sheets, warnings } = review('Februar');
  expect(sheets[0].columns.map(({ name }) => name)).toEqual(['Provision', 'Source']);
  expect(warnings.map(({ code }) => code)).not.toContain('weak-anchor');
});

test('a rate sheet that is joined later is not taken for a lost record', async () => {
  const { google, owner } = await afterJanuary();
  const rates = PARTNERS.map(({ name }, index) => [name, 3 + ((index * 7) % 5)]);
  google.drive.add(spreadsheet('rates', { Sätze: [['Partner', 'Satz'], ...rates] }), { owner: 'owner' });
  const settings = owner.call('start').published;
  const join = { to: 'Provision', on: 'Partner', matches: 'Partner' };
  settings.masters.push({ id: 'rates', sheets: [{ name: 'Sätze', encrypt: ['Satz'], join }] });
  const { problems, warnings } = owner.call('review', { settings });
  expect(problems).toEqual([]);
  expect(warnings.map(({ code }) => code)).not.toContain('no-baseline');
});

test.each([
  ['Provision 2026-01', 'Provision'],
  ['Provision_März_2026', 'Provision'],
  ['03.2026 Abrechnung Nord', 'Abrechnung Nord'],
  ['Januar', ''],
  ['Marketing budget 2026', undefined],
  ['Gradebook 2025-26', undefined],
])('%j without its month is %j', (name, rest) => {
  expect(withoutMonth(name)).toBe(rest);
});
