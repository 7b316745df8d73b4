// The masters as the simulation knows them. Each change is made to this model, and then drawn on the stand-in.
import { spreadsheet } from '../support/sheets.ts';
import { valueOf, type Kind, type Series } from './values.ts';

export interface Column {
  header: string;
  series: Series;
  /** The series that belongs under this header, while another stands in its place. */
  displaced?: Series;
  /** Its values stand one row too low. */
  isLowered?: boolean;
}

/** What a person can see on a sheet. It is replaced and never changed, so keeping it is enough to undo. */
export interface Layout {
  /** Rows above the header. */
  titles: string[][];
  hasHeader: boolean;
  columns: Column[];
  records: number[];
  /** A second table lower down, whose one column stands under column `index`. */
  lower?: Column & { index: number };
  /** The columns as they stood before a paste that was one row short. The last row still has them. */
  lastRowAs?: Column[];
  /** Changes with every mishap, and with nothing else. */
  mishap: number;
}

export const LOWER_RECORDS = [903, 908];
const STARTING_COLUMNS: [string, Kind][] = [
  ['Id', 'text'],
  ['Name', 'text'],
  ['Team', 'few'],
  ['Rating', 'few'],
  ['Pay', 'number'],
  ['Notes', 'sparse'],
];

export class MasterSheet {
  layout: Layout;
  exists = true;
  /** Its names, from the first to the present one. */
  titles: string[];
  /** Counts every change. */
  revision = 0;
  private drawn = { rows: 0, columns: 0 };

  constructor(
    readonly masters: Masters,
    readonly masterId: string,
    readonly sheetId: number,
    title: string,
    rows: number,
  ) {
    this.titles = [title];
    this.layout = {
      titles: [],
      hasHeader: true,
      columns: STARTING_COLUMNS.map(([name, kind]) => masters.newColumn(kind, name)),
      // A short sheet ends at the record with the long texts, and a long one has it beyond the first 50 rows.
      records: Array.from({ length: rows }, (_, row) => 58 - rows + row),
      mishap: 0,
    };
  }

  get title(): string {
    return this.titles.at(-1);
  }

  get columns(): Column[] {
    return this.layout.columns;
  }

  /** The owners may edit this master, so the add-on can put markers on its columns. */
  get isMarked(): boolean {
    return this.masterId === 'staff';
  }

  rows(): (string | number)[][] {
    const { titles, hasHeader, columns, records, lower, lastRowAs = columns } = this.layout;
    const lowerRow = (first: string, cell: string | number) =>
      columns.map((_, index) => (index === lower.index ? cell : index === 0 ? first : ''));
    return [
      ...titles,
      ...(hasHeader ? [columns.map(({ header }) => header)] : []),
      ...records.map((record, row) =>
        (record === records.at(-1) ? lastRowAs : columns).map(({ series, isLowered }) =>
          valueOf(series, isLowered ? records.at(row - 1) : record),
        ),
      ),
      ...(lower
        ? [
            [],
            lowerRow('Contractor', lower.header),
            ...LOWER_RECORDS.map((record) => lowerRow(`No ${record}`, valueOf(lower.series, record))),
          ]
        : []),
    ];
  }

  /** The sheet as `spreadsheet` takes it, with room to grow. */
  resource() {
    this.drawn = { rows: this.rows().length, columns: this.columns.length };
    return { rows: this.rows(), rowCount: this.drawn.rows + 40, columnCount: 20 };
  }

  send(...requests: object[]): void {
    this.revision += 1;
    this.masters.google.sheets('clerk').Spreadsheets.batchUpdate({ requests }, this.masterId);
  }

  span(dimension: 'ROWS' | 'COLUMNS', index: number) {
    return { sheetId: this.sheetId, dimension, startIndex: index, endIndex: index + 1 };
  }

  /** Writes the changed sheet. Markers move only with `moves`, the requests that shift whole rows or columns. */
  draw(changed: Partial<Layout>, ...moves: object[]): void {
    this.layout = { ...this.layout, ...changed };
    const cells = this.rows();
    const extent = { rows: cells.length, columns: this.columns.length };
    const entered = (cell: string | number) =>
      cell === ''
        ? {}
        : { userEnteredValue: { [typeof cell === 'number' ? 'numberValue' : 'stringValue']: cell } };
    const range = {
      sheetId: this.sheetId,
      startRowIndex: 0,
      endRowIndex: Math.max(extent.rows, this.drawn.rows),
      startColumnIndex: 0,
      endColumnIndex: Math.max(extent.columns, this.drawn.columns),
    };
    const rows = cells.map((row) => ({ values: row.map(entered) }));
    this.send(...moves, { updateCells: { range, rows, fields: 'userEnteredValue' } });
    this.drawn = extent;
  }

  rename(title: string): void {
    this.titles.push(title);
    this.send({ updateSheetProperties: { properties: { sheetId: this.sheetId, title }, fields: 'title' } });
  }
}

/** Two masters with two sheets each. The owners may edit `staff`, and only view `ledger`. */
export class Masters {
  readonly series: Series[] = [];
  readonly sheets: MasterSheet[] = [];
  private serials = 100;

  constructor(
    readonly google,
    owners: string[],
    rows: number,
  ) {
    for (const [id, titles, role] of [
      ['staff', ['North', 'South'], 'editors'],
      ['ledger', ['East', 'West'], 'viewers'],
    ] as const) {
      const sheets = titles.map((title, sheetId) => new MasterSheet(this, id, sheetId, title, rows));
      const resources = Object.fromEntries(sheets.map((sheet) => [sheet.title, sheet.resource()]));
      google.drive.add(spreadsheet(id, resources), { owner: 'clerk', [role]: owners });
      this.sheets.push(...sheets);
    }
  }

  /** A number that has not been used yet, for a record, a name or a mishap. */
  serial(): number {
    return ++this.serials;
  }

  newColumn(kind: Kind, header = `Field ${this.serial()}`): Column {
    const series = { id: this.series.length, kind, names: [header], edits: new Map() };
    this.series.push(series);
    return { header, series };
  }

  find(masterId: string, sheetId: number): MasterSheet {
    return this.sheets.find((sheet) => sheet.masterId === masterId && sheet.sheetId === sheetId);
  }

  existing(): MasterSheet[] {
    return this.sheets.filter(({ exists }) => exists);
  }

  /** The other sheet of the same master, if it is still there. */
  siblingOf(sheet: MasterSheet): MasterSheet | undefined {
    return this.existing().find((other) => other.masterId === sheet.masterId && other !== sheet);
  }

  describe(id: number): string {
    return `${this.series[id].names.join('/')} (series ${id})`;
  }
}
