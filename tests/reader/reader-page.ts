// Drives the reader page as a person would: from disk, with the network off.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { getDocumentProxy } from 'unpdf';
import { expect, onTestFinished } from 'vitest';
import { DIST } from '../../local/build/dist.ts';
import { runAxe } from '../support/accessibility.ts';

export const PHONE = { viewport: { width: 360, height: 720 }, isMobile: true, hasTouch: true };

/** A little under the margin of 15 mm. */
const MARGIN_POINTS = 40;

export const spaced = (text) => text.normalize('NFKC').replace(/\s+/g, ' ');

/** Prints, and gives the text of each page that lies within its side margins, with single spaces. */
export async function printed(page, name, format) {
  const bytes = await page.pdf({ format });
  if (process.env.SHOTS) writeFileSync(`${process.env.SHOTS}/reader-${name}-${format}.pdf`, bytes);
  const pdf = await getDocumentProxy(new Uint8Array(bytes));
  const pages = [];
  for (let number = 1; number <= pdf.numPages; number++) {
    const sheet = await pdf.getPage(number);
    const { items } = await sheet.getTextContent();
    const inside = items.filter(
      ({ str, transform, width }) =>
        str.trim() === '' || transform[4] + width <= sheet.view[2] - MARGIN_POINTS,
    );
    pages.push(spaced(inside.map(({ str, hasEOL }) => (hasEOL ? `${str} ` : str)).join('')));
  }
  return pages;
}

export class ReaderPage {
  constructor(readonly page) {}

  paste(text) {
    return this.page.locator('textarea').fill(text);
  }

  press(name) {
    return this.page.getByRole('button', { name, exact: typeof name === 'string' }).click();
  }

  sees(text) {
    return this.page.getByText(text).first().waitFor();
  }

  async choose(buffer, name = 'Clone.xlsx', button = /^Choose/) {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), this.press(button)]);
    await chooser.setFiles({ name, mimeType: 'application/octet-stream', buffer });
  }

  async drop(buffer, name) {
    const dataTransfer = await this.page.evaluateHandle(
      ([bytes, name]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      [[...buffer], name],
    );
    await this.page.dispatchEvent('main', 'drop', { dataTransfer });
  }

  async downloaded(button) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.press(button)]);
    return readFileSync(await download.path());
  }

  /** The texts of the rows in sight, in `tbody` or `tfoot`. */
  texts(part = 'tbody') {
    return this.page
      .locator(`${part} tr`)
      .evaluateAll((rows) =>
        rows.map((row) => [...row.querySelectorAll('td')].map((cell) => cell.textContent)),
      );
  }

  printed(name, format = 'A4') {
    return printed(this.page, name, format);
  }

  /**
   * The screen passes axe in light and dark, and is no wider than the window. Set SHOTS to a folder to keep pictures of
   * it.
   */
  async check(name) {
    for (const colorScheme of ['dark', 'light']) {
      await this.page.emulateMedia({ colorScheme });
      if (process.env.SHOTS)
        await this.page.screenshot({
          path: `${process.env.SHOTS}/reader-${name}-${colorScheme}.png`,
          fullPage: true,
        });
      const { violations } = await runAxe(this.page);
      expect(
        violations.flatMap(({ id, nodes }) =>
          nodes.map(({ html }) => `${name}, ${colorScheme}: ${id}: ${html}`),
        ),
      ).toEqual([]);
    }
    expect(await this.page.evaluate(() => document.documentElement.scrollWidth), name).toBe(
      this.page.viewportSize().width,
    );
  }
}

export const whatIsStored = async () => [
  ...Object.keys(localStorage),
  ...Object.keys(sessionStorage),
  ...(await indexedDB.databases()),
  ...document.cookie,
];

/** When the test ends, this checks that the page made no request, stored nothing, and kept its address. */
export async function openReader(browser, { path = join(DIST, 'reader.html'), ...device } = {}) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 720 },
    offline: true,
    ...device,
  });
  const page = await context.newPage();
  const url = pathToFileURL(path).href;
  const [requests, errors] = [[], []];
  context.on('request', (request) => requests.push(request.url()));
  page.on('pageerror', ({ message }) => errors.push(message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  onTestFinished(async () => {
    const [stored, address] = [await page.evaluate(whatIsStored), page.url()];
    await context.close();
    // The worker's script comes from the page's own memory.
    expect(requests.filter((request) => !request.startsWith('blob:'))).toEqual([url]);
    expect({ stored, address, errors }).toEqual({ stored: [], address: url, errors: [] });
  });
  await page.goto(url);
  return new ReaderPage(page);
}
