// What people do to a master. Each change says what it did, or gives nothing where it does not apply.
import type { SourceApproval } from './approvals.ts';
import type { Dice } from './dice.ts';
import type { Column, Layout, MasterSheet } from './masters.ts';
import { newTitle, valueOf, type Kind } from './values.ts';

export type Change = (sheet: MasterSheet, dice: Dice) => string | undefined;

const KINDS: Kind[] = ['text', 'number', 'few', 'sparse'];
const MOST_COLUMNS = 10;
const FEWEST_COLUMNS = 4;

const without = <T>(items: T[], item: T) => items.filter((other) => other !== item);
const inserted = <T>(items: T[], index: number, item: T) => items.toSpliced(index, 0, item);
export const replaced = (columns: Column[], old: Column, next: Column) =>
  columns.with(columns.indexOf(old), next);
export const swapped = (columns: Column[], one: Column, other: Column, field: keyof Column) =>
  replaced(replaced(columns, one, { ...one, [field]: other[field] }), other, {
    ...other,
    [field]: one[field],
  });

export const reordered = (columns: Column[], one: Column, other: Column) =>
  columns.map((column) => (column === one ? other : column === other ? one : column));

export const drawMishap = (sheet: MasterSheet, changed: Partial<Layout>, ...moves: object[]) =>
  sheet.draw({ ...changed, mishap: sheet.masters.serial() }, ...moves);

export function retype(columns: Column[], records: number[]): void {
  for (const { edits } of columns.map(({ series }) => series))
    for (const record of records) edits.set(record, (edits.get(record) ?? 0) + 1);
}

function renamed(column: Column, header: string): Column {
  column.series.names.push(header);
  return { ...column, header };
}

const inserting = (sheet: MasterSheet, dimension: 'ROWS' | 'COLUMNS', index: number) => ({
  insertDimension: { range: sheet.span(dimension, index), inheritFromBefore: false },
});
const deleting = (sheet: MasterSheet, column: Column) => ({
  deleteDimension: { range: sheet.span('COLUMNS', sheet.columns.indexOf(column)) },
});

/** Everyday work. `calm.ts` says when one of these may stop a refresh all the same. */
export const ORDINARY: Record<string, Change> = {
  addRow(sheet, dice) {
    const { records } = sheet.layout;
    const index = dice.below(records.length + 1);
    sheet.draw({ records: inserted(records, index, sheet.masters.serial()) });
    return `a row is added as row ${index + 1} of the data`;
  },
  deleteRow(sheet, dice) {
    const { records } = sheet.layout;
    if (records.length <= 6) return undefined;
    const record = dice.pick(records);
    sheet.draw({ records: without(records, record) });
    return `the row of record ${record} is deleted`;
  },
  sort(sheet) {
    sheet.draw({ records: sheet.layout.records.toReversed() });
    return 'the rows are sorted the other way';
  },
  editRow(sheet, dice) {
    retype(sheet.columns.slice(1), [dice.pick(sheet.layout.records)]);
    sheet.draw({});
    return 'one row gets new values';
  },
  updateColumn(sheet, dice) {
    const column = dice.pick(sheet.columns);
    retype([column], sheet.layout.records);
    sheet.draw({});
    return `every value of ${column.header} is brought up to date`;
  },
  addColumn(sheet, dice) {
    if (sheet.columns.length >= MOST_COLUMNS) return undefined;
    const column = sheet.masters.newColumn(dice.pick(KINDS));
    const index = dice.below(sheet.columns.length + 1);
    sheet.draw({ columns: inserted(sheet.columns, index, column) }, inserting(sheet, 'COLUMNS', index));
    return `${column.header} (${column.series.kind}) is inserted as column ${index + 1}`;
  },
  addBonus({ masters }) {
    const header = `Pay ${masters.serial()}`;
    for (const sheet of masters.existing().filter(({ columns }) => columns.length < MOST_COLUMNS))
      sheet.draw(
        { columns: [...sheet.columns, masters.newColumn('number', header)] },
        inserting(sheet, 'COLUMNS', sheet.columns.length),
      );
    return `as in every sheet, ${header} is added at the end`;
  },
  moveColumn(sheet, dice) {
    const from = 1 + dice.below(sheet.columns.length - 1);
    const [column, to] = [sheet.columns[from], dice.below(from)];
    sheet.draw(
      { columns: inserted(without(sheet.columns, column), to, column) },
      { moveDimension: { source: sheet.span('COLUMNS', from), destinationIndex: to } },
    );
    return `${column.header} is moved to column ${to + 1}`;
  },
  renameColumn(sheet, dice) {
    const column = dice.pick(sheet.columns);
    const header = `Field ${sheet.masters.serial()}`;
    sheet.draw({ columns: replaced(sheet.columns, column, renamed(column, header)) });
    return `${column.header} is renamed ${header}`;
  },
  deleteColumn(sheet, dice) {
    if (sheet.columns.length <= FEWEST_COLUMNS) return undefined;
    const column = dice.pick(sheet.columns);
    sheet.draw({ columns: without(sheet.columns, column) }, deleting(sheet, column));
    return `${column.header} is deleted`;
  },
  addTitle(sheet) {
    const { titles } = sheet.layout;
    if (titles.length > 0) return undefined;
    sheet.draw({ titles: [['Spring list']] }, inserting(sheet, 'ROWS', 0));
    return 'a title is put above the header';
  },
  renameSheet(sheet) {
    sheet.rename(newTitle(sheet.masters.serial()));
    return `it is renamed ${sheet.title}`;
  },
  swapSheetNames(sheet) {
    const sibling = sheet.masters.siblingOf(sheet);
    if (!sibling) return undefined;
    const [own, other] = [sheet.title, sibling.title];
    sibling.rename('Untitled');
    sheet.rename(other);
    sibling.rename(own);
    return `it swaps names with ${other}`;
  },
};

const { deleteColumn, ...KEEPING_COLUMNS } = ORDINARY;
export { KEEPING_COLUMNS };

/** Mistakes that show in the headers or in the sheet's id, however long ago they were made. */
export const LASTING: Record<string, Change> = {
  pasteOverColumn(sheet, dice) {
    const column = dice.pick(sheet.columns);
    const pasted = sheet.masters.newColumn(dice.oneIn(3) ? dice.pick(KINDS) : column.series.kind);
    drawMishap(sheet, { columns: replaced(sheet.columns, column, pasted) });
    return `${pasted.header} (${pasted.series.kind}) is pasted over ${column.header}`;
  },
  pasteReordered(sheet, dice) {
    const one = dice.pick(sheet.columns);
    const other = dice.pick(without(sheet.columns, one));
    if (dice.oneIn(2)) retype(sheet.columns, sheet.layout.records);
    drawMishap(sheet, { columns: reordered(sheet.columns, one, other) });
    return `an export is pasted in which ${one.header} and ${other.header} have changed places`;
  },
  pasteWider(sheet, dice) {
    if (sheet.columns.length >= MOST_COLUMNS) return undefined;
    const column = sheet.masters.newColumn(dice.pick(KINDS));
    const index = dice.below(sheet.columns.length);
    drawMishap(sheet, { columns: inserted(sheet.columns, index, column) });
    return `an export is pasted that has ${column.header} as a further column ${index + 1}`;
  },
  takeOverHeader(sheet, dice) {
    if (!sheet.isMarked || sheet.columns.length <= FEWEST_COLUMNS) return undefined;
    const gone = dice.pick(sheet.columns);
    const heir = dice.pick(without(sheet.columns, gone));
    const columns = without(replaced(sheet.columns, heir, renamed(heir, gone.header)), gone);
    drawMishap(sheet, { columns }, deleting(sheet, gone));
    return `${gone.header} is deleted, and ${heir.header} is given its name`;
  },
  recreateColumn(sheet, dice) {
    if (!sheet.isMarked) return undefined;
    const gone = dice.pick(sheet.columns);
    const columns = replaced(sheet.columns, gone, sheet.masters.newColumn(dice.pick(KINDS), gone.header));
    drawMishap(
      sheet,
      { columns },
      deleting(sheet, gone),
      inserting(sheet, 'COLUMNS', sheet.columns.indexOf(gone)),
    );
    return `${gone.header} is deleted, and a new column with other facts gets its name and place`;
  },
  replaceSheet(sheet) {
    const sibling = sheet.masters.siblingOf(sheet);
    if (!sibling) return undefined;
    const old = sibling.title;
    sheet.exists = false;
    sheet.send({ deleteSheet: { sheetId: sheet.sheetId } });
    sibling.rename(sheet.title);
    return `it is deleted, and ${old} is given its name`;
  },
};

/** What a slip needs to know of the last publish of its sheet. */
export interface Published {
  source: SourceApproval;
  plain: Column[];
  encrypted: Column[];
  skipped: Column[];
  /** Plain columns whose values are varied, and as they were at the last run. */
  steady?: Column[];
  /** Encrypted columns whose values are varied, and as they were at the last run. */
  recognisable: Column[];
}

/** A slip is undone after one attempt to publish. `canBeTicked` is false where undoing it would be a slip of its own. */
export interface Slip {
  make(sheet: MasterSheet, dice: Dice, published: Published): string | undefined;
  canBeTicked?: boolean;
  /** It always happens after the job has been planned. */
  isMidway?: boolean;
  /** Takes back a change to the grid's shape. */
  undoMove?(sheet: MasterSheet): object;
}

/** Puts the fact of a column that few may read in the place of one that all may. */
const misplacing =
  (
    among: 'encrypted' | 'recognisable',
    make: (sheet: MasterSheet, hidden: Column, plain: Column) => string,
  ) =>
  (sheet: MasterSheet, dice: Dice, published: Published) => {
    const [hidden, plain] = [dice.pick(published[among]), dice.pick(published.plain)];
    return hidden && plain && make(sheet, hidden, plain);
  };

/** Mistakes that show only beside what was last published: its encrypted headers, or its values. */
export const SLIPS: Record<string, Slip> = {
  deleteHeaderRow: {
    canBeTicked: true,
    make(sheet, dice) {
      const added = dice.oneIn(2) ? [sheet.masters.serial()] : [];
      drawMishap(sheet, { hasHeader: false, records: [...added, ...sheet.layout.records] });
      return `the header row is ${added.length > 0 ? 'typed over with a new person' : 'deleted'}`;
    },
  },
  overwriteHeader: {
    canBeTicked: true,
    make: misplacing('recognisable', (sheet, hidden) => {
      const header = valueOf(hidden.series, sheet.layout.records[0]) as string;
      drawMishap(sheet, { columns: replaced(sheet.columns, hidden, { ...hidden, header }) });
      return `the first value of ${hidden.header} is pasted over its header`;
    }),
  },
  secondTable: {
    canBeTicked: true,
    make: misplacing('encrypted', (sheet, hidden, plain) => {
      // In a long sheet it is typed over the last four rows, which a job that has begun will still read.
      const { records } = sheet.layout;
      const lower = { ...hidden, index: sheet.columns.indexOf(plain) };
      drawMishap(sheet, { lower, records: records.length > 50 ? records.slice(0, -4) : records });
      return `a second table lower down has ${hidden.header} under ${plain.header}`;
    }),
  },
  copyValues: {
    canBeTicked: true,
    make: misplacing('encrypted', (sheet, hidden, plain) => {
      if (hidden.series.kind !== 'text' && hidden.series.kind !== 'number') return undefined;
      drawMishap(sheet, {
        columns: replaced(sheet.columns, plain, { ...plain, series: hidden.series, displaced: plain.series }),
      });
      return `the values of ${hidden.header} are copied under ${plain.header}`;
    }),
  },
  swapValues: {
    make: misplacing('recognisable', (sheet, hidden, plain) => {
      drawMishap(sheet, { columns: swapped(sheet.columns, hidden, plain, 'series') });
      return `${hidden.header} and ${plain.header} swap their values`;
    }),
  },
  swapNewValues: {
    make(sheet, dice, { encrypted, steady }) {
      const [hidden, plain] = [dice.pick(encrypted), dice.pick(steady)];
      if (!hidden || !plain) return undefined;
      retype([hidden], sheet.layout.records);
      drawMishap(sheet, { columns: swapped(sheet.columns, hidden, plain, 'series') });
      return `${hidden.header} is brought up to date, and swaps its values with ${plain.header}`;
    },
  },
  swapHeaders: {
    make: misplacing('recognisable', (sheet, hidden, plain) => {
      drawMishap(sheet, { columns: swapped(sheet.columns, hidden, plain, 'header') });
      return `${hidden.header} and ${plain.header} swap their headers`;
    }),
  },
  repeatHeader: {
    make(sheet, dice) {
      const twin = sheet.masters.newColumn('text', dice.pick(sheet.columns).header);
      drawMishap(sheet, { columns: [twin, ...sheet.columns] }, inserting(sheet, 'COLUMNS', 0));
      return `another ${twin.header} is inserted as column 1`;
    },
    undoMove: (sheet) => deleting(sheet, sheet.columns[0]),
  },
};
