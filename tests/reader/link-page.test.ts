// The hosted page on a phone: one tap, and each thing that can go wrong.
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { DIST } from '../../local/build/dist.ts';
import { hostedPage } from '../../local/build/site.ts';
import { exportXlsx } from '../../local/files/export.ts';
import { SHEETS_API } from '../../shared/contract/reader-page.ts';
import { generateKey } from '../../shared/format/keys.ts';
import { UPDATING_NOTICE } from '../../shared/format/updating.ts';
import { personalLink } from '../../shared/links.ts';
import { launchBrowser } from '../support/browser.ts';
import { API_KEY, hostPage, PAGE_URL } from '../support/hosted-page.ts';
import { parentOf, publishedClass } from './class.ts';
import { published } from './clones.ts';
import { PHONE, ReaderPage, whatIsStored } from './reader-page.ts';

let browser;
beforeAll(async () => (browser = await launchBrowser()));
afterAll(() => browser.close());

/** When the test ends, this checks that the page reached the Sheets API alone, sent no secret, and stored nothing. */
async function phone(google, secrets, options = {}, device = {}) {
  const context = await browser.newContext({ ...PHONE, ...device });
  const host = await hostPage(context, google, options);
  const page = await context.newPage();
  const errors = [];
  page.on('pageerror', ({ message }) => errors.push(message));
  onTestFinished(async () => {
    const stored = await page.evaluate(whatIsStored);
    await context.close();
    expect({ stored, errors }).toEqual({ stored: [], errors: [] });
    for (const request of host.requests.filter(({ url }) => !url.startsWith(PAGE_URL))) {
      expect([request.method, request.url.startsWith(SHEETS_API)]).toEqual(['GET', true]);
      expect([request.headers.referer, request.headers.cookie]).toEqual([
        'https://reader.example/',
        undefined,
      ]);
      for (const secret of secrets)
        expect(decodeURIComponent(JSON.stringify(request))).not.toContain(secret.slice(-12));
    }
  });
  const reader = new ReaderPage(page);
  // Checking every screen with axe takes most of the time, so the quick run leaves that out.
  if (!process.env.COLUMNSEAL_LONG && !process.env.SHOTS) reader.check = async () => {};
  return { host, page, reader, text: () => page.locator('main').innerText() };
}

function parent(options = undefined) {
  const school = publishedClass(options);
  const key = school.keyOf(parentOf(7));
  return { ...school, key, link: personalLink(PAGE_URL, 'clone', key) };
}

test('the two pages differ only in that the hosted one may reach the Sheets API', () => {
  const policyOf = (html) => /Content-Security-Policy" content="(.*?)"/.exec(html)[1].split('; ');
  const saved = policyOf(readFileSync(join(DIST, 'reader.html'), 'utf8'));
  expect([saved[0], saved.join()]).toEqual([
    "default-src 'none'",
    expect.not.stringMatching(/connect-src|http/),
  ]);
  expect(policyOf(hostedPage(API_KEY)).filter((rule) => !saved.includes(rule))).toEqual([
    `connect-src ${SHEETS_API}`,
  ]);
});

test('one tap shows a parent their own rows; Reload and Back work; Lock forgets the key', async () => {
  const { google, key, link, remark } = parent({
    statement: { title: 'Marks, spring term', sender: 'Hill School (made up)' },
  });
  const { host, page, reader, text } = await phone(google, [key]);
  await page.goto(link);
  await reader.sees('Comment on pupil 7');
  expect((await text()).match(/\b[A-Z][a-z]+ \d+$/gm)).toEqual(['Hana 7', 'Gus 90']);
  expect(host.apiRequests()).toHaveLength(4);
  expect(host.requests[0].url).toBe(PAGE_URL);
  await reader.check('link-open');

  remark(7, 77.5);
  await page.reload();
  await reader.sees('77.5');
  await reader.press('Add a key');
  await page.getByLabel('Password or key').waitFor();
  expect(page.url()).not.toContain(key);
  await page.goBack();
  await reader.press('Show the public part of other people’s rows');
  await reader.sees('Ben 1');

  await reader.press('Lock');
  await reader.sees('has forgotten your key');
  await reader.check('link-locked');
  for (const move of ['goForward', 'goBack', 'reload']) {
    await page[move]();
    await page.getByLabel('Password or key').waitFor();
    expect([page.url(), await text()]).toEqual([`${PAGE_URL}#id=clone`, expect.not.stringContaining('Hana')]);
  }
  await page.goto(link);
  await reader.sees('77.5');
});

test("other people's rows are not offered where they would show only the groups' titles", async () => {
  const { google, key, link } = parent({ copy: ['Class'], statement: { groupBy: 'Class' } });
  const { page, reader, text } = await phone(google, [key]);
  await page.goto(link);
  await reader.sees('Comment on pupil 7');
  await page.locator('.opened:not(:has(.loading))').waitFor();
  expect(await text()).not.toMatch(/other/);
});

test('a link with no key leads to one box that a password manager can fill', async () => {
  const password = 'correct horse battery staple';
  const { google } = published({ password });
  google.drive.shareByLink('clone', 'viewer');
  const { page, reader } = await phone(google, [password]);
  await page.goto(personalLink(PAGE_URL, 'clone'));
  const box = page.locator(
    'form:has([autocomplete=username]) [type=password][autocomplete=current-password]',
  );
  await box.waitFor();
  await reader.check('link-password');
  await box.fill('wrong horse battery staple');
  await box.press('Enter');
  await reader.sees('That password opens nothing');
  await box.fill(password);
  await box.press('Enter');
  await reader.sees('$1,200.50');
  expect(page.url()).toBe(`${PAGE_URL}#id=clone`);
});

test('a link opens when it is rewritten, or pasted into the page, and in the language of the phone', async () => {
  const { google, key, link } = parent();
  const { page, reader } = await phone(google, [key], {}, { locale: 'de-DE' });
  await page.goto(`${link.replace('#', '%23').replace('&', '&amp;')}).`);
  await reader.sees('Hana 7');
  expect(page.url()).toBe(link);
  await page.goto(PAGE_URL);
  await reader.paste(`https://www.google.com/url?q=${encodeURIComponent(link)}&sa=D`);
  await reader.sees('Hana 7');
  await reader.press('Sperren');
  await reader.check('link-german');
});

test('each failure has its own message and a way on', async () => {
  const { google, key, link } = parent();
  const { host, page, reader } = await phone(google, [key]);
  const open = async (address) => (await page.goto('about:blank'), page.goto(address));
  const says = async (name, title) => {
    await page.getByRole('heading', { name: title }).waitFor();
    await reader.check(`link-${name}`);
  };
  const mendedBy = async (action) => (await action(), reader.sees('Hana 7'));
  const enter = async () => (await page.getByLabel('Password or key').fill(link), reader.press('Unlock'));

  await open(personalLink(PAGE_URL, 'clone', generateKey(randomBytes)));
  await says('replaced', 'This link no longer works');
  await mendedBy(enter);

  await open(link.slice(0, -5));
  await says('cut', 'This link is incomplete');
  await mendedBy(enter);

  await open(personalLink(PAGE_URL, 'deleted', key));
  await says('deleted', 'The spreadsheet cannot be found');

  host.before = () => 'offline';
  await open(link);
  await says('offline', 'No connection');
  host.before = undefined;
  await mendedBy(() => page.evaluate(() => dispatchEvent(new Event('online'))));

  const header = (value) =>
    google
      .sheets('owner')
      .Spreadsheets.Values.update({ values: [[value]] }, 'clone', 'Marks!A1', { valueInputOption: 'RAW' });
  header(UPDATING_NOTICE);
  await open(link);
  await says('updating', 'The spreadsheet is being updated');
  header('Pupil');
  await mendedBy(() => reader.press('Try again'));

  host.api.keys[API_KEY].isApiOff = true;
  await open(link);
  await says('api-key', 'This page is not set up properly');
  await reader.press('Download it instead');
  await page.getByRole('link', { name: 'Download it as .xlsx' }).waitFor();
});

test("Google's 429 is retried with a wait that shows, and is given up after more than a minute", async () => {
  const { google, key, link } = parent();
  const { host, page, reader } = await phone(google, [key]);
  const useUp = () => {
    for (let read = 0; read < 60; read++)
      host.api.answer({
        method: 'GET',
        url: `${SHEETS_API}none?key=${API_KEY}`,
        headers: { referer: 'https://reader.example/' },
        from: 'reader',
      });
  };
  async function passTime(until) {
    let seconds = 0;
    for (; !(await page.getByText(until, { exact: true }).first().isVisible()); seconds++)
      await page.clock.runFor(1000);
    return seconds;
  }
  await page.clock.install();
  useUp();
  await page.goto(link);
  await reader.sees(/Google is busy\. Trying again in \d+ s/);
  if (process.env.SHOTS)
    await page.screenshot({ path: `${process.env.SHOTS}/reader-link-waiting-light.png` });
  host.before = useUp;
  expect(await passTime('Google is busy')).toBeGreaterThan(40);
  expect(host.apiRequests()).toHaveLength(5);
  await reader.press('Try again');
  await reader.sees(/Trying again in/);
  host.before = undefined;
  google.clock.advance(60_000);
  await passTime('Hana 7');
});

test.each([
  [
    'is not shared by link',
    (drive) => drive.shareByLink('clone', null),
    {},
    'shared only with certain people',
  ],
  [
    'has downloads turned off',
    (drive) => (drive.item('clone').noDownload = 'viewers'),
    {},
    'Ask them to allow downloads',
  ],
  ['is opened by a page with no API key', () => {}, { apiKey: '' }, 'opens a download'],
])(
  'a clone that %s gets the download and the chooser, with the key kept',
  async (name, change, options, message) => {
    const { google, key, link } = parent();
    change(google.drive);
    const { host, page, reader } = await phone(google, [key], options);
    await page.goto(link);
    expect(await page.getByRole('link', { name: 'Download it as .xlsx' }).getAttribute('href')).toBe(
      'https://docs.google.com/spreadsheets/d/clone/export?format=xlsx',
    );
    if (name.includes('not shared')) await reader.check('link-not-shared');
    await page.getByText('If that does not work').click();
    await reader.sees(message);
    await reader.choose(Buffer.from(await exportXlsx(google.drive.export('clone'))));
    await reader.sees('Comment on pupil 7');
    expect(host.apiRequests()).toHaveLength('apiKey' in options ? 0 : 1);
  },
);
