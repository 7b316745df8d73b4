import { basename } from 'node:path';
import type { Browser, Page } from 'playwright-core';

const NAMES = { owner: 'Owner', editor: 'Editor', viewer: 'Viewer' };

type User = keyof typeof NAMES;
type Upload = string | { name: string; mimeType: string; buffer: Buffer };

/** Drives the playground as a person would. Each method returns once the page shows its result. */
export class PlaygroundPage {
  /** Uncaught errors in the page and its frames. */
  readonly errors: string[] = [];

  constructor(readonly page: Page) {
    page.on('pageerror', (error) => this.errors.push(error.message));
  }

  /** Takes a browser from `launchBrowser()` and an address from `startPlayground()`. */
  static async open(browser: Browser, url: string, viewport = { width: 1280, height: 800 }) {
    const context = await browser.newContext({
      viewport,
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    const playground = new PlaygroundPage(await context.newPage());
    await playground.page.goto(url);
    await playground.page.getByRole('grid').waitFor();
    return playground;
  }

  get sidebar() {
    return this.page.frameLocator('iframe[title="Sidebar"]');
  }

  get dialog() {
    return this.page.frameLocator('iframe[title="Dialog"]');
  }

  get files() {
    return this.page.getByRole('group', { name: 'Files' });
  }

  get cellBar() {
    return this.page.getByLabel('Cell value');
  }

  get notice() {
    return this.page.getByRole('status');
  }

  /** A cell in view, such as `B2`. */
  cell(name: string) {
    return this.page.locator(`#cell-${name}`);
  }

  link() {
    return this.page.getByLabel('Link to this file').inputValue();
  }

  async fileId() {
    return (await this.link()).split('/').at(-2) ?? '';
  }

  async openFile(title: string) {
    const entry = this.files.getByRole('button', { name: title, exact: true });
    await entry.click();
    await entry.and(this.page.locator('[aria-current=true]')).waitFor();
  }

  openTab(title: string) {
    return this.calling('select', () => this.page.getByRole('tab', { name: title, exact: true }).click());
  }

  newSpreadsheet() {
    return this.openingAnother(() => this.button('New spreadsheet').click());
  }

  /** The open file stays open if that user can see it. */
  async switchUser(user: User) {
    await this.button(NAMES[user]).click();
    await this.page.getByRole('button', { name: NAMES[user], exact: true, pressed: true }).waitFor();
  }

  /** Runs an item of the Extensions menu. */
  runMenuItem(label: string | RegExp) {
    return this.calling('run', () => this.choose('Extensions', label));
  }

  /** Puts a file in Drive as it is, and returns its entry in the list. */
  async store(file: Upload) {
    const name = typeof file === 'string' ? basename(file) : file.name;
    await this.page.getByLabel('Upload CSV or .xlsx').setInputFiles(file);
    await this.notice.getByText(`Uploaded ${name}`).waitFor();
    return this.files.getByRole('button', { name, exact: true });
  }

  /** Uploads a CSV file or workbook, saves it as a spreadsheet, and returns that one's id. Give an encoding for a file that will need one. */
  upload(file: Upload, encoding?: string) {
    return this.openingAnother(async () => {
      await (await this.store(file)).click();
      await this.button('Save as Google Sheets').click();
      if (!encoding) return;
      await this.page.getByLabel('Encoding', { exact: true }).selectOption(encoding);
      await this.button('Save as Google Sheets').click();
    });
  }

  async download(format: 'xlsx' | 'csv') {
    const started = this.page.waitForEvent('download');
    await this.choose('File', format === 'csv' ? 'Download this sheet as CSV' : 'Download as .xlsx');
    return started;
  }

  /** Shares the open file. By default the editor may edit and the viewer may view. */
  async share(user: User, role: 'editor' | 'viewer' | 'none' = user === 'viewer' ? 'viewer' : 'editor') {
    await this.button('Share').click();
    await this.calling('share', () => this.page.getByLabel(`Access for ${NAMES[user]}`).selectOption(role));
    await this.button('Done').click();
  }

  async clickCell(name: string) {
    if ((await this.cell(name).getAttribute('class')) === 'current') return this.cell(name).click();
    await this.calling('select', () => this.cell(name).click());
  }

  async typeInCell(name: string, text: string) {
    await this.clickCell(name);
    await this.cellBar.fill(text);
    await this.calling('type', () => this.cellBar.press('Enter'));
  }

  /** Selects a range, such as `B2:C300`, which need not be in view. */
  async selectRange(range: string) {
    await this.page.getByLabel('Selected range').fill(range);
    await this.page.keyboard.press('Enter');
  }

  /** Changes the selected range with an item of the Edit, Insert or Data menu. */
  edit(menu: 'Edit' | 'Insert' | 'Data', label: string | RegExp) {
    return this.calling('edit', () => this.choose(menu, label));
  }

  /** Ticks files or a folder in the Picker's dialog, and selects them. */
  async pick(...names: string[]) {
    for (const name of names) await this.dialog.getByRole('checkbox', { name, exact: true }).check();
    await this.dialog.getByRole('button', { name: 'Select', exact: true }).click();
  }

  async openSidebar() {
    // A sidebar that is already there looks like the new one, and would take whatever is typed with it as it goes.
    const earlier = await this.page.locator('iframe[title="Sidebar"]').elementHandles();
    await this.runMenuItem(/^Open$/);
    for (const frame of earlier) await frame.waitForElementState('hidden');
    await this.sidebar.getByRole('navigation', { name: 'Main' }).waitFor();
  }

  closeSidebar() {
    return this.button('Close sidebar').click();
  }

  closeDialog() {
    return this.button('Close dialog').click();
  }

  advanceHour() {
    return this.calling('advance', () => this.button('Advance one hour').click());
  }

  close() {
    return this.page.context().close();
  }

  private button(name: string) {
    return this.page.getByRole('button', { name, exact: true });
  }

  private async choose(menu: string, label: string | RegExp) {
    await this.button(menu).click();
    await this.page.getByRole('menuitem', { name: label }).click();
  }

  private async calling(name: string, act: () => Promise<unknown>) {
    await Promise.all([this.page.waitForResponse(`**/call/${name}`), act()]);
  }

  private async openingAnother(act: () => Promise<unknown>) {
    const before = await this.fileId();
    await act();
    await this.page.waitForURL((url) => !url.hash.endsWith(`file=${before}`));
    return this.fileId();
  }
}
