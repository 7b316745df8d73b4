// A clone of 300 made-up staff, for tests of what readers add to it.
import { ruleOf } from '../../local/google/api/conditional-rules.ts';
import { settingsFor, world } from '../support/addon.ts';
import { editing, sheetOf, spreadsheet } from '../support/sheets.ts';

const TOWNS = ['York', 'Bath', 'Leeds', ''];
export const PEOPLE = [
  ['Name', 'Team', 'Pay', 'Town', 'Hours'],
  ...Array.from({ length: 300 }, (_, row) => [
    `Person ${String(row).padStart(3, '0')}`,
    ['Sales', 'Legal', 'Ops'][row % 3],
    50_000 + row * 17,
    TOWNS[row % 4],
    20 + (row % 21),
  ]),
];
const CHOICE = { name: 'S', copy: ['Name', 'Team', 'Town', 'Hours'], encrypt: ['Pay'], anchor: 'Name' };

export const condition = (type, ...values) => ({
  type,
  values: values.map((userEnteredValue) => ({ userEnteredValue })),
});

export function workedClone() {
  const { google, owner } = world([spreadsheet('master', { S: PEOPLE })]);
  const { settings } = owner.publish(settingsFor(CHOICE));
  const clone = editing(google, 'clone', 'S', 'editor');
  return {
    google,
    owner,
    clone,
    master: editing(google, 'master', 'S'),
    sheet: () => sheetOf(google, 'clone', 'S'),
    /** Those columns, below the header. */
    columns: (start, end = start + 1) => ({
      sheetId: clone.sheetId,
      startRowIndex: 1,
      endRowIndex: PEOPLE.length,
      startColumnIndex: start,
      endColumnIndex: end,
    }),
    /** Adds a rule as a person does in Sheets, where more is allowed than through the API. */
    addRule(range, when, format = { textFormat: { bold: true } }) {
      const sheet = google.drive.spreadsheet('clone').sheets.find(({ id }) => id === clone.sheetId);
      sheet.rules = [
        ...sheet.rules,
        ruleOf(sheet, { ranges: [range], booleanRule: { condition: when, format } }),
      ];
    },
    /** Publishes again with some columns' actions changed, and perhaps with columns added or renamed. */
    republish(actions, { added = [], rename = {} } = {}) {
      const changed = structuredClone(settings);
      const [choice] = changed.masters[0].sheets;
      for (const column of choice.columns) column.action = actions[column.name] ?? column.action;
      Object.assign(choice, { columns: [...choice.columns, ...added], rename });
      return owner.publish(changed, { tick: ['made-public'] });
    },
  };
}
