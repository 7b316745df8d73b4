// Makes docs/images/ by following each guide's steps in the playground, with the files in docs/made-up/.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { ensureDist, ROOT } from '../local/build/dist.ts';
import { googleWithMasters } from '../local/playground/seed.ts';
import { startPlayground } from '../local/playground/server.ts';
import { ensureBrowser, launchBrowser } from '../tests/support/browser.ts';
import { PlaygroundPage } from '../tests/support/playground.ts';

const pathOf = (name: string) => join(ROOT, 'docs/images', `${name}.png`);
const madeUp = (name: string) => join(ROOT, 'docs/made-up', `${name}.csv`);
const PHONE = { width: 360, height: 640 };
const SIDEBAR_ONLY = ['send', 'home', 'people', 'combining'];
const NO_TOAST = 'body:has([role=grid]) [role=status] { visibility: hidden }';

class Guide {
  constructor(
    readonly app: PlaygroundPage,
    readonly google: ReturnType<typeof googleWithMasters>,
  ) {}

  async press(...names: (string | RegExp)[]) {
    for (const name of names) await this.app.sidebar.getByRole('button', { name, exact: true }).click();
  }

  async tick(...names: string[]) {
    for (const name of names) await this.app.sidebar.getByRole('checkbox', { name, exact: true }).check();
  }

  async set(choice: 'Public' | 'Skip', ...names: string[]) {
    for (const name of names)
      await this.app.sidebar
        .getByRole('radiogroup', { name, exact: true })
        .getByRole('radio', { name: choice })
        .check();
  }

  async addHr() {
    await this.press('Add readers', 'Certain people');
    await this.app.sidebar.getByLabel('E-mail addresses').fill('hr@example.org');
    await this.app.sidebar.getByLabel('A name for this list').fill('HR');
    await this.press('Tick all', 'Save');
    await this.app.sidebar.getByRole('button', { name: 'Add readers' }).waitFor();
  }

  async publishNow() {
    await this.app.dialog.getByRole('button', { name: 'Publish now' }).click();
    await this.app.sidebar.getByRole('heading', { name: 'Published' }).waitFor();
    await this.app.page.getByRole('dialog').waitFor({ state: 'detached' });
  }

  async send() {
    await this.tick('Yes, anyone with the link may see that');
    await this.press(/^Share and send \d+ links?$/);
    await this.app.sidebar.getByText('Everyone has their link').waitFor();
    await this.press('Done');
  }

  async shoot(name: string, text: string, frame = this.app.sidebar) {
    await frame.getByText(text).first().waitFor();
    await this.app.page.mouse.move(0, 0);
    const { page } = this.app;
    const subject = SIDEBAR_ONLY.includes(name) ? page.locator('iframe[title="Sidebar"]') : page;
    await subject.screenshot({ path: pathOf(name), style: NO_TOAST });
  }

  linkMailedTo(address: string) {
    const mail = this.google.mails.find(({ to }) => to === address);
    const link = /http\S+#id=\S+/.exec(mail?.body ?? '')?.[0];
    if (!link) throw new Error(`No link was mailed to ${address}.`);
    return link;
  }

  async shootLink(name: string, address: string, text: string, viewport: typeof PHONE) {
    const page = await browser.newPage({ viewport, deviceScaleFactor: viewport === PHONE ? 2 : 1 });
    await page.goto(this.linkMailedTo(address));
    await page.getByText(text).first().waitFor();
    await page.screenshot({ path: pathOf(name) });
    await page.close();
  }
}

async function setBesidePhone(page: Page) {
  const source = (png: Buffer) => `data:image/png;base64,${png.toString('base64')}`;
  const sheet = await page.screenshot({ style: NO_TOAST });
  const collage = await browser.newPage({ viewport: { width: 1640, height: 800 } });
  await collage.setContent(`
    <body style="margin: 0; height: 800px; display: flex; gap: 36px; align-items: center; justify-content: center; background: #eef1f5">
      <img src="${source(sheet)}" width="1200" style="border: 1px solid #b8c0cc; border-radius: 8px">
      <img src="${source(readFileSync(pathOf('phone')))}" width="340" style="border: 12px solid #20242c; border-radius: 36px">`);
  await collage.screenshot({ path: pathOf('phone-and-sheet') });
  await collage.close();
}

async function marks(guide: Guide) {
  const { app } = guide;
  await app.upload(madeUp('Marks'));
  await app.openSidebar();
  await guide.press('Give each person their own rows', 'Use this spreadsheet', 'Next');
  await guide.press('Choose what they see in Parents');
  await guide.tick('Pupil', 'Week 1', 'Week 2', 'Week 3', 'Week 4', 'Comment');
  await guide.tick('And later columns like this: Week*');
  await guide.press('Save');
  await guide.set('Skip', 'Parents');
  await guide.press('Review');
  await guide.shoot('review', 'Where it goes', app.dialog);
  await guide.publishNow();
  await guide.shoot('send', 'Yes, anyone with the link may see that');
  await guide.send();
  await app.sidebar.getByLabel('Refresh automatically').selectOption('Every week');
  await app.sidebar.getByText('When you choose').waitFor({ state: 'detached' });
  await guide.shoot('home', 'Last refresh');
  await guide.shootLink('phone', 'brandt1@example.org', 'Good progress', PHONE);
  await setBesidePhone(app.page);
}

async function pay(guide: Guide) {
  const { app } = guide;
  await app.upload(madeUp('staff'));
  await app.openSidebar();
  await guide.press('Give each person their own rows', 'Use this spreadsheet', 'Next');
  await guide.set('Public', 'Name', 'Team');
  await guide.press('Choose what they see in Email');
  await guide.tick('Salary');
  await guide.press('Save', 'Choose what they see in Manager');
  await guide.tick('Salary', 'Advice');
  await guide.press('Save');
  await guide.addHr();
  await guide.shoot('rules', 'Who may read this?');
  await guide.press('Review');
  await guide.publishNow();
  await guide.send();
  const manager = 'mateo.jones@example.org';
  await guide.press('People');
  await app.sidebar.getByRole('searchbox').fill(manager);
  await app.sidebar.getByText('1 person', { exact: true }).waitFor();
  await guide.shoot('people', 'Remove access');
}

async function statements(guide: Guide) {
  const { app } = guide;
  const { sidebar } = app;
  for (const month of ['2026-01', '2026-02']) await app.store(madeUp(month));
  await app.openFile("Owner's spreadsheet");
  await app.openSidebar();
  await guide.press('Give each person their own rows', 'Choose files from Drive');
  await app.pick('2026-01.csv');
  await guide.press(/^Options of/, 'Layout');
  await sidebar.getByLabel('Sheet name in the clone').fill('Sales');
  await guide.tick('Add a column that says where each row came from');
  await guide.press('Done', 'Name and place of the clone');
  await sidebar.getByText(/^Statement/).click();
  await sidebar.getByLabel('Title', { exact: true }).fill('Commission statement');
  await sidebar.getByRole('combobox', { name: 'Add up' }).selectOption('Commission');
  await sidebar.getByRole('combobox', { name: 'Group rows by' }).selectOption('Source');
  await guide.press('Done', 'Next', 'Choose what they see in Email', 'Tick all', 'Save', 'Review');
  await guide.publishNow();
  await guide.send();
  await guide.press("Add next month's file");
  await app.pick('2026-02.csv');
  await guide.publishNow();
  await guide.shootLink('statement', 'alder@example.org', '2026-02', { width: 920, height: 860 });
}

async function hidingColumns(guide: Guide) {
  const { app } = guide;
  await app.openFile('Staff (made up)');
  await app.openSidebar();
  await guide.press('Hide some columns from some people', 'Use this spreadsheet', 'Next');
  await guide.set('Public', 'Id', 'Name', 'Team');
  await guide.shoot('columns', 'All public');
  await guide.addHr();
  await guide.press('Review');
  await guide.publishNow();
  await guide.send();
  await app.openFile('Staff (made up) (shared)');
  await app.share('editor');
  await app.switchUser('editor');
  await app.runMenuItem(/^Open$/);
  await app.sidebar.getByLabel('Your key').fill(guide.linkMailedTo('hr@example.org'));
  await guide.press('Unlock');
  await guide.shoot('private-view', '200 rows', app.dialog);
}

async function combining(guide: Guide) {
  const { app } = guide;
  const names = ['north', 'south', 'pay'];
  for (const name of names) await app.store(madeUp(name));
  await app.openFile("Owner's spreadsheet");
  await app.openSidebar();
  await guide.press('Combine sheets', 'Choose files from Drive');
  await app.pick(...names.map((name) => `${name}.csv`));
  await guide.press('Stack them');
  await guide.shoot('combining', 'Match them');
  await guide.press('Match them', 'Next');
  await guide.set('Public', 'Id', 'Name', 'Team');
  await guide.addHr();
  await guide.press('Review');
  await guide.publishNow();
}

await ensureDist();
ensureBrowser();
const browser = await launchBrowser();
try {
  for (const follow of [marks, pay, statements, hidingColumns, combining]) {
    const google = googleWithMasters();
    const playground = await startPlayground({ port: 0, google, links: true });
    const app = await PlaygroundPage.open(browser, playground.url, { width: 1400, height: 860 });
    try {
      await follow(new Guide(app, google));
    } finally {
      await app.close();
      await playground.close();
    }
  }
} finally {
  await browser.close();
}
