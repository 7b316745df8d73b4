// A table has one joined sheet for all its months. When that is a tab of an earlier month's file, the next file tends to
// bring its own, and no month may be given the values of another.
import { at, Failure, throwProblems, type Problem } from '../../../shared/failure.ts';
import { decideColumns } from '../../../shared/plan/columns.ts';
import { fold } from '../../../shared/plan/names.ts';
import type { NextFile } from '../../../shared/plan/next-file.ts';
import { findTable } from '../../../shared/plan/table.ts';
import { likeAll } from '../../../shared/plan/tabs.ts';
import { outputNameOf, type Settings, type SheetChoice } from '../../../shared/settings.ts';
import { placeOf, quoted } from '../../../shared/wording.ts';
import type { Book } from '../../google/book.ts';
import { readValues } from '../read/bodies.ts';
import { readMasterBook } from '../read/masters.ts';
import { readMaster } from '../read/tables.ts';

/** Each row's values in the reviewed columns, as one text. */
function rowsOf(book: Book, choice: SheetChoice): Set<string> {
  const problems: Problem[] = [];
  const tops = readMaster(book, [choice], problems);
  throwProblems(problems);
  const { table, body } = at(readValues(tops), 0);
  const { decisions } = decideColumns(choice, table.columns);
  const columns = (choice.columns ?? []).map(
    ({ name }) => body.values[decisions.find(({ label }) => label === name)?.column.index ?? -1],
  );
  const rows = Array.from({ length: body.height }, (_, row) => columns.map((values) => values?.[row] ?? ''));
  return new Set(rows.filter((row) => row.some((value) => value !== '')).map((row) => JSON.stringify(row)));
}

/**
 * Call it once the file is the last of the masters. Its tab takes a joined sheet's place if it only adds rows to that.
 * If it changes or lacks one, this throws.
 */
export function followJoins({ masters }: Settings, book: Book, tabs: NextFile['tabs']): void {
  const added = at(masters, masters.length - 1);
  const tables = added.sheets.map(outputNameOf);
  const free = tabs.filter((tab) => !added.sheets.some(({ sheetId }) => sheetId === tab.sheetId));
  for (const master of masters.slice(0, -1)) {
    const months = master.sheets.filter((one) => !one.join && tables.includes(outputNameOf(one)));
    const isOfMonths = ({ join }: SheetChoice) =>
      months.some((month) => [month.name, outputNameOf(month)].includes(join?.to ?? ''));
    for (const joined of master.sheets.filter(isOfMonths)) {
      const like = { ...joined, ...likeAll([joined]) };
      const tab =
        free.find(({ title }) => fold(title) === fold(joined.name)) ??
        free.find(
          ({ head }) => decideColumns(like, findTable(head, like)?.columns ?? []).missing.length === 0,
        );
      if (!tab) continue;
      const next = { ...like, name: tab.title, sheetId: tab.sheetId };
      const earlier = readMasterBook(master);
      const [before, now] = [rowsOf(earlier, joined), rowsOf(book, next)];
      if ([...before].some((row) => !now.has(row)))
        throw new Failure(
          'bad-settings',
          `${quoted(book.title)} was not added. Its tab ${quoted(tab.title)} differs from ${placeOf(earlier.title, joined.name)}, which is joined to every month. Keep all months' rows of that sheet in a file of its own, and join that under Layout, by the month too if its values change.`,
        );
      if (now.size === before.size) continue;
      master.sheets = master.sheets.filter((one) => one !== joined);
      added.sheets.push(next);
    }
  }
}
