// Follows a column's formulas to the columns that they use, also by way of other columns and tabs.
import { formulasAt } from './body.ts';
import { fold } from './names.ts';
import { filledFormOf, referencesOf, type Formula } from './references.ts';
import type { MasterSheet } from './source.ts';
import type { Column } from './table.ts';

interface Used {
  sheet: MasterSheet;
  column: Column;
}

export interface Trace {
  /** The origin of every column of the chosen sheets that is used. */
  origins: string[];
  /** Something besides the chosen sheets is used too. */
  goesBeyond: boolean;
  /** What must be read to trace further: a master's tab or, with no title, its named ranges. */
  unread: { masterId: string; title?: string }[];
}

/** The same for all uses of one column of a master, even if its sheet is published twice. */
export const originOf = ({ masterId, sheetId }: MasterSheet, index: number): string =>
  `${masterId}/${sheetId}/${index}`;

/** Leaves out each formula that only repeats an earlier one, filled down. */
export function distinctFormulas<T extends { text: string }>(formulas: T[]): T[] {
  const seen = new Set<string>();
  return formulas.filter(({ text }) => seen.size < seen.add(filledFormOf(text)).size);
}

const formulasOf = ({ sheet, column }: Used): Formula[] =>
  distinctFormulas(
    [column.headerCell.formula ?? [], formulasAt(sheet.body, column.index).map(([, text]) => text)]
      .flat()
      .map((text) => ({ text, tab: sheet })),
  );

export function traceOf(start: Used, sheets: MasterSheet[]): Trace {
  const trace: Trace = { origins: [], goesBeyond: false, unread: [] };
  const found = new Set([start.column]);
  const waiting = new Set(formulasOf(start));
  const sheetsOf = (id: string) => sheets.filter(({ masterId }) => masterId === id);

  /** Gives how many columns of the `chosen` sheets pass. */
  function useColumns(chosen: MasterSheet[], passes: (column: Column) => boolean): number {
    const used = chosen.flatMap((sheet) =>
      sheet.table.columns.filter(passes).map((column) => ({ sheet, column })),
    );
    for (const one of used.filter(({ column }) => !found.has(column))) {
      found.add(one.column);
      trace.origins.push(originOf(one.sheet, one.column.index));
      for (const formula of formulasOf(one)) waiting.add(formula);
    }
    return used.length;
  }

  function findRange(masterId: string, name: string) {
    const ranges = sheetsOf(masterId)[0]?.workings?.ranges;
    if (!ranges) trace.unread.push({ masterId });
    return ranges?.get(fold(name)) ?? [];
  }

  for (const formula of waiting) {
    const { references, headers, isObscure } = referencesOf(formula, sheets, findRange);
    const inTables = headers.length > 0 ? sheetsOf(formula.tab.masterId) : [];
    const known = useColumns(inTables, ({ header }) => headers.includes(fold(header)));
    trace.goesBeyond ||= isObscure || known < headers.length || references.some(({ tabs }) => !tabs[0]);
    for (const { tabs, hasColumn, end } of references) {
      for (const tab of tabs) {
        const ofMaster = sheetsOf(tab.masterId);
        const chosen = ofMaster.filter(({ title }) => fold(title) === fold(tab.title));
        useColumns(chosen, ({ index }) => hasColumn(index));
        if (chosen.length > 0) continue;
        trace.goesBeyond = true;
        const working = ofMaster[0]?.workings?.tabs.get(fold(tab.title));
        if (!working) trace.unread.push(tab);
        // A formula above the cells may fill them.
        for (const one of working ?? []) if (one.row < end && hasColumn(one.column)) waiting.add(one);
      }
    }
  }
  return trace;
}
