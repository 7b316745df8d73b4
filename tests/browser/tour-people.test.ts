// The owner's screens after a publish. Each says only what the server and the clone bear out. All data is made up.
import { expect, test } from 'vitest';
import { opened } from '../support/opened.ts';
import { firm, googleFor, gradebook, play } from '../support/jobs.ts';
import { useJourneys } from '../support/journey.ts';
import { editing, valuesOf } from '../support/sheets.ts';

const start = useJourneys();

/** Plays a job up to its review. */
async function setUp(job) {
  const journey = await start({ google: googleFor(job), home: Object.keys(job.files)[0], links: true });
  await journey.openSidebar();
  await play(journey.app, { stages: job.stages.slice(0, -2) });
  return journey;
}

async function publishAndShare(journey) {
  await journey.publishNow();
  await journey.press('Done');
  const { id } = journey.server.call('start').published.clone;
  journey.google.drive.share(id, 'viewer', 'viewer');
  return id;
}

const keyOf = ({ server }, address) => server.call('listPeople', { search: address }).people[0].privateKey;

test('a firm is reviewed, and a person is found, viewed, given a new key, removed and restored', async () => {
  const job = firm();
  const journey = await setUp(job);
  const { app, google, sidebar, dialog } = journey;
  const [, clerk, boss] = Object.keys(job.opens);
  await journey.press('Edit Manager');
  await journey.check('rule-managers');
  await journey.press('Back');
  await journey.press('Edit HR');
  await sidebar.getByLabel('E-mail addresses').fill('hr@example.org, Dana Fox');
  await journey.press('Save');
  await journey.sees('Something in "hr@example.org, Dana Fox" is not an e-mail address');
  await journey.check('rule-list');
  await journey.press('Back');
  await journey.press('Add readers');
  await journey.check('reader-kinds');

  await journey.review();
  await journey.sees('sees Advice and Salary for everyone below them', dialog);
  expect(await dialog.getByText('private record file').count()).toBe(1);
  const cells = (column) =>
    dialog
      .getByRole('row')
      .filter({ has: dialog.getByRole('rowheader', { name: column, exact: true }) })
      .getByRole('cell');
  expect(await cells('Advice').allTextContents()).toEqual(['Locked', 'Locked', 'Rows below', 'All rows']);
  expect(await dialog.getByRole('rowheader').allTextContents()).not.toContain('Staff no');
  await journey.check('firm-review', 'Dialog');
  await journey.press('View as', dialog);
  await dialog.getByLabel('E-mail address').fill(boss);
  await journey.press('Show', dialog);
  await journey.sees(`This reader opens ${job.opens[boss].Salary.length} rows`, dialog);
  await journey.check('firm-view-as', 'Dialog');
  await app.closeDialog();
  await journey.check('review-step');
  await journey.press('Open the review');
  await dialog.getByLabel('Yes, everyone may know that much').check();
  const cloneId = await publishAndShare(journey);
  await journey.check('home-unsent');

  await journey.press('People');
  await journey.sees('1 to 100 of 181 people');
  await journey.check('people');
  await sidebar.getByLabel('Search people').fill(boss);
  await journey.sees('those people are below them');
  await journey.check('person');
  await sidebar.getByLabel('Search people').fill(clerk.toUpperCase());
  await journey.sees('They see Salary in 1 row of Staff', sidebar.getByRole('listitem', { name: clerk }));
  await journey.press('View as');
  await journey.sees('This reader opens 1 row', dialog);
  await journey.check('person-view', 'Dialog');
  await app.closeDialog();

  // The sidebar closes between the replacing and its refresh.
  const reads = (key) => Object.keys(opened(google, cloneId, 'Staff', key));
  const first = keyOf(journey, clerk);
  await app.page.route('**/call/run', (route) =>
    /"refresh\\"/.test(route.request().postData()) ? route.abort() : route.fallback(),
  );
  await journey.press('Replace key');
  await journey.check('person-replace');
  await journey.refresh('Replace and refresh');
  await app.page.unrouteAll();
  await journey.openSidebar();
  await journey.sees('The clone has not caught up yet');
  expect(reads(first)).toEqual(['Salary']);
  await journey.refresh('Refresh it now');
  const second = keyOf(journey, clerk);
  expect([reads(first), reads(second), await sidebar.getByText('not caught up').count()]).toEqual([
    [],
    ['Salary'],
    0,
  ]);

  await journey.press('People');
  await sidebar.getByLabel('Search people').fill(clerk);
  await journey.press('Remove access');
  await journey.refresh('Remove and refresh');
  await journey.sees('You removed their access');
  await journey.check('person-removed');
  expect(reads(second)).toEqual([]);
  await journey.press('Restore access');
  await journey.refresh('Restore and refresh');
  await journey.sees('They see Salary in 1 row');
  expect([reads(second), reads(keyOf(journey, clerk))]).toEqual([[], ['Salary']]);
});

test("a gradebook's later weeks and average reach each student, and the home screen follows the schedule", async () => {
  const job = gradebook();
  job.files.Gradebook.rows.push(['Whole class', '', 71, 68, 74, 70, 'Well done']);
  const journey = await setUp(job);
  const { app, google, server, sidebar } = journey;
  const master = editing(google, 'Gradebook', 'Marks');
  await journey.press('Edit Email');
  await journey.check('rule-own-rows');
  await journey.addReaders('Rows for every reader');
  await sidebar.getByLabel('Find the rows by').selectOption('Student');
  await sidebar.getByLabel('Another value').fill('Whole class');
  await journey.press('Add');
  await journey.check('every-reader');
  await journey.save('Save');
  await journey.check('every-reader-card');
  await journey.press('Help');
  await journey.check('help');
  await journey.press('Publish');
  await journey.review();
  await journey.sees('Every reader also sees the rows in which "Student" is "Whole class".', app.dialog);
  await journey.sees('Later columns like Week*', app.dialog);
  expect(await app.dialog.getByRole('region', { name: 'Worth a look' }).count()).toBe(0);
  await journey.check('gradebook-review', 'Dialog');
  const cloneId = await publishAndShare(journey);
  await sidebar.getByLabel('Refresh automatically').selectOption('hourly');
  await sidebar.getByText('When you choose').waitFor({ state: 'detached' });

  const [student] = Object.keys(job.opens);
  master.insertColumn(6, [
    'Week 5',
    ...job.files.Gradebook.rows.slice(1).map((_, row) => 50 + ((row * 13) % 47)),
  ]);
  await app.advanceHour();
  const weekFive = opened(google, cloneId, 'Marks', keyOf(journey, student))['Week 5'];
  expect(weekFive.sort()).toEqual([50, 50 + ((120 * 13) % 47)]);

  // A reader's entry is set aside when its row leaves. That is still said after later runs, until it is dismissed.
  const clone = editing(google, cloneId, 'Marks');
  clone.insertColumn(valuesOf(google, cloneId, 'Marks')[0].length, ['Reply', 'See you on Monday']);
  master.send({ deleteDimension: { range: { sheetId: 0, dimension: 'ROWS', startIndex: 1, endIndex: 2 } } });
  await app.advanceHour();
  const { id, message: whole } = server.call('start').notices.find(({ code }) => code === 'set-aside');
  const [message] = whole.split(' https:');
  await app.advanceHour();
  await journey.openSidebar();
  await journey.sees(message);
  expect(whole).toContain(await sidebar.getByRole('link', { name: 'open it' }).getAttribute('href'));
  await journey.check('home-notices');
  await journey.press('Dismiss', sidebar.getByRole('status').filter({ hasText: message }));
  await sidebar.getByText(message).waitFor({ state: 'detached' });
  expect(server.call('start').notices.map((notice) => notice.id)).not.toContain(id);

  // A scheduled run fails while the sidebar is open.
  master.send({
    deleteDimension: { range: { sheetId: 0, dimension: 'COLUMNS', startIndex: 1, endIndex: 2 } },
  });
  await app.advanceHour();
  await journey.sees('Failed');
  await journey.sees(server.call('start').lastRun.messages[0], sidebar.getByRole('alert'));
  await journey.check('home-failed');
});

test('an unfinished publish keeps its buttons, and imported settings take over a clone only with a tick', async () => {
  const journey = await setUp(gradebook());
  const { google, server, sidebar, dialog } = journey;
  await journey.review();
  await publishAndShare(journey);
  await sidebar.getByLabel('Refresh automatically').selectOption('hourly');
  await sidebar.getByText('When you choose').waitFor({ state: 'detached' });
  const exported = await journey.downloaded(() => journey.press('Export settings'));

  // Another window begins a publish, and this one has not heard of it yet.
  await journey.app.page.route('**/call/run', (route) =>
    /"pulse\\"/.test(route.request().postData()) ? route.abort() : route.fallback(),
  );
  server.begin(server.call('start').published);
  await journey.refresh();
  await journey.button('Resume').waitFor();
  expect(await journey.button('Refresh now').count()).toBe(0);
  await journey.check('home-unfinished');
  await journey.press('Discard');
  await journey.button('Refresh now').waitFor();
  expect(await sidebar.getByText(/unfinished/).count()).toBe(0);

  await journey.press('Set up another clone');
  await sidebar.getByLabel('Name of the setup').fill('Second');
  await journey.press('Add setup');
  await journey.sees('What would you like to do?');
  await sidebar
    .locator('input[type=file]')
    .setInputFiles({ name: 's.json', mimeType: 'application/json', buffer: Buffer.from(exported) });
  await journey.sees('is the clone of your setup "First setup"', dialog);
  expect(await journey.button('Publish now', dialog).isDisabled()).toBe(true);
  await journey.check('take-over', 'Dialog');
  for (const box of await dialog
    .getByRole('region', { name: 'For you to decide' })
    .getByRole('checkbox')
    .all())
    await box.check();
  await journey.publishNow();
  await journey.app.advanceHour();
  const { schedule, lastRun, notices } = server.call('start');
  expect([schedule, lastRun.outcome, google.triggers]).toEqual([undefined, 'published', []]);
  expect(notices[0].message).toContain('has taken over');
});
