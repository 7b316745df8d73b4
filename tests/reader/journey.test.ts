import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DIST } from '../../local/build/dist.ts';
import { exportCsv } from '../../local/files/export.ts';
import { toSpreadsheet } from '../../local/sample.ts';
import { staffSheet } from '../../sample/masters.ts';
import { useJourneys } from '../support/journey.ts';
import { useFolder } from './clones.ts';
import { publishAndRead } from './publish-and-read.ts';

const start = useJourneys();
const inFolder = useFolder();

test("a viewer reads the made-up staff's salaries in the page that the owner saved", async () => {
  const csv = exportCsv(
    toSpreadsheet({ id: 'x', title: 'x', sheets: [staffSheet({ seed: 1, rows: 300 })] }),
    0,
  );
  const pagePath = inFolder('reader.html');
  const file = { name: 'staff.csv', mimeType: 'text/csv', buffer: Buffer.from(csv) };
  const journey = await start();
  const rows = await publishAndRead(journey, {
    file,
    name: 'staff',
    encrypt: ['Salary', 'Bonus', 'Email', 'Promotion advice'],
    pagePath,
  });
  expect(rows).toHaveLength(301);
  expect(readFileSync(pagePath).equals(readFileSync(join(DIST, 'reader.html')))).toBe(true);

  journey.google.scriptProperties.READER_URL = 'https://example.com/reader.html';
  await journey.openSidebarAs('owner', "Owner's spreadsheet");
  await journey.toStep('send');
  await journey.press('Copy note to send for Salary');
  await expect.poll(() => journey.clipboard()).toContain('https://example.com/reader.html#id=');
  await journey.check('reader-url');
});
