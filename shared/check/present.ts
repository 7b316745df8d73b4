// Describes a planned master sheet in the baseline's terms.
import { isDated, type Value } from '../cells.ts';
import { formulasAt, shapeOf } from '../plan/body.ts';
import { isTimed } from '../plan/conditions.ts';
import { fold } from '../plan/names.ts';
import type { Output, OutputColumn } from '../plan/outputs.ts';
import { goesByRow, ruleKeysOf } from '../plan/rules.ts';
import type { PlannedSource } from '../plan/selection.ts';
import { decidingColumns, type MasterSheet } from '../plan/source.ts';
import type { Column } from '../plan/table.ts';
import type { Readers } from './access.ts';
import { digestColumn, type Present, type PresentColumn } from './baseline.ts';
import { digester, digestText } from './digest.ts';
import { shareOf, type Forms } from './forms.ts';
import { rowRules } from './grants.ts';
import { isInOrder } from './ranking.ts';

/** How the owner's digests are keyed. */
export interface Keying {
  seed: number;
  digestHeader(header: string): string;
}

/** By the names of the keys. A column with no key yet will get its own. */
function readersOf(column: OutputColumn): Readers {
  const { name, encrypted, keys } = column;
  return encrypted ? [...(keys.length > 0 ? keys : [name]), ...ruleKeysOf(column)] : 'everyone';
}

export const digestGroup = (value: string | undefined, seed: number): number =>
  value === undefined ? 0 : digestText(value, seed);

export const digestFormula = (formula: string, row: number, column: number): number =>
  digestText(shapeOf(formula, row), column);

function formulasIn({ body, table: { columns, header } }: MasterSheet): Uint32Array {
  const digests = new Set<number>();
  for (const { index, headerCell } of columns) {
    const add = (formula: string | undefined, row: number) =>
      formula !== undefined && digests.add(digestFormula(formula, header.end + row, index));
    // A header that is a text starting with = counts too, since Sheets gives it among the formulas.
    add(headerCell.formula ?? /^=.*/s.exec(String(headerCell.value))?.[0], -1);
    for (const [row, formula] of formulasAt(body, index)) add(formula, row);
  }
  return Uint32Array.from(digests);
}

/** Dates do not count, since they are often stamped again from top to bottom. */
const areUnsorted = ({ samples }: Column, values: Value[], forms: Forms) =>
  !samples.some(isDated) &&
  shareOf(forms, 'figure') > 0.5 &&
  !isInOrder((row) => values[row] ?? '', values.length);

export function presentOf(output: Output, source: PlannedSource, { seed, digestHeader }: Keying): Present {
  const { sheet, decisions, selection, grouping, matches } = source;
  const { body, table, masterId, sheetId, place } = sheet;
  const position = output.sources.indexOf(source);
  const published = new Map(output.columns.map((column) => [column.picks[position]?.column, column]));
  const choosing = decidingColumns(source);
  const ofPeople = output.rules
    .flatMap(({ uses }) => uses.flatMap((use) => [use?.column, use?.above]))
    .flatMap((place) => (place?.source === position && place.index !== grouping?.index ? place.index : []));
  const unticked = new Map<number, Value>(source.unticked);
  const columns = decisions.map(({ column, label, isNew, followed }): PresentColumn => {
    const { index, header, levels } = column;
    const target = published.get(column);
    const readers = target ? readersOf(target) : [];
    const stored = body.values[index] ?? [];
    const values = unticked.has(index)
      ? stored.map((value) => (value === unticked.get(index) ? '' : value))
      : stored;
    // The header of a column that nobody has reviewed may be a value, and must not be quoted.
    const isUnnamed = fold(header) === '' || (isNew && !target);
    const names = isUnnamed
      ? []
      : [label, ...(followed?.match === 'renamed' ? [] : [header, ...levels.slice(-1)])];
    const { cells, forms } = digestColumn(values, body.height, digester(seed));
    return {
      index,
      label,
      marker: column.markers[0],
      header: digestHeader(header),
      names: [...new Set(names)],
      readers,
      decides:
        index === grouping?.index || ofPeople.includes(index)
          ? 'keys'
          : choosing.includes(index)
            ? 'rows'
            : undefined,
      namesPeople: ofPeople.includes(index) || undefined,
      isComputed:
        2 * column.samples.filter(({ formula }) => formula).length > column.samples.length || undefined,
      values,
      isUnsorted: (target?.encrypted && areUnsorted(column, values, forms)) || undefined,
      cells,
      forms,
    };
  });
  const byRow = (digestAt: (position: number) => number) => {
    const cells = new Uint32Array(body.height);
    selection.rows.forEach((row, position) => (cells[row] = digestAt(position)));
    return cells;
  };
  return {
    masterId,
    sheetId,
    place,
    sheet: output.name,
    isStacked: sheet.choice.stack,
    firstRow: table.header.end,
    columns,
    isKeyed: output.rules.some(goesByRow) || undefined,
    kept: byRow(() => 1),
    groups: grouping && byRow((row) => digestGroup(selection.groups[row], seed)),
    joins: matches.map(([index = -1], join) => ({
      place: output.sources.filter((other) => other.joinedOn)[join]?.sheet.place ?? '',
      index,
      ids: byRow((row) => digestGroup(selection.joined[join]?.[row], seed)),
    })),
    formulas: formulasIn(sheet),
    rules: rowRules(sheet.choice),
    isTimed: sheet.choice.where?.some(isTimed),
  };
}
