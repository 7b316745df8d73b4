// Finds the columns that a column's formulas refer to.
import { columnIndex, indexesOf } from '../a1.ts';
import { formulasAt } from './body.ts';
import { fold } from './names.ts';
import type { MasterSheet } from './source.ts';
import type { Column } from './table.ts';

/** An optional sheet, and then a cell (C2), a block (A2:C), whole columns (A:C) or whole rows (2:2). */
const REFERENCE =
  /(?:'((?:[^']|'')+)'!|([\p{L}\d_.]+)!|(?<![\p{L}\d_.]))\$?(?:([A-Z]{1,3})\$?(?:\d*:\$?([A-Z]{1,3})\$?\d*|\d+)|\d+:\$?\d+)(?![\p{L}\d_(])/giu;
/** What follows the block of a VLOOKUP or an IMPORTRANGE in one: the number of the one column that it gives. */
const LOOKED_UP = /^\s*[,;]\s*(\d+)\s*[,;)]/;
const IMPORT = /IMPORTRANGE\s*\(\s*"([^"]*)"\s*[,;]\s*"(?:'?([^"!]*?)'?!)?([^"!]*)"\s*\)/gi;
const INDIRECT = /INDIRECT\s*\(\s*"([^"]*?[A-Z])\$?(\d*)"/gi;
/** A Table's column, as in Staff[Salary]. */
const TABLE_COLUMN = /\[([^[\]]+)\]/g;
const TEXT = /"(?:[^"]|"")*"/g;
/** Such a function works out its own cells, and can lead anywhere. */
const UNTRACEABLE = /\b(?:OFFSET|INDIRECT|IMPORTRANGE)\s*\(/i;
/** A word that is no function or Table: a named range, or a variable. */
const NAME = /(?<![\p{L}\d_.])(?!(?:TRUE|FALSE)\b)[\p{L}_][\p{L}\d_.]*(?![\p{L}\d_.!]|\s*[([])/giu;
/** References and a Table's columns have words too, which are no names. */
const WORD = new RegExp(`${REFERENCE.source}|${TABLE_COLUMN.source}|(?<name>${NAME.source})`, 'giu');

interface Used {
  sheet: MasterSheet;
  column: Column;
}

/** The same for all uses of one column of a master, even if its sheet is published twice. */
export const originOf = ({ masterId, sheetId }: MasterSheet, index: number): string =>
  `${masterId}/${sheetId}/${index}`;

/** A sheet of a master, whether or not it is chosen. */
export type Tab = Pick<MasterSheet, 'masterId' | 'title'>;

interface Formula {
  text: string;
  tab: Tab;
}

export interface Trace {
  /** The origin of every column of the chosen sheets that is used. */
  origins: string[];
  /** Something besides the chosen sheets is used too. */
  goesBeyond: boolean;
  /** What must be read to trace further: a master's tab or, with no title, its named ranges. */
  unread: { masterId: string; title?: string }[];
}

/** Rewrites each import, INDIRECT and named range as a plain reference. An import gets a made-up sheet name. */
function plainForm({ text, tab }: Formula, sheets: MasterSheet[]) {
  const { workings } = sheets.find(({ masterId }) => masterId === tab.masterId) ?? {};
  const imports: Tab[][] = [];
  let hasNames = false;
  const code = text
    .replace(IMPORT, (_, file: string, title: string | undefined, range: string) => {
      const found = sheets.filter(({ masterId }) => file.includes(masterId));
      const tabs =
        title === undefined ? found : found.slice(0, 1).map(({ masterId }) => ({ masterId, title }));
      return `'\n${imports.push(tabs) - 1}'!${range}`;
    })
    .replace(INDIRECT, (_, start: string, row: string) => `(${start}${row || 1}`)
    .replace(TEXT, '""')
    .replace(WORD, (word, ...parts: unknown[]) => {
      const { name } = parts[parts.length - 1] as { name?: string };
      hasNames ||= name !== undefined;
      return (name !== undefined && workings?.ranges.get(fold(name))) || word;
    });
  return { code, imports, hasNames, lacksNames: hasNames && !workings };
}

/** The columns that a formula refers to by their letters. With no `indexes`, it refers to whole rows. */
const referencesIn = (code: string, own: Tab, imports: Tab[][]) =>
  [...code.matchAll(REFERENCE)].map((match) => {
    const [whole, quotedName, name, from, to = from] = match;
    const title = quotedName?.replace(/''/g, "'") ?? name ?? own.title;
    const [start = 0, last = 0] = [from, to].map((letters = '') => columnIndex(letters.toUpperCase()));
    const [before, after] = [code.slice(0, match.index), code.slice((match.index ?? 0) + whole.length)];
    const given = /VLOOKUP\s*\([^()]*$/i.test(before) && LOOKED_UP.exec(after)?.[1];
    const indexes = given ? [start, start + Number(given) - 1] : indexesOf({ start, end: last + 1 });
    return {
      tabs: title.startsWith('\n') ? (imports[Number(title)] ?? []) : [{ masterId: own.masterId, title }],
      has: (index: number) => !from || indexes.includes(index),
    };
  });

const columnsOf = (sheets: MasterSheet[], isUsed: (column: Column) => boolean): Used[] =>
  sheets.flatMap((sheet) => sheet.table.columns.filter(isUsed).map((column) => ({ sheet, column })));

/** The chosen columns that a formula uses, and the formulas that it uses in other tabs. */
function usedBy(formula: Formula, sheets: MasterSheet[]) {
  const { code, imports, hasNames, lacksNames } = plainForm(formula, sheets);
  const sheetsOf = (id: string) => sheets.filter(({ masterId }) => masterId === id);
  const headers = [...code.matchAll(TABLE_COLUMN)].map(([, header = '']) => fold(header));
  const used = columnsOf(headers.length > 0 ? sheetsOf(formula.tab.masterId) : [], ({ header }) =>
    headers.includes(fold(header)),
  );
  let goesBeyond = hasNames || UNTRACEABLE.test(code) || used.length < headers.length;
  const unread: Trace['unread'] = lacksNames ? [{ masterId: formula.tab.masterId }] : [];
  const further: Formula[] = [];
  for (const { tabs, has } of referencesIn(code, formula.tab, imports)) {
    goesBeyond ||= tabs.length === 0;
    for (const tab of tabs) {
      const ofMaster = sheetsOf(tab.masterId);
      const chosen = ofMaster.filter(({ title }) => fold(title) === fold(tab.title));
      used.push(...columnsOf(chosen, ({ index }) => has(index)));
      if (chosen.length > 0) continue;
      goesBeyond = true;
      const columns = ofMaster[0]?.workings?.tabs.get(fold(tab.title));
      if (!columns) unread.push(tab);
      columns?.forEach((texts, index) => has(index) && further.push(...texts.map((text) => ({ text, tab }))));
    }
  }
  return { used, further, goesBeyond, unread };
}

/** Those that differ in more than their row numbers, with each of those set to 1. So =C2*12 and =C3*12 are parsed once. */
export const distinctFormulas = (formulas: string[]): string[] => [
  ...new Set(
    formulas.map((formula) => formula.replace(/(?<=[A-Z$:])\d+(?![\w'!(])(?=(?:[^"]*"[^"]*")*[^"]*$)/g, '1')),
  ),
];

const formulasOf = ({ sheet, column }: Used): Formula[] =>
  distinctFormulas(
    [column.headerCell.formula ?? [], formulasAt(sheet.body, column.index).map(([, text]) => text)].flat(),
  ).map((text) => ({ text, tab: sheet }));

/** Follows a column's formulas through the chosen `sheets` and their masters' workings. */
export function traceOf(start: Used, sheets: MasterSheet[]): Trace {
  const trace: Trace = { origins: [], goesBeyond: false, unread: [] };
  const found = new Set([start.column]);
  const waiting = new Map<string, Formula>();
  const add = (formula: Formula) =>
    waiting.set(JSON.stringify([formula.tab.masterId, fold(formula.tab.title), formula.text]), formula);
  formulasOf(start).forEach(add);
  for (const formula of waiting.values()) {
    const { used, further, goesBeyond, unread } = usedBy(formula, sheets);
    trace.goesBeyond ||= goesBeyond;
    trace.unread.push(...unread);
    further.forEach(add);
    for (const one of used) {
      if (found.has(one.column)) continue;
      found.add(one.column);
      trace.origins.push(originOf(one.sheet, one.column.index));
      formulasOf(one).forEach(add);
    }
  }
  return trace;
}
