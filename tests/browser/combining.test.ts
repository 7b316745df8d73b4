// All figures are made up.
import { expect, test } from 'vitest';
import { useJourneys } from '../support/journey.ts';
import { editing, grid, spreadsheet, valuesOf } from '../support/sheets.ts';

const start = useJourneys();

test('the sample staff are joined with a second master, and monthly tabs are stacked by a pattern', async () => {
  const journey = await start();
  const { google, sidebar } = journey;
  await journey.openSidebar();
  await journey.useSample();
  const [, ...staff] = valuesOf(google, journey.idOf('Staff (made up)'), 'People');
  const [first, second] = staff.map(([id]) => id);
  const sheets = {
    Desks: [
      ['Staff id', 'Desk'],
      [second, 'B2'],
      [first, 'A1'],
      ['nobody', 'C3'],
    ],
    '2026-01': grid('Item,Status/pens,Open/ink,Closed'),
    '2026-02': grid('Item,Status/paper,Waiting'),
  };
  google.drive.add(spreadsheet('office', sheets), { owner: 'owner' });
  await journey.addMaster('office');

  await journey.chooseColumns('Desks');
  await journey.toOptions('Desks', 'Layout');
  await sidebar.getByLabel('Add its columns to another sheet').selectOption('People');
  expect(await sidebar.getByLabel('The id in People').inputValue()).toBe('Id');
  await journey.check('join');
  await journey.press('Done');

  await journey.press('Add 2026-01');
  await journey.button('Options of 2026-01').waitFor();
  await journey.chooseColumns('2026-01');
  await journey.toOptions('2026-01');
  await journey.press('Add a condition');
  await sidebar.getByLabel('Column', { exact: true }).selectOption('Status');
  await sidebar.getByLabel('Test').selectOption('is one of');
  await sidebar.getByRole('checkbox', { name: 'Open' }).check();
  await sidebar.getByLabel('Another value').fill('Waiting');
  await journey.press('Add');
  await journey.check('one-of');
  await journey.press('Layout');
  await sidebar.getByLabel('Sheet name in the clone').fill('Orders');
  await sidebar.getByLabel('Stack all tabs named like').fill('2026-*');
  await journey.sees('Now: 2026-01 and 2026-02');
  await journey.check('tab-pattern');
  await journey.press('Done');
  await journey.check('combined');

  await journey.review();
  await journey.button('Publish now', journey.dialog).waitFor();
  await journey.check('combined-review', 'Dialog');
  await journey.publishNow();
  await journey.press('Copy all keys');
  await journey.press('Done');
  const clone = (title) => valuesOf(google, journey.idOf('Shared with the team (made up)'), title);
  const [headers, ...people] = clone('People');
  expect([headers.at(-1), people.length]).toEqual(['Desk', staff.length]);
  expect(headers).not.toContain('Staff id');
  expect(people.slice(0, 3).map((row) => row[headers.length - 1] ?? '')).toEqual(['A1', 'B2', '']);
  expect(clone('Orders')).toEqual(grid('Item,Status,Source/pens,Open,2026-01/paper,Waiting,2026-02'));

  await sidebar.getByLabel('Refresh automatically').selectOption('hourly');
  await expect.poll(() => google.triggers.length).toBe(1);
  editing(google, 'office', '2026-01').send({ addSheet: { properties: { title: '2026-03' } } });
  editing(google, 'office', '2026-03').write(0, 0, grid('Item,Status,Cost/glue,Open,90/tape,Closed,70'));
  google.clock.advance(3_600_000);
  google.fireTriggers();
  expect(clone('Orders')).toEqual(
    grid('Item,Status,Source/pens,Open,2026-01/paper,Waiting,2026-02/glue,Open,2026-03'),
  );
});
