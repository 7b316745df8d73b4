// Reads the first rows of every sheet that the settings choose, by name or by a pattern.
import { at, collecting, failedWith, throwProblems, type Problem } from '../../../shared/failure.ts';
import { findByName, fold, hasWildcard } from '../../../shared/plan/names.ts';
import { findTable, type Table } from '../../../shared/plan/table.ts';
import { fittedTo, tabsWith, withTabs } from '../../../shared/plan/tabs.ts';
import type { Warning } from '../../../shared/plan/warnings.ts';
import {
  outputNameOf,
  type MasterChoice,
  type Settings,
  type SheetChoice,
} from '../../../shared/settings.ts';
import { listedNames, quoted } from '../../../shared/wording.ts';
import { isOurs } from '../../clone/metadata.ts';
import { readBook, readBookAndHeads, readHeads, type Book } from '../../google/book.ts';
import { readingMaster } from '../../google/uploads.ts';
import { lastingSheets } from '../../jobs/staging.ts';
import { blindTopOf, HEAD_DETAILS, HEAD_ROWS, readMaster, type ReadSheet } from './tables.ts';

const MOST_NEW_TABS = 10;
/** Google allows 60 reads a minute, so above this a master's other tabs are listed only if they are needed. */
const MANY_MASTERS = 20;

/** Each entry of the settings that names one master, as it is spelt out, with the sheets that were read for it. */
type Read = Map<MasterChoice, { master: MasterChoice; sheets: ReadSheet[]; book: Book }>;

/** As `readBook`, for a master, which may be a workbook or a CSV file. */
export const readMasterBook = (master: MasterChoice, recall?: () => MasterChoice | undefined): Book =>
  readingMaster(master, readBook, recall);

const headersOf = (table: Table | undefined) =>
  JSON.stringify(
    table?.columns
      .map(({ header }) => fold(header))
      .filter(Boolean)
      .sort(),
  );

/**
 * Reads a master's chosen sheets in one call instead of two. That call lists no other tabs, so it gives nothing if they
 * are needed: for a pattern, or for a sheet that was renamed or replaced. It also gives nothing if the reply is too
 * large, since only the other way can halve it.
 */
export function readInOneCall(entries: MasterChoice[], problems: Problem[]): ReadSheet[] | undefined {
  const choices = entries.flatMap(({ sheets }) => sheets);
  if (choices.some(({ name, pattern }) => pattern !== undefined || hasWildcard(name))) return undefined;
  const rowsOf = (choice: SheetChoice) => blindTopOf(choice, choices.length);
  try {
    const { book, headsFor } = readingMaster({ ...at(entries, 0), sheets: choices }, (file) =>
      readBookAndHeads(
        file,
        choices.map((choice) => ({ title: choice.name, rows: rowsOf(choice) })),
        HEAD_DETAILS,
      ),
    );
    const isThere = choices.every(
      ({ sheetId }) => sheetId === undefined || book.sheets.some((sheet) => sheet.sheetId === sheetId),
    );
    return isThere
      ? readMaster(book, choices, problems, { reviewedTitle: entries[0]?.title, rowsOf, read: headsFor })
      : undefined;
  } catch (error) {
    if (failedWith(error, 'refused', 'too-large')) return undefined;
    throw error;
  }
}

function readWithTabs(entries: MasterChoice[], problems: Problem[], warnings: Warning[]): Read {
  const book = readMasterBook({ ...at(entries, 0), sheets: entries.flatMap(({ sheets }) => sheets) });
  const tabs = lastingSheets(book).filter((sheet) => sheet.isGrid && !isOurs(sheet));
  const named = entries.flatMap(({ sheets }) =>
    sheets.map(({ sheetId, name }) => sheetId ?? findByName(tabs, name, ({ title }) => title)?.sheetId),
  );
  const free = tabs.filter(({ sheetId }) => !named.includes(sheetId));
  const spelt = entries.map((master) => withTabs(master, book.sheets, free));
  const all = spelt.flat();
  const known = entries[0]?.knownSheets;
  const unchosen = free
    .filter(
      ({ sheetId }) =>
        known && !known.includes(sheetId) && !all.some(({ choice }) => choice.sheetId === sheetId),
    )
    .slice(-MOST_NEW_TABS);
  const newHeads: (Table | undefined)[] = [];
  const sheets = readMaster(
    book,
    all.map(({ choice }) => choice),
    problems,
    {
      reviewedTitle: entries[0]?.title,
      read(wanted) {
        const heads = readHeads(
          book,
          [...wanted, ...unchosen.map((sheet) => ({ sheet, rows: { start: 0, end: HEAD_ROWS } }))],
          HEAD_DETAILS,
        );
        newHeads.push(...heads.slice(wanted.length).map((head) => findTable(head, { name: '' })));
        return heads;
      },
    },
  ).map((read) => {
    const found = all.find(({ choice }) => choice === read.choice);
    const members = found?.isAdded
      ? tabsWith(
          entries.flatMap((entry) => entry.sheets),
          found.given,
        )
      : [];
    if (found?.isAdded) found.choice = fittedTo(read.table, read.choice, members);
    return { ...read, choice: found?.choice ?? read.choice, given: found?.given ?? read.choice };
  });

  for (const { choice } of all.filter(({ isAdded }) => isAdded))
    warnings.push({
      code: 'new-tab',
      message: `The tab ${quoted(choice.name)} of ${quoted(book.title)} fits your pattern, and goes into ${quoted(outputNameOf(choice))}.`,
    });
  const alike = unchosen.filter((_, index) =>
    sheets.some(({ table }) => headersOf(table) === headersOf(newHeads[index])),
  );
  const message = `New in ${quoted(book.title)}, with the same headers as a published sheet, and left out: ${listedNames(alike.map(({ title }) => title))}. To take such tabs in, stack them by a pattern, under Layout.`;
  if (alike.length > 0) warnings.push({ code: 'new-tab', message });
  return new Map(
    entries.map((entry, index) => [
      entry,
      { master: { ...entry, sheets: at(spelt, index).map(({ choice }) => choice) }, sheets, book },
    ]),
  );
}

/**
 * Reads every master once, however often the settings name it. It gives the settings with each pattern's tabs listed,
 * the sheets in that order, and the ids of each master's tabs, by which a later run can tell which are new.
 */
export function readMasters(given: Settings, problems: Problem[]) {
  const ids = new Set(given.masters.map((master) => master.id));
  const tabs = new Map<string, number[]>();
  const warnings: Warning[] = [];
  const read: Read = new Map();
  for (const id of ids) {
    const entries = given.masters.filter((master) => master.id === id && master.sheets.length > 0);
    if (entries.length === 0) continue;
    collecting(problems, () => {
      const sheets = ids.size > MANY_MASTERS ? readInOneCall(entries, problems) : undefined;
      const book = sheets?.[0]?.book;
      if (!sheets)
        for (const [entry, found] of readWithTabs(entries, problems, warnings)) {
          read.set(entry, found);
          tabs.set(
            id,
            found.book.sheets.map(({ sheetId }) => sheetId),
          );
        }
      else if (book) for (const master of entries) read.set(master, { master, sheets, book });
    });
    // That is no problem of this master, and the reading may be able to pause.
    throwProblems(problems.filter(({ code }) => code === 'out-of-time'));
  }
  const masters = given.masters.map((entry) => read.get(entry)?.master ?? entry);
  const sheets = given.masters.flatMap((entry) => {
    const found = read.get(entry);
    return (
      found?.master.sheets.flatMap((choice) => found.sheets.find((sheet) => sheet.choice === choice) ?? []) ??
      []
    );
  });
  return { settings: { ...given, masters }, sheets, tabs, warnings };
}
