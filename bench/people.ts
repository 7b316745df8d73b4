// What people cost: a firm's publish with a key for each person, beside the same with column keys.
import { randomBytes } from 'node:crypto';
import { toSpreadsheet } from '../local/sample.ts';
import { isBoxesTitle } from '../shared/format/boxes.ts';
import { addressOf } from '../shared/format/keys.ts';
import { openAddon } from './addon.ts';
import { FIRM_CHOICE, FIRM_HEADERS, firmRows } from './firm.ts';
import { runJob, type JobCost } from './jobs.ts';

/** Characters are those of the cells that hold the boxes, and of the record. */
export type FirmCost = JobCost & { boxCharacters: number; recordCharacters: number };

function publishFirm(people: number, withRules: boolean): FirmCost {
  const addon = openAddon();
  const { google, user, call } = addon;
  const sheet = {
    name: 'Staff',
    headers: FIRM_HEADERS,
    formats: FIRM_HEADERS.map(() => ''),
    rows: firmRows(people),
  };
  const id = google.drive.add(toSpreadsheet({ id: 'firm', title: 'Firm (made up)', sheets: [sheet] }), {
    owner: user,
  });
  const cloneId = google.drive.add({ properties: { title: 'Clone' } }, { owner: user });
  const choice = { ...FIRM_CHOICE, readers: withRules ? FIRM_CHOICE.readers : undefined };
  const { settings, publicKey } = call('review', {
    settings: { clone: { id: cloneId, portable: true }, masters: [{ id, sheets: [choice] }] },
  });
  for (const key of settings.keys ?? []) key.address = addressOf(randomBytes(32));
  const begin = () => call('publish', { settings, publicKey, replace: [], newKeys: [] });
  const { result, cost } = runJob(addon, 'publish', [], begin, false);
  if (result?.kind !== 'publish' || result.sheets[0]?.rows !== people)
    throw new Error('Not every row was published.');
  const charactersIn = (file: string, isWanted: (title: string) => boolean) =>
    (google.drive.export(file).sheets ?? [])
      .filter(({ properties }) => isWanted(properties?.title ?? ''))
      .flatMap(({ data = [] }) =>
        data.flatMap(({ rowData = [] }) => rowData.flatMap(({ values = [] }) => values)),
      )
      .reduce((sum, cell) => sum + (cell.userEnteredValue?.stringValue?.length ?? 0), 0);
  const records = [...google.drive.items.keys()].filter((file) =>
    google.drive.export(file).properties?.title?.startsWith('ColumnSeal record'),
  );
  return {
    ...cost,
    boxCharacters: charactersIn(cloneId, isBoxesTitle),
    recordCharacters: records.reduce((sum, file) => sum + charactersIn(file, () => true), 0),
  };
}

const WARM_UP_PEOPLE = 200;

export function measurePeople(people: number): { columns: FirmCost; people: FirmCost } {
  publishFirm(WARM_UP_PEOPLE, true);
  return { columns: publishFirm(people, false), people: publishFirm(people, true) };
}
