import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { exportXlsx } from '../../local/files/export.ts';
import { findKeys } from '../../shared/keys/pasted.ts';
import { revealSheet } from '../../shared/reveal/workbook.ts';
import { openCloneFile, openSheetsOf, unlockWith } from '../../shared/workbook/clone-file.ts';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { openReader, PHONE } from '../reader/reader-page.ts';
import { useJourneys } from '../support/journey.ts';
import { editing, valuesOf } from '../support/sheets.ts';

const start = useJourneys();

const recordsOf = ([headers, ...rows]) =>
  rows.map((row) => Object.fromEntries(headers.map((header, column) => [header, row[column]])));
const payOf = ({ Id, Salary, Bonus }) => [Id, Salary, Bonus];
const csvRecords = (text) => parse(text, { bom: true, columns: true });

/** Everything encrypted that a note opens in People: for each row that has any, its id and the values. */
async function openedBy(workbook, note) {
  const { view, keys } = await unlockWith(workbook, findKeys(note));
  const { sheetId } = openSheetsOf(view).find(({ name }) => name === 'People');
  const { columns, rows, problems } = revealSheet(workbook, sheetId, keys).next(Infinity);
  expect(problems).toEqual([]);
  return rows
    .map(({ cells }) =>
      cells.filter((_, column) => column === 0 || columns[column].revealed).map(({ value }) => value),
    )
    .filter(([, ...values]) => values.some((value) => value !== ''));
}

test("each team's key opens that team's pay and no more, as people move, the schedule fires and a key is replaced", async () => {
  const journey = await start();
  const { app, google, sidebar } = journey;
  await journey.openSidebar();
  await journey.useSample();
  const master = journey.idOf('Staff (made up)');
  const staff = () => recordsOf(valuesOf(google, master, 'People'));
  const team = (name) => staff().filter(({ Team }) => Team === name);

  await journey.addReaders('A key for each value of a column');
  await sidebar.getByRole('combobox', { name: 'A key for each' }).selectOption('Team');
  for (const name of [/^Salary/, /^Bonus/]) await sidebar.getByRole('checkbox', { name }).check();
  await journey.check('row-keys');
  await journey.save('Save keys');
  await journey.review();
  const { dialog } = journey;
  await journey.press('View as', dialog);
  await dialog.getByLabel('Reader').selectOption('One value of "Team"');
  await dialog.getByLabel('Which value').fill('Sales');
  await journey.press('Show', dialog);
  await journey.sees(team('Sales')[0].Salary.toLocaleString('en'), dialog);
  await journey.sees(`This reader opens ${team('Sales').length} rows`, dialog);
  expect(await dialog.getByRole('row').count()).toBe(201);
  await journey.check('view-as', 'Dialog');
  await journey.publishNow();
  await journey.press('Copy note to send for HR');
  await journey.sees('✓ Saved');
  const hrNote = await journey.clipboard();
  await journey.press('Copy all keys');
  await journey.press('Keys for each Team');
  const downloadNotes = async () =>
    csvRecords(await journey.downloaded(() => journey.press(/^Download \d+ notes? as CSV$/)));
  const notes = Object.fromEntries((await downloadNotes()).map(({ Team, Note }) => [Team, Note]));
  await sidebar.getByText('New', { exact: true }).first().waitFor({ state: 'detached' });
  await journey.check('groups');

  const download = async () =>
    Buffer.from(await exportXlsx(google.drive.export(journey.idOf('Shared with the team (made up)'))));
  async function checkEveryKey() {
    const workbook = openCloneFile('Shared.xlsx', await readWorkbook(await download()));
    expect(new Set(Object.keys(notes))).toEqual(new Set(staff().map(({ Team }) => Team)));
    for (const [name, note] of Object.entries(notes))
      expect(await openedBy(workbook, note), name).toEqual(team(name).map(payOf));
    expect(await openedBy(workbook, hrNote)).toEqual(staff().map(payOf));
    return workbook;
  }
  await checkEveryKey();

  // The manager of Sales reads on a phone.
  const reader = await openReader(app.page.context().browser(), PHONE);
  await reader.paste(notes.Sales);
  await reader.choose(await download(), 'Shared.xlsx');
  await reader.sees(`Your key opens ${team('Sales').length} rows.`);
  const cards = reader.page.getByRole('list', { name: 'Revealed rows' });
  expect(await cards.getByRole('heading').allTextContents()).toEqual(
    team('Sales')
      .slice(0, 50)
      .map(({ Id }) => Id),
  );
  await reader.page.getByLabel(/^Show \d+ other rows$/).check();
  await reader.press('Download');
  const saved = csvRecords(await reader.downloaded('Download CSV'));
  expect(saved.map(({ Id, Salary }) => [Id, Salary])).toEqual([
    ...team('Sales').map(({ Id, Salary }) => [Id, String(Salary)]),
    ...staff()
      .filter(({ Team }) => Team !== 'Sales')
      .map(({ Id }) => [Id, '']),
  ]);
  await reader.press('Download');
  await reader.page.getByLabel('Search').fill(team('Legal')[0].Id);
  await reader.sees('1 of 200 rows');
  expect(await cards.getByText('Locked').count()).toBe(2);
  await reader.check('phone-locked');

  // One person leaves Sales for Legal, and another starts a team.
  await journey.press('Back');
  await journey.press('Done');
  await sidebar.getByLabel('Refresh automatically').selectOption('Every hour');
  await expect.poll(() => google.triggers.length).toBe(1);
  const teamColumn = valuesOf(google, master, 'People')[0].indexOf('Team');
  for (const name of ['Legal', 'Research'])
    editing(google, master, 'People').set(
      staff().findIndex(({ Team }) => Team === 'Sales') + 1,
      teamColumn,
      name,
    );
  await app.advanceHour();
  await journey.openSidebar();
  await journey.sees('you have 1 key still to hand out');
  await journey.press('Keys for each Team');
  await sidebar.getByLabel('Only the new ones').check();
  await journey.check('groups-new');
  const added = await downloadNotes();
  expect(added).toMatchObject([{ Team: 'Research', Rows: '1' }]);
  notes.Research = added[0].Note;
  await checkEveryKey();

  await reader.press('Lock');
  await reader.paste(notes.Research);
  await reader.choose(await download(), 'Shared.xlsx');
  await reader.page
    .getByRole('group', { name: 'Your row' })
    .getByText(team('Research')[0].Salary.toLocaleString('en'))
    .waitFor();
  await reader.check('phone-slip');

  const copySalesNote = async () => {
    await sidebar.getByLabel('Search groups').fill('sal');
    await expect.poll(() => sidebar.getByRole('listitem').count()).toBe(1);
    await journey.press('Copy note for Sales');
    await journey.sees('Copied');
    return journey.clipboard();
  };
  await sidebar.getByLabel('Only the new ones').waitFor({ state: 'detached' });
  const oldNote = await copySalesNote();
  expect(oldNote).toBe(notes.Sales);
  expect(await downloadNotes()).toMatchObject([{ Team: 'Sales' }]);
  await journey.press('Replace key of Sales');
  await journey.check('replace-group-key');
  await journey.refresh('Replace and refresh');
  notes.Sales = await copySalesNote();
  await expect(openedBy(await checkEveryKey(), oldNote)).rejects.toMatchObject({ code: 'wrong-key' });
});
