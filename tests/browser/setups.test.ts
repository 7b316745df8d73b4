import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { useJourneys } from '../support/journey.ts';
import { editing, spreadsheet, valuesOf } from '../support/sheets.ts';

const start = useJourneys();
const HOUR = 3_600_000;

test('two clones are kept on different schedules, until everything is forgotten', async () => {
  const google = new Google();
  google.drive.add(spreadsheet('master', { Teams: [['Team'], ['Ops']] }), { owner: 'owner' });
  const journey = await start({ google });
  const { sidebar } = journey;
  const schedule = sidebar.getByLabel('Refresh automatically');
  async function publishAs(title, every) {
    await journey.addMaster('master');
    await journey.chooseColumns('Teams');
    await journey.nameClone(title);
    await journey.publish();
    await journey.press('Done');
    await schedule.selectOption(every);
    await expect.poll(() => JSON.stringify(google.properties('owner'))).toContain(every);
  }
  await journey.openSidebar();
  expect(await journey.button('Set up another clone').count()).toBe(0);
  await publishAs('Fast', 'hourly');
  await journey.press('Set up another clone');
  await sidebar.getByLabel('Name of the setup').fill('Board');
  await journey.check('setup-add');
  await journey.press('Add setup');
  await journey.sees('What would you like to do?');
  await publishAs('Slow', 'weekly');
  await journey.check('setup-second');

  editing(google, 'master', 'Teams').set(1, 0, 'Lab');
  const teamsAfter = (hours) => {
    google.clock.advance(hours * HOUR);
    google.fireTriggers();
    return ['Fast', 'Slow'].map((title) => valuesOf(google, journey.idOf(title), 'Teams')[1][0]);
  };
  expect([teamsAfter(1), teamsAfter(168), google.triggers.length]).toEqual([
    ['Lab', 'Ops'],
    ['Lab', 'Lab'],
    1,
  ]);

  await sidebar.getByRole('combobox', { name: /^Setup/ }).selectOption('First setup');
  await sidebar.getByRole('link', { name: 'Fast' }).first().waitFor();
  expect(await schedule.inputValue()).toBe('hourly');

  await journey.button('Forget everything…').dblclick();
  await sidebar.getByLabel('I understand').check();
  expect(google.triggers).toHaveLength(1);
  await journey.check('forget');
  await journey.press('Forget everything');
  await journey.sees('Everything is forgotten');
  expect([google.triggers, Object.keys(google.properties('owner'))]).toEqual([[], []]);
});
