import { usualFormat } from '../cells.ts';
import { at } from '../failure.ts';
import { LIMITS } from '../limits.ts';
import { figure, listed, quoted } from '../wording.ts';
import { encryptsName, findDecision } from './columns.ts';
import { distinctNames, findByName, fold, groupBy } from './names.ts';
import type { Findings, MasterSheet, Pick, Source } from './source.ts';

export interface OutputColumn {
  name: string;
  encrypted: boolean;
  /** The names of the keys that open it. */
  keys: string[];
  format: string;
  /** For each source, the column that fills it. The origin column has none at all. */
  picks: (Pick | undefined)[];
  isOrigin: boolean;
}

/** One sheet of the clone. */
export interface Output<Sheet extends MasterSheet = MasterSheet> {
  name: string;
  sources: Source<Sheet>[];
  columns: OutputColumn[];
  /** The plain column that encrypted cells are tied to, or -1. */
  anchor: number;
}

export const filled = (picks: (Pick | undefined)[]): Pick[] => picks.flatMap((pick) => pick ?? []);

/** Lines up the columns of stacked sheets by name. */
function lineUp(sources: Source[]): { name: string; picks: (Pick | undefined)[] }[] {
  const columns: { name: string; picks: (Pick | undefined)[] }[] = [];
  sources.forEach((source, position) => {
    const earlier = groupBy(columns, ({ name }) => [fold(name)]);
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

/** A column is secret in a whole stack once any of its sheets encrypts it, under any of its names. */
function secrecyIn(sources: Source[]): (picks: Pick[]) => { encrypted: boolean; keys: string[] } {
  const isSecret = ({ action }: Pick) => action === 'encrypt';
  const stack = sources.length > 1 ? sources : [];
  const secretsNamed = groupBy(
    stack.flatMap(({ picks }) => picks.filter(isSecret)),
    namesOf,
  );
  const patterns = stack.flatMap(({ sheet }) => sheet.choice.encrypt ?? []);
  return (picks) => {
    const names = picks.flatMap(namesOf);
    const secrets = picks.some(isSecret)
      ? picks.filter(isSecret)
      : names.flatMap((name) => secretsNamed.get(name) ?? []);
    // A column that turns up in one sheet must not hand its pattern's keys the reviewed values of another.
    const reviewed = secrets.filter(({ isNew }) => !isNew);
    return {
      encrypted: secrets.length > 0 || patterns.some((pattern) => encryptsName(pattern, ...names)),
      keys: [...new Set((reviewed.length > 0 ? reviewed : secrets).flatMap(({ keys }) => keys))],
    };
  };
}

function chooseAnchor(columns: OutputColumn[], sources: Source[]): number {
  const wanted = sources.flatMap(({ sheet, decisions }) =>
    sheet.choice.anchor ? (findDecision(decisions, sheet.choice.anchor)?.column ?? []) : [],
  );
  const chosen = columns.findIndex(
    ({ encrypted, picks }) => !encrypted && picks.some((pick) => pick && wanted.includes(pick.column)),
  );
  return chosen >= 0 ? chosen : columns.findIndex(({ encrypted }) => !encrypted);
}

function combine<Sheet extends MasterSheet>(sources: Source<Sheet>[]): Output<Sheet> {
  const secrecyOf = secrecyIn(sources);
  const columns = lineUp(sources).map(({ name, picks }): OutputColumn => {
    const format = usualFormat(filled(picks).flatMap(({ column }) => column.samples));
    return { name, picks, format, isOrigin: false, ...secrecyOf(filled(picks)) };
  });
  const origin = sources.find(({ sheet }) => sheet.choice.originColumn)?.sheet.choice.originColumn;
  if (origin)
    columns.push({ name: origin, picks: [], format: '', isOrigin: true, encrypted: false, keys: [] });
  const names = distinctNames(columns.map(({ name }) => name));
  return {
    name: at(sources, 0).outputName,
    sources,
    columns: columns.map((column, index) => ({ ...column, name: at(names, index) })),
    anchor: chooseAnchor(columns, sources),
  };
}

function checkName(sources: Source[], { problems }: Findings): void {
  const { outputName } = at(sources, 0);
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

/** Groups the sources into the clone's sheets, and adds any problem with their names to `findings`. */
export function planOutputs<Sheet extends MasterSheet>(
  sources: Source<Sheet>[],
  findings: Findings,
): Output<Sheet>[] {
  const groups = groupBy(sources, ({ outputName }) => [outputName.toLowerCase()]);
  return [...groups.values()].map((group) => {
    checkName(group, findings);
    return combine(group);
  });
}
