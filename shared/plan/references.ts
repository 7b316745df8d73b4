// Reads from a formula's text what it refers to.
import { columnIndex } from '../a1.ts';
import { fold } from './names.ts';

/** An optional sheet, and then a cell (C2), a block (A2:C), whole columns (A:C) or whole rows (2:2). */
const REFERENCE =
  /(?:'((?:[^']|'')+)'!|([\p{L}\p{M}\d_.]+)!|(?<![\p{L}\p{M}\d_.]))\$?(?:([A-Z]{1,3})\$?(?:\d*:\$?([A-Z]{1,3})\$?\d*|\d+)|\d+:\$?\d+)(?![\p{L}\p{M}\d_(])/giu;
/** What follows the block of a VLOOKUP or an IMPORTRANGE in one: the number of the one column that it gives. */
const LOOKED_UP = /^\s*[,;]\s*(\d+)\s*[,;)]/;
const IMPORT = /IMPORTRANGE\s*\(\s*"([^"]*)"\s*[,;]\s*"(?:'?([^"!]*?)'?!)?([^"!]*)"\s*\)/gi;
const INDIRECT = /INDIRECT\s*\(\s*"([^"]*?[A-Z])\$?(\d*)"(\s*&)?/gi;
/** A Table's column, as in Staff[Salary]. */
const TABLE_COLUMN = /\[([^[\]]+)\]/g;
const TEXT = /"(?:[^"]|"")*"/g;
/** Such a function works out its own cells, and can lead anywhere. */
const UNTRACEABLE = /\b(?:OFFSET|INDIRECT|IMPORTRANGE)\s*\(/i;
/** A word that is no function or Table: a named range, or a variable. */
const NAME =
  /(?<![\p{L}\p{M}\d_.])(?!(?:TRUE|FALSE)\b)[\p{L}_][\p{L}\p{M}\d_.]*(?![\p{L}\p{M}\d_.!]|\s*[([])/giu;
/** References and a Table's columns have words too, which are no names. */
const WORD = new RegExp(`${REFERENCE.source}|${TABLE_COLUMN.source}|(?<name>${NAME.source})`, 'giu');
const TEXT_OR_REFERENCE = new RegExp(`${TEXT.source}|${REFERENCE.source}`, 'giu');

/** A sheet of a master, whether or not it is chosen. */
export interface Tab {
  masterId: string;
  title: string;
}

export interface Formula {
  text: string;
  tab: Tab;
}

export interface Reference {
  /** An import that names no sheet may mean any, and one from a spreadsheet that is no master has none. */
  tabs: Tab[];
  hasColumn: (index: number) => boolean;
  /** The row below its last, if that stays the same when the formula is filled down. */
  end: number;
}

/** The cells of a named range, such as B2:B$300, in each sheet that has one of that name. */
export type RangeFinder = (masterId: string, name: string) => { title: string; cells: string }[];

/** Formulas that differ only by being filled down, such as =C2*12 and =C3*12, have the same. */
export const filledFormOf = (formula: string): string =>
  formula.replace(TEXT_OR_REFERENCE, (part) =>
    part.startsWith('"') ? part : part.replace(/(?<![$\d])\d+(?![^!]*!)/g, '1'),
  );

/** Rewrites each import, INDIRECT and named range as a reference to a made-up sheet, which stands for one of `places`. */
function plainForm({ text, tab }: Formula, chosen: Tab[], findRange: RangeFinder) {
  const places: Tab[][] = [];
  const within = (tabs: Tab[], cells: string) => `'\n${places.push(tabs) - 1}'!${cells}`;
  let hasNames = false;
  function named(masterId: string, name: string): string {
    hasNames = true;
    const found = findRange(masterId, name).map(({ title, cells }) => within([{ masterId, title }], cells));
    return found.join(' ');
  }
  const code = text
    .replace(IMPORT, (_, file: string, title: string | undefined, cells: string) => {
      const tabs = chosen.filter(({ masterId }) => file.includes(masterId));
      const { masterId } = tabs[0] ?? {};
      if (masterId === undefined) return within([], 'A1');
      if (cells.replace(REFERENCE, '') !== '') return named(masterId, cells);
      return within(title === undefined ? tabs : [{ masterId, title }], cells);
    })
    .replace(
      INDIRECT,
      (_, start: string, row: string, joint = '') => `(${start}${row || (joint && 1)}${joint}`,
    )
    .replace(TEXT, '""')
    .replace(WORD, (word, ...parts: unknown[]) => {
      const { name } = parts[parts.length - 1] as { name?: string };
      return name === undefined ? word : named(tab.masterId, name);
    });
  return { code, places, hasNames };
}

/** `headers` are those of the Tables' columns that it uses. If it `isObscure`, it may use more than is found. */
export function referencesOf(formula: Formula, chosen: Tab[], findRange: RangeFinder) {
  const { code, places, hasNames } = plainForm(formula, chosen, findRange);
  const { masterId } = formula.tab;
  const references = [...code.matchAll(REFERENCE)].map((match): Reference => {
    const [whole, quotedName, name, from, to = from] = match;
    const title = quotedName?.replace(/''/g, "'") ?? name ?? formula.tab.title;
    const [start = 0, last = 0] = [from, to].map((letters = '') => columnIndex(letters.toUpperCase()));
    const [before, after] = [code.slice(0, match.index), code.slice((match.index ?? 0) + whole.length)];
    const given = /VLOOKUP\s*\([^()]*$/i.test(before) && LOOKED_UP.exec(after)?.[1];
    return {
      tabs: title.startsWith('\n') ? (places[Number(title)] ?? []) : [{ masterId, title }],
      hasColumn: (index) =>
        !from ||
        (given ? index === start || index === start + Number(given) - 1 : index >= start && index <= last),
      end: Number(/\$(\d+)$/.exec(whole)?.[1] ?? Infinity),
    };
  });
  const headers = [...code.matchAll(TABLE_COLUMN)].map(([, header = '']) => fold(header));
  return { references, headers, isObscure: hasNames || UNTRACEABLE.test(code) };
}
