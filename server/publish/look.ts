// Reads masters for the owner's own eyes: the list of groups, and what a key would show. Nothing is written.
import { BLANK, type Cell } from '../../shared/cells.ts';
import type { Group, Input, ViewedSheet } from '../../shared/contract.ts';
import { at, Failure } from '../../shared/failure.ts';
import { encodeKey } from '../../shared/format/keys.ts';
import { findDecision } from '../../shared/plan/columns.ts';
import { groupOf } from '../../shared/plan/groups.ts';
import type { ShownCell } from '../../shared/plan/head.ts';
import { givesRows } from '../../shared/plan/joins.ts';
import type { Source } from '../../shared/plan/source.ts';
import { WORK_DEADLINE } from '../google/execution.ts';
import { scanNext, type Row } from '../jobs/scan.ts';
import { groupDigest, GroupSet } from '../memory/groups.ts';
import { shownText } from './describe.ts';
import { scanOf } from './job.ts';
import { joinsOf, readLookup } from './lookups.ts';
import type { ReadSheet } from './masters.ts';
import type { Plan } from './plan.ts';
import { mappingOf, rowMapper, type Lookup, type Mapping } from './rows.ts';

const OWN_ROWS = 4;
const OTHER_ROWS = 2;
/** Enough to fill a preview, unless a group's rows lie further down. */
const FIRST_PIECE_ROWS = 200;

/** Hands `use` each row that would be published, for as long as it returns true. */
function eachRow(
  plan: Plan,
  source: Source<ReadSheet>,
  mapping: Mapping,
  use: (cells: Cell[], row: Row) => boolean,
  firstRows = Infinity,
  lookups: Lookup[] = [],
): void {
  const scan = scanOf(plan, source, mapping, { shown: true });
  const mapRow = rowMapper(mapping, lookups);
  scan.pieceRows = Math.min(scan.pieceRows, firstRows);
  for (let goesOn = true; goesOn && !scan.finished;) {
    if (Date.now() > WORK_DEADLINE)
      throw new Failure(
        'out-of-time',
        `${scan.place} could not be read within Google's six minutes. Try again later.`,
      );
    scanNext(scan, (rows, firstRow, { hidden }) => {
      goesOn = rows.every((row, offset) => {
        const cells = hidden[offset] ? undefined : mapRow(row, firstRow + offset);
        return !cells || use(cells, row);
      });
      return 0;
    });
  }
}

const shownIn = (cell: Cell & Partial<ShownCell> = BLANK) => (cell.shown ?? String(cell.value)).trim();

export function listGroups(plan: Plan, { set, beside }: Input<'listGroups'>): Group[] {
  const found = new Map<string, { label: string; rows: number; beside: Set<string> }>();
  for (const output of plan.outputs) {
    output.sources.forEach((source, position) => {
      const { grouping, decisions } = source;
      if (grouping?.set !== set) return;
      const other = beside === undefined ? undefined : findDecision(decisions, beside);
      const from = [grouping.index, other && other.action !== 'encrypt' ? other.column.index : null];
      eachRow(plan, source, { ...mappingOf(output, position), from }, ([cell, next]) => {
        const value = groupOf(cell);
        if (value === undefined) return true;
        const group = found.get(value) ?? { label: shownIn(cell), rows: 0, beside: new Set() };
        found.set(value, group);
        group.rows += 1;
        if (group.beside.size < 2) group.beside.add(shownIn(next));
        return true;
      });
    });
  }
  const stored = new GroupSet(plan.settings.clone.id ?? '', set);
  return [...found].map(([value, { label, rows, beside: texts }]) => {
    const id = groupDigest(value);
    const isHandedOut = stored.isHandedOut(id);
    // `beside` is given only if all the group's rows agree on it. Otherwise a team's key could be mailed to whichever
    // member comes first, or is the only one with an e-mail address.
    const [only, another] = texts;
    const state = { isNew: isHandedOut !== true, isPublished: isHandedOut !== undefined };
    return {
      id,
      value,
      label,
      rows,
      ...state,
      privateKey: encodeKey(stored.secretOf(id)),
      beside: another === undefined ? only || undefined : null,
    };
  });
}

export function viewAs(plan: Plan, { key, group }: Input<'viewAs'>): ViewedSheet[] {
  const wanted = group && groupOf({ ...BLANK, value: group.value });
  return plan.outputs.map((output) => {
    const { name, columns, sources } = output;
    const lookups = joinsOf(plan, output).map((join) => readLookup(join).lookup);
    const own: ViewedSheet['rows'] = [];
    const others: ViewedSheet['rows'] = [];
    sources.forEach((source, position) => {
      const groupedBy = group && source.grouping?.set === group.set ? source.grouping.index : undefined;
      const needsMore = () =>
        groupedBy === undefined
          ? others.length < OWN_ROWS
          : own.length < OWN_ROWS || others.length < OTHER_ROWS;
      const take = (cells: Cell[], row: Row) => {
        const isOwn =
          groupedBy !== undefined &&
          wanted !== undefined &&
          [groupOf(row[groupedBy]), shownIn(row[groupedBy])].includes(wanted);
        const list = isOwn ? own : others;
        const opens = ({ encrypted, keys, rowSet }: (typeof columns)[number]) =>
          !encrypted || keys.some((one) => one === key) || (isOwn && rowSet !== undefined);
        if (list.length < OWN_ROWS)
          list.push(cells.map((cell, index) => (opens(at(columns, index)) ? shownText(cell) : null)));
        return needsMore();
      };
      if (givesRows(source) && needsMore())
        eachRow(plan, source, mappingOf(output, position), take, FIRST_PIECE_ROWS, lookups);
    });
    return {
      name,
      headers: columns.map((column) => column.name),
      rows: [...own, ...others.slice(0, own.length > 0 ? OTHER_ROWS : OWN_ROWS)],
      ownRows: own.length,
    };
  });
}
