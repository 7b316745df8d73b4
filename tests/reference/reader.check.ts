// The reader page on a real table, which is not part of the project. Only `.ci/run` runs this.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { useFolder } from '../reader/clones.ts';
import { publishAndRead } from '../reader/publish-and-read.ts';
import { useJourneys } from '../support/journey.ts';

const start = useJourneys();
const inFolder = useFolder();

test('airports, from upload to the reader page', async () => {
  const file = join(process.env.REFERENCE_DATA, 'airports.csv');
  const rows = await publishAndRead(await start(), {
    file,
    name: 'airports',
    encrypt: ['latitude', 'longitude'],
    pagePath: inFolder('reader.html'),
  });
  // The file itself, read here without the importer.
  const [headers, ...lines] = parse(readFileSync(file));
  expect(rows).toEqual([
    headers.slice(0, -1),
    ...lines.map((line) => [...line.slice(0, -2), Number(line.at(-2))]),
  ]);
});
