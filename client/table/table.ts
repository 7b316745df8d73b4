// The revealed rows of one sheet. They live only in this page's memory.
import { batch, computed, signal } from '@preact/signals';
import { isBlank, unpackCell, type Cell } from '../../shared/cells.ts';
import type { Page, Progress, RevealProblem } from '../../shared/contract.ts';
import { display } from '../../shared/display.ts';
import { at } from '../../shared/failure.ts';
import { toXlsx, type PlainTable } from '../../shared/workbook/table.ts';
import { nextTurn, newTask } from '../ui/task.ts';
import { choicesIn, filterOf } from './filter.ts';
import { isOwn, ownFirst, sorted, textsOf, type Sort, type ViewRow } from './rows.ts';
import { totalsOf } from './totals.ts';

export interface TableSource {
  locale: string;
  readPage(cursor: string | undefined): Promise<Page>;
  /** For a source that can write a workbook without holding up the page. */
  toXlsx?(table: PlainTable): Promise<Uint8Array>;
}

/** One empty list for all the rows with no flagged or locked cells, to save memory. */
const NONE: number[] = [];

const SAMPLE_ROWS = 200;
const NARROWEST = 7;
const WIDEST = 32;
const CELLS_A_TURN = 5_000;

/**
 * A column's width in characters. It fits every number, but only nine texts in ten, so that a few long ones do not push
 * other columns out of sight.
 */
function charactersFor(texts: string[], isAmount: boolean): number {
  const lengths = texts.map(({ length }) => length).sort((a, b) => a - b);
  return (isAmount ? lengths.at(-1) : lengths[Math.floor(lengths.length * 0.9)]) ?? 0;
}

export function tableFrom(source: TableSource) {
  const columns = signal<Page['columns']>([]);
  const rows = signal<ViewRow[]>([]);
  const progress = signal<Progress>();
  const problems = signal<RevealProblem[]>([]);
  const search = signal('');
  /** What is typed for each column, by its position. */
  const filters = signal<Record<number, string>>({});
  const sort = signal<Sort>();
  const selected = signal<ViewRow>();
  const loading = newTask();
  const complete = computed(() => !loading.busy.value && !loading.error.value);
  const show = (cell: Cell) => display(cell, source.locale);

  const own = computed(() => rows.value.filter(isOwn));
  const otherCount = computed(() => rows.value.length - own.value.length);
  const showsOthers = signal(false);
  /** The rows before searching and filtering: the reader's own, or all if they asked to see the others. */
  const offered = computed(() => (showsOthers.value ? rows.value : own.value));
  /** The reader's row, when their key opens exactly one and the others are hidden. It is shown like a payslip. */
  const onlyRow = computed(() =>
    complete.value && otherCount.value > 0 && !showsOthers.value && own.value.length === 1
      ? own.value[0]
      : undefined,
  );

  const ordered = computed(() => {
    const inOrder = sort.value ? sorted(offered.value, sort.value) : offered.value;
    return showsOthers.value ? ownFirst(inOrder) : inOrder;
  });
  const words = computed(() => search.value.toLowerCase().split(/\s+/).filter(Boolean));
  const tests = computed(() =>
    Object.entries(filters.value).flatMap(([column, typed]) => {
      const test = filterOf(typed, source.locale);
      return test ? [{ column: Number(column), test }] : [];
    }),
  );
  const isNarrowed = computed(() => words.value.length + tests.value.length > 0);

  const shown = computed(() => {
    if (!isNarrowed.value) return ordered.value;
    const [wanted, toPass] = [words.value, tests.value];
    return ordered.value.filter((row) => {
      const texts = textsOf(row, show);
      return (
        toPass.every(
          ({ column, test }) =>
            !row.locked.includes(column) && test(at(row.cells, column), at(texts, column)),
        ) && wanted.every((word) => texts.some((text) => text.includes(word)))
      );
    });
  });

  // There are no totals until every row has loaded, because a partial sum could be mistaken for the full one.
  const totals = computed(() =>
    columns.value.map((_, column) => (complete.value ? totalsOf(shown.value, column, show) : {})),
  );
  const choices = computed(() =>
    columns.value.map((_, column) => (complete.value ? choicesIn(offered.value, column) : [])),
  );

  // Column widths come from the first rows and the sums of all rows, so they do not change as the reader scrolls and
  // searches.
  const sample = signal<ViewRow[]>([]);
  const layout = computed(() =>
    columns.value.map(({ name }, column) => {
      const cells = sample.value.map((row) => at(row.cells, column)).filter((cell) => !isBlank(cell));
      const isAmount = cells.length > 0 && cells.every(({ value }) => typeof value === 'number');
      const { Sum = '', Average = '' } = totalsOf(complete.value ? rows.value : sample.value, column, show);
      const needed = [name.length + 3, Sum.length, Average.length, charactersFor(cells.map(show), isAmount)];
      return { characters: Math.min(WIDEST, Math.max(NARROWEST, ...needed)), isAmount, hasSum: Sum !== '' };
    }),
  );

  /** Formats the rows a few at a time, so that the first search need not. */
  async function prepareSearch(all: ViewRow[]): Promise<void> {
    const step = Math.ceil(CELLS_A_TURN / Math.max(1, columns.value.length));
    for (let first = 0; first < all.length; first += step) {
      await nextTurn();
      for (const row of all.slice(first, first + step)) textsOf(row, show);
    }
  }

  function add(page: Page): void {
    const added = page.rows.map(({ row, cells, flagged = NONE, locked = NONE }) => ({
      number: row,
      cells: cells.map(unpackCell),
      flagged,
      locked,
    }));
    batch(() => {
      const isEarly = own.value.length < SAMPLE_ROWS;
      rows.value = rows.value.concat(added);
      if (isEarly) [columns.value, sample.value] = [page.columns, ownFirst(rows.value).slice(0, SAMPLE_ROWS)];
      progress.value = page.progress;
      problems.value = page.problems;
    });
  }

  const load = () =>
    loading.run(async () => {
      rows.value = [];
      selected.value = undefined;
      try {
        // The next page is asked for first, so that it is being revealed while this one is drawn.
        for (let next: Promise<Page> | undefined = source.readPage(undefined); next;) {
          const page: Page = await next;
          next = page.cursor === undefined ? undefined : source.readPage(page.cursor);
          add(page);
        }
      } catch (error) {
        // Drop the rows loaded so far, so that they are not mistaken for the whole sheet.
        rows.value = [];
        throw error;
      }
      if (otherCount.value > 0 && own.value.length === 1) showOthers(false);
      void prepareSearch(ownFirst(rows.value));
    });

  function showAll(): void {
    batch(() => {
      search.value = '';
      filters.value = {};
    });
  }

  function showOthers(wanted: boolean): void {
    batch(() => {
      showsOthers.value = wanted;
      selected.value = undefined;
      // The single-row layout has no search box or filters, so clear them.
      if (onlyRow.value) showAll();
    });
  }

  /** The rows that the search and the filters leave, in the order shown. */
  const contents = (name: string): PlainTable => ({
    name,
    headers: columns.value.map((column) => column.name),
    rows: shown.value.map(({ cells }) => cells),
  });

  void load();
  return {
    columns,
    layout,
    rows,
    offered,
    otherCount,
    showsOthers,
    showOthers,
    onlyRow,
    shown,
    totals,
    choices,
    progress,
    problems,
    search,
    filters,
    filterCount: computed(() => tests.value.length),
    isNarrowed,
    sort,
    selected,
    loading,
    complete,
    load,
    showAll,
    show,
    contents,
    toXlsx: source.toXlsx ?? toXlsx,
  };
}

export type Table = ReturnType<typeof tableFrom>;
