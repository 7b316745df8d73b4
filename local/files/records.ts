/** The rows of a CSV file as text. */
export class Records {
  /** Each row up to its last value. */
  readonly rows: string[][] = [];
  private readonly counts: number[] = [];
  /** The numbers of rows and of columns, up to the last that has a value. */
  height = 0;
  width = 0;

  /** `skipped` lines of the file come before the first row. */
  constructor(
    readonly separator: string,
    private readonly skipped: number,
  ) {}

  add(fields: string[]): void {
    this.counts.push(fields.length);
    while (fields.at(-1) === '') fields.pop();
    // A list that has grown keeps spare room, and its copy does not.
    this.rows.push(fields.slice());
    if (fields.length > 0) this.height = this.rows.length;
    this.width = Math.max(this.width, fields.length);
  }

  row = (row: number): string[] => this.rows[row] ?? [];
  /** A column's values, without its blanks. */
  column = (column: number): string[] => this.rows.map((fields) => fields[column] ?? '').filter(Boolean);
  /** How many fields it takes to reach a row's last value: 2 for `a,b,,`. */
  reach = (row: number): number => this.row(row).length;
  /** How many fields a row has: 4 for `a,b,,`. */
  count = (row: number): number => this.counts[row] ?? 0;
  /** The line of the file on which a row starts. A quoted value can span lines. */
  line = (row: number): number =>
    this.rows
      .slice(0, row)
      .reduce((line, fields) => line + fields.join().split('\n').length, this.skipped + 1);
}
