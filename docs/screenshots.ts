// Regenerates docs/images/ by using the playground, with its made-up sample data.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DIST, ensureDist, ROOT } from '../local/build/dist.ts';
import { Google } from '../local/google/google.ts';
import { startPlayground } from '../local/playground/server.ts';
import { COMMISSIONS, publishedAs } from '../tests/reader/statements.ts';
import { ensureBrowser, launchBrowser } from '../tests/support/browser.ts';
import { PlaygroundPage } from '../tests/support/playground.ts';

const CLONE = 'Shared with the team (made up)';

await ensureDist();
ensureBrowser();
const playground = await startPlayground({ port: 0, google: new Google() });
const browser = await launchBrowser();
try {
  const app = await PlaygroundPage.open(browser, playground.url);
  const { page, sidebar, dialog } = app;
  await page.setViewportSize({ width: 1480, height: 800 });
  const press = (name: string, frame = sidebar) => frame.getByRole('button', { name, exact: true }).click();
  const shoot = async (name: string, text: string, frame = sidebar) => {
    await frame.getByText(text).first().waitFor();
    await page.mouse.move(0, 0);
    await page.screenshot({ path: join(ROOT, 'docs/images', `${name}.png`) });
  };

  await app.runMenuItem('Try with sample data');
  await press('Create sample data', dialog);
  await sidebar.getByText('Who may read this?').waitFor();
  await app.openFile('Staff (made up)');
  await app.openSidebar();
  for (const name of ['Hide some columns from some people', 'Use this spreadsheet', 'Next'])
    await press(name);
  for (const name of ['Id', 'Name', 'Team'])
    await sidebar
      .getByRole('radiogroup', { name, exact: true })
      .getByRole('radio', { name: 'Public' })
      .check();
  await shoot('columns', 'All public');

  await app.openFile("Owner's spreadsheet");
  await press('Review');
  await shoot('review', 'Where it goes', dialog);
  await press('Publish now', dialog);
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await shoot('keys', 'Save your keys now');
  const key =
    (await sidebar
      .getByText(/^cskey1/)
      .first()
      .textContent()) ?? '';

  await app.openFile(CLONE);
  await app.share('editor');
  await app.switchUser('editor');
  await app.runMenuItem(/^Open$/);
  await sidebar.getByLabel('Your key').fill(key);
  await press('Unlock');
  await shoot('private-view', '200 rows', dialog);
  await app.closeDialog();
  await app.clickCell('B4');
  await shoot('clone', 'Row 4 of People');

  const commissions = publishedAs(COMMISSIONS);
  await page.setViewportSize({ width: 920, height: 720 });
  await page.goto(pathToFileURL(join(DIST, 'reader.html')).href);
  await page.locator('textarea').fill(commissions.key);
  const workbook = {
    name: 'Commissions.xlsx',
    mimeType: 'application/zip',
    buffer: await commissions.download(),
  };
  await page.locator('input[accept*=".xlsx"]').setInputFiles(workbook);
  await shoot('statement', '66 rows', page);
} finally {
  await browser.close();
  await playground.close();
}
