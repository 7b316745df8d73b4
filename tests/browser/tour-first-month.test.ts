import { expect, test } from 'vitest';
import { XLSX_TYPE } from '../../local/google/stored-files.ts';
import { monthlyWorkbook } from '../support/commissions.ts';
import { useJourneys } from '../support/journey.ts';
import { titlesOf } from '../support/sheets.ts';

const start = useJourneys();

test('a first month gets a name for all months, a refusal goes once it is cured, and Home tells of waiting mail', async () => {
  const journey = await start({ links: true });
  const { app, google, sidebar } = journey;
  google.limits.mailsPerDay = 30;
  await app.store({ name: 'Provision 2026-01.xlsx', mimeType: XLSX_TYPE, buffer: monthlyWorkbook(0) });
  await journey.openSidebar();
  await journey.press('Give each person their own rows');
  await journey.press('Choose files from Drive');
  await app.pick('Provision 2026-01.xlsx');
  await journey.sees('is named after a month');
  await journey.check('month-name');
  await journey.press('Call it "Provision"');

  await journey.press('Next');
  await journey.press('Choose what they see in E-Mail');
  await journey.press('Save');
  await journey.sees('Tick at least one column');
  await journey.press('Tick all');
  await sidebar.getByText('Tick at least one column').waitFor({ state: 'detached' });
  await journey.save('Save');

  await journey.review();
  await journey.sees('That is harmless for names or ids', journey.dialog);
  await journey.dialog.getByLabel('Yes, everyone may know that much').check();
  await journey.publishNow();
  expect(titlesOf(google, journey.idOf('Provision (shared)'))).toContain('Provision');

  await sidebar.getByLabel('Yes, anyone with the link may see that').check();
  await journey.press('Share and send 40 links');
  await journey.sees('Google allows you no more mails today. Sending');
  await journey.goHome();
  await journey.sees('Sending goes on by itself tomorrow, for 10 people.');
  expect(await journey.button('Send links').count()).toBe(0);
  await journey.check('home-waiting');
});
