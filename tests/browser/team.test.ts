import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { useJourneys } from '../support/journey.ts';
import { editing, shown, spreadsheet, valuesOf } from '../support/sheets.ts';

const start = useJourneys();

const pay = (amount) => shown(amount, 'CURRENCY', '$#,##0');
// Made-up people.
const PEOPLE = [
  ['Name', 'Salary', 'Advice'],
  ['Ada Example', pay(61234577), 'promote-in-spring'],
  ['Ben Example', pay(48765433), 'hold-for-a-year'],
];
const SECRETS = [
  '61234577',
  '48765433',
  '70123499',
  'promote-in-spring',
  'hold-for-a-year',
  'lead-next-project',
  'unreviewed-remark',
];
const PASSWORD = 'walnut ferry orbit candle';

async function addKey(journey, name, columns, kind, secret) {
  const { sidebar } = journey;
  await journey.addReaders('A key or a password');
  await sidebar.getByLabel('Who is it for?').fill(name);
  for (const column of columns) await sidebar.getByRole('checkbox', { name: column }).check();
  if (kind) {
    await sidebar.getByRole('radio', { name: kind }).check();
    await sidebar.getByRole('textbox', { name: /^(Password|Address)$/ }).fill(secret);
  }
  await journey.check(`key-form-${name}`);
  await (kind === 'A password' ? journey.press('Save key') : journey.save('Save key'));
}

async function viewed({ app }, rows) {
  await app.dialog.getByText(`${rows} rows`, { exact: true }).waitFor();
  const table = await app.dialog
    .locator('thead tr, tbody tr')
    .evaluateAll((all) => all.map((row) => [...row.children].slice(1).map((cell) => cell.textContent)));
  await app.closeDialog();
  return table;
}

test('HR, managers and a director each see their own columns, before and after a scheduled refresh', async () => {
  const google = new Google();
  google.drive.add(spreadsheet('staff', { People: PEOPLE }, { title: 'Staff' }), { owner: 'owner' });
  const journey = await start({ google });
  const { app, sidebar } = journey;

  // The managers' reader, who will only be able to view the clone, makes a key and sends its address.
  await journey.openSidebarAs('viewer', "Viewer's spreadsheet");
  await journey.press('Reveal');
  await journey.check('choose-clone');
  await journey.press('Make my own key');
  const ownKeyFile = await journey.downloaded(() => journey.press('Download'));
  await journey.check('own-key');
  await journey.press('Copy address');
  const address = await journey.copied(/cspub1/);
  await journey.press('Back');

  await journey.openSidebarAs('owner', "Owner's spreadsheet");
  await journey.addMaster('staff');
  await journey.chooseColumns('People', 'Salary', 'Advice');
  await journey.check('keys-empty');
  await addKey(journey, 'HR', ['Salary']);
  await addKey(journey, 'Managers', ['Advice'], "A reader's address", address);
  await addKey(journey, 'Director', ['Salary', 'Advice'], 'A password', 'Password2026!Password');
  await journey.sees('too easy to guess');
  await sidebar.getByRole('textbox', { name: 'Password' }).fill(PASSWORD);
  await journey.save('Save key');
  await journey.check('keys');
  await addKey(journey, 'Audit', ['Salary'], 'A password', PASSWORD);
  await journey.sees('The key "Director" has that password already');
  await journey.nameClone('Team');
  await journey.press('Choose folder');
  await app.pick('Team folder');
  await journey.sees('In Team folder');
  await journey.publish();
  await journey.press('Copy note to send for Managers');
  const managersNote = await journey.copied(/Advice/);
  await journey.press('Copy note to send for HR');
  await journey.sees('✓ Saved');
  const hrNote = await journey.copied(/Salary/);
  expect(hrNote.match(/cskey1/g)).toHaveLength(1);
  expect(managersNote).not.toContain('cskey1');
  await journey.press('Done');
  await sidebar.getByLabel('Refresh automatically').selectOption('Every hour');
  await expect.poll(() => google.triggers.length).toBe(1);
  const clone = journey.idOf('Team');

  async function readAsEach(rows) {
    const before = google.drive.history(clone);
    await journey.openSidebarAs('editor', 'Team');
    await journey.unlock(hrNote);
    const hr = await viewed(journey, rows);
    await app.clickCell('A2');
    await journey.sees('$61,234,577', sidebar.getByRole('region', { name: 'Selected row' }));
    await journey.check('unlocked');
    await journey.press('Lock');
    await sidebar.getByRole('region', { name: 'Selected row' }).waitFor({ state: 'detached' });
    await journey.unlock(PASSWORD);
    const director = await viewed(journey, rows);

    await journey.openSidebarAs('viewer', "Viewer's spreadsheet");
    await journey.press('Reveal');
    await journey.unlock(`${managersNote}\n${ownKeyFile}`);
    const managers = await viewed(journey, rows);
    expect(google.drive.history(clone)).toBe(before);
    return { hr, managers, director };
  }

  const table = [
    ['Name', 'Salary', 'Advice'],
    ['Ada Example', '$61,234,577', 'promote-in-spring'],
    ['Ben Example', '$48,765,433', 'hold-for-a-year'],
  ];
  const expected = () => ({
    hr: table.map(([name, salary]) => [name, salary]),
    managers: table.map(([name, , advice]) => [name, advice]),
    director: table,
  });
  expect(await readAsEach(2)).toEqual(expected());

  const master = editing(google, 'staff', 'People');
  master.write(3, 0, [['Cy Example', 70123499, 'lead-next-project']]);
  master.set(0, 1, 'Base');
  master.insertColumn(1, ['Remarks', 'unreviewed-remark']);
  await app.advanceHour();
  table.push(['Cy Example', '70123499', 'lead-next-project']);
  expect(await readAsEach(3)).toEqual(expected());

  expect(valuesOf(google, clone, 'People')[0]).toEqual(['Name', 'Salary', 'Advice']);
  expect(SECRETS.filter((secret) => google.drive.history(clone).includes(secret))).toEqual([]);

  await journey.openSidebarAs('owner', "Owner's spreadsheet");
  await journey.sees('on schedule');
  await journey.sees('left out until you choose: "Remarks"');
  await journey.check('refresh');
  await journey.toColumns();
  await journey.press('Edit Director');
  await journey.press('Replace key');
  await sidebar.getByRole('textbox', { name: 'Password' }).fill(PASSWORD);
  await journey.press('Save key');
  await journey.sees('That is the password that this key has now');
  await journey.goHome();
  await sidebar.getByLabel('Refresh automatically').selectOption('Off');
  await expect.poll(() => google.triggers.length).toBe(0);
});
