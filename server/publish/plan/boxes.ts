// The boxes that a sheet's audience needs, and the room for them.
import { at } from '../../../shared/failure.ts';
import { boxCellsFor, type Box } from '../../../shared/format/seal-boxes.ts';
import { rowsIn, type Audience } from '../../../shared/plan/audience.ts';

export function boxCellsOf(audience: Audience): number {
  const { rules, common } = audience;
  const shared = common === undefined ? [] : [common];
  const readers = new Set(rules.flatMap(({ set, readers }) => readers.map(([reader]) => set + reader)));
  const parts = rules.map(({ kind, columns, readers, below }) => {
    const bundles = readers.flatMap(([, own]) => own.concat(shared));
    const links = kind === 'above' ? below.reduce((sum, [, team]) => sum + team.length, readers.length) : 0;
    const boxes = readers.length * (kind === 'above' ? 2 : 1);
    return {
      columns: columns.length,
      boxes,
      bundles: bundles.length,
      rows: rowsIn(audience, bundles),
      links,
    };
  });
  return boxCellsFor(readers.size, parts);
}

/**
 * One box for each reader. What a manager reads is in a box of its own, which those above link to, so the size does not
 * grow with the levels. `keyed` are the positions of the sheet's keyed columns.
 */
export function boxesOf(
  { rules, common }: Audience,
  keyed: number[],
): { set: string; reader: string; box: Box }[] {
  const found = new Map<string, ReturnType<typeof boxesOf>[number]>();
  const shared = common === undefined ? [] : [common];
  for (const { kind, set, readers, below, ...rule } of rules) {
    const columns = rule.columns.map((column) => keyed.indexOf(column));
    const teams = new Map<string, Box>();
    for (const [reader, bundles] of readers) {
      const name = JSON.stringify([set, reader]);
      const own = found.get(name) ?? { set, reader, box: { whole: [], parts: [], links: [] } };
      found.set(name, own);
      if (kind === 'listed') own.box.whole.push(...columns);
      else own.box.parts.push({ columns, bundles: kind === 'above' ? shared : bundles.concat(shared) });
      if (kind !== 'above') continue;
      const team: Box = { whole: [], parts: [{ columns, bundles }], links: [] };
      teams.set(reader, team);
      own.box.links.push(team);
    }
    const teamOf = (reader: string) => at([teams.get(reader) ?? []].flat(), 0);
    for (const [reader, others] of below) teamOf(reader).links = others.map(teamOf);
  }
  return [...found.values()];
}
