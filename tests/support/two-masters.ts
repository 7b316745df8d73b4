import { expect } from 'vitest';
import { cellsOf, columnOf, titlesOf } from './sheets.ts';

/**
 * The main job, start to end: open two files as masters, publish one clone with three columns encrypted,
 * become the editor, paste two of the three keys, and get exactly those two columns back.
 * Each master is `{ file, name, encrypt, reveal }`.
 */
export async function publishAndRevealTwoMasters(journey, masters) {
  const { app, google, sidebar } = journey;
  const ids = [];
  for (const { file } of masters) ids.push(await app.upload(file));
  await app.openFile("Owner's spreadsheet");
  await journey.openSidebar();
  await journey.confirmHost("Owner's spreadsheet");
  await journey.toStep('data');
  await journey.press('Choose files from Drive');
  await app.pick(...masters.map(({ name }) => name));
  for (const { name } of masters) await journey.button(`Options of ${name}`).waitFor();
  for (const { name, encrypt } of masters) await journey.chooseColumns(name, ...encrypt);
  await journey.addKeys(...masters.flatMap(({ encrypt }) => encrypt.map((column) => [column])));
  await journey.nameClone('Shared');
  await journey.press('Choose folder');
  await app.pick('Team folder');
  await journey.sees('In Team folder');
  await journey.review();
  for (const _ of masters.filter(({ isInEncryptedOrder }) => isInEncryptedOrder))
    await app.dialog
      .getByRole('checkbox', { name: 'Yes, everyone may know that much', checked: false })
      .first()
      .click();
  await journey.publishNow();
  const keys = [];
  for (const column of masters.flatMap(({ reveal }) => reveal)) {
    await journey.press(`Copy key for ${column}`);
    await journey.sees('✓ Saved', sidebar.getByRole('listitem', { name: column }));
    keys.push(await journey.clipboard());
  }

  await journey.openSidebarAs('editor', 'Shared');
  await journey.confirmHost('Shared');
  await journey.unlock(keys.join('\n'));
  await journey.sees('Only you see this', app.dialog);
  await app.closeDialog();
  await journey.press('In a new private spreadsheet');
  await journey.sees('Only you can open it');
  expect(await sidebar.getByText('Unlocked', { exact: true }).count()).toBe(2);
  expect(await sidebar.getByText('Locked', { exact: true }).count()).toBe(1);

  const [clone, revealed] = ['Shared', 'Shared (revealed)'].map((title) => journey.idOf(title, 'editor'));
  expect(['owner', 'editor', 'viewer'].map((user) => google.drive.roleOf(revealed, user))).toEqual([
    null,
    'owner',
    null,
  ]);
  expect(titlesOf(google, clone)).toEqual([...masters.map(({ name }) => name), 'About this clone']);
  masters.forEach(({ name, encrypt, reveal }, index) => {
    const source = cellsOf(google, ids[index], name);
    const locked = encrypt.filter((column) => !reveal.includes(column));
    expect(cellsOf(google, revealed, name)).toEqual(
      source.map((row) => row.filter((_, column) => !locked.includes(source[0][column]))),
    );
    const published = cellsOf(google, clone, name);
    for (const column of encrypt)
      expect(columnOf(published, column).filter((cell) => !/^cs1\./.test(cell))).toEqual([]);
  });
}
