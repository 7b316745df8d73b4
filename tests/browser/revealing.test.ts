import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { generateKey } from '../../shared/format/keys.ts';
import { UPDATING_NOTICE } from '../../shared/format/updating.ts';
import { exec, settingsFor, world } from '../support/addon.ts';
import { bmCrypterClone } from '../support/bmcrypter.ts';
import { controlTime } from '../support/browser-time.ts';
import { useJourneys } from '../support/journey.ts';
import { day, editing, spreadsheet, valuesOf } from '../support/sheets.ts';

const start = useJourneys();

const ROWS = [
  ['Id', 'Pay', 'Note'],
  ['a', -10, '=1+1'],
  ['b', 200, '<i>x</i>'],
  ['c', 30, day(45_000)],
];

async function inClone(rows = ROWS, encrypt = ['Pay', 'Note'], prepare = async () => undefined) {
  const { google } = world([spreadsheet('master', { S: rows })], { history: false, trace: false });
  const keys = exec(google, settingsFor({ name: 'S', copy: ['*'], encrypt })).map(
    ({ privateKey }) => privateKey,
  );
  const journey = await start({ google, home: 'clone' });
  const prepared = await prepare(journey);
  await journey.openSidebar();
  return { journey, google, keys, prepared };
}

const firstColumn = ({ app }) => app.dialog.locator('tbody td:nth-child(2)').allTextContents();

test('a mistyped key, a key for another clone and a damaged cell get three different messages', async () => {
  const { journey, google, keys } = await inClone();
  await journey.unlock(`${keys[0].slice(0, -1)}b`);
  await journey.sees('mistyped or cut short');
  await journey.unlock(generateKey(randomBytes));
  await journey.sees('belongs to another clone');
  await journey.check('wrong-key');
  editing(google, 'clone', 'S').set(2, 1, valuesOf(google, 'clone', 'S')[2][1].slice(0, -4));
  await journey.unlock(`Hi,\n\nhere it is: ${keys[0]}.\n\nBye`);
  await journey.sees('Cell B3 of "Pay" in clone › S was damaged', journey.app.dialog);
  await journey.sees('30', journey.app.dialog);
  await journey.check('viewer-damaged', 'Dialog');
});

test('the private view sorts, searches, copies and downloads with text as text, and Lock closes it', async () => {
  const { journey, keys } = await inClone();
  const { dialog, page } = journey.app;
  await journey.sidebar
    .locator('input[type=file]')
    .setInputFiles({ name: 'keys.txt', mimeType: 'text/plain', buffer: Buffer.from(keys.join('\n')) });
  await journey.sees('<i>x</i>', dialog);
  await journey.press('Pay', dialog);
  await expect.poll(() => firstColumn(journey)).toEqual(['a', 'c', 'b']);
  expect(await journey.downloaded(() => journey.press('Download CSV', dialog))).toBe(
    "\ufeffId,Pay,Note\r\na,-10,'=1+1\r\nc,30,2023-03-15\r\nb,200,<i>x</i>\r\n",
  );
  await dialog.getByRole('group', { name: /Revealed rows/ }).press('ArrowDown');
  await journey.sees('=1+1', dialog.getByRole('region', { name: 'Selected row' }));
  await journey.check('viewer-row', 'Dialog');
  await dialog.getByLabel('Search').fill('2023');
  await journey.press('Copy', dialog);
  await expect.poll(() => journey.clipboard()).toMatch(/^Id\tPay\tNote\r?\nc\t30\t2023-03-15$/);
  await dialog.getByLabel('Search').fill('nothing');
  await journey.sees('No row matches', dialog);
  await journey.press('Lock');
  await page.locator('iframe[title="Dialog"]').waitFor({ state: 'detached' });
  expect(await journey.sidebar.getByText('Unlocked').count()).toBe(0);
});

test("a group's reader is told that the columns open in their rows, and that another's row is locked", async () => {
  const { google } = world([spreadsheet('master', { S: ROWS })], { history: false, trace: false });
  const settings = settingsFor({ name: 'S', copy: ['*'], encrypt: ['Pay', 'Note'], keysByRow: 'Id' });
  const entries = exec(google, { ...settings, clone: { id: 'clone', portable: true } });
  const journey = await start({ google, home: 'clone' });
  await journey.openSidebar();
  await journey.app.openTab('S');
  await journey.app.clickCell('A3');
  await journey.unlock(entries.find(({ group }) => group === 'a').privateKey);
  await journey.sees('Your rows');
  await journey.sees('Locked: not one of your rows');
  await journey.check('own-rows');
});

/** The names of the calls that the pages make from now on. */
function callsFrom({ app }) {
  const names = [];
  app.page.on('request', (request) => {
    const name = /\\"name\\":\\"(\w+)/.exec(request.postData() ?? '')?.[1];
    if (name) names.push(name);
  });
  return names;
}

test('rows come in two calls, the row panel pauses and wakes, and Lock needs no server', async () => {
  const {
    journey,
    keys,
    prepared: passTime,
  } = await inClone(ROWS, undefined, ({ app }) => controlTime(app.page));
  const { app, sidebar } = journey;
  await app.openTab('S');
  await app.clickCell('A3');
  const calls = callsFrom(journey);
  await journey.unlock(keys.join('\n'));
  await journey.sees('3 rows', app.dialog);
  expect(calls.filter((name) => name !== 'readSelectedRow')).toEqual(['unlock', 'readPage']);

  const panel = sidebar.getByRole('region', { name: 'Selected row' });
  await journey.sees('200', panel);
  await passTime(3_600_000, () => panel.getByText('Paused').isVisible());
  expect(await panel.textContent()).toBe(
    'Selected rowPaused while you were away. Move the pointer here to go on.',
  );
  await app.page.clock.runFor(3_600_000);
  await journey.check('row-paused');
  expect(calls.length).toBeLessThan(100);
  await panel.hover();
  await journey.sees('200', panel);

  await app.page.route('**/call/run', (route) => route.abort());
  await journey.press('Lock');
  await app.page.locator('iframe[title="Dialog"]').waitFor({ state: 'detached' });
  expect(await sidebar.getByText(/200|Unlocked/).count()).toBe(0);
});

test('readers see when a portable clone was published, that its schedule is overdue, and what is being updated', async () => {
  const { google, owner } = world([spreadsheet('master', { S: ROWS, T: ROWS })]);
  const sheets = ['S', 'T'].map((name) => ({ name, copy: ['*'], encrypt: ['Pay'] }));
  owner.publish({ ...settingsFor(...sheets), clone: { id: 'clone', portable: true } });
  owner.call('setSchedule', { every: 'daily' });
  editing(google, 'clone', 'T').set(0, 0, UPDATING_NOTICE);
  const journey = await start({ google, home: 'clone' });
  await journey.app.page.clock.setFixedTime(google.clock.now() + 48 * 3_600_000);
  await journey.openSidebar();
  await journey.unlock(Object.values(owner.keys).join('\n'));
  for (const frame of [journey.sidebar, journey.app.dialog]) {
    await journey.sees(/^Published .* daily refresh is overdue/, frame);
    await journey.sees('clone › T is being updated', frame);
  }
  await journey.sees('3 rows', journey.app.dialog);
  expect(await journey.sidebar.getByText('opened nothing').count()).toBe(0);
  await journey.check('overdue', 'Dialog');
});

test('a note for another clone opens that one', async () => {
  const { journey, google } = await inClone();
  const [{ id, privateKey }] = exec(google, {
    ...settingsFor({ name: 'S', encrypt: ['Id'] }),
    clone: { title: 'Second' },
  });
  await journey.unlock(`https://docs.google.com/spreadsheets/d/${id}/edit\n${privateKey}`);
  await journey.sees('3 rows', journey.app.dialog);
  expect(await journey.sidebar.getByRole('heading', { name: 'Second' }).count()).toBe(1);
});

test('the private view holds 100,000 rows, and draws only those in sight', async () => {
  const { journey, keys } = await inClone(
    [['Id', 'Pay'], ...Array.from({ length: 100_000 }, (_, id) => [`E${id}`, (id * 7919) % 100_003])],
    ['Pay'],
  );
  const { dialog } = journey.app;
  await journey.unlock(keys[0]);
  await dialog.getByText('100,000 rows', { exact: true }).waitFor({ timeout: 120_000 });
  await dialog.getByRole('group', { name: /Revealed rows/ }).press('End');
  await expect.poll(async () => (await firstColumn(journey)).at(-1)).toBe('E99999');
  expect(await dialog.getByRole('row').count()).toBeLessThan(30);
  await dialog.getByLabel('Search').fill('e4567');
  await journey.sees('11 of 100,000 rows', dialog);
});

test('revealing into the clone needs a yes, and remembered keys can be seen and forgotten', async () => {
  const { journey, google, keys } = await inClone();
  const { app, sidebar } = journey;
  await sidebar.getByLabel('Remember my keys').check();
  await journey.unlock(keys[0]);
  await journey.sees('3 rows', app.dialog);
  await app.closeDialog();
  await app.closeSidebar();
  await journey.openSidebar();
  await journey.press('In this spreadsheet…');
  await journey.sees('version history');
  await journey.check('write-here');
  expect(await journey.button('Reveal to everyone here').isDisabled()).toBe(true);
  await sidebar.getByLabel('I understand').check();
  await journey.press('Reveal to everyone here');
  await journey.sees('Revealed Pay in this spreadsheet');
  expect(valuesOf(google, 'clone', 'S').map((row) => row[2])).toEqual(['Pay (revealed)', -10, 200, 30]);
  await sidebar.getByText('Remembered keys (1)').click();
  await journey.check('remembered');
  await journey.press('Forget Pay in clone');
  await expect.poll(() => sidebar.getByText('Unlocked').count()).toBe(0);
});

test('keys are remembered when that is ticked after unlocking, and Forget and Change close the private view', async () => {
  const { journey, google, keys } = await inClone();
  const { app, sidebar } = journey;
  const isKept = () => JSON.stringify(google.properties('owner')).includes(keys[0]);
  const views = () => app.page.locator('iframe[title="Dialog"]').count();
  await journey.unlock(keys[0]);
  await journey.sees('3 rows', app.dialog);
  for (const isTicked of [true, false, true]) {
    await sidebar.getByLabel('Remember my keys').setChecked(isTicked);
    await expect.poll(isKept).toBe(isTicked);
  }
  await sidebar.getByText('Remembered keys (1)').click();
  await journey.press('Forget Pay in clone');
  await expect.poll(views).toBe(0);
  await expect.poll(() => sidebar.getByLabel('Remember my keys').isChecked()).toBe(false);
  await journey.press('Open private view');
  await journey.sees('3 rows', app.dialog);
  await journey.press('Change clone');
  await expect.poll(views).toBe(0);
});

test("a bmCrypter clone opens from that library's key list", async () => {
  const { google } = world([
    bmCrypterClone(
      'old',
      [
        ['Id', 'Pay'],
        ['a', '00123'],
      ],
      { Pay: 'two words' },
    ),
  ]);
  const journey = await start({ google, home: 'old' });
  await journey.openSidebar();
  await journey.unlock(
    JSON.stringify([{ id: 'old', sheetName: 'S', columnName: 'Pay', privateKey: 'two words' }], null, 2),
  );
  await journey.sees('00123', journey.app.dialog);
  expect(await journey.sidebar.getByText('Unlocked').count()).toBe(1);
});
