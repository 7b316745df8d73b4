// What an owner has agreed to. It comes from what the review showed and what they ticked, and never from the planner.
import { LOWER_RECORDS, type MasterSheet } from './masters.ts';
import { isRare, titlesIn, valuesIn, type Found, type Series } from './values.ts';

export const EVERYONE = 'everyone';

/** What may be published of one sheet of a master. */
export interface SourceApproval {
  sheet: MasterSheet;
  /** Who may read each series: addresses, or `EVERYONE`. */
  readers: Map<Series, Set<string>>;
  /** Rows with the rare value of one of these series are left out. */
  conditions: number[];
  /** The owner has accepted a doubt about a condition's column, so any row may appear. */
  anyRow?: boolean;
  /** Who may read a column, reviewed or not, whose header starts with "Pay". */
  payReaders: Set<string>;
}

/** What may be published on one sheet of the clone. */
export interface Approval {
  name: string;
  by: string;
  sources: SourceApproval[];
  /** Sheet names, and values that stand as headers, which everyone may read. */
  texts: Set<string>;
  /** The names that its encrypted columns have in the clone. */
  encryptedAs: Map<Series, string>;
}

export function addReaders({ readers }: SourceApproval, series: Series, more: string[]): void {
  readers.set(series, new Set([...(readers.get(series) ?? []), ...more]));
}

export const keepsRecord = ({ conditions }: SourceApproval, record: number | undefined): boolean =>
  record === undefined ||
  LOWER_RECORDS.includes(record) ||
  !conditions.some((series) => isRare(series, record));

function sourceAllows(source: SourceApproval, reader: string, series: Series, record?: number): boolean {
  const readers = source.readers.get(series);
  const isPay = source.sheet.columns.some((column) => column.series === series && /^Pay/.test(column.header));
  return (
    (source.anyRow || keepsRecord(source, record)) &&
    (readers?.has(EVERYONE) || readers?.has(reader) || (isPay && source.payReaders.has(reader)))
  );
}

export const allows = (approvals: Approval[], reader: string, { text, record }: Found, series: Series) =>
  approvals.some(
    ({ texts, sources }) =>
      texts.has(text) || sources.some((source) => sourceAllows(source, reader, series, record)),
  );

export const readersOf = (approvals: Approval[], series: Series): Set<string>[] =>
  approvals.flatMap(({ sources }) => sources.flatMap(({ readers }) => readers.get(series) ?? []));

export const isPlain = (readers: Set<string>): boolean => readers.size === 1 && readers.has(EVERYONE);

export const isPublic = (approvals: Approval[], series: Series): boolean =>
  readersOf(approvals, series).some((readers) => readers.has(EVERYONE));

export const isEncrypted = (approvals: Approval[], series: Series): boolean =>
  readersOf(approvals, series).some((readers) => !readers.has(EVERYONE));

export const addressesIn = (approvals: Approval[]): string[] =>
  approvals
    .flatMap(({ sources }) =>
      sources.flatMap(({ readers }) => [...readers.values()].flatMap((set) => [...set])),
    )
    .filter((reader) => reader !== EVERYONE);

/** One master's column behind a column of the review. */
interface Sighting {
  /** The column's names in the clone and in the master. */
  names: string[];
  /** What stands in its header cell. */
  header?: string | number;
  encrypted: boolean;
  keys: string[];
  /** In a stack, the keys that the owner gave this sheet's column. */
  ownKeys?: string[];
  /** The series that the name in the review stands for. None if the column holds something else. */
  meant?: Series;
  /** All that the column holds, and will hold when a slip is undone. */
  held: Series[];
  /** What its last row holds after a paste that was one row short. */
  leftOver?: Series;
}

export interface ShownSheet {
  name: string;
  sources: { sheet: MasterSheet; titles: string[]; choice; sightings: Sighting[] }[];
}

const withoutNumber = (name: string) => name.replace(/ \(\d+\)$/, '');
const indexOfLetter = (letter: string) => letter.charCodeAt(0) - 'A'.charCodeAt(0);

/** Finds the column that the owner would take a name for. */
function indexOf(sheet: MasterSheet, name: string, changes): number {
  // A doubt says where the column is, and the owner is asked to look there.
  const place = `${sheet.masterId} › ${sheet.title}`;
  const doubt = changes.find(
    ({ kind, column, message }) =>
      kind === 'column-doubt' && column === name && [...',.:'].some((stop) => message.includes(place + stop)),
  );
  const [letter] = /(?<=\bcolumn )[A-Z]\b|\b[A-Z](?=\d+\b)/.exec(doubt?.message ?? '') ?? [];
  if (letter) return indexOfLetter(letter);

  // Of two columns with one header, both "Pay" and "Pay (2)" stand for the one that was there first.
  const text = withoutNumber(name);
  const byAge = sheet.columns.toSorted((one, other) => one.series.id - other.series.id);
  const column =
    byAge.find(({ header }) => String(header) === text) ??
    byAge.findLast(({ series }) => series.names.includes(text));
  if (column) return sheet.columns.indexOf(column);

  // With another row as the header, a column is named by a cell of that row, or by its letter.
  const row = sheet.rows().find((cells) => cells.map(String).includes(text));
  return row ? row.map(String).indexOf(text) : indexOfLetter(text.at(-1));
}

function sight(
  sheet: MasterSheet,
  choice,
  { name, encrypted, keys, from },
  column: string,
  changes,
): Sighting {
  const { titles, columns, lower, hasHeader, lastRowAs } = sheet.layout;
  const index = indexOf(sheet, column, changes);
  const series = columns[index]?.series;
  const goesBy = (other: string) => series?.names.includes(withoutNumber(other));
  const ownNames = Object.entries(choice.rename ?? {}).flatMap(([old, to]) => (goesBy(old) ? [to] : []));
  const ownKeys = (choice.columns ?? []).flatMap((entry) => (goesBy(entry.name) ? (entry.keys ?? []) : []));
  return {
    names: [name, column],
    header: hasHeader ? columns[index]?.header : sheet.rows()[titles.length][index],
    encrypted,
    keys,
    ownKeys: from.length > 1 && ownKeys.length > 0 ? ownKeys : undefined,
    meant: !hasHeader || goesBy(name) || ownNames.includes(name) ? series : undefined,
    held: [series, columns[index]?.displaced, lower?.index === index && lower.series].filter(Boolean),
    leftOver: lastRowAs?.[index].series,
  };
}

/** Reads a review as the owner would, at the time that it is shown. `asked` is the settings that they sent. */
export function shownBy(review, asked, masters): ShownSheet[] {
  return review.sheets.map(({ name, columns }) => {
    const sources = new Map<object, ShownSheet['sources'][number]>();
    for (const column of columns) {
      for (const from of column.from) {
        const master = asked.masters[from.master];
        const choice = master.sheets[from.sheet];
        const sheet = masters.find(master.id, choice.sheetId);
        if (!sources.has(choice))
          sources.set(choice, { sheet, titles: [...sheet.titles], choice, sightings: [] });
        sources.get(choice).sightings.push(sight(sheet, choice, column, from.column, review.changes));
      }
    }
    return { name, sources: [...sources.values()] };
  });
}

/** A value that the owner has accepted as a header is a name of its column from then on. */
export function adoptHeaders(shown: ShownSheet[]): void {
  for (const { held, header } of shown.flatMap(({ sources }) =>
    sources.flatMap(({ sightings }) => sightings),
  ))
    if (valuesIn(header).length > 0) held[0].names.push(String(header));
}

/** What holds at the moment when the owner publishes. */
export interface Circumstances {
  by: string;
  ticks: { kind: string; sheet: string; column?: string }[];
  /** Showing this series approves nothing, since the owner never chose who reads it. */
  unchosen?: Series;
  addressOf(key: string): string;
  /** Whether making a series public takes more than showing it. */
  isGuarded(series: Series): boolean;
  /** Whether this key was removed or replaced, so that it takes a tick to let it work again. */
  isRetired(address: string): boolean;
  /** Whether the key of this name has been approved for the series before. */
  hasOpened(key: string, series: Series): boolean;
  /** Whether this owner's last approval let this reader have the series. */
  wasApproved(reader: string, series: Series): boolean;
  /** Whether an owner has ever let another column take over from the one in a condition on this series. */
  wasWaived(series: number): boolean;
}

const DOUBTS = ['column-doubt', 'header-doubt', 'content-doubt'];

/** Showing is enough, except for what the design says needs a tick. */
export function approve({ name, sources }: ShownSheet, now: Circumstances): Approval {
  const ticked = (kinds: string[], names?: string[]) =>
    now.ticks.some(
      ({ kind, sheet, column }) =>
        kinds.includes(kind) && sheet === name && (!names || !column || names.includes(column)),
    );
  const keysTicked = now.ticks.some(({ kind }) => kind === 'key-revived');
  const texts = new Set([...titlesIn(name), ...sources.flatMap(({ titles }) => titles)]);

  const encryptedAs = new Map<Series, string>();
  const approved = sources.map(({ sheet, choice, sightings }) => {
    const { where = [] } = choice;
    const conditions = where.map(({ value }) => valuesIn(value)[0].series);
    const anyRow =
      conditions.some(now.wasWaived) ||
      ticked(
        ['column-doubt', 'header-doubt'],
        where.map(({ column }) => column),
      );
    const source: SourceApproval = { sheet, readers: new Map(), conditions, anyRow, payReaders: new Set() };
    const payKeys: string[][] = [];
    for (const { names, header, encrypted, keys, ownKeys, meant, held, leftOver } of sightings) {
      const accepted = ticked(DOUBTS, names) || ticked(['header-doubt']);
      const mayBePublic = (series) => accepted || ticked(['made-public'], names) || !now.isGuarded(series);
      const isMerged = (key: string) =>
        ticked(['keys-merged', 'column-doubt'], names) || now.hasOpened(key, held[0]);
      const addresses = keys
        .filter((key) => !ownKeys || ownKeys.includes(key) || isMerged(key))
        .map(now.addressOf)
        .filter((address) => keysTicked || !now.isRetired(address));
      for (const series of held) {
        const readers = (encrypted ? addresses : mayBePublic(series) ? [EVERYONE] : []).filter(
          (reader) =>
            accepted ||
            (series === meant && series !== now.unchosen) ||
            (series === held[0] && now.wasApproved(reader, series)),
        );
        if (readers.length > 0) addReaders(source, series, readers);
      }
      // A key gains nothing from a stray value that everyone could read until now.
      if (leftOver && now.wasApproved(EVERYONE, leftOver)) addReaders(source, leftOver, addresses);
      for (const { text, series } of valuesIn(names[0]))
        if (ticked(['header-doubt']) || !now.isGuarded(sheet.masters.series[series])) texts.add(text);
      if (ticked(['header-doubt'])) for (const { text } of valuesIn(header)) texts.add(text);
      if (encrypted) encryptedAs.set(held[0], names[0]);
      if (encrypted && /^Pay/.test(names[1])) payKeys.push(addresses);
    }
    if (choice.encrypt?.includes('Pay*'))
      source.payReaders = new Set(payKeys[0]?.filter((key) => payKeys.every((keys) => keys.includes(key))));
    return source;
  });
  return { name, by: now.by, sources: approved, texts, encryptedAs };
}
