// What a publish with workbooks or CSV files was made from. A schedule looks at that first, so that it converts no
// file while nothing has changed.
import { digestExactly, mix } from '../../../shared/check/digest.ts';
import type { Problem } from '../../../shared/failure.ts';
import { digestOf } from '../../../shared/format/bytes.ts';
import type { Settings } from '../../../shared/settings.ts';
import { describeFile } from '../../google/drive.ts';
import { Zone } from '../../google/zone.ts';
import type { Inputs } from '../../memory/status.ts';
import { readValues } from './bodies.ts';
import { readMasters } from './masters.ts';
import type { ReadSheet } from './tables.ts';

const todayIn = (zone: string) => Math.floor(new Zone(zone).toSerial(new Date()));

/** Its link addresses, or which of its later rows are hidden, matter and are not among its values. */
const hasMoreThanValues = ({ choice, body }: ReadSheet) =>
  Boolean(choice.links?.length) || (choice.skipHidden === true && body.height > body.top);

const digestSheets = (sheets: ReadSheet[]) =>
  digestOf(
    JSON.stringify(
      sheets.map(({ place, sheetId, today, head, body }) => [
        [place, sheetId, today, head.merges, body.hidden.slice(0, body.top)],
        head.rows.map((cells) => cells.map(({ value, format }) => [value, format])),
        body.values.map((values) => values.reduce<number>((sum, value) => mix(sum, digestExactly(value)), 0)),
      ]),
    ),
  );

/** There are none for masters that are all spreadsheets, which cost nothing more to compare in full. */
export function inputsOf(sheets: ReadSheet[]): Inputs | undefined {
  const others = sheets.filter(({ book }) => !book.upload);
  if (others.length === sheets.length || others.some(hasMoreThanValues)) return undefined;
  const timed = sheets.filter(({ today }) => today !== undefined);
  return {
    files: Object.fromEntries(
      sheets.flatMap(({ book }) => (book.upload ? [[book.id, book.upload.checksum]] : [])),
    ),
    days: Object.fromEntries(timed.map(({ book, today = 0 }) => [book.timeZone, today])),
    others: others.length > 0 ? digestSheets(others) : undefined,
  };
}

export function areUnchanged({ files, days, others }: Inputs, settings: Settings): boolean {
  if (Object.entries(days).some(([zone, day]) => todayIn(zone) !== day)) return false;
  if (Object.entries(files).some(([id, sum]) => describeFile({ id }).md5Checksum !== sum)) return false;
  const problems: Problem[] = [];
  const masters = settings.masters.filter(({ id }) => !(id in files));
  const sheets = readValues(readMasters({ ...settings, masters }, problems).sheets);
  return problems.length === 0 && (sheets.length > 0 ? digestSheets(sheets) : undefined) === others;
}
