// From a teacher's gradebook to a parent's phone. All names and marks are made up.
import { expect, test } from 'vitest';
import { HOUR } from '../../local/google/clock.ts';
import { parent, pupils } from '../send/school.ts';
import { useJourneys } from '../support/journey.ts';
import { published, TICK } from './published-school.ts';

const start = useJourneys();

test("a teacher sends 120 pupils' links, and a parent of two reads them with one tap", async () => {
  const { j, google } = await published(start, 120);
  await j.press('Share and send');
  await j.sees('With no key, the link shows these columns of "Marks"');
  expect(await j.button('Share and send 120 links').isDisabled()).toBe(true);
  await j.sidebar.getByLabel(TICK).check();
  await j.check('send-first');
  await j.press('Share and send 120 links');
  await j.sees('Google allows you no more mails today. Sending goes on by itself tomorrow');
  await j.untilQuiet();
  await j.check('send-waiting');
  expect(google.mails).toHaveLength(100);

  await j.app.closeSidebar();
  google.clock.advance(24 * HOUR);
  await j.app.advanceHour();
  expect([google.mails.length, new Set(google.mails.map(({ to }) => to)).size]).toEqual([120, 120]);

  const browser = j.app.page.context().browser();
  const phone = await browser.newContext({ viewport: { width: 360, height: 740 }, hasTouch: true });
  const inbox = await phone.newPage();
  await inbox.goto(new URL('/#user=viewer', j.app.page.url()).href);
  await inbox.getByRole('button', { name: 'Inbox' }).tap();
  await inbox.getByLabel('Search by address').fill(parent(0));
  await inbox.getByText(`To ${parent(0)}`).tap();
  const [page] = await Promise.all([
    phone.waitForEvent('page'),
    inbox.getByRole('link', { name: /#id=/ }).tap(),
  ]);
  await inbox.close();

  const names = pupils(120).map(([name]) => name);
  async function pupilsShown() {
    const text = await page.locator('body').innerText();
    return names.filter((name) => text.includes(name));
  }
  await expect.poll(pupilsShown).toEqual(names.slice(0, 2));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

  const values = names.map((_, row) => [40.5 + ((row * 23 + 11) % 59)]);
  google
    .sheets('owner')
    .Spreadsheets.Values.update({ values }, 'master', 'Marks!E2', { valueInputOption: 'RAW' });
  google.clock.advance(7 * 24 * HOUR);
  await j.openSidebar();
  await j.refresh();
  await page.reload();
  await expect
    .poll(async () => (await page.locator('body').innerText()).match(/\d+\.5/g))
    .toEqual(['51.5', '74.5']);

  await j.goHome();
  await j.press('People');
  await j.sidebar.getByRole('searchbox').fill(parent(0));
  await j.sidebar
    .getByRole('listitem', { name: parent(0) })
    .getByRole('button')
    .click();
  await j.press('Remove access');
  await j.refresh('Remove and refresh');
  await page.reload();
  await page.getByRole('heading', { name: 'This link no longer works' }).waitFor();
  expect(await pupilsShown()).toEqual([]);
  await phone.close();
});
