import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { useJourneys } from '../support/journey.ts';
import { editing, spreadsheet, valuesOf } from '../support/sheets.ts';

const start = useJourneys();

const ROWS = [
  ['Id', 'Team', 'Salary'],
  ['a', 'Ops', 10],
  ['b', 'Lab', 20],
];

async function withMaster(sheets, options, title = 'master') {
  const google = new Google();
  google.drive.add(spreadsheet('master', sheets, { title }), { owner: 'owner' });
  const journey = await start({ google, ...options });
  await journey.openSidebar();
  await journey.addMaster('master');
  return journey;
}

const cloneValues = (journey, sheet) =>
  valuesOf(journey.google, journey.idOf('master (shared)'), sheet).map((row) =>
    row.map((value) => (/^cs1\./.test(value) ? '*' : value)),
  );

test('sixty columns are set by search, by pattern and all at once, and text stays text', async () => {
  const hostile = '<img src=x onerror=alert(1)>';
  const headers = [
    'Age',
    'address',
    hostile,
    'A header that goes on for much longer than the sidebar is wide',
    ...Array.from({ length: 56 }, (_, index) => `${index % 2 ? 'Q' : 'note '}${index}`),
  ];
  const journey = await withMaster(
    {
      Wide: {
        rows: [headers, headers.map((_, index) => `sample ${index}`)],
        columnMetadata: [{}, {}, {}, { hiddenByUser: true }],
      },
    },
    {},
    '<b>Boss</b>',
  );
  const { sidebar } = journey;
  const setAll = async (search, action) => {
    await sidebar.getByLabel('Search columns').fill(search);
    await journey.press(action);
  };
  await journey.sees('<b>Boss</b>');
  await journey.toColumns();
  await journey.sees('sample 59');
  await journey.sees('Hidden in the master');
  await journey.sees(hostile);
  expect(await sidebar.locator('img').count()).toBe(0);
  await journey.check('columns');
  await journey.sees('59 private, 1 skipped');
  await journey.press('All public');
  await journey.sees('59 public, 1 skipped');
  await journey.press('All private');
  await journey.sees('59 private, 1 skipped');
  await journey.press('Skip all');
  await setAll('Q1*', 'Private');
  await setAll('Q*', 'Public');
  await journey.sees('6 columns stayed private');
  await journey.check('columns-pattern');
  await setAll('Ag*', 'Public');
  await setAll('a*', 'Public');
  await journey.sees('24 public, 6 private, 30 skipped');
  await sidebar.getByLabel('Search columns').fill('zzz');
  await journey.sees('No column matches');
});

test('sheets are stacked, filtered, renamed and reordered under a chosen header row', async () => {
  const journey = await withMaster({
    North: [['x', 'y', 'z'], ...ROWS],
    South: [
      ['Team', 'Id', 'Salary'],
      ['Ops', 'c', 30],
    ],
  });
  const { sidebar } = journey;
  await journey.press('Add South');
  await journey.button('Options of South').waitFor();
  await journey.chooseColumns('South', 'Salary');
  await journey.toOptions('North');
  await sidebar.getByLabel('Header row').fill('2');
  await sidebar.getByLabel('Header row').press('Enter');
  await journey.button('Find it automatically').waitFor();
  await journey.chooseColumns('North', 'Salary');
  await journey.sees('2 public, 1 private');
  await journey.toOptions('North');
  await journey.press('Add a condition');
  await sidebar.getByLabel('Column', { exact: true }).selectOption('Salary');
  await sidebar.getByLabel('Test').selectOption('is less than');
  await sidebar.getByLabel('Value').fill('15');
  await journey.sees('will tell every reader something');
  await journey.check('rows');
  await journey.press('Layout');
  await sidebar.getByLabel('Stack with another sheet').selectOption('South');
  await sidebar.getByLabel('Add a column that says where').check();
  await sidebar.getByLabel('Sheet name in the clone').fill('Everyone');
  await sidebar.getByLabel('Sheet name in the clone').press('Tab');
  await sidebar.getByLabel('Changes apply to all 2 sheets').uncheck();
  await journey.press('Move Salary up');
  await sidebar.getByLabel('Name in the clone for Team').fill('Unit');
  await sidebar.getByLabel('Name in the clone for Team').press('Tab');
  await journey.check('layout');
  await journey.publish();
  expect(cloneValues(journey, 'Everyone')).toEqual([
    ['Id', 'Salary', 'Unit', 'Team', 'Source'],
    ['a', '*', 'Ops', '', 'North'],
    ['c', '*', '', 'Ops', 'South'],
  ]);
});

test('the whole publish works by keyboard alone', async () => {
  const journey = await withMaster({ S: ROWS });
  const { keyboard } = journey.app.page;
  async function tabTo(target, key = 'Enter') {
    await target.waitFor();
    for (
      let presses = 0;
      presses < 80 &&
      !(await target.evaluate((element) => element === document.activeElement && document.hasFocus()));
      presses++
    )
      await keyboard.press('Tab');
    await keyboard.press(key);
  }
  await journey.sidebar.getByRole('navigation').getByRole('button').first().focus();
  await tabTo(journey.button('Next'));
  await tabTo(
    journey.sidebar.getByRole('radiogroup', { name: 'Id' }).getByRole('radio', { name: 'Private' }),
    'ArrowLeft',
  );
  await tabTo(journey.button('Review'));
  await tabTo(journey.button('Publish now', journey.dialog));
  await journey.app.page.getByRole('dialog').waitFor({ state: 'detached' });
  const file = await journey.downloaded(() => tabTo(journey.button('Download all keys')));
  await tabTo(journey.button('Try revealing'));
  await journey.sees('Locked');
  await tabTo(journey.sidebar.getByLabel('Your key'), 'Space');
  await keyboard.insertText(file);
  await tabTo(journey.button('Unlock'));
  await journey.sees('Lab', journey.app.dialog);
  expect(cloneValues(journey, 'S')[1]).toEqual(['a', '*', '*']);
});

test('a draft comes back, settings export and import through the review, and a foreign sheet needs a yes', async () => {
  const journey = await withMaster({ Sheet1: ROWS });
  const { app, google, sidebar } = journey;
  await journey.chooseColumns('Sheet1', 'Salary');
  await journey.toDestination();
  await sidebar.getByLabel('This spreadsheet').check();
  await journey.check('destination');
  await journey.press('Done');
  await app.closeSidebar();
  await journey.untilQuiet();
  expect(google.drive.history(journey.idOf("Owner's spreadsheet"))).toContain('columnseal-draft');
  await journey.openSidebar();
  await journey.sees('2 public, 1 private');
  await journey.goHome();
  await journey.sees('Go to where you were: Sheet1 A1');
  const exported = await journey.downloaded(() => journey.press('Export settings'));
  await journey.toStep('data');
  await journey.press('Remove Sheet1');
  await journey.goHome();
  const importFile = (text) =>
    sidebar
      .locator('input[type=file]')
      .setInputFiles({ name: 's.json', mimeType: 'application/json', buffer: Buffer.from(text) });
  await importFile('{"clone":{}}');
  await journey.sees('The part "masters" of that file is missing');
  await importFile(exported.replace('"encrypt"', '"copy"'));
  const { dialog } = journey;
  await journey.sees('"Salary" looks like pay', dialog);
  await journey.check('review-warnings', 'Dialog');
  await journey.press('Make Salary private', dialog);
  await journey.sees('Whoever has the key "Salary" sees Salary', dialog);
  expect(await journey.button('Publish now', dialog).isDisabled()).toBe(true);
  await dialog.getByLabel('Replace all that is in "Sheet1"').check();
  await journey.publishNow();
  await journey.sees('Save your keys now');

  // The keys were never saved.
  await app.closeSidebar();
  await journey.openSidebar();
  await journey.sees('closed before you saved the key "Salary"');
  await journey.check('unsaved-keys');
  await journey.press('Make new keys');
  await journey.publishNow();
  await journey.sees(/^cskey1/);
});

test('a secret that has gone from the master stops the review until its new column is chosen', async () => {
  const journey = await withMaster({ S: ROWS });
  await journey.chooseColumns('S', 'Salary');
  editing(journey.google, 'master', 'S').set(0, 2, 'Figure');
  await journey.review();
  await journey.sees('"Salary" is no longer in master › S');
  await journey.check('review-problem');
  await journey.press('Back');
  await journey.sees('was private, and is no longer');
  await journey.check('missing-column');
  await journey.sidebar.getByLabel('New column for Salary').selectOption('Figure');
  await journey.publish();
  expect(cloneValues(journey, 'S').slice(0, 2)).toEqual([
    ['Id', 'Team', 'Figure'],
    ['a', 'Ops', '*'],
  ]);
});

test('a sheet that is taken out and put back keeps its choices', async () => {
  const journey = await withMaster({ S: ROWS });
  await journey.chooseColumns('S', 'Team', 'Salary');
  await journey.toStep('data');
  await journey.press('Remove S');
  await journey.addMaster('master');
  await journey.publish();
  expect(cloneValues(journey, 'S')[1]).toEqual(['a', '*', '*']);
});

test('a long publish shows progress, can be cancelled, and resumes after the sidebar closes', async () => {
  const journey = await withMaster({
    S: [ROWS[0], ...Array.from({ length: 600 }, (_, id) => [id, 'x'.repeat(9000), id])],
  });
  const { app, google } = journey;
  // Google answers for the record and the first piece, and is then down.
  async function stall() {
    let writes = 0;
    google.latency = 10_000;
    google.onCall = ({ method }) => (method.endsWith('values.batchUpdate') && ++writes > 2 ? 500 : undefined);
    await journey.press('Publish now', app.dialog);
    await journey.button('Try again').waitFor();
    google.onCall = undefined;
  }
  await journey.chooseColumns('S', 'Salary');
  await journey.review();
  await stall();
  await journey.sees(/\d+ of 600 rows, .* left/);
  await journey.check('running');
  await journey.press('Cancel');
  await journey.press('Open the review');
  await journey.button('Publish now', app.dialog).waitFor();
  expect(google.drive.list('owner').map(({ title }) => title)).not.toContain('master (shared)');
  await stall();
  await app.closeSidebar();
  await journey.openSidebar();
  await journey.check('unfinished');
  await journey.press('Resume');
  await journey.sees('S (600 rows)');
  await journey.sees('closed before you saved');
});

test('without a Picker key the button says why it is off, and a bad link says what to do', async () => {
  const journey = await withMaster({ S: ROWS }, { picker: false });
  expect(await journey.button('Choose files from Drive').isDisabled()).toBe(true);
  await journey.sees('this installation has no Picker key');
  await journey.addByLink('nothing-here');
  await journey.sees('It may have been deleted');
  await journey.check('bad-link');
});

test('a Picker that is cancelled or closed adds nothing, and stops being waited for', async () => {
  const journey = await withMaster({ S: ROWS });
  const { app } = journey;
  let polls = 0;
  app.page.on('request', (request) => request.postData()?.includes('pollPicker') && polls++);
  const settled = () =>
    expect
      .poll(
        async () => {
          const before = polls;
          await app.page.waitForTimeout(2000);
          return polls - before;
        },
        { timeout: 40_000 },
      )
      .toBe(0);
  for (const leave of [() => journey.press('Cancel', app.dialog), () => app.closeDialog()]) {
    await journey.press('Choose files from Drive');
    await journey.sees('Shared drives', app.dialog);
    await journey.sees('third-party cookies', app.dialog);
    await journey.check('picker', 'Dialog');
    await leave();
    await settled();
  }
  expect([
    polls > 0,
    await journey.button(/^Remove /).count(),
    await journey.sidebar.getByRole('alert').count(),
  ]).toEqual([true, 1, 0]);
});
