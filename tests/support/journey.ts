// A playground and a browser for one test, with the sidebar's everyday steps.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { startPlayground } from '../../local/playground/server.ts';
import { runAxe } from './accessibility.ts';
import { Sidebar } from './addon.ts';
import { launchBrowser } from './browser.ts';
import { PlaygroundPage } from './playground.ts';

const STEPS = { data: 'Step 1: Data', access: 'Step 2: Who sees what', send: 'Step 4: Send' };

class Journey {
  underWay = 0;
  constructor(
    readonly app,
    readonly google,
    /** Makes calls as the owner's sidebar in the file that the journey began in. */
    readonly server,
  ) {
    app.page.on('request', () => (this.underWay += 1));
    for (const end of ['requestfinished', 'requestfailed']) app.page.on(end, () => (this.underWay -= 1));
  }

  get dialog() {
    return this.app.dialog;
  }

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

  openSidebar() {
    return this.app.openSidebar();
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

  /** Goes back from any of the owner's screens, until one of these is there. */
  async backTo(target) {
    const back = this.button('Back');
    for (;;) {
      await target.or(back).first().waitFor();
      if ((await target.count()) > 0) return;
      await back.click();
    }
  }

  goHome() {
    return this.backTo(this.sidebar.getByRole('heading', { name: 'Home', exact: true }));
  }

  /** From any of the owner's screens to the step `data`, `access` or `send`. */
  async toStep(name) {
    const marker = this.sidebar.getByRole('navigation', { name: 'Steps' });
    await this.backTo(marker.or(this.sidebar.getByRole('heading', { name: 'Home', exact: true })));
    if ((await marker.count()) === 0)
      await this.button(/^(Data|Carry on|Hide some columns from some people)$/)
        .first()
        .click();
    await this.press(STEPS[name]);
  }

  /** Pastes a link under Data. It does not wait for the outcome, as `addMaster` does. */
  async addByLink(id) {
    await this.toStep('data');
    await this.sidebar
      .getByLabel('Link to a spreadsheet')
      .fill(`https://docs.google.com/spreadsheets/u/1/d/${id}/edit`);
    await this.press('Add');
  }

  async addMaster(id) {
    await this.addByLink(id);
    await expect.poll(() => this.sidebar.getByLabel('Link to a spreadsheet').inputValue()).toBe('');
  }

  async useSample() {
    await this.press('Try with sample data');
    await this.press('Create sample data', this.dialog);
    await this.sees('Who may read this?');
  }

  /** Opens Who sees what, for one sheet of the clone if there are several. */
  async toColumns(sheet = undefined) {
    await this.toStep('access');
    await this.sees('Who may read this?');
    const chooser = this.sidebar.getByRole('combobox', { name: /^Sheet \d/ });
    if (sheet && (await chooser.count()) > 0) await chooser.selectOption({ label: sheet });
  }

  /** Opens a sheet's options, on their part `Rows` or `Layout`. */
  async toOptions(sheet, part = 'Rows') {
    await this.toStep('data');
    await this.press(`Options of ${sheet}`);
    await this.press(part);
  }

  async toDestination() {
    await this.toStep('data');
    await this.press('Name and place of the clone');
  }

  async nameClone(title) {
    await this.toDestination();
    await this.sidebar.getByLabel('Name of the new spreadsheet').fill(title);
  }

  /** Under Who sees what, sets a column to `Skip`, `Public` or `Private`. */
  setColumn(name, choice) {
    return this.sidebar
      .getByRole('radiogroup', { name, exact: true })
      .getByRole('radio', { name: choice })
      .check();
  }

  /** Under Who sees what, makes everything public but the columns named. */
  async encryptOnly(...names) {
    await this.press('All public');
    for (const name of names) await this.setColumn(name, 'Private');
  }

  /** As `encryptOnly`, from any screen. */
  async chooseColumns(sheet, ...encrypted) {
    await this.toColumns(sheet);
    await this.encryptOnly(...encrypted);
  }

  /** Opens the form for one kind of reader, by its title under Add readers. */
  async addReaders(kind, sheet = undefined) {
    await this.toColumns(sheet);
    await this.press('Add readers');
    await this.press(kind);
  }

  async tickColumns(columns) {
    for (const column of columns)
      await this.sidebar.getByRole('checkbox', { name: new RegExp(`^${column}( in |$)`) }).check();
  }

  /** Adds a rule as the settings have it: `{ people, name, opens }`, `{ column, opens }` or `{ column, above, opens }`. */
  async addRule({ people, name, column, above, opens }, sheet = undefined) {
    const kind = above ? 'Managers, and everyone above them' : 'The people named in a column';
    await this.addReaders(people ? 'Certain people' : kind, sheet);
    if (people) await this.sidebar.getByLabel('E-mail addresses').fill(people.join('\n'));
    if (name) await this.sidebar.getByLabel('A name for this list').fill(name);
    for (const [position, chosen] of [column, above].entries())
      if (chosen) await this.sidebar.getByRole('combobox').nth(position).selectOption(chosen);
    await this.tickColumns(opens);
    await this.save('Save');
  }

  /** Adds a generated key for each list of columns, named after the first. */
  async addKeys(...lists) {
    for (const columns of lists) {
      await this.addReaders('A key or a password');
      await this.sidebar.getByLabel('Who is it for?').fill(columns[0]);
      await this.tickColumns(columns);
      await this.save('Save key');
    }
  }

  /** Presses a form's button, and waits for the form to close. */
  async save(label) {
    await this.press(label);
    await this.button('Add readers').waitFor();
  }

  /** Asks for the review. It opens in the dialog, unless the sidebar shows a problem. */
  async review() {
    await this.toStep('access');
    await this.press('Review');
  }

  async publishNow() {
    await this.press('Publish now', this.dialog);
    await this.sidebar.getByRole('heading', { name: 'Published' }).waitFor();
    await this.app.page.getByRole('dialog').waitFor({ state: 'detached' });
  }

  /** From any screen to the Send step. */
  async publish() {
    await this.review();
    await this.publishNow();
  }

  /** Presses a button that starts a refresh, and waits until the sidebar is back. */
  async refresh(label = 'Refresh now') {
    const asked = (sent) => /"refresh\\"/.test(sent.postData() ?? '');
    await Promise.all([this.app.page.waitForRequest(asked), this.press(label)]);
    await this.sidebar.getByRole('heading', { name: 'Publishing…' }).waitFor({ state: 'detached' });
  }

  /** Waits until no call is under way. */
  untilQuiet() {
    return expect.poll(() => this.underWay).toBeLessThanOrEqual(0);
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
      const subject = page.locator(`iframe[title="${frameTitle}"]`);
      await subject.screenshot({ path: `${process.env.SHOTS}/${name}.png` });
    }
    const words = await page.frameLocator(`iframe[title="${frameTitle}"]`).locator('#app').innerText();
    expect(words, name).not.toMatch(/lastFor|settings\.clone|in a script/i);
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
  return async ({
    google = new Google(),
    picker = true,
    links = false,
    home = "Owner's spreadsheet",
  } = {}) => {
    const playground = await startPlayground({ port: 0, google, picker, links });
    const app = await PlaygroundPage.open(browser, playground.url);
    onTestFinished(async ({ task }) => {
      // What the screens said is the first thing that one wants to know of a failure.
      for (const frame of task.result?.state === 'fail' ? app.page.frames().slice(1) : [])
        console.log(
          (await frame.evaluate(() => document.getElementById('app')?.innerText ?? ''))
            .replace(/\s*\n\s*/g, ' | ')
            .slice(0, 2500)
            .replace(/.{200}/g, '$&\n'),
        );
      await app.close();
      await playground.close();
      expect(app.errors).toEqual([]);
    });
    await app.openFile(home);
    return new Journey(app, google, new Sidebar(google, 'owner', await app.fileId()));
  };
}
