import * as v from 'valibot';
import type { Cell } from '../../shared/cells.ts';
import { at, Failure } from '../../shared/failure.ts';
import { quoted } from '../../shared/wording.ts';
import { callback, checked, Name, RowObjects } from './options.ts';
import { combine, identityOf, originOfRow, setValue, succeed, valueIn, type Shape } from './rows.ts';
import { firstOfEach, Table } from './table.ts';

type Row = ColumnSeal.Row;

const same = <T>(value: T) => value;
const count = (most: number) =>
  v.pipe(v.number(), v.integer('It must be a whole number'), v.minValue(0), v.maxValue(most));

const duplicate = (method: string, name: string) =>
  new Failure('bad-settings', `${method} would make a second column ${quoted(name)}. Choose another name.`);

/** Adds the methods that change rows and columns in memory. */
export class EditableTable extends Table {
  protected shape: Shape = { headers: [], formats: new Map() };
  /**
   * The header cells that are not text, by column name. They let us write 2026 back as a number. A script's `Date`
   * becomes a cell only when it is written, because that takes the spreadsheet's time zone.
   */
  protected headerCells = new Map<string, Cell | Date | undefined>();
  protected formulas: Row[] | null = null;

  mapRows(change?: ColumnSeal.OnRow<Row>): this {
    const changed = this.eachRow(callback('mapRows', change, same), this.formulas);
    if (!v.is(RowObjects, changed))
      throw new Failure('bad-settings', 'The function given to mapRows must return a row object every time.');
    changed.forEach((row, offset) => succeed(row, at(this.rows, offset)));
    this.rows = changed;
    return this;
  }

  filterRows(keep?: ColumnSeal.OnRow<unknown>): this {
    return this.keepRows(this.eachRow(callback('filterRows', keep, same)));
  }

  filterUnique(names?: ColumnSeal.Names, keepLast?: boolean, isSame?: ColumnSeal.IsSame): this {
    const headers = this.columns('filterUnique', names);
    const compare = callback('filterUnique', isSame, undefined);
    const inOrder = <T>(items: T[]) => (keepLast ? items.reverse() : items);
    const isFirst = firstOfEach(
      inOrder(this.rows.map((row) => headers.map((header) => valueIn(row, header)))),
      (values) => JSON.stringify(values.map(identityOf)),
      compare && ((a, b) => a.every((value, index) => compare(value, b[index]))),
    );
    return this.keepRows(inOrder(isFirst));
  }

  removeAllRows(): this {
    return this.keepRows([]);
  }

  sortFiddler(name: string, descending?: boolean, by?: Pick<ColumnSeal.Fiddler, 'getData'> | null): this {
    this.rows = this.sort(this.column('sortFiddler', name), descending, by);
    return this;
  }

  insertRows(rowOffset?: number | null, numberOfRows?: number | null, data?: Row | Row[] | null): this {
    const { rows } = this;
    const offset = checked('insertRows(rowOffset)', count(rows.length), rowOffset ?? rows.length);
    const given = data ? checked('insertRows(data)', RowObjects, [data].flat()) : undefined;
    const length = checked('insertRows(numberOfRows)', count(1e7), numberOfRows ?? given?.length ?? 1);
    if (given && given.length !== length)
      throw new Failure(
        'bad-settings',
        `insertRows was asked for ${length} rows, and given ${given.length}.`,
      );
    this.columns('insertRows', [...new Set(given?.flatMap((row) => Object.keys(row)))]);
    const blank = Object.fromEntries(this.getHeaders().map((header) => [header, '']));
    const added = Array.from({ length }, (_, index) =>
      combine([{ ...blank }, same], [given?.[index] ?? {}, same]),
    );
    for (const row of added) originOfRow(row).isNew = true;
    this.rows = [...rows.slice(0, offset), ...added, ...rows.slice(offset)];
    return this;
  }

  mapColumn(name: string, change?: ColumnSeal.OnCell<ColumnSeal.Value>): this {
    const header = this.column('mapColumn', name);
    const changeValue = callback('mapColumn', change, same);
    // Each value is set at once, so that the function can build on the rows before it.
    this.eachCell(header, (value, properties) =>
      setValue(properties.row, header, changeValue(value, properties)),
    );
    return this;
  }

  mapColumns(change?: ColumnSeal.OnColumn<ColumnSeal.Value[], ColumnSeal.Value[]>): this {
    const changeValues = callback('mapColumns', change, same);
    this.eachColumn((properties) => {
      const { name } = properties;
      const formulas = this.formulas?.map((row) => valueIn(row, name));
      const values = changeValues(properties.values, { ...properties, formulas });
      if (!Array.isArray(values) || values.length !== this.rows.length)
        throw new Failure(
          'bad-settings',
          `The function given to mapColumns must return one value for each row of ${quoted(name)}.`,
        );
      this.rows.forEach((row, offset) => setValue(row, name, values[offset]));
    });
    return this;
  }

  mapHeaders(change?: ColumnSeal.OnColumn<string, string>): this {
    const rename = callback('mapHeaders', change, same);
    const names = this.eachColumn((properties) =>
      checked(
        `The name that mapHeaders gave ${quoted(properties.name)}`,
        Name,
        rename(properties.name, properties),
      ),
    );
    const repeated = names.find((name, index) => names.indexOf(name) < index);
    if (repeated !== undefined) throw duplicate('mapHeaders', repeated);
    return this.renameColumns(names);
  }

  filterColumns(keep?: ColumnSeal.OnColumn<string, unknown>): this {
    const isKept = callback('filterColumns', keep, same);
    return this.renameColumns(
      this.eachColumn((properties) => (isKept(properties.name, properties) ? properties.name : undefined)),
    );
  }

  insertColumn(name: string, before?: string | null): this {
    const header = this.addHeader('insertColumn', name, before);
    for (const row of this.rows) setValue(row, header, '');
    return this;
  }

  copyColumn(name: string, newName: string, before?: string | null): this {
    const source = this.column('copyColumn', name);
    const header = this.addHeader('copyColumn', newName, before);
    for (const row of this.rows) setValue(row, header, valueIn(row, source));
    this.shape = {
      ...this.shape,
      formats: new Map(this.shape.formats).set(header, this.shape.formats.get(source) ?? ''),
    };
    return this;
  }

  moveColumn(name: string, before?: string | null): this {
    const header = this.column('moveColumn', name);
    if (before !== header) this.placeHeader('moveColumn', header, before);
    return this;
  }

  private keepRows(isKept: unknown[]): this {
    // A column that a script added to the row objects is known only from those rows. `getHeaders` records it before
    // they are removed.
    this.getHeaders();
    this.rows = this.rows.filter((_, offset) => isKept[offset]);
    return this;
  }

  /** `names` has each column's new name, or nothing for one that goes. */
  protected renameColumns(names: (string | undefined)[]): this {
    const renames = new Map(this.headers.map((header, index) => [header, names[index]]));
    const formats = new Map<string, string>();
    for (const [header, name] of renames)
      if (name !== undefined) formats.set(name, this.shape.formats.get(header) ?? '');
    this.rows = this.rows.map((row) => combine([row, (header) => renames.get(header)]));
    this.headers = [...formats.keys()];
    this.shape = { headers: [...formats.keys()], formats };
    return this;
  }

  private addHeader(method: string, given: unknown, before: unknown): string {
    const header = checked(`The new name for ${method}`, Name, given);
    if (this.getHeaders().includes(header)) throw duplicate(method, header);
    this.placeHeader(method, header, before);
    return header;
  }

  private placeHeader(method: string, header: string, before: unknown): void {
    const others = this.getHeaders().filter((other) => other !== header);
    const index = before ? others.indexOf(this.column(method, before)) : others.length;
    this.headers = [...others.slice(0, index), header, ...others.slice(index)];
  }
}
