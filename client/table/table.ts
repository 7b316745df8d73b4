// The revealed rows of one sheet. They live only in this page's memory.
import { batch, computed, signal } from '@preact/signals';
import { unpackCell, type Cell } from '../../shared/cells.ts';
import type { Page, Progress, RevealProblem } from '../../shared/contract.ts';
import { decimalMarkIn, display } from '../../shared/display.ts';
import { at } from '../../shared/failure.ts';
import { labels } from '../../shared/language/words.ts';
import type { Statement } from '../../shared/statement/choices.ts';
import { inOwnersOrder } from '../../shared/statement/groups.ts';
import { totalsSheet } from '../../shared/statement/totals-sheet.ts';
import { totalsOf, wantedTotals } from '../../shared/statement/totals.ts';
import type { PlainTable } from '../../shared/workbook/table.ts';
import { nextTurn, newTask } from '../ui/task.ts';
import { charactersFor, filledCells, labelColumns, ownColumnsFirst } from './columns.ts';
import { choicesIn, filterOf, sampleOf } from './filter.ts';
import { isOwn, isReadable, ownFirst, searchable, sorted, textsOf, type Sort, type ViewRow } from './rows.ts';
import { leftOutNotes, shownTotals, type Totals } from './totals.ts';

export interface TableSource {
  locale: string;
  statement?: Statement;
  readPage(cursor: string | undefined): Promise<Page>;
  toXlsx: (table: PlainTable) => Uint8Array | Promise<Uint8Array>;
}

/** One empty list for all the rows with no flagged or locked cells, to save memory. */
const NONE: number[] = [];

const SAMPLE_ROWS = 200;
const NARROWEST = 7;
const WIDEST = 32;
const CELLS_A_TURN = 5_000;

export function tableFrom(source: TableSource) {
  const { locale, statement } = source;
  const columns = signal<Page['columns']>([]);
  const sheet = computed(() => ({ columns: columns.value, locale, statement }));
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
  const show = (cell: Cell) => display(cell, locale);

  const own = computed(() => rows.value.filter(isOwn));
  const otherCount = computed(() => rows.value.length - own.value.length);
  const showsOthers = signal(false);
  /** The rows before searching and filtering: the reader's own, or all if they asked to see the others. */
  const offered = computed(() => (showsOthers.value ? rows.value : own.value));
  /** The reader's row, when there is exactly one and no others are shown. It is shown like a payslip. */
  const onlyRow = computed(() =>
    complete.value && !showsOthers.value && own.value.length === 1 ? own.value[0] : undefined,
  );

  const ordered = computed(() => {
    const inOrder = sort.value
      ? sorted(offered.value, sort.value)
      : inOwnersOrder(offered.value, sheet.value);
    return showsOthers.value ? ownFirst(inOrder) : inOrder;
  });
  const words = computed(() => searchable(search.value).split(/\s+/).filter(Boolean));
  const samples = computed(() =>
    columns.value.map((_, column) =>
      filledCells(offered.value, column, SAMPLE_ROWS).map((cell) => sampleOf(cell, show)),
    ),
  );
  const typedFilters = computed(() =>
    Object.entries(filters.value).map(([position, typed]) => {
      const column = Number(position);
      return {
        column,
        typed: typed.trim(),
        ...filterOf(typed, { samples: samples.value[column] ?? [], locale }),
      };
    }),
  );
  const tests = computed(() =>
    typedFilters.value.flatMap(({ test, ...filter }) => (test ? { ...filter, test } : [])),
  );
  /** What to say of each filter that is not understood, with a value of its column as an example. */
  const unreadFilters = computed(() =>
    typedFilters.value
      .filter(({ isUnderstood }) => !isUnderstood)
      .map(({ column, typed }) => {
        const example = samples.value[column]?.find(({ value }) => typeof value === 'number')?.shown;
        return {
          column,
          message: labels.filterNotUnderstood(typed, at(columns.value, column).name, example),
        };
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

  const wanted = computed(() => wantedTotals(columns.value, rows.value, statement));
  // There are no totals until every row has loaded, because a partial sum could be mistaken for the full one.
  const added = computed(() => (complete.value ? totalsOf(shown.value, wanted.value) : []));
  const totals = computed(() =>
    columns.value.map((_, column): Totals =>
      added.value[column] ? shownTotals(added.value[column], show) : {},
    ),
  );
  const leftOut = computed(() => leftOutNotes(added.value, columns.value));
  const choices = computed(() =>
    columns.value.map((_, column) => (complete.value ? choicesIn(offered.value, column) : [])),
  );

  // Column widths come from the first rows and the sums of all rows, so they do not change as the reader scrolls and
  // searches.
  const sample = signal<ViewRow[]>([]);
  const layout = computed(() => {
    const all = complete.value ? rows.value : sample.value;
    const sums = totalsOf(all, complete.value ? wanted.value : wantedTotals(columns.value, all, statement));
    return columns.value.map(({ name }, column) => {
      const cells = filledCells(sample.value, column);
      const isAmount = cells.length > 0 && cells.every(({ value }) => typeof value === 'number');
      const { Sum = '', Average = '' } = shownTotals(at(sums, column), show);
      const figures = `${Sum}\n${Average}`.split('\n').map(({ length }) => length);
      const needed = [name.length + 3, ...figures, charactersFor(cells.map(show), isAmount)];
      return { characters: Math.min(WIDEST, Math.max(NARROWEST, ...needed)), isAmount, Sum, Average };
    });
  });
  /** The columns' positions, in the order in which they are shown. Downloads keep the sheet's order. */
  const order = computed(() => {
    const all = [...columns.value.keys()];
    return ownColumnsFirst(all, labelColumns(all, sample.value), columns.value);
  });

  /** Formats the rows a few at a time, so that the first search need not. */
  async function prepareSearch(all: ViewRow[]): Promise<void> {
    const step = Math.ceil(CELLS_A_TURN / Math.max(1, columns.value.length));
    for (let first = 0; first < all.length; first += step) {
      await nextTurn();
      for (const row of all.slice(first, first + step)) textsOf(row, show);
    }
  }

  function add(page: Page): void {
    const fresh = page.rows.map(({ row, cells, flagged = NONE, locked = NONE, isOwn }) => ({
      number: row,
      cells: cells.map(unpackCell),
      flagged,
      locked,
      isOwn,
    }));
    batch(() => {
      const isEarly = own.value.length < SAMPLE_ROWS;
      rows.value = rows.value.concat(fresh.filter(isReadable));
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
      if (own.value.length === 1) showOthers(false);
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
    totals: totalsSheet(shown.value, sheet.value, wanted.value),
  });

  void load();
  return {
    columns,
    sheet,
    decimalMark: decimalMarkIn(locale),
    layout,
    order,
    rows,
    offered,
    otherCount,
    showsOthers,
    showOthers,
    onlyRow,
    shown,
    wanted,
    totals,
    leftOut,
    choices,
    progress,
    problems,
    search,
    filters,
    tests,
    unreadFilters,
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
    toXlsx: source.toXlsx,
  };
}

export type Table = ReturnType<typeof tableFrom>;
