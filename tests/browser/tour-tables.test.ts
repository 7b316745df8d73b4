// All figures are made up.
import { expect, test } from 'vitest';
import { useJourneys } from '../support/journey.ts';
import { formula, spreadsheet, valuesOf } from '../support/sheets.ts';

const start = useJourneys();

const lines = Array.from({ length: 120 }, (_, row) => ({
  id: `E${100 + Math.floor(row / 3)}`,
  month: ['Jan', 'Feb', 'Mar'][row % 3],
  hours: 100 + ((row * 37) % 61),
  rate: 20 + ((row * 11) % 17),
}));
const hours = lines.reduce((sum, line) => sum + line.hours, 0);

test('hours with a total row are joined to rates by id and month, beside a list with no header', async () => {
  const journey = await start();
  const { google, sidebar } = journey;
  const sheets = {
    Hours: [
      ['Timesheet', 'Printed 3 March'],
      ['Id', 'Month', 'Hours', 'Site'],
      ...lines.map((line) => [line.id, line.month, line.hours, 'Bonn']),
      ['Total', '', formula('=SUM(C3:C122)', hours)],
    ],
    Rates: [['Id', 'Month', 'Rate'], ...lines.map(({ id, month, rate }) => [id, month, rate])],
    Rooms: lines.slice(0, 20).map((line, row) => [`R${(row * 7) % 20}`, line.hours]),
  };
  google.drive.add(spreadsheet('office', sheets), { owner: 'owner' });
  await journey.openSidebar();
  await journey.useSample();
  await journey.addMaster('office');
  for (const name of ['Rates', 'Rooms']) {
    await journey.press(`Add ${name}`);
    await journey.button(`Options of ${name}`).waitFor();
  }
  await journey.sees('It is not clear where the header of office › Rooms is.');
  await journey.check('header-unclear');
  await journey.press('Look at its first rows');
  await journey.button('Yes, row 1 is the header').waitFor();
  await journey.check('header-question');
  await sidebar.getByLabel('The header takes').selectOption('0');
  await sidebar.getByLabel('First row of data').waitFor();
  await journey.check('no-header');
  await journey.press('Done');

  for (const name of ['Hours', 'Rates', 'Rooms']) await journey.chooseColumns(name);
  await journey.toOptions('Rates', 'Layout');
  await sidebar.getByLabel('Add its columns to another sheet').selectOption('Hours');
  await journey.press('Do not match by Month');
  await journey.press('Match by one more column');
  expect(await sidebar.getByLabel('Must equal this one of Hours').inputValue()).toBe('Month');
  await journey.check('join-by-two');
  await journey.press('Done');

  await journey.review();
  await journey.dialog.getByText('Row 123 of office › Hours is a total').waitFor();
  await journey.check('totals-review', 'Dialog');
  await journey.publishNow();
  const clone = (title) => valuesOf(google, journey.idOf('Shared with the team (made up)'), title);
  expect(clone('Hours').slice(1)).toEqual(
    lines.map((line) => [line.id, line.month, line.hours, 'Bonn', line.rate]),
  );
  expect(clone('Rooms')).toEqual([['A', 'B'], ...sheets.Rooms]);
});
