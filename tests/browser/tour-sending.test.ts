// The less usual ways through Share and send.
import { expect, test } from 'vitest';
import { parent } from '../send/school.ts';
import { useJourneys } from '../support/journey.ts';
import { published, TICK } from './published-school.ts';

const start = useJourneys();

test('where the domain forbids links, the owner edits the message, tests it, and shares with the people', async () => {
  const { j, google, cloneId } = await published(start, 12);
  google.limits.closedDomains.add('owner');
  google.drive.share(cloneId, 'editor', 'editor');
  await j.press('Share and send');
  await j.sees('editor@example.org can edit the clone');
  await j.sidebar.getByLabel(TICK).check();
  await j.press('Share and send 12 links');
  await j.sees('Your organisation does not allow sharing by link, so nothing was shared or sent');
  expect(await j.sidebar.getByRole('radio', { name: /^Only your readers/ }).isChecked()).toBe(true);
  await j.check('send-forbidden');
  google.limits.closedDomains.clear();
  google.limits.withoutAccount.add(parent(3));

  await j.press('Edit the text of the message');
  await j.sidebar.getByLabel('Language').selectOption('Deutsch');
  await j.sidebar.getByLabel('Subject').fill('Noten {Klasse}');
  await j.press('Save message');
  await j.sees('ColumnSeal cannot fill in {Klasse}');
  await j.check('send-editing');
  await j.sidebar.getByLabel('Subject').fill('Noten <7>');
  await j.press('Save message');
  await j.press('Send me a test of the message');
  await j.sees('A test is on its way to owner@example.org');
  await j.sidebar.getByLabel('Tell people when their own rows change').check();
  await j.sees('Neues für Sie in Year 7 marks');
  await j.check('send-message');

  await j.press('Share and send 12 links');
  await j.sees(`${parent(3)}: This address has no Google account`);
  await j.untilQuiet();
  await j.check('send-failed');
  expect(google.mails.map(({ subject }) => subject)).toEqual(Array(12).fill('Noten <7>'));
  google.limits.withoutAccount.clear();
  await j.press(`Send again to ${parent(3)}`);
  await j.sees('Everyone has their link');
  await j.check('send-list');
  expect(google.drive.roleOf(cloneId, parent(3))).toBe('viewer');
});

test('with no hosted page and no permission to mail, a search is downloaded and counts as handed out', async () => {
  const { j, google } = await published(start, 12, { links: false });
  google.withhold('owner', 'script.send_mail');
  await j.press('Share and send');
  await j.sees('Readers need a computer');
  await j.check('send-no-mail');
  await j.sidebar.getByLabel('Search readers').fill('parent1');
  const csv = await j.downloaded(() => j.press('Download 3 links as CSV'));
  expect(csv.match(/^parent\d+/gm)).toEqual(['parent1', 'parent10', 'parent11']);
  await j.sees('3 handed out');
  await j.button('Download 9 links').waitFor();
});
