import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { settingsFor, Sidebar } from '../support/addon.ts';
import { useJourneys } from '../support/journey.ts';
import { opened } from '../support/opened.ts';
import { spreadsheet } from '../support/sheets.ts';
import { staffRows } from '../support/staff.ts';

const start = useJourneys();

test('a removed key is gone after Refresh now, and the screen says so until then', async () => {
  const google = new Google();
  google.drive.add(spreadsheet('master', { S: staffRows(200, ['Id', 'Name', 'Salary']) }), {
    owner: 'owner',
  });
  google.drive.add(spreadsheet('clone', { Notes: [] }), { owner: 'owner', viewers: ['viewer'] });
  const owner = new Sidebar(google);
  const columns = [
    { name: 'Id', action: 'copy' },
    { name: 'Salary', action: 'encrypt', keys: ['HR', 'Audit'] },
  ];
  const keys = ['HR', 'Audit'].map((name) => ({ name, kind: 'generated' }));
  owner.publish({ ...settingsFor({ name: 'S', columns }), keys });
  owner.call('confirmKeysSaved', { names: ['HR', 'Audit'] });

  const journey = await start({ google, home: 'owner-home' });
  await journey.openSidebar();
  await journey.toColumns();
  await journey.press('Edit Audit');
  await journey.press('Remove key');
  await journey.sees('The clone has not caught up yet');
  await journey.openSidebar();
  await journey.sees('can still be opened by: Audit');
  await journey.check('not-caught-up');
  await journey.refresh();
  expect(await journey.sidebar.getByText('not caught up').count()).toBe(0);
  expect(opened(google, 'clone', 'S', owner.keys.Audit)).toEqual({});
  expect(opened(google, 'clone', 'S', owner.keys.HR).Salary).toHaveLength(200);
});
