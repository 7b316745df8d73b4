import { Texts } from './texts.ts';

/** The rows of a CSV file as text. They share one list, as a list for each row would take several times the memory. */
export class Records {
  private readonly fields = new Texts();
  /** For each row, where its fields end in `fields`. */
  private readonly fieldEnds: number[] = [];
  /** For each row, how many fields it has, counting the blank ones at its end. */
  private readonly counts: number[] = [];
  /** For each row, where it ends in `source`. */
  private readonly byteEnds: number[] = [];
  /** The number of rows, up to the last that has a value. */
  height = 0;
  /** The number of columns, up to the last that has a value. */
  width = 0;

  constructor(
    private readonly source: Buffer,
    readonly separator: string,
    private readonly firstLine: number,
  ) {}

  /** Rows so far, counting blank ones at the end. */
  get length(): number {
    return this.counts.length;
  }

  /** The number of fields in all rows, not counting the blank ones at the end of each. */
  get size(): number {
    return this.fields.length;
  }

  add(fields: string[], byteEnd: number): void {
    this.counts.push(fields.length);
    while (fields.at(-1) === '') fields.pop();
    for (const field of fields) this.fields.push(field);
    this.fieldEnds.push(this.fields.length);
    this.byteEnds.push(byteEnd);
    if (fields.length > 0) this.height = this.length;
    this.width = Math.max(this.width, fields.length);
  }

  /** A row up to its last value. */
  row(row: number): string[] {
    const fields: string[] = [];
    for (let column = 0; column < this.reach(row); column++) fields.push(this.field(row, column));
    return fields;
  }

  field(row: number, column: number): string {
    return column < this.reach(row) ? this.fields.at((this.fieldEnds[row - 1] ?? 0) + column) : '';
  }

  /** A column's values, without its blanks. */
  column(column: number): string[] {
    const texts: string[] = [];
    for (let row = 0; row < this.height; row++) {
      const text = this.field(row, column);
      if (text !== '') texts.push(text);
    }
    return texts;
  }

  /** How many fields it takes to reach a row's last value: 2 for `a,b,,`. */
  reach(row: number): number {
    return row < 0 || row >= this.height ? 0 : (this.fieldEnds[row] ?? 0) - (this.fieldEnds[row - 1] ?? 0);
  }

  /** How many fields a row has: 4 for `a,b,,`. */
  count(row: number): number {
    return this.counts[row] ?? 0;
  }

  /** A row as it was written. */
  written(row: number): string {
    return this.source.toString('utf8', this.byteEnds[row - 1] ?? 0, this.byteEnds[row]);
  }

  /** The line of the file on which a row starts. A quoted value can span lines. */
  line(row: number): number {
    const before = this.source.subarray(0, this.byteEnds[row - 1] ?? 0);
    let line = this.firstLine;
    for (let at = before.indexOf(10); at >= 0; at = before.indexOf(10, at + 1)) line += 1;
    return line;
  }
}
