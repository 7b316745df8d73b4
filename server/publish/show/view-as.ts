// What the holder of a key would see. A review keeps the rows for it, so that it need not read the masters again.
import { spansOf } from '../../../shared/a1.ts';
import type { Input, ViewedSheet } from '../../../shared/contract.ts';
import { PEOPLE } from '../../../shared/contract/people.ts';
import { at } from '../../../shared/failure.ts';
import { personOf } from '../../../shared/plan/addresses.ts';
import { reachOf, type Audience } from '../../../shared/plan/audience.ts';
import { cellAt } from '../../../shared/plan/body.ts';
import { groupBy } from '../../../shared/plan/names.ts';
import { publishedRows, type PublishedRow } from '../../../shared/plan/row-cells.ts';
import type { OutputColumn } from '../../../shared/plan/outputs.ts';
import { readHeads } from '../../google/book.ts';
import type { Plan, PlannedSheet } from '../plan/plan.ts';
import { HEAD_DETAILS } from '../read/tables.ts';
import { shownText } from './describe.ts';

const OWN_ROWS = 4;
const OTHER_ROWS = 2;
/** A sheet's rows are kept for the cache up to this many cells. */
const MOST_KEPT_CELLS = 20_000;

type Viewer = Omit<Input<'viewAs'>, 'settings'>;

/** The rows of a sheet of the clone that a preview may need. It is plain JSON. */
export interface Views {
  name: string;
  columns: Pick<OutputColumn, 'name' | 'encrypted' | 'keys'>[];
  rows: { cells: string[]; bundle?: number }[];
  audience?: Pick<Audience, 'rules' | 'common'>;
  /** Groups' values that the master shows otherwise, as with dates. */
  labels: [label: string, value: string][];
  /** It has every row. */
  isWhole: boolean;
}

function labelsOf({ sources }: PlannedSheet): Views['labels'] {
  const labels = new Map<string, string>();
  for (const { sheet, selection, grouping } of sources) {
    selection.groups.forEach((value, position) => {
      const label = shownText(cellAt(sheet.body, at(selection.rows, position), grouping?.index ?? -1)).trim();
      if (value !== undefined && label !== value) labels.set(label, value);
    });
  }
  return [...labels];
}

/** Tells which of a bundle's columns a viewer's rules open. */
function rulesFor({ audience, labels }: Pick<Views, 'audience' | 'labels'>, { person, group }: Viewer) {
  const typed = group?.value.trim().normalize('NFC') ?? '';
  const reader = group ? (new Map(labels).get(typed) ?? typed) : personOf(person ?? '');
  const reach = audience && reader !== undefined ? reachOf(audience, group?.set ?? PEOPLE, reader) : [];
  return (bundle = -1) =>
    reach.flatMap(({ rule, bundles }) => ((bundles?.has(bundle) ?? true) ? rule.columns : []));
}

/** The viewer's own rows, and then some others. */
function chosen<Row>(rows: Row[], isOwn: (row: Row, position: number) => boolean, { rows: most }: Viewer) {
  const own = rows.filter(isOwn);
  const shown = own.slice(0, most ?? OWN_ROWS);
  const room = most === undefined ? (own.length > 0 ? OTHER_ROWS : OWN_ROWS) : most - shown.length;
  return { own: shown, others: rows.filter((row, position) => !isOwn(row, position)).slice(0, room) };
}

/** Only a sheet's first rows were read with their formats, so those further down are read again. */
function readShown({ sources }: PlannedSheet, rows: PublishedRow[]): void {
  for (const [source, own] of groupBy(rows, (row) => [String(row.source)])) {
    const { sheet: read, selection } = at(sources, Number(source));
    const { book, sheet, table, body } = read;
    const lower = own.map(({ position }) => at(selection.rows, position)).filter((row) => row >= body.top);
    const spans = spansOf(lower.sort((a, b) => a - b).map((row) => table.header.end + row));
    readHeads(
      book,
      spans.map((span) => ({ sheet, rows: span })),
      HEAD_DETAILS,
    ).forEach((head, span) =>
      head.rows.forEach((cells, offset) => {
        const row = at(spans, span).start - table.header.end + offset;
        body.cells[row] = Object.assign(cells, body.cells[row]);
      }),
    );
  }
}

/** Takes the rows that `viewer` would be shown. With none, it takes all of a short sheet, and the first of a long one. */
export const viewsOf = ({ outputs }: Plan, viewer?: Viewer): Views[] =>
  outputs.map((output) => {
    const { name, columns, sources, audience } = output;
    const all = publishedRows(output).map((row, position) => ({
      ...row,
      bundle: audience?.bundles[position],
    }));
    const isWhole =
      !viewer &&
      all.length * columns.length * outputs.length <= MOST_KEPT_CELLS &&
      sources.every(({ sheet: { body }, joinedOn }) => joinedOn || body.height <= body.top);
    const ruled =
      (viewer || isWhole) && audience
        ? { audience: { rules: audience.rules, common: audience.common }, labels: labelsOf(output) }
        : { labels: [] };
    const opened = rulesFor(ruled, viewer ?? {});
    const { own, others } = chosen(all, ({ bundle }) => opened(bundle).length > 0, viewer ?? {});
    const rows = isWhole ? all : [...own, ...others];
    if (viewer) readShown(output, rows);
    return {
      name,
      columns: columns.map(({ name, encrypted, keys }) => ({ name, encrypted, keys })),
      rows: rows.map(({ source, position, bundle }) => ({
        cells: at(sources, source).selection.cellsAt(position).map(shownText),
        bundle,
      })),
      ...ruled,
      isWhole,
    };
  });

/** Whether the views of a review are enough for this viewer. */
export const serve = (views: Views[], { person, group, rows }: Viewer): boolean =>
  views.every(({ isWhole }) => isWhole || (person ?? group ?? rows) === undefined);

export const viewAs = (views: Views[], viewer: Viewer): ViewedSheet[] =>
  views.map((view) => {
    const opened = rulesFor(view, viewer);
    const { own, others } = chosen(view.rows, ({ bundle }) => opened(bundle).length > 0, viewer);
    return {
      name: view.name,
      headers: view.columns.map(({ name }) => name),
      rows: [...own, ...others].map(({ cells, bundle }) => {
        const ruled = opened(bundle);
        return view.columns.map(({ encrypted, keys }, index) =>
          !encrypted || keys.some((key) => key === viewer.key) || ruled.includes(index)
            ? at(cells, index)
            : null,
        );
      }),
      ownRows: own.length,
    };
  });
