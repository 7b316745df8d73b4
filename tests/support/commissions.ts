// Made-up monthly commission lists of a German agency, as its accounting program would export them.
import { utils, write } from '@e965/xlsx';
import { exportXlsx } from '../../local/files/export.ts';
import { storeFile } from '../../local/google/stored-files.ts';
import { shown, spreadsheet } from './sheets.ts';

export const MONTHS = ['Januar', 'Februar', 'März'];
export const HEADERS = ['Beleg', 'Partner', 'E-Mail', 'Produkt', 'Umsatz', 'Provision', 'Notiz'];

const FIRST = ['Jürgen', 'Anke', 'Özlem', 'Björn', 'Heike', 'Uwe', 'Käthe', 'Timo'];
const LAST = ['Müller', 'Weiß', 'Schäfer', 'Koch', 'Öztürk'];
const PRODUCTS = ['Hausrat', 'Kfz', 'Leben', 'Rechtsschutz', 'Unfall'];

export const PARTNERS = Array.from({ length: 40 }, (_, index) => ({
  name: `${FIRST[index % 8]} ${LAST[index % 5]}`,
  address: `partner${index + 1}@example.org`,
}));

/** Each partner has one to six lines a month. Some are cancellations, and some have no product. */
export function linesOf(month) {
  let state = 7 + month;
  const draw = (below) => (state = (state * 48_271) % 2_147_483_647) % below;
  return PARTNERS.flatMap((partner) =>
    Array.from({ length: 1 + draw(6) }, () => {
      const cents = (draw(12) === 0 ? -1 : 1) * (20_000 + draw(900_000));
      return {
        ...partner,
        product: PRODUCTS[draw(11) % 6] ?? '',
        sales: cents / 100,
        commission: Math.round(cents * [0.05, 0.08, 0.125][draw(3)]) / 100,
        note: draw(5) === 0 ? 'intern: Vertrag prüfen' : '',
        order: draw(1000),
      };
    }),
  )
    .sort((a, b) => a.order - b.order)
    .map((line, index) => ({ ...line, receipt: `B${month + 1}-${1001 + index}` }));
}

export const centsOf = (lines, field) => lines.reduce((sum, line) => sum + Math.round(line[field] * 100), 0);

const euro = (value) => shown(value, 'CURRENCY', '#,##0.00" €"');

export const rowsOf = (lines) => [
  HEADERS,
  ...lines.map((line) => [
    line.receipt,
    line.name,
    line.address,
    line.product,
    euro(line.sales),
    euro(line.commission),
    line.note,
  ]),
];

/** `tabs` maps each title to its rows. */
export const workbookOf = (tabs) => exportXlsx(spreadsheet('', tabs));

/** A month as it is really kept: under a merged title, and above a row that adds it up. */
export function monthlyWorkbook(month) {
  const lines = linesOf(month);
  const money = (v, f = undefined) => ({ t: 'n', v, f, z: '#,##0.00" €"' });
  const total = (letter, field) =>
    money(centsOf(lines, field) / 100, `SUM(${letter}4:${letter}${lines.length + 3})`);
  const sheet = utils.aoa_to_sheet([
    [`Provisionsabrechnung ${MONTHS[month]} 2026`],
    [],
    ...rowsOf(lines).map((row) => row.map((cell) => (cell.numberFormat ? money(cell.value) : cell || null))),
    ['Summe', null, null, null, total('E', 'sales'), total('F', 'commission')],
  ]);
  sheet['!merges'] = [utils.decode_range('A1:G1')];
  return write(utils.book_new(sheet, MONTHS[month]), { type: 'buffer', bookType: 'xlsx' });
}

/** Uploads a file, or a new version of it, and picks it. */
export async function pickFile(google, id, name, bytes, sharing = {}) {
  await storeFile(google.drive, name, Buffer.from(bytes), { id, owner: 'owner', ...sharing });
  google.drive.grant('owner', id);
}
