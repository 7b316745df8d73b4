import type { Problem } from '../../shared/failure.ts';
import { filled, type Output, type OutputColumn } from '../../shared/plan/outputs.ts';
import { COLUMN_TAG } from '../../shared/plan/table.ts';
import type { Warning } from '../../shared/plan/warnings.ts';
import type { Settings } from '../../shared/settings.ts';
import { listedNames, placeOf, quoted } from '../../shared/wording.ts';
import { clearMarks, markOf } from '../clone/clear-history.ts';
import { readLayouts, type Layout } from '../clone/layout.ts';
import { MADE_KEY, type MetadataNames } from '../clone/metadata.ts';
import { readBook, sheetNamed, valueOf, type Book, type Sheet } from '../google/book.ts';
import { isWorkingTitle } from '../jobs/staging.ts';

/** The clone as it is before a publish. */
export interface Destination {
  book: Book;
  /** For each output, the sheet that it replaces. */
  replaced: (Layout | undefined)[];
}

export const isOurs = (sheet: Sheet): boolean => valueOf(sheet.metadata, MADE_KEY) !== undefined;

export function readDestination(
  id: string,
  settings: Settings,
  outputs: Output[],
  names: MetadataNames,
): Destination {
  const book = readBook({ id, title: settings.clone.title });
  const sheets = outputs.map(({ name }) => sheetNamed(book, name));
  const layouts = readLayouts(
    book,
    names,
    sheets.flatMap((sheet) => sheet ?? []),
  );
  return { book, replaced: sheets.map((sheet) => layouts.find((layout) => layout.sheet === sheet)) };
}

export const reservedNames = (outputs: Output[]): Problem[] =>
  outputs
    .filter(({ name }) => isWorkingTitle(name))
    .map(({ name }) => ({
      code: 'sheet-name',
      message: `ColumnSeal needs the sheet name ${quoted(name)} for itself. Choose another.`,
    }));

export function destinationProblems(
  { book, replaced }: Destination,
  outputs: Output[],
  settings: Settings,
): Problem[] {
  const masterSheets = outputs.flatMap(({ sources }) =>
    sources.filter(({ sheet }) => sheet.masterId === book.id).map(({ sheet }) => sheet.sheetId),
  );
  return outputs.flatMap(({ name }, index): Problem[] => {
    const layout = replaced[index];
    const place = placeOf(book.title, name);
    if (!layout && sheetNamed(book, name))
      return [
        {
          code: 'sheet-name',
          message: `${place} is a chart or a data connection. Choose another name for the sheet.`,
        },
      ];
    if (!layout && settings.clone.createIfMissing === false) {
      return [
        {
          code: 'sheet-missing',
          message: `${quoted(book.title)} has no sheet ${quoted(name)}, and createIfMissing is false. Add the sheet, or allow it to be created.`,
        },
      ];
    }
    if (!layout) return [];
    const followedElsewhere =
      !isOurs(layout.sheet) &&
      layout.head.columns.some(({ metadata }) => valueOf(metadata, COLUMN_TAG) !== undefined);
    return masterSheets.includes(layout.sheet.sheetId) || followedElsewhere
      ? [
          {
            code: 'overwrites-master',
            message: `${place} is a master sheet, and is never overwritten. Give the published sheet another name, or choose another destination.`,
          },
        ]
      : [];
  });
}

/** A column is known both by its name in the clone and by its origins, so that renaming either hides nothing. */
const marksOf = (output: Output, column: OutputColumn) => [
  markOf(output.name, column.name),
  ...output.sources.flatMap(({ sheet }, position) =>
    filled([column.picks[position]]).map(({ label }) => markOf(`${sheet.masterId}/${sheet.sheetId}`, label)),
  ),
];

export const plainMarks = (outputs: Output[]): string[] =>
  outputs.flatMap((output) =>
    output.columns.filter(({ encrypted }) => !encrypted).flatMap((column) => marksOf(output, column)),
  );

/** What the clone holds in clear now, or is known to have held. */
export const earlierMarks = ({ book, replaced }: Destination): string[] => [
  ...clearMarks(book),
  ...replaced.flatMap((layout) =>
    (layout?.names ?? [])
      .filter((_, index) => !layout?.encryptedColumns.some((column) => column.index === index))
      .map((name) => markOf(layout?.sheet.title ?? '', name)),
  ),
];

export function destinationWarnings(
  destination: Destination,
  outputs: Output[],
  settings: Settings,
): Warning[] {
  const { book, replaced } = destination;
  const warnings: Warning[] = [];
  if (settings.masters.some(({ id }) => id === book.id)) {
    warnings.push({
      code: 'holds-master',
      message: `${quoted(book.title)} also holds a master. Whoever you share it with can read that master in full, encrypted columns and all.`,
    });
  }
  const earlier = new Set(earlierMarks(destination));
  const exposed = outputs.flatMap((output) =>
    output.columns.filter(
      (column) => column.encrypted && marksOf(output, column).some((mark) => earlier.has(mark)),
    ),
  );
  if (exposed.length > 0) {
    const names = listedNames(exposed.map(({ name }) => name));
    warnings.push({
      code: 'was-clear',
      message: `${quoted(book.title)} once held ${names} unencrypted. Its editors can still read the old values in its version history. A new spreadsheet has no such history.`,
    });
  }
  const others = book.sheets.filter(
    (sheet) => isOurs(sheet) && !replaced.some((layout) => layout?.sheet === sheet),
  );
  if (others.length > 0) {
    const titles = listedNames(others.map(({ title }) => title));
    warnings.push({
      code: 'left-over',
      message: `Published earlier and not part of this publish: ${titles}. That data stays, and its old keys still open it. Delete it if it is no longer wanted.`,
    });
  }
  return warnings;
}
