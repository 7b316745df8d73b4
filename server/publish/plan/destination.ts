import type { Value } from '../../../shared/cells.ts';
import type { Access } from '../../../shared/check/access.ts';
import { originsOf } from '../../../shared/check/grants.ts';
import type { Problem } from '../../../shared/failure.ts';
import { fold } from '../../../shared/plan/names.ts';
import { filled, type Output, type OutputColumn } from '../../../shared/plan/outputs.ts';
import { MARKER_KEY } from '../../../shared/plan/table.ts';
import type { Warning } from '../../../shared/plan/warnings.ts';
import { valuesIn } from '../../../shared/reveal/head.ts';
import type { Settings } from '../../../shared/settings.ts';
import { listedNames, placeOf, quoted } from '../../../shared/wording.ts';
import { clearDigests, columnDigest } from '../../clone/clear-history.ts';
import { encryptedHeaders, plainNames, type Layout } from '../../clone/layout.ts';
import { isOurs, revisionOf } from '../../clone/metadata.ts';
import { sheetNamed, valueOf, type Book } from '../../google/book.ts';
import { obstacles } from '../../jobs/obstacles.ts';
import { isWorkingTitle } from '../../jobs/staging.ts';
import type { Memory } from '../../memory/migration.ts';
import type { CloneSnapshot } from '../read/clone.ts';

/** The clone's sheets, as a plan meets them. */
export interface Destination {
  book: Book;
  /** For each output, the sheet that it replaces. */
  replaced: (Layout | undefined)[];
  /** Sheets that were published earlier, and that this publish leaves alone. */
  leftOver: Layout[];
}

export function destinationOf({ book, layouts }: CloneSnapshot, outputs: Output[]): Destination {
  const replaced = outputs.map(({ name }) => layouts.find(({ sheet }) => sheet === sheetNamed(book, name)));
  return {
    book,
    replaced,
    leftOver: layouts.filter((layout) => isOurs(layout.sheet) && !replaced.includes(layout)),
  };
}

export const replacedBy = (destination: Destination | undefined, name: string): Layout | undefined =>
  destination?.replaced.find((layout) => layout?.sheet.title.toLowerCase() === name.toLowerCase());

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
  const problems = outputs.flatMap(({ name }, index): Problem[] => {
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
    const isMarked =
      !isOurs(layout.sheet) &&
      layout.head.columns.some(({ metadata }) => valueOf(metadata, MARKER_KEY) !== undefined);
    return masterSheets.includes(layout.sheet.sheetId) || isMarked
      ? [
          {
            code: 'overwrites-master',
            message: `${place} is a master sheet, and is never overwritten. Give the published sheet another name, or choose another destination.`,
          },
        ]
      : [];
  });
  return [
    ...problems,
    ...obstacles(
      book,
      replaced.flatMap((layout) => layout?.sheet ?? []),
    ),
  ];
}

/**
 * A column gets digests for its name in the clone and for its name in each master. It is then still recognised as once
 * public if one of those is renamed.
 */
const digestsOf = (output: Output, column: OutputColumn) => [
  columnDigest(output.name, column.name),
  ...output.sources.flatMap(({ sheet }, position) =>
    filled([column.picks[position]]).map(({ label }) =>
      columnDigest(`${sheet.masterId}/${sheet.sheetId}`, label),
    ),
  ),
];

export const plainDigests = (outputs: Output[]): string[] =>
  outputs.flatMap((output) =>
    output.columns.filter(({ encrypted }) => !encrypted).flatMap((column) => digestsOf(output, column)),
  );

/** What the clone holds in clear now, or is known to have held. */
export const earlierDigests = ({ book, replaced }: Destination): string[] => [
  ...clearDigests(book),
  ...replaced.flatMap((layout) =>
    layout ? plainNames(layout).map((name) => columnDigest(layout.sheet.title, name)) : [],
  ),
];

/** The masters' columns that fill a column: the label and the origins of each. */
const sourcesOf = (output: Output, column: OutputColumn) =>
  output.sources.flatMap(({ sheet }, position) =>
    filled([column.picks[position]]).map(({ label, column: { markers } }) => ({
      label,
      origins: originsOf(sheet.masterId, sheet.sheetId, label, markers[0]),
    })),
  );

/** The names under which a column may stand in a sheet that was published earlier. */
const namesOf = (output: Output, column: OutputColumn, approved: Access) => [
  column.name,
  ...sourcesOf(output, column).flatMap(({ label, origins }) => {
    const earlier = approved.filter((grant) => grant.origins.some((origin) => origins.includes(origin)));
    return [label, ...earlier.map((grant) => grant.column)];
  }),
];

/** A column that has been renamed since a sheet was published is known there by its first values. */
function holdsMostly({ head, names }: Layout, name: string, values: Set<Value>, fewest: number): boolean {
  const own = [...new Set(valuesIn(head, names.indexOf(name)))].filter((value) => value !== '');
  return own.length >= fewest && 2 * own.filter((value) => values.has(value)).length > own.length;
}

const sheetsOf = (layouts: Layout[]) =>
  layouts.map(({ sheet }) => ({ sheetId: sheet.sheetId, name: sheet.title }));

export function destinationWarnings(
  destination: Destination,
  outputs: Output[],
  settings: Settings,
  { approval, ledger }: Memory,
): Warning[] {
  const { book, leftOver } = destination;
  const approved = approval?.grants ?? [];
  const recorded = Object.values(ledger.approvals).flatMap(({ grants }) => grants);
  const warnings: Warning[] = [];
  if (settings.masters.some(({ id }) => id === book.id)) {
    warnings.push({
      code: 'holds-master',
      message: `${quoted(book.title)} also holds a master. Whoever you share it with can read that master in full, private columns and all.`,
    });
  }
  const earlier = new Set(earlierDigests(destination));
  const exposed = outputs.flatMap((output) =>
    output.columns
      .filter(({ encrypted }) => encrypted)
      .map((column) => ({
        name: column.name,
        wasSealed: encryptedHeaders([replacedBy(destination, output.name) ?? []].flat()).includes(
          fold(column.name),
        ),
        digests: digestsOf(output, column),
        names: namesOf(output, column, approved),
        origins: output.sources,
        sources: sourcesOf(output, column).flatMap(({ origins }) => origins),
        values: new Set(
          filled(column.picks).flatMap((pick) => pick.column.samples.map(({ value }) => value)),
        ),
      }))
      .filter(({ digests, names, origins }) =>
        [
          ...digests,
          ...origins.flatMap(({ sheet }) =>
            names.map((name) => columnDigest(`${sheet.masterId}/${sheet.sheetId}`, name)),
          ),
        ].some((digest) => earlier.has(digest)),
      ),
  );
  const harmless = leftOver.filter((layout) => {
    // Where the ledger says which master's column a sheet shows, a header that two masters share counts for nothing.
    const isWritten = ledger.written[layout.sheet.title.toLowerCase()]?.revision === revisionOf(layout.sheet);
    const grants = recorded.filter(({ sheet }) => isWritten && fold(sheet) === fold(layout.sheet.title));
    const readable = exposed.filter(({ names, values, sources }) =>
      plainNames(layout).some((plain) => {
        const origins = grants.flatMap((grant) => (fold(grant.column) === fold(plain) ? grant.origins : []));
        const isSame =
          origins.length > 0
            ? origins.some((one) => sources.includes(one))
            : names.map(fold).includes(fold(plain));
        // Nor do a few shared words, such as towns.
        return isSame || holdsMostly(layout, plain, values, origins.length > 0 ? 10 : 2);
      }),
    );
    const message = `Everyone can still read ${listedNames(readable.map(({ name }) => name))} in the sheet ${quoted(layout.sheet.title)}, which was published earlier and is not replaced now.`;
    const wasSealed = readable.every((column) => column.wasSealed);
    if (readable.length > 0)
      warnings.push({ code: 'still-readable', message, sheets: sheetsOf([layout]), wasSealed });
    return readable.length === 0;
  });
  if (exposed.length > 0) {
    const names = listedNames(exposed.map(({ name }) => name));
    warnings.push({
      code: 'was-clear',
      message: `${quoted(book.title)} once held ${names} unencrypted. Its editors can still read the old values in its version history. A new spreadsheet has no such history.`,
    });
  }
  return [...warnings, ...leftOverWarning(sheetsOf(harmless))];
}

function leftOverWarning(sheets: NonNullable<Warning['sheets']>): Warning[] {
  const message = `Published earlier and not part of this publish: ${listedNames(sheets.map(({ name }) => name))}. That data stays, and its keys still open it. Delete it if it is no longer wanted.`;
  return sheets.length > 0 ? [{ code: 'left-over', message, sheets }] : [];
}

/** A plan's warnings, once it is known which of the left-over sheets a retired key opens. */
export const withRetired = (warnings: Warning[], opened: number[]): Warning[] =>
  warnings.flatMap((warning) => {
    if (warning.code !== 'left-over') return warning;
    const { sheets = [] } = warning;
    const isOpened = ({ sheetId }: { sheetId: number }) => opened.includes(sheetId);
    return [
      ...sheets.filter(isOpened).map((sheet): Warning => {
        const message = `A key that you removed or replaced still opens the sheet ${quoted(sheet.name)}, which was published earlier and is not replaced now.`;
        return { code: 'still-readable', message, sheets: [sheet] };
      }),
      ...leftOverWarning(sheets.filter((sheet) => !isOpened(sheet))),
    ];
  });
