import { usualFormat } from '../cells.ts';
import { at, type Problem } from '../failure.ts';
import { LIMITS } from '../limits.ts';
import { linkNameOf, outputNameOf, type Settings } from '../settings.ts';
import { figure, listed, quoted } from '../wording.ts';
import { encryptsName } from './columns.ts';
import { linkJoins } from './joins.ts';
import { distinctNames, findByName, fold, groupBy } from './names.ts';
import { rulesOf, type Rule } from './rules.ts';
import { planSources, type MasterSheet, type Pick, type Source } from './source.ts';

export interface OutputColumn {
  name: string;
  encrypted: boolean;
  /** The names of the keys that open it. */
  keys: string[];
  /** The rules that open it too. */
  rules: Rule[];
  format: string;
  /** For each source, the column that fills it. Empty for the `originColumn`, which names each row's master sheet. */
  picks: (Pick | undefined)[];
  isOrigin: boolean;
  /** For a column of link addresses, the column that the links come from. Both have the same readers. */
  linksOf?: OutputColumn;
}

/** One sheet of the clone. */
export interface Output<Sheet extends MasterSheet = MasterSheet> {
  name: string;
  sources: Source<Sheet>[];
  columns: OutputColumn[];
  rules: Rule[];
}

export const filled = (picks: (Pick | undefined)[]): Pick[] => picks.flatMap((pick) => pick ?? []);

/** Lines up the columns of stacked sheets by name. */
function lineUp(sources: Source[]): { name: string; picks: (Pick | undefined)[] }[] {
  const columns: { name: string; picks: (Pick | undefined)[] }[] = [];
  sources.forEach((source, position) => {
    const earlier = groupBy(source.joinedOn ? [] : columns, ({ name }) => [fold(name)]);
    const exact = new Set(source.picks.map(({ name }) => name));
    for (const pick of source.picks) {
      const free = (earlier.get(fold(pick.name)) ?? []).filter(
        ({ name, picks }) => !picks[position] && (name === pick.name || !exact.has(name)),
      );
      let column = findByName(free, pick.name, ({ name }) => name);
      if (!column) columns.push((column = { name: pick.name, picks: sources.map(() => undefined) }));
      column.picks[position] = pick;
    }
  });
  return columns;
}

const namesOf = ({ name, label, column }: Pick) =>
  [name, label, column.header].map(fold).filter((text) => text !== '');

const encrypts = ({ action }: Pick) => action === 'encrypt';

/** A column is encrypted in a whole stack once any of its sheets encrypts it, under any of its names. */
function secrecyIn(sources: Source[]): (picks: Pick[]) => { encrypted: boolean; keys: string[] } {
  const stack = sources.length > 1 ? sources : [];
  const encryptedAs = groupBy(
    stack.flatMap(({ picks }) => picks.filter(encrypts)),
    namesOf,
  );
  // An empty tab has no picks, but the columns that its settings encrypt are still encrypted in the whole stack.
  const patterns = stack.flatMap(({ sheet: { choice, isEmpty } }) => [
    ...(choice.encrypt ?? []),
    ...(choice.columns ?? []).flatMap(({ name, action }) => (isEmpty && action === 'encrypt' ? name : [])),
  ]);
  return (picks) => {
    const names = picks.flatMap(namesOf);
    const encrypted = picks.some(encrypts)
      ? picks.filter(encrypts)
      : names.flatMap((name) => encryptedAs.get(name) ?? []);
    const reviewed = encrypted.filter(({ isNew }) => !isNew);
    return {
      encrypted: encrypted.length > 0 || patterns.some((pattern) => encryptsName(pattern, ...names)),
      keys: [
        ...new Set((reviewed.length > 0 ? reviewed : encrypted.slice(0, 1)).flatMap(({ keys }) => keys)),
      ],
    };
  };
}

/**
 * Drops a sheet's new column from a stacked column that more keys open. Say a new "Bonus" is encrypted for HR by its
 * sheet's pattern, while another sheet gives "Bonus" to managers too. Nobody approved that for the new values.
 */
const withoutStrangers = (picks: (Pick | undefined)[], keys: string[], rules: Rule[]) =>
  picks.map((pick) => {
    const gains =
      pick &&
      (keys.some((key) => !pick.keys.includes(key)) || rules.some(({ withheld }) => withheld.has(pick)));
    return pick?.isNew && gains ? undefined : pick;
  });

function withLinks(column: OutputColumn): OutputColumn[] {
  const picks = column.picks.map((pick) => (pick?.withLinks ? pick : undefined));
  return picks.some(Boolean)
    ? [column, { ...column, name: linkNameOf(column.name), format: '', picks, linksOf: column }]
    : [column];
}

/** Numbers the names that repeat. */
function nameApart(columns: OutputColumn[]): OutputColumn[] {
  const names = distinctNames(columns.map(({ name }) => name));
  return columns.map((column, index) => Object.assign(column, { name: at(names, index) }));
}

function combine<Sheet extends MasterSheet>(sources: Source<Sheet>[], all: Rule[]): Output<Sheet> {
  const secrecyOf = secrecyIn(sources);
  const columns = lineUp(sources)
    .map(({ name, picks }): OutputColumn => {
      const format = usualFormat(filled(picks).flatMap(({ column }) => column.samples));
      const secrecy = secrecyOf(filled(picks));
      const rules = all.filter(
        ({ opens }) => secrecy.encrypted && filled(picks).some((pick) => opens.has(pick)),
      );
      return {
        name,
        picks: withoutStrangers(picks, secrecy.keys, rules),
        format,
        isOrigin: false,
        rules,
        ...secrecy,
      };
    })
    .flatMap(withLinks);
  const origin = sources.find(({ sheet }) => sheet.choice.originColumn)?.sheet.choice.originColumn;
  if (origin)
    columns.push({
      name: origin,
      picks: [],
      format: '',
      isOrigin: true,
      encrypted: false,
      keys: [],
      rules: [],
    });
  return {
    name: outputNameOf(at(sources, 0).sheet.choice),
    sources,
    columns: nameApart(columns),
    rules: all,
  };
}

function checkName(sources: Source[], problems: Problem[]): void {
  const outputName = outputNameOf(at(sources, 0).sheet.choice);
  const places = listed(sources.map(({ sheet }) => sheet.place));
  if (outputName.length > LIMITS.sheetNameCharacters) {
    const message = `The name for ${places} has ${figure(outputName.length)} characters, and the limit is ${LIMITS.sheetNameCharacters}. Shorten it.`;
    problems.push({ code: 'sheet-name', message });
  }
  if (sources.length > 1 && !sources.every(({ sheet }) => sheet.choice.stack)) {
    const message = `${places} would each become the sheet ${quoted(outputName)} (upper and lower case count as the same). Rename one, or set them all to stack.`;
    problems.push({ code: 'sheet-name', message });
  }
}

/** Lays the masters' sheets out as the clone's, and adds to `problems` whatever stands in the way. */
export function planOutputs<Sheet extends MasterSheet>(
  sheets: Sheet[],
  problems: Problem[],
): Output<Sheet>[] {
  const sources = planSources(sheets, problems);
  const joined = sources.filter(({ joinedOn }) => joinedOn);
  for (const { sheet } of joined.filter(({ outputName }) => outputName === undefined)) {
    const message = `${sheet.place} is joined to ${quoted(outputNameOf(sheet.choice))}, but no sheet of that name is published. Choose another under Layout.`;
    problems.push({ code: 'sheet-missing', message });
  }
  const groups = groupBy(sources, ({ sheet, joinedOn }) =>
    joinedOn ? [] : [outputNameOf(sheet.choice).toLowerCase()],
  );
  return [...groups].map(([name, group]) => {
    checkName(group, problems);
    for (const { sheet } of group.every(({ sheet }) => sheet.isEmpty) ? group : [])
      problems.push({
        code: 'sheet-empty',
        message: `${sheet.place} is empty. Give it a header row, or leave it out.`,
      });
    const all = [...group, ...joined.filter(({ outputName }) => outputName?.toLowerCase() === name)];
    linkJoins(all, problems);
    return combine(all, rulesOf(all, problems));
  });
}

export const keysUsed = (outputs: Output[]): string[] => [
  ...new Set(outputs.flatMap(({ columns }) => columns.flatMap(({ keys }) => keys))),
];

export function keyProblems({ keys = [] }: Settings, outputs: Output[]): Problem[] {
  const names = keys.map(({ name }) => name);
  return [
    ...names
      .filter((name, index) => names.indexOf(name) !== index)
      .map((name) => `Two keys are called ${quoted(name)}. Rename one.`),
    ...keysUsed(outputs)
      .filter((name) => !names.includes(name))
      .map(
        (name) =>
          `A column is opened by ${quoted(name)}, but no key has that name. Add the key, or remove the name.`,
      ),
  ].map((message) => ({ code: 'bad-settings', message }));
}
