// Checks on real tables and on a clone that bmCrypter wrote. They are not part of the project, so only `.ci/run` runs this.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { script } from '../support/addon.ts';
import { useJourneys } from '../support/journey.ts';
import { columnOf, valuesOf } from '../support/sheets.ts';
import { publishAndRevealTwoMasters } from '../support/two-masters.ts';

const start = useJourneys();
const path = (name) => join(process.env.REFERENCE_DATA, name);
const text = (name) => readFileSync(path(name), 'utf8');

test('airports and Seattle weather, from upload to reveal', async () => {
  const journey = await start();
  await publishAndRevealTwoMasters(journey, [
    {
      file: path('airports.csv'),
      name: 'airports',
      encrypt: ['latitude', 'longitude'],
      reveal: ['latitude'],
    },
    {
      file: path('seattle-weather.csv'),
      name: 'seattle-weather',
      encrypt: ['date'],
      reveal: ['date'],
      isInEncryptedOrder: true,
    },
  ]);
  // The files themselves, read here without the importer.
  const lines = (name) =>
    text(name)
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(','));
  const revealed = (sheet, header) =>
    columnOf(valuesOf(journey.google, journey.idOf('Shared (revealed)', 'editor'), sheet), header);
  expect(revealed('airports', 'iata')).toEqual(lines('airports.csv').map(([code]) => code));
  expect(revealed('airports', 'latitude')).toEqual(
    lines('airports.csv').map((fields) => Number(fields.at(-2))),
  );
  expect(revealed('seattle-weather', 'date')).toEqual(
    lines('seattle-weather.csv').map(([date]) => Date.parse(date) / 86_400_000 + 25_569),
  );
});

function withBmCrypterClone() {
  const google = new Google();
  google.drive.add(JSON.parse(text('bmcrypter-clone.json')), { owner: 'owner' });
  return google;
}

test("bmCrypter's own clone opens in a script", () => {
  const rows = script(
    withBmCrypterClone(),
    (settings) => ColumnSeal.newDecrypter().exec({ settings })[0].getData(),
    JSON.parse(text('bmcrypter-clone.keys.txt')),
  );
  expect(rows.map((row) => row.Salary_decrypted)).toEqual([52000, 61250.5, 0, -12, true, 'n/a', 1e21]);
  expect(rows.map((row) => row.Note_decrypted)).toEqual([
    '00123',
    '1.2.3',
    '',
    'héllo 😀',
    '2020-02-29T00:00:00.000Z',
    '4111111111111111111',
    '=1+1',
  ]);
});

test("bmCrypter's own clone opens in the sidebar, from its pasted key list", async () => {
  const journey = await start({ google: withBmCrypterClone(), home: 'bmcrypter-clone' });
  await journey.openSidebar();
  await journey.unlock(text('bmcrypter-clone.keys.txt'));
  for (const value of ['61250.5', '00123', '4111111111111111111'])
    await journey.sees(value, journey.app.dialog);
  expect(await journey.sidebar.getByText('Unlocked').count()).toBe(2);
});
