// A playground and a browser for one test, with the sidebar's everyday steps.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { startPlayground } from '../../local/playground/server.ts';
import { runAxe } from './accessibility.ts';
import { launchBrowser } from './browser.ts';
import { PlaygroundPage } from './playground.ts';

class Journey {
  constructor(
    readonly app,
    readonly google,
  ) {}

  get sidebar() {
    return this.app.sidebar;
  }

  button(name, within = this.sidebar) {
    return within.getByRole('button', { name, exact: typeof name === 'string' });
  }

  press(name, within) {
    return this.button(name, within).click();
  }

  sees(text, within = this.sidebar) {
    return within.getByText(text).first().waitFor();
  }

  async openSidebar() {
    // A sidebar that is already there looks like the new one, and would take whatever is typed with it as it goes.
    const earlier = await this.app.page.locator('iframe[title="Sidebar"]').elementHandles();
    await this.app.runMenuItem(/^Open$/);
    for (const frame of earlier) await frame.waitForElementState('hidden');
    await this.sidebar.getByRole('navigation', { name: 'Main' }).waitFor();
  }

  async openSidebarAs(user, title) {
    await this.app.switchUser(user);
    await this.app.openFile(title);
    await this.openSidebar();
  }

  /** Whether the add-on runs with a listing's scopes, and so opens only picked files. */
  get isListed() {
    return this.google.project.manifest.oauthScopes.some((scope) => scope.endsWith('.currentonly'));
  }

  /** Under a listing's scopes, confirms the open spreadsheet. An own copy does not ask. */
  async confirmHost(title) {
    if (!this.isListed) return;
    await this.press('Confirm this spreadsheet');
    await this.app.pick(title);
    await this.button('Confirm this spreadsheet').waitFor({ state: 'detached' });
  }

  async addByLink(id) {
    await this.sidebar
      .getByLabel('Link to a master')
      .fill(`https://docs.google.com/spreadsheets/u/1/d/${id}/edit`);
    await this.press('Add');
  }

  setColumn(name, action) {
    return this.sidebar
      .getByRole('radiogroup', { name, exact: true })
      .getByRole('radio', { name: action })
      .check();
  }

  /** On a sheet's Columns screen, makes everything public but the columns named. */
  async encryptOnly(...names) {
    await this.press('All public');
    for (const name of names) await this.setColumn(name, 'Encrypt');
  }

  /** As `encryptOnly`, from the home screen and back. */
  async chooseColumns(sheet, ...encrypted) {
    await this.press(`Columns of ${sheet}`);
    await this.encryptOnly(...encrypted);
    await this.press('Done');
  }

  /** From the home screen and back, adds a generated key for each list of columns, named after the first. */
  async addKeys(...lists) {
    await this.press('Set up keys');
    for (const columns of lists) {
      await this.press('Add a key');
      await this.sidebar.getByLabel('Who is it for?').fill(columns[0]);
      for (const column of columns)
        await this.sidebar.getByRole('checkbox', { name: new RegExp(`^${column}( in |$)`) }).check();
      await this.press('Save key');
    }
    await this.press('Done');
  }

  async publish() {
    await this.press('Review and publish');
    await this.press('Publish now');
    await this.sidebar.getByRole('heading', { name: 'Published' }).waitFor();
  }

  async downloaded(act) {
    const [download] = await Promise.all([this.app.page.waitForEvent('download'), act()]);
    return readFileSync(await download.path(), 'utf8');
  }

  /** A button writes the clipboard a moment after its click, so this waits for what it should hold. */
  async copied(pattern) {
    await expect.poll(() => this.clipboard()).toMatch(pattern);
    return this.clipboard();
  }

  clipboard() {
    return this.app.page.evaluate(() => navigator.clipboard.readText());
  }

  async unlock(text) {
    await this.sidebar.getByRole('textbox', { name: /key$/ }).fill(text);
    await this.press('Unlock');
  }

  idOf(title, user = 'owner') {
    return this.google.drive.list(user).find((file) => file.title === title).id;
  }

  /** The screen passes axe, and nothing in it is wider than its frame. Set SHOTS to a folder to keep a picture of it. */
  async check(name, frameTitle = 'Sidebar') {
    const { page } = this.app;
    if (process.env.SHOTS) {
      const subject = frameTitle === 'Sidebar' ? page.locator('iframe[title="Sidebar"]') : page;
      await subject.screenshot({ path: `${process.env.SHOTS}/${name}.png` });
    }
    const selector = `iframe[title="${frameTitle}"]`;
    const { violations, passes } = await runAxe(page, selector);
    expect(passes.some(({ nodes }) => nodes.some(({ target }) => target.length > 1))).toBe(true);
    // Google's page around the frame has landmarks of its own, as the playground does.
    const own = violations.filter(({ id }) => id !== 'landmark-unique');
    expect(own.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${name}: ${id}: ${html}`))).toEqual([]);
    const overflowing = await page
      .frameLocator(selector)
      .locator('html, .screen-body')
      .evaluateAll((all) => all.filter((element) => element.scrollWidth > element.clientWidth).length);
    expect(overflowing, `${name} is too wide`).toBe(0);
  }
}

/** Call it at the top of a test file. It gives the function that starts a journey. */
export function useJourneys() {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());
  return async ({ google = new Google(), picker = true, home = "Owner's spreadsheet" } = {}) => {
    const playground = await startPlayground({ port: 0, google, picker });
    const app = await PlaygroundPage.open(browser, playground.url);
    onTestFinished(async () => {
      await app.close();
      await playground.close();
      expect(app.errors).toEqual([]);
    });
    await app.openFile(home);
    return new Journey(app, google);
  };
}
