import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { useJourneys } from '../support/journey.ts';
import { checkbox, editing, grid, rich, shown, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';
import { published } from './published-school.ts';

const start = useJourneys();

async function columnsOf(rows) {
  const google = new Google();
  google.drive.add(spreadsheet('master', { S: rows }), { owner: 'owner' });
  const journey = await start({ google });
  await journey.openSidebar();
  await journey.addMaster('master');
  await journey.toColumns();
  return journey;
}

test('Skip outlives a change of header row, and a column that becomes public needs its tick', async () => {
  const journey = await columnsOf(
    grid('Made-up staff//Id,Remark,Salary,Team/a,kept back,1000,Ops/b,this too,2000,Lab'),
  );
  const { google, sidebar } = journey;
  await journey.setColumn('Remark', 'Skip');
  for (const row of ['2', '3']) {
    await journey.toOptions('S');
    await sidebar.getByLabel('Header row').fill(row);
    await sidebar.getByLabel('Header row').blur();
    await journey.button('Find it automatically').waitFor();
    await sidebar.getByText('Reading the sheet…').waitFor({ state: 'detached' });
    await journey.toColumns();
    await journey.sees('3 private, 1 skipped');
  }
  await journey.encryptOnly('Salary');
  await journey.sees('2 public, 1 private, 1 skipped');
  await journey.publish();
  await journey.press('Copy all keys');
  await journey.press('Done');

  await journey.toColumns();
  await journey.setColumn('Salary', 'Public');
  await journey.setColumn('Team', 'Private');
  await journey.toOptions('S', 'Layout');
  await sidebar.getByLabel('Sheet name in the clone').fill('Staff');
  await journey.press('Done');
  await journey.review();
  const { dialog } = journey;
  await journey.sees('Everyone can still read "Team"', dialog);
  expect(await journey.button('Publish now', dialog).isDisabled()).toBe(true);
  await journey.check('changes', 'Dialog');
  await dialog.getByLabel('Yes, let everyone read it').check();
  expect(await dialog.getByLabel('Keep "S" all the same').isChecked()).toBe(false);
  await journey.publishNow();
  const id = journey.idOf('master (shared)');
  expect(titlesOf(google, id).sort()).toEqual(['About this clone', 'Staff']);
  expect(valuesOf(google, id, 'Staff')[1]).toEqual(['a', 1000, expect.stringMatching(/^cs1\./)]);
});

test("the Rows screen offers a column's values and counts the rows that pass, and Layout offers links", async () => {
  const fee = (amount) => shown(amount, 'CURRENCY', '"$"#,##0');
  const journey = await columnsOf([
    ['Fee', 'Doc', 'Paid'],
    [
      fee(1500),
      rich('Plan', { textFormatRuns: [{ format: { link: { uri: 'https://example.com/plan' } } }] }),
      checkbox(true),
    ],
    [fee(900), 'None', checkbox(false)],
    ['ask', 'None', checkbox(false)],
    ['', '', checkbox(false)],
  ]);
  const { sidebar } = journey;
  await journey.press('All public');
  await journey.toOptions('S');
  await journey.press('Add a condition');
  expect(
    await sidebar.locator('datalist option').evaluateAll((all) => all.map(({ value }) => value)),
  ).toEqual(['$1,500', '$900', 'ask']);
  await sidebar.getByLabel('Test').selectOption('greater');
  await sidebar.getByLabel('Value').fill('$1,000');
  await journey.sees('1 of the first 3 rows passes. 1 cannot be compared');
  await journey.check('conditions');
  await journey.press('Layout');
  await sidebar.getByRole('checkbox', { name: 'Doc' }).check();
  await journey.check('links');
  await journey.publish();
  expect(valuesOf(journey.google, journey.idOf('master (shared)'), 'S')).toEqual([
    ['Fee', 'Doc', 'Doc (link)', 'Paid'],
    [1500, 'Plan', 'https://example.com/plan', true],
  ]);
});

test("a master's new columns are no unpublished change, until the owner chooses for one", async () => {
  const { j, google } = await published(start, 12);
  const master = editing(google, 'master', 'Marks');
  master.insertColumn(5, ['Week 3', 61, 48]);
  master.insertColumn(6, ['Remark', 'Keen']);
  await j.refresh();
  await j.sees('private by your pattern: "Week 3"');
  async function noticesAfter(act) {
    await j.toColumns();
    await j.sees('New in the master');
    await act();
    await j.goHome();
    const notices = j.sidebar.getByText('changes that are not published');
    const atOnce = await notices.count();
    await j.app.page.mouse.move(0, 0);
    await j.untilQuiet();
    await j.openSidebar();
    await j.sees('Last refresh');
    return [atOnce, await notices.count()];
  }
  expect(await noticesAfter(() => undefined)).toEqual([0, 0]);
  expect(
    await noticesAfter(async () => {
      await j.setColumn('Remark', 'Private');
      await j.setColumn('Remark', 'Skip');
    }),
  ).toEqual([0, 0]);
  expect(await noticesAfter(() => j.setColumn('Remark', 'Private'))).toEqual([1, 1]);
});
