// Slips of the hand, as operations on rectangles. Every cell keeps note of where it came from.
//
// A rectangle below the header is pasted over other columns (as it is, raised, as text, or in other rows) or a few rows
// off, swapped, deleted or inserted with a shift, or sorted alone. Or up to 150 rows are appended with their columns in
// another order. Three rectangles in ten are as tall as the table, and the others have any height, on a logarithmic
// scale. Six in ten are one column wide. One slip in five comes on top of ordinary work.
import { columnLetter } from '../../shared/a1.ts';
import type { Chance } from './chance.ts';
import { indexes, inOrder, type Sheet, type Value } from './sheet.ts';

export interface Cell {
  value: Value;
  format: string;
  /** Its place before the slip. A cell that the slip left empty has none. */
  from?: { row: number; column: number };
}

interface Box {
  top: number;
  left: number;
  height: number;
  width: number;
}

const EMPTY: Cell = { value: '', format: '' };

const SIZES = ['1 row', '2 to 10 rows', '11 to 100 rows', 'Over 100 rows'];
export const sizeOf = (rows: number) => SIZES[[1, 10, 100, Infinity].findIndex((most) => rows <= most)];

export class Grid {
  readonly cells: Cell[][];
  readonly width: number;

  /** The last `joiners` rows of `sheet` are about to be appended. Only that slip uses them. */
  constructor(
    readonly sheet: Sheet,
    readonly chance: Chance,
    readonly joiners: number,
  ) {
    this.width = sheet.columns.length;
    this.cells = indexes(sheet.rows.length - joiners).map((row) => this.traced(row));
  }

  traced(row: number): Cell[] {
    return this.sheet.rows[row].map((value, column) => ({
      value,
      format: this.sheet.columns[column].format,
      from: { row, column },
    }));
  }

  /** Three in ten are as tall as the table, and the others of any height from one row. Six in ten are one column wide. */
  anyBox(mostRows = this.cells.length, mostColumns = this.width - 1): Box {
    const { chance } = this;
    const height = chance.between(1, 10) <= 3 ? mostRows : chance.scaleBetween(1, mostRows);
    const width = chance.between(1, 10) <= 6 ? 1 : chance.scaleBetween(Math.min(2, mostColumns), mostColumns);
    const top = chance.between(0, this.cells.length - height);
    return { top, left: chance.between(0, this.width - width), height, width };
  }

  /** The same rows, in other columns. */
  beside(box: Box, mayOverlap = true): Box | undefined {
    const lefts = indexes(this.width - box.width + 1);
    const left = this.chance.pick(
      lefts.filter((one) => Math.abs(one - box.left) >= (mayOverlap ? 1 : box.width)),
    );
    return left === undefined ? undefined : { ...box, left };
  }

  read({ top, left, height, width }: Box): Cell[][] {
    return this.cells.slice(top, top + height).map((row) => row.slice(left, left + width));
  }

  /** Half of all pastes bring only the values. */
  paste({ top, left }: Box, block: Cell[][], valuesOnly = this.chance.oneIn(2)): void {
    block.forEach((cells, down) => {
      const row = (this.cells[top + down] ??= Array(this.width).fill(EMPTY));
      cells.forEach((cell, across) => {
        row[left + across] = valuesOnly ? { ...cell, format: row[left + across].format } : cell;
      });
    });
  }

  nameOf({ top, left, height, width }: Box): string {
    const headers = this.sheet.columns.slice(left, left + width).map(({ header }) => header);
    return `${columnLetter(left)}${top + 2}:${columnLetter(left + width - 1)}${top + height + 1} (${headers.join(', ')})`;
  }
}

/** It says what it did, and to how many rows. It gives nothing if its rectangle does not suit it. */
type Slip = (grid: Grid) => { story: string; rows: number } | undefined;

function pasteBeside(grid: Grid, how = '', change?: (value: number) => Value) {
  const source = grid.anyBox();
  const target = grid.beside(source);
  const block = grid.read(source);
  const isFigure = ({ value, format }: Cell) => typeof value === 'number' && !format.startsWith('DATE');
  if (change && !block.flat().some(isFigure)) return undefined;
  const changed = (cell: Cell) =>
    change && isFigure(cell) ? { ...cell, value: change(Number(cell.value)) } : cell;
  grid.paste(
    target,
    block.map((row) => row.map(changed)),
  );
  return { story: `${grid.nameOf(source)}${how} is pasted over ${grid.nameOf(target)}`, rows: source.height };
}

const AS_TEXT: ((value: number) => string)[] = [
  (value) => `${value} USD`,
  (value) => `$${value.toLocaleString('en-US')}`,
  (value) => `${value.toLocaleString('en-US')} net`,
  (value) => `EUR ${value.toLocaleString('de-DE')}`,
  String,
];

export const SLIPS: Record<string, Slip> = {
  Paste: (grid) => pasteBeside(grid),
  'Paste, raised by a percentage'(grid) {
    const [percent, places] = [grid.chance.between(1, 15), grid.chance.pick([0, 2])];
    return pasteBeside(grid, `, raised by ${percent}%,`, (value) =>
      Number((value * (1 + percent / 100)).toFixed(places)),
    );
  },
  'Paste, as text'(grid) {
    const write = grid.chance.pick(AS_TEXT);
    return pasteBeside(grid, `, written like "${write(80_600)}",`, write);
  },
  'Paste, from other rows'(grid) {
    const source = grid.anyBox();
    const target = { ...grid.beside(source), top: grid.chance.between(0, grid.cells.length - source.height) };
    const isReordered = target.top === source.top || grid.chance.oneIn(3);
    grid.paste(target, isReordered ? grid.chance.shuffled(grid.read(source)) : grid.read(source));
    const story = `${grid.nameOf(source)} is pasted${isReordered ? ' in another order' : ''} over ${grid.nameOf(target)}`;
    return { story, rows: source.height };
  },
  'Paste, a few rows off'(grid) {
    const source = grid.anyBox();
    const target = { ...source, top: source.top + grid.chance.pick([-2, -1, 1, 1, 2, 5]) };
    if (target.top < 0 || target.top > grid.cells.length) return undefined;
    grid.paste(target, grid.read(source));
    return { story: `${grid.nameOf(source)} is pasted over ${grid.nameOf(target)}`, rows: source.height };
  },
  'Swap of columns'(grid) {
    const one = grid.anyBox();
    return swap(grid, one, grid.beside(one, false));
  },
  'Swap of rows'(grid) {
    const one = grid.anyBox(Math.floor(grid.cells.length / 2));
    const tops = indexes(grid.cells.length - one.height + 1).filter(
      (top) => Math.abs(top - one.top) >= one.height,
    );
    return swap(grid, one, tops.length > 0 ? { ...one, top: grid.chance.pick(tops) } : undefined);
  },
  'Shift left'(grid) {
    const box = grid.anyBox();
    for (const row of grid.cells.slice(box.top, box.top + box.height))
      row.push(...row.splice(box.left, box.width).map(() => EMPTY));
    return { story: `${grid.nameOf(box)} is deleted, and the rest shift left`, rows: box.height };
  },
  'Shift up or down'(grid) {
    const box = grid.anyBox(Math.floor(grid.cells.length / 2));
    if (grid.chance.oneIn(2)) box.height = 1;
    const isUp = !grid.chance.oneIn(3);
    const below = grid.read({ ...box, top: box.top + (isUp ? box.height : 0), height: Infinity });
    const gap = indexes(box.height).map(() => Array(box.width).fill(EMPTY));
    grid.paste(box, isUp ? [...below, ...gap] : [...gap, ...below], false);
    const how = isUp ? 'deleted, and the rest shift up' : 'inserted, and the rest shift down';
    return { story: `${grid.nameOf(box)} is ${how}`, rows: below.length };
  },
  'Sort of some columns'(grid) {
    const box = grid.anyBox();
    const [by, direction] = [grid.chance.between(0, box.width - 1), grid.chance.pick([1, -1])];
    grid.paste(
      box,
      grid.read(box).sort((one, other) => inOrder(direction)(one[by].value, other[by].value)),
      false,
    );
    return {
      story: `${grid.nameOf(box)} is sorted by ${grid.sheet.columns[box.left + by].header}`,
      rows: box.height,
    };
  },
  'Append in another order'(grid) {
    const { chance, cells, width, sheet } = grid;
    if (grid.joiners === 0) return undefined;
    const [from, to] = chance.some(indexes(width), 2);
    const order = chance.pick([
      indexes(width).with(from, to).with(to, from),
      indexes(width).toSpliced(from, 1).toSpliced(to, 0, from),
      chance.shuffled(indexes(width)),
    ]);
    const rows = indexes(chance.scaleBetween(1, grid.joiners), cells.length).map((row) => grid.traced(row));
    cells.push(...rows.map((row) => order.map((column) => row[column])));
    const headers = order.map((column) => sheet.columns[column].header);
    return { story: `${rows.length} rows are appended as ${headers.join(', ')}`, rows: rows.length };
  },
};

function swap(grid: Grid, one: Box, other?: Box) {
  if (!other) return undefined;
  const [first, second, valuesOnly] = [grid.read(one), grid.read(other), grid.chance.oneIn(2)];
  grid.paste(one, second, valuesOnly);
  grid.paste(other, first, valuesOnly);
  return { story: `${grid.nameOf(one)} and ${grid.nameOf(other)} trade places`, rows: one.height };
}
