// The revealed rows of one sheet. They live only in this dialog's memory.
import { computed, signal } from '@preact/signals';
import { isBlank, isDated, standardFormat, unpackCell, type Cell, type Value } from '../../shared/cells.ts';
import type { Access, Page, Progress, RevealProblem } from '../../shared/contract.ts';
import { at } from '../../shared/failure.ts';
import { call } from '../bridge.ts';
import { display } from '../display.ts';
import { newTask } from '../ui/task.ts';

export interface ViewRow {
  number: number;
  cells: Cell[];
  flagged: number[];
  /** In lower case, for searching. */
  text: string;
}

const SAMPLE_ROWS = 200;

const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });

function compare(a: Value, b: Value): number {
  if (typeof a === 'number') return typeof b === 'number' ? a - b : -1;
  return typeof b === 'number' ? 1 : collator.compare(String(a), String(b));
}

/** Numbers keep every digit, and dates are written so that any spreadsheet reads them alike. */
const exported = (cell: Cell): Value =>
  isDated(cell) ? display({ ...cell, format: standardFormat(cell.kind) }) : cell.value;

export function createTable(access: Access, sheetId: number, locale: string) {
  const columns = signal<Page['columns']>([]);
  const rows = signal<ViewRow[]>([]);
  const progress = signal<Progress>();
  const problems = signal<RevealProblem[]>([]);
  const search = signal('');
  const sort = signal<{ column: number; descending: boolean }>();
  const selected = signal<ViewRow>();
  const loading = newTask();
  const show = (cell: Cell) => display(cell, locale);

  const sorted = computed(() => {
    if (!sort.value) return rows.value;
    const { column, descending } = sort.value;
    const blank = (row: ViewRow) => isBlank(at(row.cells, column));
    const filled = rows.value.filter((row) => !blank(row));
    filled.sort(
      (a, b) => compare(at(a.cells, column).value, at(b.cells, column).value) * (descending ? -1 : 1),
    );
    return filled.concat(rows.value.filter(blank));
  });

  const shown = computed(() => {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    return words.length === 0
      ? sorted.value
      : sorted.value.filter(({ text }) => words.every((word) => text.includes(word)));
  });

  // The first rows decide, so that columns hold still while the reader scrolls and searches.
  const layout = computed(() => {
    const sample = rows.value.slice(0, SAMPLE_ROWS);
    return columns.value.map(({ name }, column) => {
      const cells = sample.map((row) => at(row.cells, column)).filter((cell) => !isBlank(cell));
      const characters = Math.max(name.length + 3, ...cells.map((cell) => show(cell).length));
      const isAmount = cells.length > 0 && cells.every(({ value }) => typeof value === 'number');
      return { width: Math.min(characters, 36) * 7 + 22, isAmount };
    });
  });

  function toRow({ row, cells: packed, flagged = [] }: Page['rows'][number]): ViewRow {
    const cells = packed.map(unpackCell);
    const text = cells
      .map((cell) => (cell.format === '' || isDated(cell) ? show(cell) : `${show(cell)}\t${cell.value}`))
      .join('\t');
    return { number: row, cells, flagged, text: text.toLowerCase() };
  }

  const load = () =>
    loading.run(async () => {
      rows.value = [];
      selected.value = undefined;
      let cursor: string | undefined;
      do {
        const page: Page = await call('readPage', { access, sheetId, cursor });
        columns.value = page.columns;
        rows.value = rows.value.concat(page.rows.map(toRow));
        progress.value = page.progress;
        problems.value = page.problems;
        cursor = page.cursor;
      } while (cursor !== undefined);
    });

  /** The header and the rows that the search leaves, in the order shown. */
  const values = (): Value[][] => [
    columns.value.map(({ name }) => name),
    ...shown.value.map(({ cells }) => cells.map(exported)),
  ];

  void load();
  return {
    columns,
    layout,
    rows,
    shown,
    progress,
    problems,
    search,
    sort,
    selected,
    loading,
    load,
    show,
    values,
  };
}

export type Table = ReturnType<typeof createTable>;
