import { expect, test } from 'vitest';
import { listingManifest } from '../../local/build/manifest.ts';
import { Google } from '../../local/google/google.ts';
import { play, SAMPLE } from '../support/jobs.ts';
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

test('a new user gets from an empty sidebar to revealed sample salaries in eight actions', async () => {
  const journey = await start();
  const { app, google } = journey;
  await journey.openSidebar();
  await journey.check('empty');
  const actions = await play(app, SAMPLE, async ({ shows }) => {
    if (shows !== 'Unlocked') await journey.check(`sample-${shows.split(' ')[0]}`);
    if (shows !== 'Save your keys now') return;
    expect(await journey.button('Reveal').isDisabled()).toBe(true);
    expect(await journey.button('Done').count()).toBe(0);
  });
  await journey.sees('200 rows', app.dialog);
  await journey.check('viewer', 'Dialog');

  const master = google
    .sheets('owner')
    .Spreadsheets.Values.get(journey.idOf('Staff (made up)'), 'People!H1:H2')
    .values.flat();
  expect(master[0]).toBe('Salary');
  expect(await app.dialog.getByRole('row').nth(1).getByRole('cell').allTextContents()).toContain(master[1]);
  expect(actions).toBeLessThanOrEqual(8);
});
