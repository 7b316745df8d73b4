// Times one tap on a personal link, against opening the same clone's download: npm run bench:link [-- ROWS PEOPLE RUNS]
// With 0 runs it only counts requests and bytes, on a small clone that is stretched to that size.
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import type { Browser, Page } from 'playwright-core';
import { DIST, ensureDist } from '../local/build/dist.ts';
import { hostedPage } from '../local/build/site.ts';
import { exportXlsx } from '../local/files/export.ts';
import { indexesOf } from '../shared/a1.ts';
import { at } from '../shared/failure.ts';
import { READER_FILE } from '../shared/contract/reader-page.ts';
import { personalLink } from '../shared/links.ts';
import { figure } from '../shared/wording.ts';
import { launchBrowser } from '../tests/support/browser.ts';
import { API_KEY, hostPage, PAGE_URL } from '../tests/support/hosted-page.ts';
import { median, openAddon } from './addon.ts';
import { runJob } from './jobs.ts';
import { stretch } from './link-stretched.ts';

const [rows = 100_000, people = 10_000, runs = 3] = process.argv.slice(2).map(Number);

const PHONE = { viewport: { width: 360, height: 720 } };
/** A new browser window is busy with itself for a moment. Neither clock starts until that is over. */
const WINDOW_MILLISECONDS = 2_000;
const addressOf = (person: number) => `person${person}@example.org`;
/** The first person has one row, in the middle. The others share the rest, scattered over the sheet. */
const ONE_ROW = rows >> 1;
const personOf = (row: number) => (row === ONE_ROW ? 0 : 1 + (row % (people - 1)));
const noteOf = (row: number) => `Made-up note ${(row * 611_953) % 1_000_003}.`;

const valuesAt = (row: number) => [`E${row}`, 30_000 + ((row * 7919) % 60_000), noteOf(row)];
const HR = 'hr@example.org';

/** `positions` are the rows to publish. */
function publish(positions: number[], lists: { name: string; people: string[]; opens: string[] }[] = []) {
  const addon = openAddon();
  const { google, user, call } = addon;
  const gridProperties = { rowCount: positions.length + 1, columnCount: 4 };
  const id = google.drive.add(
    { sheets: [{ properties: { title: 'Pay', gridProperties } }] },
    { owner: user },
  );
  const values = positions.map((row) => [...valuesAt(row), addressOf(personOf(row))]);
  google
    .sheets(user)
    .Spreadsheets.Values.update({ values: [['Id', 'Pay', 'Note', 'Email'], ...values] }, id, 'Pay!A1', {
      valueInputOption: 'RAW',
    });
  const cloneId = google.drive.add({}, { owner: user });
  const opens = ['Pay', 'Note'];
  const sheet = {
    name: 'Pay',
    copy: ['Id'],
    encrypt: opens,
    readers: [{ column: 'Email', opens }, ...lists],
  };
  const settings = { clone: { id: cloneId, portable: true }, masters: [{ id, sheets: [sheet] }] };
  const { settings: reviewed, publicKey } = call('review', { settings });
  runJob(
    addon,
    'publish',
    [],
    () => call('publish', { settings: reviewed, publicKey, replace: [], newKeys: [] }),
    false,
  );
  google.drive.shareByLink(cloneId, 'viewer');
  const keyFor = (search: string) => call('listPeople', { search }).people[0]?.privateKey ?? '';
  return { google, cloneId, keyFor, keys: [0, 1].map((person) => keyFor(addressOf(person))) };
}

function stretched() {
  const small = publish([...Array(200).keys(), ONE_ROW], [{ name: 'HR', people: [HR], opens: ['*'] }]);
  const positions = Array.from({ length: people }, (): number[] => []);
  for (let row = 0; row < rows; row++) positions[personOf(row)]?.push(row);
  const masterKey = small.keyFor(HR);
  return {
    ...small,
    filled: stretch(small.google, small.cloneId, { masterKey, keys: small.keys, positions, valuesAt }),
  };
}

/** The rows of the published sheet that a request asks for. */
const rowsAskedIn = (url: string) =>
  new URL(url).searchParams.getAll('ranges').flatMap((range) => {
    if (!range.startsWith("'Pay'")) return [];
    const [first = 1, last = rows] = range.match(/\d+/g)?.map(Number) ?? [];
    return indexesOf({ start: first, end: last + 1 });
  });

/**
 * Has the page time itself, since the driver's polling would add up to half a second. The clock starts with the
 * navigation, or when a file is chosen, and stops at the first frame that has the row.
 */
const watchFor = (page: Page, row: number) =>
  page.addInitScript(`window.seconds = new Promise((resolve) => {
    let began = 0;
    addEventListener('change', ({ target }) => target.files && (began = performance.now()), true);
    new MutationObserver(() => {
      if (document.getElementById('app')?.textContent.includes(${JSON.stringify(noteOf(row))}))
        requestAnimationFrame(() => resolve((performance.now() - began) / 1000));
    }).observe(document, { childList: true, subtree: true });
  })`);

/** From the tap, so with loading the page, until the person's row is on screen. */
async function tap(browser: Browser, row: number) {
  const link = personalLink(PAGE_URL, cloneId, keys[personOf(row)]);
  const context = await browser.newContext(PHONE);
  const host = await hostPage(context, google);
  const page = await context.newPage();
  await watchFor(page, row);
  await page.waitForTimeout(WINDOW_MILLISECONDS);
  await page.goto(link);
  const seconds = await page.evaluate<number>('seconds');
  await context.close();
  const requests = host.apiRequests();
  if (filled && requests.some(({ url }) => rowsAskedIn(url).some((asked) => !filled.has(asked))))
    throw new Error('The page asked for rows that the stretched clone lacks, so the bytes would be too few.');
  return {
    seconds,
    requests: requests.length,
    bytes: requests.reduce((sum, { bytes = 0 }) => sum + bytes, 0),
  };
}

/** From choosing the file, with the page loaded and the key pasted, until the same row is on screen. */
async function openDownload(browser: Browser, path: string): Promise<number> {
  const page = await browser.newPage(PHONE);
  await watchFor(page, ONE_ROW);
  await page.goto(pathToFileURL(join(DIST, READER_FILE)).href);
  await page.getByLabel('Your note').fill(at(keys, 0));
  await page.waitForTimeout(WINDOW_MILLISECONDS);
  await page.locator('input[accept*=".xlsx"]').setInputFiles(path);
  const seconds = await page.evaluate<number>('seconds');
  await page.close();
  return seconds;
}

await ensureDist();
const { google, cloneId, keys, filled } =
  runs > 0 ? { ...publish([...Array(rows).keys()]), filled: undefined } : stretched();
const folder = mkdtempSync(join(tmpdir(), 'columnseal-bench-'));
const browser = await launchBrowser();
try {
  const kilobytes = (bytes: number) => `${figure(Math.round(bytes / 1000))} KB`;
  console.log(
    `${figure(rows)} rows and ${figure(people)} people, on ${cpus().length} x ${cpus()[0]?.model}.`,
  );
  console.log(
    `The page: ${kilobytes(gzipSync(hostedPage(API_KEY)).length)} gzipped. Replies are counted unzipped.`,
  );
  for (const [who, row] of [
    ['one row', ONE_ROW],
    [`about ${Math.round(rows / people)} scattered rows`, 0],
  ] as const) {
    const { requests, bytes } = await tap(browser, row);
    console.log(`A person with ${who}: ${requests} requests, ${kilobytes(bytes)}.`);
  }
  if (runs > 0) {
    const path = join(folder, 'Clone.xlsx');
    writeFileSync(path, await exportXlsx(google.drive.export(cloneId)));
    const [byLink, byFile]: [number[], number[]] = [[], []];
    for (let run = 0; run < runs; run++) {
      byLink.push((await tap(browser, ONE_ROW)).seconds);
      byFile.push(await openDownload(browser, path));
    }
    console.log(
      `On screen in ${median(byLink).toFixed(2)} s by link, and ${median(byFile).toFixed(2)} s from the download of ${kilobytes(statSync(path).size)}: ${(median(byLink) / median(byFile)).toFixed(3)} of the time. Median of ${runs}, with no network delay.`,
    );
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
