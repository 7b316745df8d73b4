import { utils, write } from '@e965/xlsx';
import { expect, test } from 'vitest';
import { listingManifest } from '../../local/build/manifest.ts';
import { importFile } from '../../local/files/import.ts';
import { PICKER_PROPERTIES } from '../../local/playground/seed.ts';
import { exec, failureOf, settingsFor, world } from '../support/addon.ts';
import { centsOf, linesOf, pickFile, rowsOf, workbookOf } from '../support/commissions.ts';
import { columnOf, editing, spreadsheet, valuesOf } from '../support/sheets.ts';

const HOUR = 3_600_000;
const CHOICE = { name: 'Januar', renameAs: 'Provision', copy: ['Beleg', 'Produkt'], encrypt: ['Provision'] };
const LINES = linesOf(0);

async function agency(options = {}) {
  const { google, owner } = world([], options);
  const folder = google.drive.addFolder({ name: 'Team', owner: 'owner', viewers: ['viewer'] });
  const upload = async (tabs) =>
    pickFile(google, 'master', 'Provision.xlsx', await workbookOf(tabs), { folder });
  await upload({ Januar: rowsOf(LINES) });
  return {
    google,
    owner,
    upload,
    copies: () => [...google.drive.items.values()].filter(({ appProperties }) => appProperties),
    conversions: () => google.trace.filter(({ method }) => method === 'drive.files.copy').length,
    commissions: () =>
      columnOf(owner.read('clone', [owner.keys.Provision]).cells, 'Provision').map(({ value }) => value),
    pass(hours) {
      for (let hour = 0; hour < hours; hour++) {
        google.clock.advance(HOUR);
        expect(google.fireTriggers().flatMap(({ error }) => error ?? [])).toEqual([]);
      }
      return owner.call('start').lastRun.outcome;
    },
  };
}

const keptIn = ({ drive }) =>
  [...drive.items.values()].find(({ spreadsheet }) => spreadsheet?.title.includes('Workbooks and CSV')).id;

const raised = LINES.map((line, index) => (index === 3 ? { ...line, commission: 12.34 } : line));
const commissionsIn = (lines) => lines.map(({ commission }) => commission);

test("a workbook is published from a copy that only its owner can open, under a listing's scopes", async () => {
  const { google, owner, copies, conversions, commissions } = await agency({ manifest: listingManifest() });
  for (const id of ['clone', 'owner-home']) google.drive.grant('owner', id);
  const roles = new Set();
  google.onCall = () => copies().forEach(({ id }) => roles.add(google.drive.roleOf(id, 'viewer')));
  const { title, sheets } = owner.call('listSheets', { id: 'master' });
  const { choice } = owner.call('describeSheet', {
    masterId: 'master',
    choice: { ...CHOICE, sheetId: sheets[0].sheetId },
  });
  expect([title, choice.columns.length, copies()]).toEqual(['Provision.xlsx', 7, []]);
  owner.begin(settingsFor(choice));
  expect(copies()).toEqual([]);
  owner.finish('publish');
  expect([conversions(), copies(), [...roles]]).toEqual([1, [], [null]]);
  expect(commissions()).toEqual(commissionsIn(LINES));
});

test('a new version keeps its choices and baseline, though its tab is renamed and its columns have moved', async () => {
  const { owner, upload, copies, commissions } = await agency();
  owner.publish(settingsFor(CHOICE));
  await upload({ Stand: rowsOf(raised).map((row) => row.toReversed()) });
  expect(owner.refresh().warnings).toEqual([]);
  expect(commissions()).toEqual(commissionsIn(raised));
  const { published } = owner.call('start');
  expect(owner.call('listSheets', { id: 'master' }).sheets[0].sheetId).toBe(
    published.masters[0].sheets[0].sheetId,
  );

  const slipped = raised.map((line, index) => (index < 6 ? { ...line, product: line.commission } : line));
  await upload({ Deckblatt: [['Entwurf']], Januar: rowsOf(slipped) });
  expect(failureOf(() => owner.refresh()).message).toMatch(/D2:D7 of "Produkt".*"Provision"/s);
  expect(copies()).toEqual([]);
});

test('a file is converted once for each version, whoever reads it, and what is kept of it is encrypted', async () => {
  const { google, owner, upload, copies, conversions, commissions, pass } = await agency();
  google.drive.add(spreadsheet('news', { News: [['Text'], ['Hallo']] }), { owner: 'owner' });
  const settings = settingsFor(CHOICE);
  settings.masters.push({ id: 'news', sheets: [{ name: 'News', copy: ['*'] }] });
  owner.publish(settings);
  owner.refresh();
  owner.call('setSchedule', { every: 'hourly' });
  editing(google, 'news', 'News').set(1, 0, 'Tschüss');
  expect([pass(1), pass(1), conversions()]).toEqual(['published', 'unchanged', 1]);
  await upload({ Januar: rowsOf(raised) });
  expect([pass(1), pass(1), conversions(), copies()]).toEqual(['published', 'unchanged', 2, []]);
  expect(commissions()).toEqual(commissionsIn(raised));

  const record = keptIn(google);
  expect(google.drive.history(record)).not.toMatch(/Hausrat|example\.org/);
  google.drive.remove(record);
  owner.refresh();
  owner.refresh();
  expect([conversions(), commissions()]).toEqual([3, commissionsIn(raised)]);
});

test('a workbook whose formulas go by the date is converted again each day', async () => {
  const { google, owner, conversions } = await agency();
  const sheet = utils.aoa_to_sheet([
    ['Name', 'Tage'],
    ['Anke', { t: 'n', v: 3, f: 'TODAY()-46000' }],
  ]);
  await pickFile(google, 'master', 'Tage.xlsx', write(utils.book_new(sheet, 'Tage'), { type: 'buffer' }));
  const counts = [0, 0, 25].map((hours) => {
    google.clock.advance(hours * HOUR);
    owner.call('listSheets', { id: 'master' });
    return conversions();
  });
  expect(counts).toEqual([1, 1, 2]);
});

test('a long workbook with merges, hidden rows, blanks and a total gives the clone that its spreadsheet gives', async () => {
  const lines = Array.from({ length: 9 }, (_, month) => linesOf(month)).flat();
  const rows = rowsOf(lines).map((row) => row.map((cell) => cell.value ?? (cell === '' ? null : cell)));
  const total = { t: 'n', v: 1, f: `SUM(F3:F${lines.length + 2})` };
  const sheet = utils.aoa_to_sheet([['Provision'], ...rows, ['Alle', null, null, null, null, total]]);
  sheet['!merges'] = ['A1:G1', 'D1100:D1102'].map(utils.decode_range);
  sheet['!rows'] = Object.assign([], { 7: { hidden: true }, 1050: { hidden: true } });
  const bytes = write(utils.book_new(sheet, 'Januar'), { type: 'buffer' });
  const choice = { ...CHOICE, skipHidden: true, where: [{ column: 'Umsatz', test: 'greater', value: 0 }] };
  const clones = [];
  for (const isWorkbook of [true, false]) {
    const { google, owner } = world([]);
    if (isWorkbook) await pickFile(google, 'master', 'Jahr.xlsx', bytes);
    else google.drive.add(await importFile('Jahr.xlsx', bytes, { id: 'master' }), { owner: 'owner' });
    owner.publish(settingsFor(choice));
    clones.push(owner.read('clone', [owner.keys.Provision]).cells);
  }
  expect(clones[0]).toEqual(clones[1]);
  expect(columnOf(clones[0], 'Beleg')).toEqual(
    lines.flatMap(({ receipt, sales }, row) => (sales > 0 && ![5, 1048].includes(row) ? receipt : [])),
  );
});

test.each([
  ['is killed', (methods) => methods.at(-2) === 'drive.files.copy' && 'kill'],
  [
    'loses the reply to its conversion, and cannot delete',
    (methods) =>
      methods.at(-1) === 'drive.files.delete'
        ? 500
        : methods.indexOf('drive.files.copy') === methods.length - 1 && 'lost',
  ],
])('what a run leaves when it %s is deleted by the next', async (_, fault) => {
  const { google, owner, upload, copies, pass } = await agency();
  owner.publish(settingsFor(CHOICE));
  owner.call('setSchedule', { every: 'hourly' });
  await upload({ Januar: rowsOf(raised) });
  const methods = [];
  google.onCall = ({ method }) => (methods.push(method) && fault(methods)) || undefined;
  google.clock.advance(HOUR);
  google.fireTriggers();
  google.onCall = undefined;
  expect(copies().length).toBeGreaterThan(0);
  pass(1);
  expect(copies()).toEqual([]);
});

test('a job whose file is no longer kept converts again, and stops if that is not the one that was compared', async () => {
  const { google, owner, upload, copies, commissions } = await agency();
  owner.begin(settingsFor(CHOICE));
  google.drive.remove(keptIn(google));
  owner.finish('publish');
  owner.call('refresh');
  google.drive.remove(keptIn(google));
  await upload({ Januar: rowsOf(raised) });
  expect(failureOf(() => owner.finish('publish')).code).toBe('changed');
  owner.call('refresh');
  owner.call('cancel', { kind: 'publish' });
  expect([copies(), commissions()]).toEqual([[], commissionsIn(LINES)]);
});

test('a script publishes a workbook, and leaves no copy whether or not it succeeds', async () => {
  const { google, copies } = await agency();
  expect(() => exec(google, settingsFor({ ...CHOICE, encrypt: ['Gehalt'] }))).toThrow('"Gehalt"');
  expect(copies()).toEqual([]);
  exec(google, settingsFor(CHOICE));
  expect([valuesOf(google, 'clone', 'Provision').length, copies()]).toEqual([LINES.length + 1, []]);
});

test.each([
  ['damaged', 'a.xlsx', 'It may be damaged'],
  ['of another kind', 'a.pdf', 'is not a spreadsheet, a workbook or a CSV file'],
  ['locked against download', 'a.csv', 'You may not copy or download "a.csv"'],
])('a file that is %s says so', async (_, name, text) => {
  const { google, owner } = world([]);
  await pickFile(google, 'odd', name, 'a,b', { owner: 'editor', viewers: ['owner'] });
  if (name === 'a.csv') google.drive.item('odd').noDownload = 'viewers';
  expect(() => owner.call('listSheets', { id: 'odd' })).toThrow(text);
});

test('a German CSV file gives the same cells as the workbook, and a formula in it stays text', async () => {
  const { google, owner, copies, commissions } = await agency();
  const money = (value) => `${value.toLocaleString('de-DE', { minimumFractionDigits: 2 })} €`;
  const sum = (field) => money(centsOf(LINES, field) / 100);
  const lines = LINES.map((line, index) => (index === 0 ? { ...line, product: '=F2' } : line));
  const rows = rowsOf(lines).map((row) =>
    row.map((cell) => (cell.value ? money(cell.value) : cell)).join(';'),
  );
  await pickFile(
    google,
    'master',
    'Januar.csv',
    `\ufeffProvision, Januar 2026\r\n\r\n${rows.join('\r\n')}\r\nSumme;;;;${sum('sales')};${sum('commission')};\r\n`,
  );
  owner.publish(settingsFor(CHOICE));
  expect(columnOf(valuesOf(google, 'clone', 'Provision'), 'Produkt')).toEqual(
    lines.map(({ product }) => product),
  );
  expect([commissions(), copies()]).toEqual([commissionsIn(LINES), []]);
});

test('a schedule that has stopped at a slip converts nothing until the file is corrected', async () => {
  const { owner, upload, conversions, pass } = await agency();
  owner.publish(settingsFor(CHOICE));
  owner.call('setSchedule', { every: 'hourly' });
  await upload({ Januar: rowsOf(LINES.map((line) => ({ ...line, product: line.commission }))) });
  const before = conversions();
  expect([pass(3), conversions() - before]).toEqual(['failed', 1]);
  expect(owner.call('start').lastRun.messages[0]).toContain('"Produkt"');
  await upload({ Januar: rowsOf(raised) });
  expect(pass(1)).toBe('published');
});

test('a workbook that is known only by its link is offered in the Picker', async () => {
  const { google, owner } = await agency({ scriptProperties: PICKER_PROPERTIES });
  google.drive.item('master').grants.clear();
  expect(() => owner.call('listSheets', { id: 'master' })).toThrow(
    expect.objectContaining({ confirm: ['master'] }),
  );
});

test('a CSV file of over a million cells is refused, and leaves no copy', async () => {
  const { google, owner, copies } = await agency();
  const line = (mark) => Array.from({ length: 101 }, (_, column) => mark + column).join();
  await pickFile(google, 'wide', 'Wide.csv', [line('Q'), ...Array(10_000).fill(line(0))].join('\n'));
  expect(failureOf(() => owner.call('listSheets', { id: 'wide' })).message).toMatch(
    /1,010,101 cells.*1,000,000/,
  );
  expect(copies()).toEqual([]);
});
