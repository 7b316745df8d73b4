// From the owner's form to the private view.
import { expect, test } from 'vitest';
import { noteFor } from '../../shared/keys/note.ts';
import { printed } from '../reader/reader-page.ts';
import { COMMISSIONS, publishedAs } from '../reader/statements.ts';
import { Sidebar } from '../support/addon.ts';
import { useJourneys } from '../support/journey.ts';

const start = useJourneys();

test("the owner's statement is published, and outlasts a change of destination", async () => {
  const journey = await start();
  const { google, sidebar } = journey;
  await journey.openSidebar();
  await journey.useSample();
  await journey.toDestination();
  await sidebar.getByText(/^Statement/).click();
  await sidebar.getByLabel('Title', { exact: true }).fill('Pay review');
  await sidebar.getByLabel('Sender').fill('People team');
  await sidebar.getByRole('combobox', { name: 'Add up' }).selectOption('Salary');
  await sidebar.getByRole('combobox', { name: 'Group rows by' }).selectOption('Team');
  await sidebar.getByLabel('Newest first').check();
  await journey.check('statement-form');
  await sidebar.getByLabel('This spreadsheet', { exact: true }).check();
  await sidebar.getByLabel('A new spreadsheet').check();
  await sidebar.getByLabel('Name of the new spreadsheet').fill('Review');
  await journey.publish();
  const { sheets } = new Sidebar(google).call('inspectClone', { cloneId: journey.idOf('Review'), keys: [] });
  expect(sheets[0].statement).toEqual({
    title: 'Pay review',
    sender: 'People team',
    totals: ['Salary'],
    groupBy: 'Team',
    newestFirst: true,
  });
});

test("the sidebar asks for what a note lacks, and the private view shows and prints the owner's statement", async () => {
  const { google, key } = publishedAs(COMMISSIONS);
  const journey = await start({ google, home: 'clone' });
  const { app, sidebar } = journey;
  await journey.openSidebar();
  const note = noteFor({ name: 'Mine', kind: 'address', columns: ['Sale'] }, { id: 'clone', title: 'clone' });
  await sidebar.getByLabel('Your key', { exact: true }).fill(`${note}\nSent from my phone`);
  await sidebar.getByLabel('Your password, or your own key').fill(key);
  await journey.press('Unlock');
  for (const text of ['Commission statement', 'March 2026, total', '66 rows'])
    await journey.sees(text, app.dialog);
  await journey.check('viewer-statement', 'Dialog');

  // Only a whole page can be saved as a PDF, so the dialog's frame is copied to one after it has printed.
  await journey.press('Print or save as PDF', app.dialog);
  await app.dialog.locator('#paper').waitFor({ state: 'attached' });
  const html = await app.dialog.locator('html').evaluate(({ outerHTML }) => outerHTML);
  const context = await app.page.context().browser().newContext({ javaScriptEnabled: false });
  const copy = await context.newPage();
  await copy.setContent(`<!doctype html>${html}`);
  const pages = await printed(copy, 'private-view', 'A4').finally(() => context.close());
  const own = COMMISSIONS.rows.filter(([partner]) => partner === COMMISSIONS.reader);
  expect(pages.join(' ').match(/INV-\d+/g)).toEqual(own.map((row) => row[3]).reverse());
  expect(pages.at(-1)).toMatch(/Total \$[\d,.]+ [\d,.]+ €/);
  for (const page of pages) {
    expect(page).toContain('Date Customer Invoice Sale Rate Commission');
    expect(page).not.toMatch(/Search|Download|Print/);
  }
});
