// The revision of the record that a publish leaves behind, and how it tells that the clone still has it.
import { counterpartsIn, keysOf } from '../../../shared/check/access.ts';
import { withoutValues } from '../../../shared/check/baseline.ts';
import { accessInSettings, rowRules, UNMADE } from '../../../shared/check/grants.ts';
import { digestExactly, mix } from '../../../shared/check/digest.ts';
import { at } from '../../../shared/failure.ts';
import { digestOf } from '../../../shared/format/bytes.ts';
import { columnsRead } from '../../../shared/plan/rows.ts';
import { ruleKeysOf } from '../../../shared/plan/rules.ts';
import { idsIn } from '../../../shared/reveal/head.ts';
import type { Settings } from '../../../shared/settings.ts';
import { revisionOf } from '../../clone/metadata.ts';
import { sheetNamed } from '../../google/book.ts';
import { GroupSet } from '../../memory/groups.ts';
import type { Revision, WrittenRows } from '../../memory/ledger.ts';
import { forgetMigrated } from '../../memory/migration.ts';
import { dropPending, settle } from '../../memory/record.ts';
import type { Approved } from '../approve/approve.ts';
import { sourcesIn, type Plan, type PlannedSheet } from '../plan/plan.ts';
import { withContents } from './contents.ts';
import type { PublishJob } from './job.ts';
import { plainSumsOf } from './rows.ts';

/** The baselines of the publish's own sheets come first, in the order of its sources. */
export function nextRevision(
  approved: Approved,
  job: PublishJob,
  settings: Settings,
  rows: WrittenRows[],
): Revision {
  const { plan, sheets, sets, access, addresses, adoption } = approved;
  const { memory, earlier, author, outputs, clone } = plan;
  const { ledger, approval } = memory;
  const isUntouched = (sheet: string) =>
    clone &&
    sheetNamed(clone.book, sheet) &&
    !outputs.some(({ name }) => name.toLowerCase() === sheet.toLowerCase());
  const baselines = [...sheets].map(([source, present]) => {
    const adopted = adoption?.choices.get(source.sheet.choice);
    const baseline = { ...withoutValues(present), rules: adopted ? rowRules(adopted) : present.rules };
    baseline.columns.forEach((column, position) => {
      const entry = adoption?.entries.get(source)?.[position];
      if (entry) Object.assign(column, { label: entry.name, marker: column.marker ?? entry.tag });
    });
    return baseline;
  });
  // Columns that have only now been marked are known by their markers from here on.
  const markedAs = counterpartsIn(adoption ? accessInSettings(settings, addresses.keyNamed) : []);
  const grants = access.grants.map((grant) => {
    const { sheet, column, readers } = grant;
    const marked = markedAs(grant).find((one) => one.sheet.toLowerCase() === sheet.toLowerCase()) ?? grant;
    const origins = [...new Set([...grant.origins, ...marked.origins])];
    return { sheet, column, origins, readers, rows: marked.rows, byRow: marked.byRow ?? grant.byRow };
  });
  const named = (settings.keys ?? [])
    .map(({ name }) => addresses.keyNamed(name))
    .filter((key) => !key.startsWith(UNMADE));
  const keys = [...named, ...grants.flatMap(({ byRow }) => byRow?.key ?? [])];
  const dropped = author.setup ? ((earlier ?? memory).approval?.keys ?? []) : [];
  const inUse = new Set([...keys, ...grants.flatMap(keysOf)]);
  const added = sourcesIn(plan).filter(
    ({ output, source: { sheet } }) =>
      sheet.choice !== sheet.given && output.columns.some(({ isOrigin }) => isOrigin),
  );
  return {
    baselines: [...baselines, ...memory.baselines.filter(({ sheet }) => isUntouched(sheet))],
    rows: Object.fromEntries([
      ...Object.entries(memory.rows).filter(([sheet]) => isUntouched(sheet)),
      ...rows.map((written, index) => [at(outputs, index).name.toLowerCase(), written] as const),
    ]),
    audiences: Object.fromEntries([
      ...Object.entries(memory.audiences ?? {}).filter(([sheet]) => isUntouched(sheet)),
      ...outputs.flatMap((output, index) => {
        const { name, audience } = output;
        const headers = at(approved.headers, index);
        return audience
          ? [[name.toLowerCase(), { ...audience, headers, plain: plainSumsOf(output) }] as const]
          : [];
      }),
    ]),
    ledger: {
      approvals: {
        ...ledger.approvals,
        [author.id]: {
          basedOn: settings.basedOn ?? '',
          grants: [
            ...grants,
            ...(author.setup ? [] : (approval?.grants ?? []).filter(({ sheet }) => isUntouched(sheet))),
          ],
          keys,
          keptSheets: approved.leftOver.kept,
          tabNames: Object.fromEntries(
            added.map(({ source: { sheet } }) => [`${sheet.masterId}/${sheet.sheetId}`, sheet.reviewedPlace]),
          ),
        },
      },
      written: Object.fromEntries([
        ...Object.entries(ledger.written).filter(([sheet]) => isUntouched(sheet)),
        ...job.sheets.map(
          ({ name, encryptedColumns }) =>
            [
              name.toLowerCase(),
              { revision: job.staging.id, columnIds: encryptedColumns.map(({ id }) => id) },
            ] as const,
        ),
      ]),
      retired: [...new Set([...ledger.retired, ...(earlier?.ledger.retired ?? []), ...dropped])].filter(
        (key) => !inUse.has(key),
      ),
      groups: Object.fromEntries([
        ...Object.entries(ledger.groups),
        ...[...sets].map(([set, planned]) => [set, withContents(set, planned, plan, rows)] as const),
      ]),
    },
  };
}

/** Call it once the job has committed. It is safe to repeat. */
export function settleRevision({ author, staging, sheets }: PublishJob): void {
  if (author === undefined) return;
  settle(staging.file.id, (revision) => revision === staging.id);
  forgetMigrated(
    staging.file.id,
    author,
    sheets.flatMap(({ sets }) => sets.map(({ set }) => set)),
  );
}

export function dropRevision({ author, staging }: PublishJob): void {
  if (author !== undefined) dropPending(staging.file.id, author);
}

/** Whether a sheet has the box of a key that has been replaced or removed since, as through another setup. */
function hasOldKeys({ settings, memory }: Plan, { name, rules }: PlannedSheet): boolean {
  const sheet = name.toLowerCase();
  return [...new Set(rules.map(({ set }) => set))].some((set) =>
    Object.entries(new GroupSet(settings.clone.id ?? '', set).replacements()).some(([id, count]) => {
      const key = memory.ledger.groups[set]?.[id];
      return key?.sheets.includes(sheet) && (count > key.replaced || key.stale?.includes(sheet));
    }),
  );
}

/** Whether the clone's sheets are those of the record's revision. They are not after an earlier version was restored. */
export const cloneIsCurrent = (plan: Plan): boolean =>
  plan.outputs.every((output, index) => {
    const [{ name, audience }, { destination, memory }] = [output, plan];
    const [layout, written] = [destination?.replaced[index], memory.ledger.written[name.toLowerCase()]];
    if (!layout || !written || revisionOf(layout.sheet) !== written.revision) return false;
    if (audience && (!layout.entry?.boxes?.file || hasOldKeys(plan, output))) return false;
    return layout.names.every((_, column) =>
      idsIn(layout.head, column).every((id) => written.columnIds.includes(id)),
    );
  });

/** A hash of what a plan would write, apart from number formats. There is none with link addresses, which no plan reads. */
export function checksumOf({ outputs }: Plan): string | undefined {
  if (outputs.some(({ columns }) => columns.some(({ linksOf }) => linksOf))) return undefined;
  const parts = outputs.map(({ name, columns, sources }) => [
    name,
    columns.map((column) => [
      column.name,
      column.encrypted,
      column.format,
      column.keys,
      ...ruleKeysOf(column),
    ]),
    sources.map(({ sheet: { body, table, head }, selection: { mapping, rows } }) => {
      let sum = 0;
      for (const column of new Set(columnsRead(mapping))) {
        const values = body.values[column] ?? [];
        for (let position = 0; position < rows.length; position++) {
          const row = rows[position] ?? -1;
          sum = mix(sum, digestExactly(body.cells[row]?.[column]?.value ?? values[row] ?? ''));
        }
      }
      return [mapping.from, table.columns.map(({ header }) => header), head.merges, sum];
    }),
  ]);
  return digestOf(JSON.stringify(parts));
}
