import { expect, test } from 'vitest';
import { listingManifest } from '../../local/build/manifest.ts';
import { Google } from '../../local/google/google.ts';
import { useJourneys } from '../support/journey.ts';
import { publishAndRevealTwoMasters } from '../support/two-masters.ts';

const start = useJourneys();

const csv = (name, header, line) => ({
  name: `${name}.csv`,
  mimeType: 'text/csv',
  buffer: Buffer.from([header, ...Array.from({ length: 300 }, (_, row) => line(row))].join('\n')),
});

test.each([
  ['an own copy', () => undefined],
  ['a listing', listingManifest],
])(
  'in %s, two uploaded masters become one clone, and two of three keys reveal exactly two columns',
  async (_, manifest) => {
    const sites = csv(
      'sites',
      'code,name,north,east',
      (row) => `00${row},"Site ${row}, made up",${31 + row / 7},${-89 - row / 3}`,
    );
    const visits = csv(
      'visits',
      'day,count',
      (row) => `${new Date(Date.UTC(2024, 0, row + 1)).toISOString().slice(0, 10)},${row}`,
    );
    await publishAndRevealTwoMasters(await start({ google: new Google({ manifest: manifest() }) }), [
      { file: sites, name: 'sites', encrypt: ['north', 'east'], reveal: ['north'] },
      { file: visits, name: 'visits', encrypt: ['day'], reveal: ['day'] },
    ]);
  },
);

test('a new user gets from an empty sidebar to revealed sample salaries in eight clicks and one paste', async () => {
  const journey = await start();
  const { app, google, sidebar } = journey;
  let clicks = 0;
  const click = (name, within) => (clicks++, journey.press(name, within));
  await journey.openSidebar();
  await journey.check('empty');
  await click('Try with sample data');
  await journey.sees('Preview', app.dialog);
  await journey.check('sample', 'Dialog');
  await click('Create sample data', app.dialog);
  await journey.sees('Staff (made up)');
  await journey.check('home');
  await click('Review and publish');
  await journey.sees('Someone without a key sees');
  await journey.check('review');
  await click('Publish now');
  await journey.sees('Save your keys now');
  await journey.check('published');
  expect(await journey.button('Reveal').isDisabled()).toBe(true);
  expect(await journey.button('Done').count()).toBe(0);
  await click('Copy all keys');
  await click('Try revealing');
  await journey.sees('Promotion advice');
  await journey.check('locked');
  await sidebar.getByLabel('Your key').fill(await journey.clipboard());
  await click('Unlock');
  await journey.sees('200 rows', app.dialog);
  await journey.check('viewer', 'Dialog');

  const master = google
    .sheets('owner')
    .Spreadsheets.Values.get(journey.idOf('Staff (made up)'), 'People!H1:H2')
    .values.flat();
  expect(master[0]).toBe('Salary');
  expect(await app.dialog.getByRole('row').nth(1).getByRole('cell').allTextContents()).toContain(master[1]);
  expect(clicks).toBeLessThanOrEqual(8);
});
