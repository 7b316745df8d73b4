// Times the reader page on a large clone, against its workbook library alone: npm run bench:reader [-- ROWS RUNS]
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { read } from '@e965/xlsx';
import type { Page } from 'playwright-core';
import { DIST, ensureDist, ROOT } from '../local/build/dist.ts';
import { READER_FILE } from '../shared/contract/reader-page.ts';
import { exportXlsx } from '../local/files/export.ts';
import { toSpreadsheet } from '../local/sample.ts';
import { staffSheet } from '../sample/masters.ts';
import { counted } from '../shared/wording.ts';
import { PARSING } from '../shared/workbook/read.ts';
import { launchBrowser } from '../tests/support/browser.ts';
import { median, openAddon, timed } from './addon.ts';
import { ENCRYPTED } from './jobs.ts';

const [rows = 100_000, runs = 3] = process.argv.slice(2).map(Number);

interface Cost {
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
}

/** Publishes the sample staff sheet, saves the clone as a workbook, and gives the keys. */
async function saveClone(path: string): Promise<string> {
  const { google, user } = openAddon();
  const master = toSpreadsheet({
    id: 'staff',
    title: 'Staff (made up)',
    sheets: [staffSheet({ seed: 1, rows })],
  });
  const cloneId = google.drive.add({}, { owner: user });
  const settings = {
    clone: { id: cloneId, portable: true },
    masters: [
      {
        id: google.drive.add(master, { owner: user }),
        sheets: [{ name: 'People', copy: ['*'], encrypt: ENCRYPTED }],
      },
    ],
  };
  const source = `JSON.stringify(ColumnSeal.newCrypter({ settings: ${JSON.stringify(settings)} }).exec())`;
  const { result } = google.runScript(source, { user });
  writeFileSync(path, await exportXlsx(google.drive.export(cloneId)));
  return String(result);
}

/** Only Linux tells the most memory that a process has had. */
function peakMegabytes(pid: number): number {
  if (process.platform !== 'linux') return NaN;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 0.001024;
}

/** Runs `measure` in a new browser, and adds the CPU time and peak memory of the tab's process, worker included. */
async function inNewBrowser<T>(measure: (page: Page) => Promise<T>): Promise<T & Omit<Cost, 'seconds'>> {
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(600_000);
    const result = await measure(page);
    const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
    const tabs = processInfo.filter(({ type }) => type === 'renderer');
    return {
      ...result,
      cpuSeconds: Math.max(...tabs.map(({ cpuTime }) => cpuTime)),
      megabytes: Math.max(...tabs.map(({ id }) => peakMegabytes(id))),
    };
  } finally {
    await browser.close();
  }
}

/** The library as it is published, with the options that make it quickest. */
async function parseOnly(page: Page, path: string) {
  await page.setContent('<input type="file">');
  await page.addScriptTag({ path: join(ROOT, 'node_modules/@e965/xlsx/dist/xlsx.full.min.js') });
  await page.locator('input').setInputFiles(path);
  const seconds =
    await page.evaluate<number>(`document.querySelector('input').files[0].arrayBuffer().then((bytes) => {
    const began = performance.now();
    XLSX.read(bytes, ${JSON.stringify(PARSING)});
    return (performance.now() - began) / 1000;
  })`);
  return { seconds };
}

/** From choosing the file until every row is revealed and checked. */
async function revealAll(page: Page, path: string, keys: string) {
  await page.goto(pathToFileURL(join(DIST, READER_FILE)).href);
  await page.getByLabel('Your note').fill(keys);
  await page.evaluate(`window.longest = 0;
    new PerformanceObserver((list) => { for (const { duration } of list.getEntries()) longest = Math.max(longest, duration); })
      .observe({ type: 'longtask' })`);
  const began = performance.now();
  await page.locator('input[accept*=".xlsx"]').setInputFiles(path);
  await page.getByText(counted(rows, 'row'), { exact: true }).waitFor();
  const seconds = (performance.now() - began) / 1000;
  if (
    (await page.locator('th.revealed').count()) !== ENCRYPTED.length ||
    (await page.locator('.problems').count()) > 0
  )
    throw new Error('Not every value came back.');
  const pause = await page.evaluate<number>('longest');
  // A search formats every cell, and its memory should count too.
  await page.getByLabel('Search').fill('no such text');
  await page.getByText('No row matches').waitFor();
  return { seconds, pause };
}

await ensureDist();
const folder = mkdtempSync(join(tmpdir(), 'columnseal-bench-'));
try {
  const path = join(folder, 'Clone.xlsx');
  const keys = await saveClone(path);
  const library: Cost[] = [];
  const reader: (Cost & { pause: number })[] = [];
  const inNode: number[] = [];
  for (let run = 0; run < runs; run++) {
    library.push(await inNewBrowser((page) => parseOnly(page, path)));
    reader.push(await inNewBrowser((page) => revealAll(page, path, keys)));
    inNode.push(timed(() => read(readFileSync(path), { ...PARSING })));
  }
  const middle = (costs: Cost[], name: keyof Cost) => median(costs.map((cost) => cost[name]));
  const figures = (costs: Cost[]) =>
    `${middle(costs, 'seconds').toFixed(1)} | ${middle(costs, 'cpuSeconds').toFixed(1)} | ${Math.round(Math.max(...costs.map(({ megabytes }) => megabytes)))}`;
  console.log(`${counted(rows, 'row')} by 10, ${ENCRYPTED.length} encrypted: ${(statSync(path).size / 1e6).toFixed(1)} MB. Median of ${runs}, on ${cpus().length} x ${cpus()[0]?.model}.

| | Seconds | CPU seconds | Most memory, MB |
| --- | --- | --- | --- |
| The library parses the file, in Node | ${median(inNode).toFixed(1)} | | |
| The library parses the file, in the browser | ${figures(library)} |
| The page reveals every row | ${figures(reader)} |

The page takes ${(middle(reader, 'seconds') / middle(library, 'seconds')).toFixed(2)} times as long as the library in the same browser.
Its longest pause was ${Math.round(Math.max(...reader.map(({ pause }) => pause)))} ms. ${READER_FILE}: ${Math.round(statSync(join(DIST, READER_FILE)).size / 1000)} KB.`);
} finally {
  rmSync(folder, { recursive: true });
}
