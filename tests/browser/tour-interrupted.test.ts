// The three jobs, by an owner who double-clicks everything and keeps closing the sidebar.
import { expect, test } from 'vitest';
import { expectJobDone, plainColumnsOf } from '../support/job-done.ts';
import { act, googleFor, JOBS } from '../support/jobs.ts';
import { useJourneys } from '../support/journey.ts';

const start = useJourneys();
const SEED = Number(process.env.SEED ?? 1);
const LABELS = { skip: 'Skip', copy: 'Public', encrypt: 'Private' };

function seeded(seed) {
  let state = seed;
  return (count) => (state = (state * 48_271) % 2_147_483_647) % count;
}

/** Each column's choice, as the screen has it. */
const columnsOnScreen = ({ sidebar }) =>
  sidebar
    .getByRole('radiogroup')
    .evaluateAll((groups) =>
      groups.map((group) => [group.ariaLabel, group.querySelector(':checked').parentElement.textContent]),
    );

/** Visits the home screen and the first two steps, and holds each to what the server and the clone say. */
async function expectAgreement(journey, job) {
  const { google, server, sidebar } = journey;
  const { published, draft = published, jobs } = server.call('start');
  const sheets = draft?.masters.flatMap((master) => master.sheets) ?? [];
  await journey.goHome();
  expect(await journey.button('Resume').count()).toBe(jobs.length);
  expect(await sidebar.getByRole('region', { name: 'The clone' }).count()).toBe(published ? 1 : 0);
  expect(await journey.button('Carry on').count()).toBe(!published && sheets.length > 0 ? 1 : 0);
  if (published) {
    const { total } = server.call('listPeople');
    await journey.sees(`The clone opens for ${total} people.`);
    const unsent = await sidebar.getByText(/not been sent their link/).allTextContents();
    expect(unsent.map((text) => parseInt(text))).toEqual(
      total > google.mails.length ? [total - google.mails.length] : [],
    );
    expect(await sidebar.getByText('changes that are not published').count()).toBe(0);
  }
  if (sheets.length === 0) return;

  await journey.toStep('data');
  const [first] = sheets.filter(({ join }) => !join);
  const tables = new Set(sheets.map(({ join, renameAs, name }) => join?.to ?? renameAs ?? name));
  await sidebar.getByRole('list', { name: 'Sheets of the clone' }).waitFor();
  expect(await sidebar.locator('.table-card h2').allTextContents()).toEqual([...tables]);

  await journey.toStep('access');
  await journey.sees('Who may read this?');
  const stored = [first, ...sheets.filter(({ join }) => join)].flatMap(({ columns, join }) =>
    columns.filter(({ name }) => name !== join?.on).map(({ name, action }) => [name, LABELS[action]]),
  );
  expect(await columnsOnScreen(journey)).toEqual(stored);
  expect(await journey.button(/^Edit /).count()).toBe(first.readers?.length ?? 0);
  if (published)
    expect(plainColumnsOf(google, published.clone.id, job.sheet)).toEqual(
      stored.flatMap(([name, label]) => (label === 'Public' ? name : [])),
    );
}

test.each(JOBS.map((make, index) => [make.name, make(), index]))(
  '%s survives double clicks, and a closed sidebar at every step',
  async (_, job, index) => {
    const journey = await start({ google: googleFor(job), home: Object.keys(job.files)[0], links: true });
    const { app, server } = journey;
    const below = seeded(SEED * 7919 + index);
    async function reopen() {
      if ((await app.page.getByRole('dialog').count()) > 0) await app.closeDialog();
      await app.closeSidebar();
      await journey.untilQuiet();
      await journey.openSidebar();
      await expectAgreement(journey, job);
    }
    async function playFrom(from, actions) {
      await (from === 'home' ? journey.goHome() : journey.toStep(from));
      // The Picker's own boxes are Google's, and two clicks untick one.
      for (const action of actions) await act(app, action, action.isGoogles ? 1 : 2);
    }
    await journey.openSidebar();

    for (const { from, actions, shows, publishes } of job.stages) {
      // First it is broken off somewhere before its last action, which must leave nothing behind.
      if (actions.length > 1) {
        const before = server.call('start');
        await playFrom(from, actions.slice(0, 1 + below(actions.length - 1)));
        await journey.untilQuiet();
        await reopen();
        const after = server.call('start');
        expect([after.draft, after.published, journey.google.mails]).toEqual([
          before.draft,
          before.published,
          [],
        ]);
      }
      if (publishes) {
        await app.page.route('**/call/run', (route) =>
          /"step\\"/.test(route.request().postData()) ? route.abort() : route.fallback(),
        );
        await Promise.all([
          app.page.waitForRequest((sent) => /"step\\"/.test(sent.postData() ?? '')),
          playFrom(from, actions),
        ]);
        await app.page.getByRole('dialog').waitFor({ state: 'detached' });
        await app.closeSidebar();
        await app.page.unrouteAll({ behavior: 'ignoreErrors' });
        await journey.openSidebar();
        expect(server.call('start').jobs).toHaveLength(1);
        await expectAgreement(journey, job);
        await journey.goHome();
        await journey.button('Resume').dblclick();
      } else await playFrom(from, actions);
      await journey.sees(shows);
      // It is closed at once. What the screen showed must be there when it opens again.
      const shown = from === 'access' && !publishes && (await columnsOnScreen(journey));
      await reopen();
      if (shown) expect(await columnsOnScreen(journey)).toEqual(shown);
    }
    expectJobDone(journey, job);
  },
);
