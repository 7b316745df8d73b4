// Counts the calls and reads that a user has to wait for. The built pages run in a browser, on the playground.
import type { Google } from '../local/google/google.ts';
import { startPlayground } from '../local/playground/server.ts';
import { launchBrowser } from '../tests/support/browser.ts';
import { controlTime } from '../tests/support/browser-time.ts';
import { PlaygroundPage } from '../tests/support/playground.ts';
import { openAddon, type Addon } from './addon.ts';
import { reviewStaff } from './jobs.ts';

const ROWS = 1_000;
const HOUR = 3_600_000;

/** Publishes a portable clone with an hourly schedule, and gives its keys. */
function publishStaff(addon: Addon): { cloneId: string; keys: string[] } {
  const { call } = addon;
  const { cloneId, keys, publishing } = reviewStaff(addon, ROWS, true);
  call('publish', publishing);
  while (!call('step', { kind: 'publish', keys: [] }).result);
  call('setSchedule', { every: 'hourly' });
  return { cloneId, keys };
}

/** Counts the calls from the clone's pages, and the Sheets reads, since it was last asked. Another file's sidebar may be open too. */
function counter(google: Google, cloneId: string) {
  let counts = { calls: 0, reads: 0 };
  const run = google.run.bind(google);
  google.run = (name, args, options) => {
    if (name === 'call' && options.spreadsheetId === cloneId) counts.calls += 1;
    return run(name, args, options);
  };
  google.onCall = ({ service, method }) => {
    if (service === 'Sheets' && /get|search/i.test(method)) counts.reads += 1;
    return undefined;
  };
  return () => {
    const taken = counts;
    counts = { calls: 0, reads: 0 };
    return taken;
  };
}

async function countInBrowser(google: Google, cloneId: string, keys: string[]) {
  const playground = await startPlayground({ port: 0, google });
  const browser = await launchBrowser();
  try {
    const app = await PlaygroundPage.open(browser, playground.url);
    const passTime = await controlTime(app.page);
    await app.openFile('Clone');
    const take = counter(google, cloneId);
    await app.runMenuItem(/^Open$/);
    await app.sidebar.getByRole('textbox', { name: /key$/ }).fill(keys.join('\n'));
    const opening = take();
    // The panel for the selected row starts its own calls on unlocking. The user does not wait for those, so we hold
    // them back to keep them out of the count.
    let release = () => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    await app.page.route('**/call/*', async (route) => {
      if (route.request().postData()?.includes('readSelectedRow')) await released;
      await route.continue();
    });
    await app.sidebar.getByRole('button', { name: 'Unlock', exact: true }).click();
    await app.dialog.locator('tbody td').first().waitFor();
    const unlocking = take();
    release();
    await app.closeDialog();
    await passTime(HOUR);
    return { opening, unlocking, idle: take() };
  } finally {
    await browser.close();
    await playground.close();
  }
}

/** The cells that a scheduled run writes, as values or by `updateCells`, when the master is as it was. */
function countIdleWrites(addon: Addon, cloneId: string): number {
  const { google } = addon;
  let cells = 0;
  google.onCall = ({ body }) => {
    const { data = [], requests = [] } = (body ?? {}) as Writes;
    for (const { values } of data) cells += values.flat().length;
    for (const { updateCells } of requests)
      cells += updateCells?.rows?.flatMap(({ values }) => values).length ?? 0;
    return undefined;
  };
  const checkedAt = () => addon.call('inspectClone', { cloneId, keys: [] }).sheets[0]?.freshness?.checkedAt;
  const before = checkedAt();
  google.clock.advance(HOUR);
  google.fireTriggers();
  google.onCall = undefined;
  if (checkedAt() === before) throw new Error('The schedule did not run.');
  return cells;
}

interface Writes {
  data?: { values: unknown[][] }[];
  requests?: { updateCells?: { rows?: { values: unknown[] }[] } }[];
}

/** The rows of the table: what is counted, the count, and the target that it should meet. */
export async function measureWaiting(): Promise<string[][]> {
  const addon = openAddon();
  const { cloneId, keys } = publishStaff(addon);
  const written = countIdleWrites(addon, cloneId);
  const { opening, unlocking, idle } = await countInBrowser(addon.google, cloneId, keys);
  return [
    ['Calls from Unlock to rows on screen', unlocking.calls, '2'],
    ['Sheets reads for that', unlocking.reads, '3'],
    ['Calls after the page is served, until the sidebar is usable', opening.calls, '0'],
    ['Executions in an idle hour with the row panel open', idle.calls, 'under 100'],
    ['Cells written by a scheduled run when no value has changed', written, 'only the time of the check'],
  ].map((row) => row.map(String));
}
