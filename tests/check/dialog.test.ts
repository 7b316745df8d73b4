import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { startPlayground } from '../../local/playground/server.ts';
import { runAxe } from '../support/accessibility.ts';
import { launchBrowser } from '../support/browser.ts';
import { PlaygroundPage } from '../support/playground.ts';

let browser: Browser;

beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

async function openCheck() {
  const server = await startPlayground({ port: 0, google: new Google(), links: true });
  const playground = await PlaygroundPage.open(browser, server.url);
  onTestFinished(async () => {
    await playground.close();
    await server.close();
  });
  const { page, dialog } = playground;
  page.setDefaultTimeout(120_000);
  await playground.runMenuItem('Check this installation');
  await dialog.getByRole('button', { name: 'Run the check' }).waitFor();
  return {
    playground,
    google: server.google,
    async reportAfter(button: string) {
      await dialog.getByRole('button', { name: button }).click();
      await dialog.getByRole('button', { name: 'Copy report' }).click();
      await dialog.getByRole('button', { name: 'Copied' }).waitFor();
      return page.evaluate<string>('navigator.clipboard.readText()');
    },
    async violations() {
      return (await runAxe(page, 'iframe[title="Dialog"]')).violations;
    },
  };
}

test('the check passes, and its report names what is left to do by hand and nothing of the user', async () => {
  const { playground, google, reportAfter, violations } = await openCheck();
  const files = google.drive.list('owner');
  expect(await violations()).toEqual([]);
  const report = await reportAfter('Run the check');
  expect(report).not.toContain('FAILED');
  expect(report).toContain('All 38 automatic checks passed.');
  expect(report).toContain('ok     The hosted reader page opens a clone by its link');
  expect(report).toMatch(/[\d,]+ cells a second to encrypt/);
  expect(report).toMatch(/by hand.*Picker.*Schedule.*View-only.*Make a copy.*=call\("x"\)/s);
  for (const { id, spreadsheet } of google.drive.items.values()) {
    expect(report).not.toContain(id);
    if (spreadsheet) expect(report).not.toContain(spreadsheet.title);
  }
  expect(google.drive.list('owner')).toEqual(files);
  if (process.env.SHOTS) await playground.page.screenshot({ path: `${process.env.SHOTS}/check.png` });
  await playground.dialog.getByText('Show every check').click();
  expect(await violations()).toEqual([]);
  expect(playground.errors).toEqual([]);
});

test('a part that dies is reported, the others go on, and its files are trashed', async () => {
  const { playground, google, reportAfter, violations } = await openCheck();
  const files = google.drive.list('owner');
  google.onCall = ({ method }) => (method.endsWith('developerMetadata.search') ? 'kill' : undefined);
  // The saved page, put on a host as it is, has no API key.
  google.scriptProperties.READER_URL = google.scriptProperties.READER_URL.replace('read/', 'reader.html');
  const report = await reportAfter('Run the check');
  expect(report.match(/^FAILED [^:]*/gm)).toEqual([
    'FAILED "Batches and metadata" ran to the end',
    'FAILED The hosted reader page opens a clone by its link',
  ]);
  expect(report).toContain('The page has no API key');
  expect(await playground.dialog.getByRole('alert').textContent()).toMatch(
    /^2 of \d+ automatic checks failed/,
  );
  expect(google.drive.list('owner')).toEqual(files);
  expect(await violations()).toEqual([]);
});
