import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { DIST } from '../../local/build/dist.ts';
import { exportXlsx } from '../../local/files/export.ts';
import { startPlayground } from '../../local/playground/server.ts';
import { toSpreadsheet } from '../../local/sample.ts';
import { mixedGrid } from '../../sample/grid.ts';
import { unpackCell } from '../../shared/cells.ts';
import { display } from '../../shared/display.ts';
import { noteFor } from '../../shared/keys/note.ts';
import { unpack } from '../../shared/workbook/archive.ts';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { settingsFor, Sidebar, world } from '../support/addon.ts';
import { launchBrowser } from '../support/browser.ts';
import { editing, spreadsheet, valuesOf } from '../support/sheets.ts';
import { published, STAFF, zipOf } from './clones.ts';
import { MASTER } from './libreoffice/master.ts';
import { openReader, PHONE } from './reader-page.ts';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

const noteWith = (key) =>
  noteFor(
    { name: 'HR', columns: ['Pay'], kind: 'generated', ...key },
    { id: 'clone', title: 'Clone', portable: true },
  );

test('the page has at most 500 KB, and a policy that allows no request', () => {
  expect(statSync(join(DIST, 'reader.html')).size).toBeLessThanOrEqual(500_000);
  const [, policy] = /Content-Security-Policy" content="(.*)"/.exec(
    readFileSync(join(DIST, 'reader.html'), 'utf8'),
  );
  expect(policy.replace(/'sha256-[^']+'/g, 'HASH')).toBe(
    "default-src 'none'; script-src HASH HASH; style-src HASH; worker-src blob:; img-src data:; base-uri 'none'; form-action 'none'",
  );
});

test('the playground serves the page, and there neither it nor its worker can fetch anything', async () => {
  const playground = await startPlayground({ port: 0, google: published().google });
  const page = await browser.newPage();
  try {
    await page.goto(`${playground.url}reader.html`);
    const started = page.waitForEvent('worker');
    await page
      .locator('input[accept*=".xlsx"]')
      .setInputFiles({ name: 'a.csv', mimeType: 'text/csv', buffer: Buffer.from('a,b') });
    await page.getByText('looks like a CSV file').waitFor();
    // The playground's own policy allows this address, so only the page's can stop it.
    const refusal = (url) =>
      new Promise((resolve) => {
        addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective));
        fetch(url).then(
          () => resolve('fetched'),
          () => {},
        );
      });
    for (const scope of [page, await started])
      expect(await scope.evaluate(refusal, playground.url)).toBe('connect-src');
  } finally {
    await page.close();
    await playground.close();
  }
});

test('a note and a file give the table, which filters, adds up and takes another key, by keyboard too', async () => {
  const { keys, download } = published();
  const reader = await openReader(browser);
  const { page } = reader;
  await reader.paste(noteWith({ privateKey: keys.Pay }));
  await reader.check('start');
  await reader.drop(await download(), 'Clone.xlsx');
  await reader.sees('3 rows');
  await reader.sees(/Published \d.* Your key does not open "Note" and "Review"/);

  await reader.press('Add a key');
  await reader.choose(Buffer.from(keys.Note), 'key.txt', 'Use a key file');
  await reader.sees('<img src=x onerror=alert(1)>');
  await page.getByRole('button', { name: 'Team', exact: true }).focus();
  await page.keyboard.press('Tab');
  await page.keyboard.type('sales');
  await reader.sees('2 of 3 rows');
  await page.getByRole('button', { name: 'Pay', exact: true }).focus();
  await page.keyboard.press('Enter');
  await page.keyboard.press('ArrowDown');
  await page.getByRole('region', { name: 'Selected row' }).getByText('00123').waitFor();
  expect(await reader.texts()).toEqual([
    ['Cy', '-$10.00', '00123', 'Sales'],
    ['Ada', '$1,200.50', '=1+1', 'Sales'],
  ]);
  expect((await reader.texts('tfoot')).map((row) => row[1])).toEqual(['2', '$1,190.50', '$595.25']);
  expect(String(await reader.downloaded('Download CSV'))).toBe(
    "\ufeffName,Team,Pay,Note\r\nCy,Sales,-10,00123\r\nAda,Sales,1200.5,'=1+1\r\n",
  );
  await reader.check('table');

  await reader.press('Lock');
  expect(await page.getByLabel('Your note').inputValue()).toBe('');
  await expect.poll(() => page.workers().length).toBe(0);
});

test('on a phone, a password opens the rows as cards', async () => {
  const password = 'correct horse battery staple';
  const { download } = published({ password });
  const reader = await openReader(browser, PHONE);
  const { page } = reader;
  await reader.paste(`${noteWith({ kind: 'password' })}\n\nSent from my phone`);
  await reader.check('phone-start');
  await reader.choose(await download());
  await reader.sees('Clone.xlsx is ready');
  expect(await page.getByRole('button', { name: 'Unlock' }).isDisabled()).toBe(true);
  await page.getByLabel('Your password, or your own key').fill('Correct horse');
  await reader.press('Unlock');
  await reader.sees('That password opens nothing');
  await reader.check('phone-wrong-password');
  await page.getByLabel('Your password, or your own key').fill(password);
  await page.keyboard.press('Enter');
  await reader.sees('3 rows');
  const cards = page.getByRole('list', { name: 'Revealed rows' }).getByRole('listitem');
  expect(await cards.first().getByRole('definition').allTextContents()).toEqual([
    '$1,200.50',
    '=1+1',
    '2023-03-15',
    'Sales',
  ]);
  await reader.check('phone-cards');
  await reader.press('Filter');
  await page.getByLabel('Filter Pay').fill('>0');
  await page.getByLabel('Sort by').selectOption('Pay, ascending');
  await expect.poll(() => cards.getByRole('heading').allTextContents()).toEqual(['Ben', 'Ada']);
  await reader.check('phone-filter');
  await reader.press('Totals');
  await reader.sees('$2,000.50');
  await reader.check('phone-totals');
});

test('Back keeps the key and the file, and an old download leads to a new one', async () => {
  const { keys, download } = published();
  const reader = await openReader(browser);
  const { page } = reader;
  const note = noteWith({ privateKey: keys.Pay });
  await reader.paste(note);
  await reader.choose(await published().download());
  await page
    .getByRole('alert')
    .getByText(/This file was published on \d+ \w+ \d{4}/)
    .waitFor();
  expect(await page.getByRole('link', { name: 'Download it again' }).getAttribute('href')).toBe(
    'https://docs.google.com/spreadsheets/d/clone/export?format=xlsx',
  );
  await reader.check('old-download');
  await reader.choose(await download());
  await reader.sees('3 rows');
  await page.getByLabel('Search').fill('ada');

  await page.goBack();
  await reader.sees('Clone.xlsx is ready');
  expect(await page.getByLabel('Your note').inputValue()).toBe(note);
  await reader.press('Make my own key');
  await page.goBack();
  await reader.press('← Back to the table');
  await reader.sees('1 of 3 rows');
  await reader.press('Add a key');
  await reader.choose(await download());
  await page.getByText('3 rows', { exact: true }).waitFor();

  await reader.press('Lock');
  await page.goBack();
  await reader.sees('Choose the file');
  expect(await page.getByText('$1,200.50').count()).toBe(0);
});

test('a key that the page made opens what is published to its address', async () => {
  const reader = await openReader(browser, PHONE);
  await reader.press('Make my own key');
  const keyFile = await reader.downloaded('Download');
  const address = await reader.page.getByText(/^cspub1/).textContent();
  await reader.check('phone-own-key');
  const { google, owner } = world([spreadsheet('master', { Staff: STAFF })]);
  owner.publish({
    ...settingsFor({
      name: 'Staff',
      columns: [
        { name: 'Name', action: 'copy' },
        { name: 'Pay', action: 'encrypt', keys: ['Mine'] },
      ],
    }),
    clone: { id: 'clone', portable: true },
    keys: [{ name: 'Mine', kind: 'address', address }],
  });
  await reader.press('← Back');
  await reader.drop(Buffer.from(await exportXlsx(google.drive.export('clone'))), 'Clone.xlsx');
  await reader.drop(keyFile, 'My ColumnSeal key.txt');
  await reader.sees('$1,200.50');
});

test('the page shows the values, formats and problems that the add-on does', async () => {
  const grid = mixedGrid({ seed: 2, rows: 10, columns: 23 });
  const { google, owner } = world([toSpreadsheet({ id: 'master', title: 'Grid', sheets: [grid] })], {
    clone: { locale: 'de_DE' },
  });
  owner.publish({
    ...settingsFor({ name: 'Grid', copy: ['*'], encrypt: grid.headers.slice(12) }),
    clone: { id: 'clone', portable: true },
  });
  const [stored, editor] = [valuesOf(google, 'clone', 'Grid'), editing(google, 'clone', 'Grid')];
  editor.set(1, 12, stored[2][12]);
  editor.set(3, 13, 'typed');
  editor.set(4, 14, stored[4][14].slice(0, -4));
  editor.deleteRows(6, 1);
  const access = { cloneId: 'clone', keys: Object.values(owner.keys) };
  const viewer = new Sidebar(google, 'viewer');
  const { sheets, locale } = viewer.call('inspectClone', access);
  const { rows, problems } = viewer.call('readPage', { access, sheetId: sheets[0].sheetId });
  expect(problems.map(({ kind }) => kind)).toEqual(['moved', 'typed-over', 'damaged', 'row-count']);

  const reader = await openReader(browser);
  await reader.paste(access.keys.join('\n'));
  await reader.choose(Buffer.from(await exportXlsx(google.drive.export('clone'))), 'clone.xlsx');
  expect(await reader.page.getByRole('group', { name: 'Problems' }).textContent()).toBe(
    problems.map(({ message }) => message).join('\n'),
  );
  const asShown = ({ cells, flagged = [] }) =>
    cells.map(
      (cell, column) =>
        (flagged.includes(column) ? '⚠ ' : '') + display(unpackCell(cell), locale).slice(0, 200),
    );
  const headers = await reader.page.getByRole('columnheader').allTextContents();
  const inOrder = (texts) => headers.slice(1).map((header) => texts[grid.headers.indexOf(header)]);
  expect(headers).toHaveLength(24);
  await expect.poll(() => reader.texts()).toEqual(rows.map(asShown).map(inOrder));
  await reader.check('problems');
});

test('a file that cannot be opened gets its cure, and the next one still opens', async () => {
  const { keys, download, google } = published();
  const good = await download();
  const reader = await openReader(browser);
  await reader.paste(keys.Pay);
  for (const [bytes, message] of [
    [Buffer.from('Name,Pay\n'), /looks like a CSV file.*File > Download/],
    [Buffer.from(await exportXlsx(google.drive.export('master'))), /has no encrypted columns/],
    [await published({ portable: false }).download(), /[Aa]sk the owner/],
    [good.subarray(0, good.length / 2), /cut off or damaged. Download it again/],
    [await zipOf([['xl/workbook.xml', Buffer.alloc(11e6)]]), /100 times its size/],
  ]) {
    await reader.choose(bytes);
    await reader.page.getByRole('alert').getByText(message).waitFor();
  }
  await reader.check('bad-file');
  await reader.choose(good);
  await reader.sees('$1,200.50');
});

test('a clone that LibreOffice opened, sorted and saved gives every value, and no false alarm', async () => {
  const fixture = (name) => readFileSync(new URL(`libreoffice/${name}`, import.meta.url));
  const parts = await unpack(fixture('sorted.xlsx'), (name) => name === 'docProps/app.xml');
  expect(String(Buffer.from(parts.get('docProps/app.xml')))).toContain('LibreOffice');
  const reader = await openReader(browser);
  await reader.paste(String(fixture('keys.txt')));
  await reader.choose(fixture('sorted.xlsx'));
  for (const [name, [, ...master]] of Object.entries(MASTER)) {
    await reader.page.getByLabel('Sheet', { exact: true }).selectOption(name);
    const [{ rows }] = await readWorkbook(await reader.downloaded('Download .xlsx'));
    expect(
      rows.slice(1).map((row) => row[1].value),
      name,
    ).toEqual(master.map((row) => row[1]).reverse());
    expect(await reader.page.locator('.notice, .flagged').allTextContents(), name).toEqual([]);
  }
});
