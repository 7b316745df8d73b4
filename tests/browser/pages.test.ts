// How pages start, and how they talk to the server and to the Picker.
import { bech32m } from '@scure/base';
import { expect, test } from 'vitest';
import { listingManifest } from '../../local/build/manifest.ts';
import { Google } from '../../local/google/google.ts';
import { settingsFor, world } from '../support/addon.ts';
import { useJourneys } from '../support/journey.ts';
import { spreadsheet } from '../support/sheets.ts';

const start = useJourneys();

const master = () =>
  spreadsheet('master', {
    People: [
      ['Name', 'Salary'],
      ['Al', 10],
      ['Bo', 20],
    ],
  });

/** Starts in the first file, where the playground has opened the sidebar by itself. */
async function withMaster(options) {
  const google = new Google(options);
  google.drive.add(master(), { owner: 'owner' });
  const calls = [];
  const run = google.run.bind(google);
  google.run = (name, args, how) => {
    if (name === 'call') calls.push(JSON.parse(args[0]).name);
    return run(name, args, how);
  };
  return { journey: await start({ google, home: 'master' }), calls };
}

/** Loses the next requests whose text matches, as a dropped connection does. Gives a way to see how many it lost. */
async function drop(page, pattern, times) {
  let lost = 0;
  await page.route('**/call/run', (route) => {
    if (lost >= times || !pattern.test(route.request().postData())) return route.fallback();
    lost += 1;
    return route.abort();
  });
  return () => lost;
}

const eventually = (read) => expect.poll(read, { timeout: 60_000 });

test('the playground opens with a sidebar that needed no call, and another account is refused with the reason', async () => {
  const { journey, calls } = await withMaster();
  const { google } = journey;
  await journey.sees('What would you like to do?');
  expect(calls).toEqual([]);

  google.drive.share('master', 'editor', 'editor');
  await journey.toStep('data');
  google.signInFirst('owner', 'editor');
  await journey.press('Use this spreadsheet');
  await journey.sees('signed in to several accounts');
  for (const scope of google.project.manifest.oauthScopes) google.withhold('editor', scope);
  await journey.press('Use this spreadsheet');
  await journey.sees(/several accounts.*If you have only one/);
  await journey.check('several-accounts');
});

test('a sidebar that could not be filled says why and tries again, and one whose script fails gives the reason', async () => {
  const { journey } = await withMaster();
  const { app, google } = journey;
  google.onCall = ({ service }) => (service === 'Sheets' ? 429 : undefined);
  await app.runMenuItem(/^Open$/);
  await journey.sees('too busy');
  google.onCall = undefined;
  await journey.press('Try again');
  await journey.sees('What would you like to do?');

  const { pages } = google.project;
  const { sidebar } = pages;
  pages.sidebar = sidebar.replace(/<script>.*<\/script>/, '');
  await app.runMenuItem(/^Open$/);
  await journey.sees('Loading…');
  pages.sidebar = sidebar.replace('<script>', '<script>delete window.DecompressionStream;');
  await app.runMenuItem(/^Open$/);
  await journey.sees(/could not start.*DecompressionStream is not defined/);
  pages.sidebar = `${sidebar}<div id="page-data">e3s</div>`;
  await app.runMenuItem(/^Open$/);
  await journey.sees(/could not start.*SyntaxError/);
  expect(app.errors.splice(0)).toEqual([expect.stringContaining('JSON')]);
});

test('the Picker shows its own error, and a choice outlasts dropped calls', async () => {
  const { journey } = await withMaster();
  const { app, google } = journey;
  await app.page.route('**/call/pickable', (route) => route.abort(), { times: 1 });
  await journey.toStep('data');
  await journey.press('Choose files from Drive');
  await journey.sees('file picker reported an error', app.dialog);
  await journey.check('picker-error', 'Dialog');
  await journey.press('Try again', app.dialog);

  const lostPolls = await drop(app.page, /pollPicker/, 2);
  const lostChoices = await drop(app.page, /reportPicker.*files/, 1);
  await app.pick('master');
  await journey.button('Options of People').waitFor();
  expect([lostPolls(), lostChoices(), [...google.drive.item('master').grants]]).toEqual([2, 1, ['owner']]);
});

test.each([
  [
    'its tab is hidden',
    () => {
      Object.defineProperty(document, 'hidden', { value: true });
      Object.defineProperty(navigator, 'locks', { value: undefined });
    },
  ],
  ['it holds its lock', () => undefined],
])('a silent Picker does not count as cancelled while %s', async (_, prepare) => {
  const { journey, calls } = await withMaster();
  const { app, sidebar } = journey;
  await journey.toStep('data');
  await journey.press('Choose files from Drive');
  await eventually(() => calls).toContain('reportPicker');
  await drop(app.page, /reportPicker(?!.*files)/, Infinity);
  await sidebar.locator('body').evaluate(prepare);
  // The event makes the sidebar poll at once, so the test need not wait.
  await sidebar
    .locator('body')
    .evaluate(() => void setInterval(() => document.dispatchEvent(new Event('visibilitychange')), 20));
  const polls = () => calls.filter((name) => name === 'pollPicker').length;
  await eventually(polls).toBeGreaterThan(polls() + 12);
  await app.pick('master');
  await journey.button('Options of People').waitFor();
  expect(await sidebar.getByRole('alert').count()).toBe(0);
});

test('the password judge is fetched once a password is typed, and an unsound address is refused', async () => {
  const { journey, calls } = await withMaster();
  const { sidebar } = journey;
  const save = async (label, text) => {
    await sidebar.getByRole('textbox', { name: label }).fill(text);
    await journey.press('Save key');
  };
  const fetches = () => calls.filter((name) => name === 'loadPasswordJudge').length;
  await journey.toStep('data');
  await journey.press('Use this spreadsheet');
  await journey.addReaders('A key or a password');
  await sidebar.getByLabel('Who is it for?').fill('HR');
  await sidebar.getByLabel("A reader's address").check();
  await save('Address', bech32m.encode('cspub', bech32m.toWords(new Uint8Array(32))));
  await journey.sees('not safe to use');
  await sidebar.getByLabel('A password').check();
  expect(fetches()).toBe(0);
  await save('Password', 'Manchester United 1999');
  await journey.sees('too easy to guess');
  await journey.check('weak-password');
  await save('Password', 'walnut ferry orbit candle');
  await journey.button('Save key').waitFor({ state: 'detached' });
  expect(fetches()).toBe(1);
});

test('in a listing, an owner confirms the open file and a pasted link, once each', async () => {
  const { journey, calls } = await withMaster({ manifest: listingManifest() });
  const { app, google, sidebar } = journey;
  google.drive.add(spreadsheet('other', { Teams: [['Team'], ['Ops']] }), {
    owner: 'editor',
    viewers: ['owner'],
  });
  await journey.check('confirm-host');
  await app.runMenuItem('Try with sample data');
  await journey.sees('and then the sample');
  await journey.confirmHost('master');
  await journey.press('Cancel', app.dialog.getByRole('main').filter({ hasText: 'Preview' }));

  await journey.addByLink('other');
  await journey.sees('To confirm', app.dialog);
  await journey.press('Cancel', app.dialog);
  await journey.sees('only once you have selected it');
  await journey.press('Add');
  await app.dialog.getByRole('checkbox').waitFor();
  await journey.check('confirm-link', 'Dialog');
  await app.pick('other');
  await journey.button('Options of Teams').waitFor();

  await journey.openSidebar();
  await journey.toStep('data');
  await journey.press('Use this spreadsheet');
  await journey.button('Options of People').waitFor();
  expect(calls.filter((name) => name === 'openPicker')).toHaveLength(3);
  expect(await sidebar.getByRole('alert').count()).toBe(0);
});

test('in a listing, a viewer who pastes a note confirms only the clone', async () => {
  const { google, owner } = world([master()], { manifest: listingManifest() });
  for (const id of ['owner-home', 'master', 'clone']) google.drive.grant('owner', id);
  owner.publish(settingsFor({ name: 'People', copy: ['Name'], encrypt: ['Salary'] }));
  const journey = await start({ google });
  await journey.openSidebarAs('viewer', "Viewer's spreadsheet");
  await journey.press('Reveal another spreadsheet');
  await journey.check('confirm-reader');
  await journey.unlock(`https://docs.google.com/spreadsheets/d/clone/edit\n${owner.keys.Salary}`);
  await journey.app.pick('clone');
  await journey.sees('Only you see this', journey.app.dialog);
  const granted = [...google.drive.items.values()].filter(({ grants }) => grants.has('viewer'));
  expect(granted.map(({ id }) => id)).toEqual(['clone']);
});
