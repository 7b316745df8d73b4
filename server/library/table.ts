import * as v from 'valibot';
import { Failure } from '../../shared/failure.ts';
import { quoted } from '../../shared/wording.ts';
import { join } from './join.ts';
import { callback, checked, Name } from './options.ts';
import { headersOfRows, identityOf, valueIn } from './rows.ts';

type Row = ColumnSeal.Row;
type Value = ColumnSeal.Value;

const SortOptions = v.strictObject({
  values: v.nullish(v.array(v.unknown())),
  descending: v.optional(v.unknown()),
  extractFunction: v.nullish(v.function()),
  compareFunc: v.nullish(v.function()),
});

const naturalOrder = (a: unknown, b: unknown) =>
  Number((a as string) > (b as string)) - Number((a as string) < (b as string));

/** For each item, whether no earlier item is the same. */
export function firstOfEach<T>(
  items: T[],
  keyOf: (item: T) => unknown,
  isSame?: (a: T, b: T) => unknown,
): boolean[] {
  if (isSame)
    return items.map((item, index) => !items.some((other, at) => at < index && isSame(item, other)));
  const seen = new Set<unknown>();
  return items.map((item) => seen.size < seen.add(keyOf(item)).size);
}

/** Rows in memory, and the methods that only read them. `Fiddler` is built on it in layers, one to a file. */
export class Table {
  protected headers: string[] = [];
  protected rows: Row[] = [];
  /**
   * Working out the headers reads every row. So it is skipped during a loop, where a script's function might ask for
   * them once for each row.
   */
  private isLooping = false;

  getData(): Row[] {
    return this.rows;
  }

  getHeaders(): string[] {
    // A script may have changed the row objects themselves.
    if (!this.isLooping) this.headers = headersOfRows(this.rows, this.headers, true);
    return [...this.headers];
  }

  getNumRows(): number {
    return this.rows.length;
  }

  getNumColumns(): number {
    return this.getHeaders().length;
  }

  getHeaderIndex(name: string): number {
    return this.getHeaders().indexOf(String(name));
  }

  getHeaderByIndex(index: number): string | undefined {
    const headers = this.getHeaders();
    return headers[index < 0 ? headers.length + index : index];
  }

  getHeadersBetween(start?: string | null, finish?: string | null): string[] {
    const headers = this.getHeaders();
    const from = start ? headers.indexOf(this.column('getHeadersBetween', start)) : 0;
    const to = finish ? headers.indexOf(this.column('getHeadersBetween', finish)) : headers.length - 1;
    return from <= to ? headers.slice(from, to + 1) : headers.slice(to, from + 1).reverse();
  }

  getColumnValues(name: string): Value[] {
    return this.valuesOf(this.column('getColumnValues', name));
  }

  getRowValues(rowOffset: number): Value[] {
    const row = this.rows[rowOffset];
    if (row) return this.getHeaders().map((header) => valueIn(row, header));
    throw new Failure(
      'bad-settings',
      `getRowValues counts from 0, and the table has ${this.rows.length} rows.`,
    );
  }

  getUniqueValues(name: string, isSame?: ColumnSeal.IsSame): Value[] {
    const values = this.valuesOf(this.column('getUniqueValues', name));
    const isFirst = firstOfEach(values, identityOf, callback('getUniqueValues', isSame, undefined));
    return values.filter((_, index) => isFirst[index]);
  }

  createValues(): Value[][] {
    const headers = this.getHeaders();
    return [headers, ...this.rows.map((row) => headers.map((header) => valueIn(row, header) ?? ''))];
  }

  selectRows(name: string, select?: ColumnSeal.OnCell<unknown>): number[] {
    const chosen = this.eachCell(
      this.column('selectRows', name),
      callback('selectRows', select, () => true),
    );
    return [...chosen.keys()].filter((rowOffset) => chosen[rowOffset]);
  }

  sort(name: string, descending?: boolean, by?: Pick<ColumnSeal.Fiddler, 'getData'> | null): Row[] {
    const header = this.column('sort', name);
    const values = (by ?? this).getData().map((row) => valueIn(row, header));
    return this.handySort(this.rows, { values, descending });
  }

  handySort<T>(items: T[], options?: ColumnSeal.SortOptions | null): T[] {
    checked('handySort(items)', v.array(v.unknown()), items);
    const { values, descending, extractFunction, compareFunc } = checked(
      'handySort(options)',
      SortOptions,
      options ?? {},
    );
    const source = values ?? items;
    if (source.length !== items.length)
      throw new Failure(
        'bad-settings',
        `There are ${items.length} rows to sort, but ${source.length} values to sort them by.`,
      );
    const compare = compareFunc ?? naturalOrder;
    return items
      .map((item, index) => ({ item, key: extractFunction ? extractFunction(source, index) : source[index] }))
      .sort((a, b) => Number(descending ? compare(b.key, a.key) : compare(a.key, b.key)))
      .map(({ item }) => item);
  }

  join(options: ColumnSeal.JoinOptions): Row[] {
    return join(options);
  }

  /** Checks that the table has this column. */
  protected column(method: string, given: unknown): string {
    const name = checked(`The column name for ${method}`, Name, given);
    if (this.getHeaders().includes(name)) return name;
    throw new Failure(
      'column-missing',
      `${method} cannot find the column ${quoted(name)}. See getHeaders() for the names.`,
    );
  }

  /** Checks one name or a list of them. With none, it gives every column. */
  protected columns(method: string, given: unknown): string[] {
    if (given === undefined || given === null) return this.getHeaders();
    return this.looping(() => [...new Set([given].flat().map((name) => this.column(method, name)))]);
  }

  protected valuesOf(header: string): Value[] {
    return this.rows.map((row) => valueIn(row, header));
  }

  protected eachRow<T>(visit: ColumnSeal.OnRow<T>, formulas?: Row[] | null): T[] {
    return this.looping((common, headers) =>
      this.rows.map((row, rowOffset) => {
        const values = headers.map((header) => valueIn(row, header));
        return visit(row, {
          ...common,
          name: rowOffset,
          rowOffset,
          row,
          values,
          rowFormulas: formulas?.[rowOffset],
        });
      }),
    );
  }

  protected eachColumn<T>(visit: (properties: ColumnSeal.ColumnProperties) => T): T[] {
    return this.looping((common, headers) =>
      headers.map((name, columnOffset) =>
        visit({ ...common, name, columnOffset, values: this.valuesOf(name) }),
      ),
    );
  }

  protected eachCell<T>(name: string, visit: ColumnSeal.OnCell<T>): T[] {
    return this.looping((common, headers) => {
      const column = { ...common, name, columnOffset: headers.indexOf(name), values: this.valuesOf(name) };
      return this.rows.map((row, rowOffset) =>
        visit(column.values[rowOffset], { ...column, rowOffset, row }),
      );
    });
  }

  private looping<T>(loop: (common: ColumnSeal.Properties, headers: string[]) => T): T {
    const headers = this.getHeaders();
    const common = {
      data: this.rows,
      headers: Object.fromEntries(headers.map((header, index) => [header, index])),
      rowOffset: 0,
      columnOffset: 0,
      // The cast is safe because scripts only get instances of `Fiddler`, which extends this class.
      fiddler: this as unknown as ColumnSeal.Fiddler,
    };
    const wasLooping = this.isLooping;
    this.isLooping = true;
    try {
      return loop(common, headers);
    } finally {
      this.isLooping = wasLooping;
    }
  }
}
