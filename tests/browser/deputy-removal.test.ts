import { expect, test } from 'vitest';
import { Sidebar } from '../support/addon.ts';
import { firm, firmSettings } from '../support/firm.ts';
import { useJourneys } from '../support/journey.ts';

const start = useJourneys();

test('a deputy who accepts while the owner’s screen is open is known to have seen the keys', async () => {
  const { google } = firm(30);
  const journey = await start({ google });
  const { server } = journey;
  const readers = [
    { column: 'Email', opens: ['Salary'] },
    { name: 'HR', people: ['editor@example.org'], opens: ['Salary', 'Bonus', 'Advice'] },
  ];
  server.publish(firmSettings({ readers }));
  function invite(user) {
    for (const { id } of server.call('addDeputy', { address: `${user}@example.org` }).byHand)
      google.drive.share(id, user, 'editor');
    const deputy = new Sidebar(google, user, server.host);
    return () => deputy.call('acceptInvitation', { invitation: deputy.call('start').invitations[0].id });
  }
  const [editorAccepts, viewerAccepts] = ['editor', 'viewer'].map(invite);
  await journey.openSidebar();
  await journey.press('Deputies');
  await journey.sees('Invited, and has not accepted yet');

  editorAccepts();
  await journey.press('Remove editor@example.org');
  await journey.sees('The keys of all 31 people');
  await journey.sees('They are also a reader');
  await journey.check('deputy-also-reader');
  await journey.press('Back');

  await journey.press('Remove viewer@example.org');
  await journey.sees('They could not have seen');
  viewerAccepts();
  await journey.press('Remove');
  await journey.sees('has just accepted');
  await journey.press('Remove and replace keys');
  await journey.sees('viewer@example.org is removed');
  await journey.refresh();
  expect(server.call('start').isBehind).toBeUndefined();

  await journey.press('People');
  await journey.sidebar.getByLabel('Search people').fill('editor@');
  await journey.press('Replace key');
  await journey.refresh('Replace and refresh');
  await journey.sees('Their old link no longer works');
  await journey.check('key-replaced');
});
