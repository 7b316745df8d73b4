import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { valuesOf } from '../support/sheets.ts';
import { openReader } from './reader-page.ts';

/**
 * Reading with no add-on, start to end: the owner publishes a file and saves the reader page, the viewer downloads the
 * clone, and that page opens it with the note for the first encrypted column. Gives the rows that the page then saves.
 */
export async function publishAndRead(journey, { file, name, encrypt, pagePath }) {
  const { app, google } = journey;
  const masterId = await app.upload(file);
  await app.openFile("Owner's spreadsheet");
  await journey.openSidebar();
  await journey.addMaster(masterId);
  await journey.chooseColumns(name, ...encrypt);
  await journey.addKeys([encrypt[0]]);
  await journey.nameClone('Shared');
  await journey.press('Choose folder');
  await app.pick('Team folder');
  await journey.sees('In Team folder');
  await journey.publish();
  await journey.press(`Copy note to send for ${encrypt[0]}`);
  await journey.sees('✓ Saved');
  const note = await journey.clipboard();
  const [saved] = await Promise.all([
    app.page.waitForEvent('download'),
    journey.press('Save the reader page'),
  ]);
  await saved.saveAs(pagePath);
  expect(note).toContain(saved.suggestedFilename());
  await journey.check('reader-page');

  await journey.press('Copy all keys');
  await journey.press('Done');

  await app.switchUser('viewer');
  await app.openFile('Shared');
  const workbook = readFileSync(await (await app.download('xlsx')).path());

  const reader = await openReader(app.page.context().browser(), { path: pagePath });
  await reader.paste(note);
  expect(await reader.page.getByRole('link', { name: 'Download it as .xlsx' }).getAttribute('href')).toBe(
    `https://docs.google.com/spreadsheets/d/${await app.fileId()}/export?format=xlsx`,
  );
  await reader.choose(workbook, 'Shared.xlsx');
  const [{ rows }] = await readWorkbook(await reader.downloaded('Download .xlsx'));
  await reader.check('published');
  expect(await reader.page.getByRole('group', { name: 'Problems' }).count()).toBe(0);

  const source = valuesOf(google, masterId, name);
  const values = rows.map((row) => Array.from(rows[0], (_, column) => row[column]?.value ?? ''));
  expect(values).toEqual(
    source.map((row) => row.filter((_, column) => !encrypt.includes(source[0][column], 1))),
  );
  return values;
}
