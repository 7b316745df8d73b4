// What the sidebar says while it waits: for many masters, or for a schedule that has gone silent.
import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { staff } from '../publish/slip-tables.ts';
import { useJourneys } from '../support/journey.ts';
import { editing, spreadsheet, valuesOf } from '../support/sheets.ts';
import { published } from './published-school.ts';

const start = useJourneys();
const [HEADERS, ...PEOPLE] = staff(30 * 20);
const OFFICE = HEADERS.indexOf('Office');

/** Thirty published masters, which now take two executions to read. One has a new office. */
async function slowFirm() {
  const google = new Google();
  const masters = Array.from({ length: 30 }, (_, branch) => {
    const rows = [HEADERS, ...PEOPLE.slice(branch * 20, (branch + 1) * 20)];
    const id = google.drive.add(spreadsheet(`m${branch}`, { S: rows }), { owner: 'owner' });
    const choice = { name: 'S', renameAs: 'All', stack: true, copy: ['Id', 'Office'], encrypt: ['Salary'] };
    return { id, sheets: [choice] };
  });
  const journey = await start({ google });
  const { clone } = journey.server.publish({ clone: { title: 'Everyone' }, masters });
  journey.server.call('confirmKeysSaved', { names: Object.keys(journey.server.keys) });
  await journey.openSidebar();
  await journey.button('Refresh now').waitFor();
  editing(google, 'm0', 'S').set(1, OFFICE, 'Lisbon');
  return { journey, google, firstOffice: () => valuesOf(google, clone.id, 'All')[1][1] };
}

/** Holds back the call that goes on with a paused reading, until the function that it gives is called. */
async function holdSecondTurn({ app }) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await app.page.route('**/*', async (route) => {
    if (route.request().postData()?.includes('bookmark')) await released;
    await route.continue();
  });
  return release;
}

/** Starts a refresh, and waits at its first pause. `finish` lets it go on, and waits until the sidebar is back. */
async function pausedRefresh(latency) {
  const firm = await slowFirm();
  const release = await holdSecondTurn(firm.journey);
  firm.google.latency = latency;
  const refreshed = firm.journey.refresh();
  await firm.journey.sees(/^Still reading your masters/);
  return { ...firm, finish: () => (release(), refreshed) };
}

test('a refresh says that it is still reading, and goes on by itself', async () => {
  const { journey, google, firstOffice, finish } = await pausedRefresh(10_000);
  await journey.check('still-reading');
  google.latency = 0;
  await finish();
  expect(firstOffice()).toBe('Lisbon');
});

test('Cancel ends a long reading at its next pause, with no error and the clone as it was', async () => {
  const { journey, firstOffice, finish } = await pausedRefresh(20_000);
  await journey.press('Cancel');
  await finish();
  await journey.button('Refresh now').waitFor();
  expect([firstOffice(), await journey.sidebar.getByRole('alert').count()]).toEqual([PEOPLE[0][OFFICE], 0]);
});

test('a long review can be left, and the choices changed', async () => {
  const { journey, google } = await slowFirm();
  await journey.toStep('access');
  await journey.untilQuiet();
  const release = await holdSecondTurn(journey);
  google.latency = 20_000;
  await journey.press('Review');
  await journey.sees(/^Still reading your masters/);
  await journey.press('Step 2: Who sees what');
  release();
  await journey.sees('Who may read this?');
  await journey.untilQuiet();
  const shown = [journey.app.page.getByRole('dialog'), journey.sidebar.getByRole('alert')];
  expect(await Promise.all(shown.map((one) => one.count()))).toEqual([0, 0]);
});

test('a schedule that Google has not run promises no time for its next refresh', async () => {
  const { j, google } = await published(start, 20);
  j.server.call('setSchedule', { every: 'hourly' });
  google.clock.advance(5 * 3_600_000);
  await j.openSidebar();
  await j.sees('The clone is out of date');
  expect(await j.sidebar.locator('.times dd').last().innerText()).toBe('Overdue');
});
