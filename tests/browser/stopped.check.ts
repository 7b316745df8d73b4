// A real table, from its first publish through a slip to a reader. The table is not part of the project.
import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { useJourneys } from '../support/journey.ts';
import { editing, spreadsheet, valuesOf } from '../support/sheets.ts';

const start = useJourneys();
const [CITY, LATITUDE] = [2, 5];

test('airports are published, refreshed, stopped by a slip, corrected and read', async () => {
  const rows = parse(readFileSync(join(process.env.REFERENCE_DATA, 'airports.csv')), {
    to: 601,
    cast: (text, { index, lines }) => (index >= LATITUDE && lines > 1 ? Number(text) : text),
  });
  const google = new Google();
  google.drive.add(spreadsheet('master', { Airports: rows }), { owner: 'owner' });
  const master = editing(google, 'master', 'Airports');
  const journey = await start({ google });
  const { app, sidebar } = journey;
  await journey.openSidebar();
  await journey.addMaster('master');
  await journey.toColumns();
  for (const [index, header] of rows[0].entries())
    await journey.setColumn(header, index < LATITUDE ? 'Public' : 'Private');
  await journey.publish();
  await journey.press(/^Copy (all keys|the key)/);
  const keys = await journey.copied(/cskey1/);
  await journey.press('Done');
  const clone = journey.idOf('master (shared)');

  master.set(1, LATITUDE, 32.125);
  await journey.refresh('Refresh now');

  const slipped = rows.slice(21, 26);
  master.write(
    21,
    CITY,
    slipped.map((row) => [row[LATITUDE]]),
  );
  await journey.press('Refresh now');
  await journey.sees(/C22:C26 of "city" now hold those rows' values of the private column "latitude"/);
  expect(await sidebar.locator('button.primary').allTextContents()).toEqual(['Check again']);
  expect(
    await sidebar.getByRole('link', { name: 'Open C22:C26 in the master' }).getAttribute('href'),
  ).toMatch(/\/master\/edit#gid=0&range=C22:C26$/);
  await journey.check('stopped');
  await journey.press('Review and publish');
  await app.dialog.getByLabel('I have looked, and these cells are right').waitFor();
  expect(await app.dialog.locator('button.primary').allTextContents()).toEqual(['Check again']);
  await journey.check('stopped-review', 'Dialog');
  await app.closeDialog();
  await journey.goHome();

  master.write(
    21,
    CITY,
    slipped.map((row) => [row[CITY]]),
  );
  await journey.refresh('Check again');
  await journey.button('Refresh now').waitFor();
  expect(valuesOf(google, clone, 'Airports')[21].slice(0, LATITUDE)).toEqual(rows[21].slice(0, LATITUDE));
  expect(google.drive.history(clone)).not.toContain(String(rows[21][LATITUDE]));

  google.drive.share(clone, 'viewer', 'viewer');
  await journey.openSidebarAs('viewer', "Viewer's spreadsheet");
  await journey.press('Reveal');
  await sidebar.getByLabel('Link to the clone').fill(clone);
  await journey.press('Open');
  await journey.unlock(keys);
  await journey.sees('600 rows', app.dialog);
  await journey.sees('32.125', app.dialog);
});
