// Three months of workbooks, from the upload to each partner's statement.
import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { XLSX_TYPE } from '../../local/google/stored-files.ts';
import { centsOf, linesOf, monthlyWorkbook, MONTHS, PARTNERS } from '../support/commissions.ts';
import { listAll } from '../support/firm.ts';
import { useJourneys } from '../support/journey.ts';

const start = useJourneys();
const nameOf = (month) => `2026-0${month + 1} ${MONTHS[month]}`;

/** Each month's lines as their receipt and commission in cents, and the month's total. */
const dueTo = (address) =>
  MONTHS.map((_, month) => {
    const own = linesOf(month).filter((line) => line.address === address);
    return {
      month: nameOf(month),
      lines: own.map((line) => [line.receipt, centsOf([line], 'commission')]),
      // A month of one line needs no total under it.
      total: own.length > 1 ? centsOf(own, 'commission') : undefined,
    };
  });

function readStatement(ledger) {
  const centsIn = (row) => row && Number(row.lastElementChild.textContent.replace(/[^-\d]/g, ''));
  return [...ledger.querySelectorAll('tbody:not(.overall)')].map((part) => ({
    month: part.querySelector('.group-title').textContent,
    lines: [...part.querySelectorAll('.line')].map((row) => [
      row.firstElementChild.textContent,
      centsIn(row),
    ]),
    total: centsIn(part.querySelector('.total')) ?? undefined,
  }));
}

test("after three months of workbooks, each of 40 partners has their own lines and each month's total", async () => {
  const google = new Google();
  const journey = await start({ google, links: true });
  const { app, sidebar } = journey;
  const upload = (month) =>
    app.store({ name: `${nameOf(month)}.xlsx`, mimeType: XLSX_TYPE, buffer: monthlyWorkbook(month) });

  await upload(0);
  await journey.openSidebar();
  await journey.press('Give each person their own rows');
  await journey.press('Choose files from Drive');
  await app.pick(`${nameOf(0)}.xlsx`);
  await journey.toOptions('Januar', 'Layout');
  await sidebar.getByLabel('Sheet name in the clone').fill('Provision');
  await sidebar.getByLabel('Add a column that says where each row came from').check();
  await sidebar.getByLabel('Its header').fill('Monat');
  await sidebar.getByLabel('Its header').blur();
  await journey.check('origin-column');
  await journey.toColumns();
  await journey.setColumn('Notiz', 'Skip');
  await journey.addRule({ column: 'E-Mail', opens: ['Beleg', 'Produkt', 'Umsatz', 'Provision'] });
  await journey.toDestination();
  await sidebar.getByText(/^Statement/).click();
  await sidebar.getByLabel('Title', { exact: true }).fill('Provisionsabrechnung');
  await sidebar.getByRole('combobox', { name: 'Add up' }).selectOption('Provision');
  await sidebar.getByRole('combobox', { name: 'Group rows by' }).selectOption('Monat');
  await journey.review();
  await journey.sees(/Summe|total/, journey.dialog);
  // The rows are in the order of their private receipt numbers. This is asked once, and not again each month.
  await journey.dialog.getByLabel('Yes, everyone may know that much').check();
  await journey.publishNow();
  const cloneId = journey.server.call('start').published.clone.id;
  google.drive.shareByLink(cloneId, 'viewer');
  const januaryLinks = new Map(listAll(journey.server).map(({ address, link }) => [address, link]));

  for (const month of [1, 2]) {
    await upload(month);
    await journey.goHome();
    await journey.press("Add next month's file");
    await app.pick(`${nameOf(month)}.xlsx`);
    await journey.publishNow();
  }

  await journey.goHome();
  await sidebar.getByLabel('Refresh automatically').selectOption('Every month');
  await sidebar.getByRole('combobox', { name: 'Day' }).selectOption('Last day');
  await expect.poll(() => journey.server.call('start').scheduleTime).toMatchObject({ day: 31, hour: 6 });
  await journey.check('monthly-schedule');

  expect(januaryLinks.size).toBe(PARTNERS.length);
  expect([...google.drive.items.values()].filter(({ appProperties }) => appProperties)).toEqual([]);
  expect(google.drive.history(cloneId)).not.toMatch(/Summe|intern|B\d-1\d{3}/);
  const page = await app.page.context().newPage();
  for (const { address } of PARTNERS) {
    // They all read from one computer here, and Google allows that only so many requests a minute.
    google.clock.advance(60_000);
    await page.goto('about:blank');
    await page.goto(januaryLinks.get(address));
    await page.locator('.ledger .overall').first().waitFor();
    expect(await page.locator('.ledger').first().evaluate(readStatement), address).toEqual(dueTo(address));
  }
});
