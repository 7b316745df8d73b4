// All names and figures are made up.
import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { useJourneys } from '../support/journey.ts';
import { columnOf, editing, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';
import { staffRows } from '../support/staff.ts';

const start = useJourneys();

async function withMaster(sheets) {
  const google = new Google();
  google.drive.add(spreadsheet('master', sheets), { owner: 'owner' });
  const journey = await start({ google });
  await journey.openSidebar();
  await journey.addMaster('master');
  return journey;
}
const inClear = (cells) => cells.filter((cell) => !/^cs\d\./.test(cell));

test('a teacher chooses about hidden rows, and gets a key for each student and no other', async () => {
  const [, ...students] = staffRows(120, ['Email', 'Name', 'Bonus', 'Promotion advice']);
  const journey = await withMaster({
    Marks: {
      rows: [['Student email', 'Student', 'Mark', 'Comment', 'Resit'], ...students],
      rowMetadata: [{}, {}, { hiddenByUser: true }],
    },
  });
  const { google, sidebar } = journey;
  await journey.sees('has hidden or filtered rows');
  await journey.check('hidden-rows-data');
  await journey.toColumns();
  await journey.sees('4 private, 1 skipped');
  await journey.sees('you get one new key for them');
  await journey.check('private-home');
  await journey.review();
  await journey.sees('master › Marks has 1 hidden or filtered row (row 3)');
  expect(await journey.app.page.getByRole('dialog').count()).toBe(0);
  await journey.check('hidden-rows-review');
  await journey.press('Open your choices for Marks');
  await sidebar.getByLabel('Leave them out').check();
  await journey.check('hidden-rows');
  await journey.press('Done');

  await journey.addReaders('A key for each value of a column');
  await sidebar.getByRole('combobox', { name: 'A key for each' }).selectOption('Student email');
  const opened = ['Student email', 'Student', 'Mark', 'Comment'];
  for (const name of opened) await sidebar.getByLabel(name, { exact: true }).check();
  await journey.check('row-keys-encrypted');
  await journey.save('Save keys');
  await journey.publish();
  await journey.sees('119 keys');
  expect(await sidebar.getByText(/^cskey1/).count()).toBe(0);
  await journey.button('Save the reader page').waitFor();
  await journey.check('row-keys-only');
  const [headers, ...rows] = valuesOf(google, journey.idOf('master (shared)'), 'Marks');
  expect([headers, rows.length, inClear(rows.flat())]).toEqual([opened, 119, []]);
});

test("a pattern's tabs share their choices, and one that calls Salary otherwise stays encrypted", async () => {
  const month = (seed, pay = 'Salary') => [
    ['Id', 'Team', 'Office', pay],
    ...staffRows(100, ['Id', 'Team', 'Office', 'Salary'], seed).slice(1),
  ];
  const journey = await withMaster({ '2026-01': month(1), '2026-02': month(2) });
  const { google, sidebar } = journey;
  function addTab(title, rows) {
    editing(google, 'master', '2026-01').send({ addSheet: { properties: { title } } });
    editing(google, 'master', title).write(0, 0, rows);
  }
  const clone = () => valuesOf(google, journey.idOf('master (shared)'), 'Pay');
  await journey.chooseColumns('2026-01', 'Salary');
  await journey.toOptions('2026-01', 'Layout');
  await sidebar.getByLabel('Sheet name in the clone').fill('Pay');
  await sidebar.getByLabel('Stack all tabs named like').fill('2026-*');
  await journey.publish();
  await journey.press('Copy all keys');
  await journey.press('Done');

  addTab('2026-03', month(3));
  addTab('2026-04', month(4, 'Gross'));
  await journey.review();
  await journey.sees('"Salary" is no longer in master › 2026-04');
  await journey.press('Open your choices for 2026-04');
  await journey.sees('was private, and is no longer');
  await journey.check('pattern-tab');
  await sidebar.getByLabel('New column for Salary').selectOption('Gross');
  await journey.press('Done');

  await journey.sees('A stack of 3 sheets');
  await journey.toColumns();
  await journey.setColumn('Office', 'Skip');
  await journey.toOptions('Pay');
  await journey.sees('Changes apply to all 3 sheets');
  await journey.press('Add a condition');
  await sidebar.getByLabel('Column', { exact: true }).selectOption('Team');
  await sidebar.getByLabel('Test').selectOption('is not');
  await sidebar.getByLabel('Value').fill('Sales');
  await journey.check('pattern-rows');
  await journey.press('Layout');
  await sidebar.getByLabel('Name in the clone for Salary').fill('Paid');
  await journey.publish();

  const kept = [1, 2, 3, 4].flatMap((seed) => month(seed).slice(1)).filter(([, team]) => team !== 'Sales');
  expect(kept.length).toBeLessThan(400);
  expect(clone()[0]).toEqual(['Id', 'Team', 'Paid', 'Source']);
  expect(columnOf(clone(), 'Team')).toEqual(kept.map(([, team]) => team));
  expect(inClear(columnOf(clone(), 'Paid'))).toEqual([]);
  expect(titlesOf(google, journey.idOf('master (shared)'))).toEqual(['Pay', 'About this clone']);
});
