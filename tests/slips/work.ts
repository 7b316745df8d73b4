// Ordinary work on a master. None of it should stop a refresh.
import type { Chance } from './chance.ts';
import { OPT_OUT, OPTED_OUT, type Setup } from './setups.ts';
import { indexes, indexOf, inOrder, type Column, type Role, type Sheet, type Value } from './sheet.ts';

const EDITED: Role[] = ['category', 'date', 'money', 'measure', 'text'];
const NEW_HEADERS = [
  (old) => `${old} 2027`,
  (old) => `Current ${old.toLowerCase()}`,
  (old) => old.toUpperCase(),
  (old) => `${old} (checked)`,
];
const NEW_COLUMNS: Record<string, (chance: Chance) => Value> = {
  Locker: (chance) => chance.between(1, 900),
  Checked: (chance) => chance.pick(['Yes', 'No', '']),
  Shift: (chance) => chance.pick(['Early', 'Late', 'Night']),
  Reference: (chance) => `REF-${chance.between(10_000, 99_999)}`,
  'To do': () => '',
};

/** Someone at work on a copy of a setup's sheet. */
export class Desk {
  readonly sheet: Sheet;
  private readonly unused: Setup['spare'];

  constructor(
    readonly setup: Setup,
    readonly chance: Chance,
  ) {
    this.sheet = structuredClone(setup.sheet);
    this.unused = [...setup.spare];
  }

  /** The places of the first columns that have one of these roles. */
  columnsOf(roles: Role[], test = (_: Column, __: Value[]) => true): number[] {
    const { columns, rows } = this.sheet;
    const fits = (column: Column, index: number) =>
      column.name in this.setup.readers &&
      roles.includes(column.role) &&
      test(
        column,
        rows.map((row) => row[index]),
      );
    return indexes(columns.length).filter((index) => fits(columns[index], index));
  }

  /** Works on one such column, and names it in front of what `change` says. */
  inColumn(roles: Role[], change: (index: number) => string, test?): string | undefined {
    const index = this.chance.pick(this.columnsOf(roles, test));
    return index === undefined ? undefined : `${this.sheet.columns[index].header}: ${change(index)}`;
  }

  /** From `least` to `most` per cent of the rows. */
  share(least: number, most: number): Value[][] {
    const { rows } = this.sheet;
    return this.chance.some(rows, Math.ceil((rows.length * this.chance.between(least, most)) / 100));
  }

  redraw(rows: Value[][], index: number): number {
    for (const row of rows) row[index] = this.chance.pick(this.setup.spare)[this.sheet.columns[index].name];
    return rows.length;
  }

  newRows(count: number): Value[][] {
    return this.unused.splice(0, count).map((row) => this.sheet.columns.map(({ name }) => row[name] ?? ''));
  }

  remove(rows: Value[][]): number {
    const leaving = new Set(rows);
    this.sheet.rows = this.sheet.rows.filter((row) => !leaving.has(row));
    return rows.length;
  }

  /** From one row to a third of them. */
  someRows(): number {
    return this.chance.scaleBetween(1, Math.floor(this.sheet.rows.length / 3));
  }
}

/** It says what it did, or gives nothing where it does not apply. */
type Work = (desk: Desk) => string | undefined;

const hasNumbers = (_: Column, values: Value[]) => values.some((value) => typeof value === 'number');
const hasTexts = (_: Column, values: Value[]) =>
  values.some((value) => value !== '' && typeof value === 'string');

function changeNumbers(rows: Value[][], index: number, change: (value: number) => number): void {
  for (const row of rows)
    if (typeof row[index] === 'number') row[index] = Number(change(row[index]).toFixed(2));
}

const ON_VALUES: Record<string, Work> = {
  'A few values edited'(desk) {
    const rows = desk.chance.some(desk.sheet.rows, desk.chance.between(1, 12));
    return rows
      .map((row) =>
        desk.inColumn([...EDITED, 'contact'], (index) => {
          // An address belongs to one person, so it comes from a row that nobody else takes.
          if (desk.sheet.columns[index].role === 'contact') row[index] = desk.newRows(1)[0]?.[index] ?? '';
          else desk.redraw([row], index);
          return `row ${desk.sheet.rows.indexOf(row) + 2}`;
        }),
      )
      .join(', ');
  },
  'A run of rows edited'(desk) {
    const first = desk.chance.between(0, desk.sheet.rows.length - 2);
    const rows = desk.sheet.rows.slice(first, first + desk.chance.scaleBetween(2, 100));
    return desk.inColumn(EDITED, (index) => `${desk.redraw(rows, index)} new values from row ${first + 2}`);
  },
  'Many values edited': (desk) =>
    desk.inColumn(EDITED, (index) => `${desk.redraw(desk.share(5, 70), index)} new values`),
  'New marks or figures in every row': (desk) =>
    desk.inColumn(['measure', 'money'], (index) => `${desk.redraw(desk.sheet.rows, index)} new values`),
  Raises: (desk) =>
    desk.inColumn(['money'], (index) => {
      const { chance, sheet } = desk;
      const rows = chance.oneIn(2) ? sheet.rows : desk.share(5, 60);
      const [percent, isEven, step] = [chance.between(1, 12), chance.oneIn(2), chance.pick([0.01, 1])];
      const factor = () => 1 + (isEven ? percent : chance.between(0, percent)) / 100;
      changeNumbers(rows, index, (value) => Math.round((value * factor()) / step) * step);
      return `${rows.length} rise by ${isEven ? '' : 'up to '}${percent}%`;
    }),
  'The same amount added': (desk) =>
    desk.inColumn(
      ['measure', 'money', 'date'],
      (index) => {
        const amount = desk.chance.pick(
          { measure: [1, 2], money: [5, 50, 500], date: [1, 7, 365] }[desk.sheet.columns[index].role],
        );
        changeNumbers(desk.sheet.rows, index, (value) => value + amount);
        return `${amount} is added`;
      },
      hasNumbers,
    ),
  Reorganisation: (desk) =>
    desk.inColumn(['category'], (index) => {
      const rows = desk.share(10, 60);
      const others = (row) =>
        desk.setup.spare
          .map((spare) => spare[desk.sheet.columns[index].name])
          .filter((value) => value !== row[index]);
      for (const row of rows) row[index] = desk.chance.pick(others(row)) ?? row[index];
      return `${rows.length} rows move`;
    }),
  'A category renamed or merged': (desk) =>
    desk.inColumn(['category'], (index) => {
      const [from, other] = desk.chance.some(desk.sheet.rows, 2).map((row) => row[index]);
      const to = from !== other && desk.chance.oneIn(2) ? other : `New ${from}`.trim();
      for (const row of desk.sheet.rows) if (row[index] === from) row[index] = to;
      return `"${from}" becomes "${to}"`;
    }),
  'One value filled down': (desk) =>
    desk.inColumn(['category', 'measure', 'date'], (index) => {
      const first = desk.chance.between(0, desk.sheet.rows.length - 2);
      const rows = desk.sheet.rows.slice(first, first + desk.chance.scaleBetween(2, 60));
      for (const row of rows) row[index] = rows[0][index];
      return `${rows.length} rows from row ${first + 2}`;
    }),
  'Blanks filled': (desk) =>
    desk.inColumn(
      EDITED,
      (index) => {
        const blanks = desk.sheet.rows.filter((row) => row[index] === '');
        const values = desk.setup.spare
          .map((row) => row[desk.sheet.columns[index].name])
          .filter((value) => value !== '');
        const rows = desk.chance.some(
          blanks,
          desk.chance.oneIn(3) ? Infinity : desk.chance.scaleBetween(1, blanks.length),
        );
        for (const row of rows) row[index] = desk.chance.pick(values);
        return `${rows.length} blanks`;
      },
      (_, values) => values.includes(''),
    ),
  'Cells cleared': (desk) =>
    desk.inColumn([...EDITED, 'contact'], (index) => {
      const isWhole = desk.sheet.columns[index].role === 'measure' && desk.chance.oneIn(3);
      const rows = desk.chance.some(desk.sheet.rows, isWhole ? Infinity : desk.someRows());
      for (const row of rows) row[index] = '';
      return `${rows.length} cells`;
    }),
  'Texts tidied': (desk) =>
    desk.inColumn(
      ['name', 'text', 'category'],
      (index) => {
        const how = desk.chance.pick(['toUpperCase', 'toLowerCase']);
        for (const row of desk.sheet.rows) if (typeof row[index] === 'string') row[index] = row[index][how]();
        return how;
      },
      (column, values) => column.name !== desk.setup.keysByRow && hasTexts(column, values),
    ),
  'Names corrected': (desk) =>
    desk.inColumn(['name'], (index) => {
      const rows = desk.chance.some(desk.sheet.rows, desk.chance.between(1, 6));
      for (const row of rows) row[index] += desk.chance.pick(['-Reyes', 'e', ' Jr']);
      return `${rows.length} names`;
    }),
  'Ids come back as text': (desk) =>
    desk.inColumn(
      ['id', 'running number', 'party'],
      (index) => {
        for (const row of desk.sheet.rows) row[index] = String(row[index]);
        return 'as text';
      },
      (column, values) => !column.format && hasNumbers(column, values),
    ),
  'A few opt-outs change'({ sheet, chance }) {
    const index = indexOf(sheet, OPT_OUT);
    if (index < 0) return undefined;
    const [out, kept] = [true, false].map((isOut) =>
      sheet.rows.filter((row) => (row[index] === OPTED_OUT) === isOut),
    );
    const [returning, leaving] = chance.pick([
      [1, 0],
      [0, 1],
      [1, 1],
      [2, 1],
      [3, 0],
      [1, 4],
    ]);
    for (const row of chance.some(out, returning)) row[index] = kept[0][index];
    for (const row of chance.some(kept, leaving)) row[index] = OPTED_OUT;
    return `${returning} return and ${leaving} opt out`;
  },
};

const ON_ROWS: Record<string, Work> = {
  Joiners(desk) {
    const { sheet, chance } = desk;
    const [rows, where] = [desk.newRows(desk.someRows()), chance.pick(['end', 'end', 'top', 'middle'])];
    const placeOf = {
      end: () => sheet.rows.length,
      top: () => 0,
      middle: () => chance.between(0, sheet.rows.length),
    };
    for (const row of rows) sheet.rows.splice(placeOf[where](), 0, row);
    return `${rows.length} join at the ${where}`;
  },
  Leavers(desk) {
    const { sheet, chance } = desk;
    const [count, first] = [desk.someRows(), chance.between(0, sheet.rows.length - 1)];
    return `${desk.remove(chance.oneIn(3) ? sheet.rows.slice(first, first + count) : chance.some(sheet.rows, count))} leave`;
  },
  'Leavers, and the rest renumbered': (desk) =>
    desk.inColumn(['running number'], (index) => {
      const count = desk.remove(desk.chance.some(desk.sheet.rows, desk.someRows()));
      desk.sheet.rows.forEach((row, place) => (row[index] = place + 1));
      return `${count} leave`;
    }),
  // The order of a private column would give away its ranking, so that is no ordinary sort.
  'The whole sheet sorted': (desk) =>
    desk.inColumn(
      [...EDITED, 'id', 'running number', 'party', 'name', 'contact'],
      (index) => {
        const direction = desk.chance.pick([1, -1]);
        desk.sheet.rows.sort((one, other) => inOrder(direction)(one[index], other[index]));
        return direction > 0 ? 'ascending' : 'descending';
      },
      ({ isPrivate }) => !isPrivate,
    ),
  'Rows moved'(desk) {
    const { rows } = desk.sheet;
    const moved = rows.splice(desk.chance.between(0, rows.length - 1), desk.someRows());
    rows.splice(desk.chance.between(0, rows.length), 0, ...moved);
    return `${moved.length} rows move`;
  },
  "A new month's export"(desk) {
    const { sheet, chance, setup } = desk;
    if (setup.kind.isLog) {
      const rows = desk.newRows(Math.ceil(sheet.rows.length * (0.6 + 0.4 * chance.random())));
      if (rows.length < 100) return undefined;
      sheet.rows = rows;
      for (const index of desk.columnsOf(['date'])) changeNumbers(rows, index, (value) => value + 31);
      return `${rows.length} new rows take the place of all`;
    }
    const left = desk.remove(desk.share(1, 8));
    sheet.rows.push(...desk.newRows(chance.between(1, 2 * left)));
    for (const index of desk.columnsOf(['money', 'measure']))
      desk.redraw(chance.oneIn(2) ? sheet.rows : desk.share(1, 30), index);
    const isShuffled = chance.oneIn(3);
    if (isShuffled) sheet.rows = chance.shuffled(sheet.rows);
    return `${left} leave, some join, figures are new${isShuffled ? ', and the order is another' : ''}`;
  },
};

const ON_COLUMNS: Record<string, Work> = {
  'A column inserted'({ sheet, chance }) {
    const name = chance.pick(Object.keys(NEW_COLUMNS).filter((one) => indexOf(sheet, one) < 0));
    const index = chance.between(0, sheet.columns.length);
    sheet.columns.splice(index, 0, { name, header: name, role: 'text', format: '', isPrivate: false });
    for (const row of sheet.rows) row.splice(index, 0, NEW_COLUMNS[name](chance));
    sheet.steps.push({ insert: index });
    return `${name} is inserted as column ${index + 1}`;
  },
  'A column moved'({ sheet, chance }) {
    const [from, to] = chance.some(indexes(sheet.columns.length), 2);
    for (const line of [sheet.columns, ...sheet.rows]) line.splice(to, 0, ...line.splice(from, 1));
    sheet.steps.push({ move: from, to });
    return `${sheet.columns[to].header} becomes column ${to + 1}`;
  },
  'A column renamed'({ sheet, chance }) {
    const column = chance.pick(sheet.columns);
    column.header = chance.pick(NEW_HEADERS)(column.header);
    return `${column.name} becomes "${column.header}"`;
  },
  'A column deleted'(desk) {
    const { sheet, setup } = desk;
    const isSpare = ({ name, isPrivate }) => !isPrivate && name !== setup.keysByRow;
    const index = desk.chance.pick(desk.columnsOf([...EDITED, 'contact'], isSpare));
    if (index === undefined) return undefined;
    const { header } = sheet.columns[index];
    for (const line of [sheet.columns, ...sheet.rows]) line.splice(index, 1);
    sheet.steps.push({ remove: index });
    return `${header} is deleted`;
  },
};

const SINGLE = { ...ON_VALUES, ...ON_ROWS, ...ON_COLUMNS };
const SEVERAL = 'Several at once';

/** Does the first of `kinds` that applies. */
function firstOf(desk: Desk, kinds: string[]): { kind: string; story: string } {
  for (const kind of kinds) {
    const story = SINGLE[kind](desk);
    if (story) return { kind, story };
  }
  throw new Error('No kind of work applies.');
}

export const oneJob = (desk: Desk) => firstOf(desk, desk.chance.shuffled(Object.keys(SINGLE)));

/** Each kind that applies is as likely as another. One time in five, two to four kinds come together. */
export function ordinaryWork(desk: Desk): { kind: string; story: string } {
  if (!desk.chance.oneIn(5)) return oneJob(desk);
  const jobs = indexes(desk.chance.between(2, 4)).map(() => oneJob(desk));
  return { kind: SEVERAL, story: jobs.map(({ kind, story }) => `${kind} (${story})`).join('; ') };
}
