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

test('a change that would cost a reader a column asks first, and a draft from another window is taken over', async () => {
  const google = new Google();
  const rows = staffRows(200, ['Id', 'Name', 'Salary']);
  const pay = [['Id', 'Bonus'], ...rows.slice(1).map(([id], row) => [id, (row * 613) % 2000])];
  google.drive.add(spreadsheet('master', { S: rows, Pay: pay }), { owner: 'owner' });
  google.drive.add(spreadsheet('clone', { Notes: [] }), { owner: 'owner' });
  const owner = new Sidebar(google);
  const readers = [{ name: 'HR', people: ['hr@example.org'], opens: ['Salary', 'Bonus'] }];
  const settings = settingsFor(
    { name: 'S', copy: ['Id', 'Name'], encrypt: ['Salary'], readers },
    { name: 'Pay', encrypt: ['Bonus'], join: { to: 'S', on: 'Id', matches: 'Id' } },
  );
  settings.clone.portable = true;
  owner.publish(settings);

  const journey = await start({ google, home: 'owner-home' });
  const { sidebar } = journey;
  await journey.openSidebar();
  await journey.toStep('data');
  await journey.press('Options of master › Pay');
  await journey.press('Layout');
  const joining = sidebar.getByLabel('Add its columns to another sheet');
  await joining.selectOption('');
  await journey.sees('hr@example.org', sidebar.getByRole('dialog'));
  await journey.check('access-loss');
  await journey.press('Keep it as it was');
  expect(await joining.inputValue()).toBe('S');
  await journey.goHome();
  await journey.untilQuiet();
  const { published, withdrawn } = owner.call('start');
  expect(withdrawn).toEqual([]);

  published.masters[0].sheets[0].renameAs = published.masters[0].sheets[1].join.to = 'Staff';
  owner.call('saveDraft', { settings: published });
  await journey.refresh();
  await journey.sees('You have changes that are not published');
});

test('a change to choices that another window has replaced is undone, and the owner is told', async () => {
  const google = new Google();
  google.drive.add(spreadsheet('master', { S: staffRows(200, ['Id', 'Name', 'Salary']) }), {
    owner: 'owner',
  });
  const owner = new Sidebar(google);
  const saveWith = (...actions) => {
    const columns = ['Id', 'Name', 'Salary'].map((name, n) => ({ name, action: actions[n] }));
    owner.call('saveDraft', {
      settings: { ...settingsFor({ name: 'S', columns }), clone: { title: 'Pay' } },
    });
  };
  const saved = () => owner.call('start').draft.masters[0].sheets[0].columns.map(({ action }) => action);
  saveWith('copy', 'copy', 'copy');

  const journey = await start({ google, home: 'owner-home' });
  await journey.openSidebar();
  await journey.toColumns();
  await journey.untilQuiet();
  saveWith('copy', 'copy', 'encrypt');
  await journey.setColumn('Name', 'Skip');
  await journey.sees('Your last change was not saved');
  await journey.check('overtaken');
  await journey.press('Show the choices');
  await journey.untilQuiet();
  expect(saved()).toEqual(['copy', 'copy', 'encrypt']);

  await journey.setColumn('Name', 'Skip');
  await expect.poll(saved).toEqual(['copy', 'skip', 'encrypt']);
});
