// Adds to a revision what its history needs of the plan.
import type { FileRef } from '../../../shared/contract.ts';
import { at } from '../../../shared/failure.ts';
import type { SheetAccess } from '../../../shared/history/entries.ts';
import { groupBy } from '../../../shared/plan/names.ts';
import { publishedRows } from '../../../shared/plan/row-cells.ts';
import { rowNamer } from '../../../shared/plan/row-names.ts';
import { goesByRow } from '../../../shared/plan/rules.ts';
import { extendHistory } from '../../memory/history.ts';
import type { Revision } from '../../memory/ledger.ts';
import type { WithHistory } from '../../memory/record.ts';
import { ownMember } from '../../memory/team.ts';
import type { Approved } from '../approve/approve.ts';

function accessIn({ plan, headers, addresses }: Approved, index: number): SheetAccess {
  const output = at(plan.outputs, index);
  const columns = output.columns.map((column, position) => ({
    column,
    header: at(at(headers, index), position),
  }));
  const byKey = groupBy(columns, ({ column }) => (column.encrypted ? addresses.of(column) : []));
  const nameOf = rowNamer(output);
  return {
    name: output.name,
    plain: columns.flatMap(({ column, header }) => (column.encrypted ? [] : header)),
    keys: [...byKey].map(([address, opened]) => {
      const id = addresses.idOf(address);
      return { name: addresses.nameOf(id), id, columns: opened.map(({ header }) => header) };
    }),
    rowNames: output.rules.some(goesByRow)
      ? publishedRows(output).map((row) => nameOf(row).replace(/\s+/g, ' '))
      : undefined,
  };
}

export function withHistory(approved: Approved, clone: FileRef, revision: Revision): WithHistory {
  const { plan, consent } = approved;
  const sheets = Object.fromEntries([
    ...Object.entries(plan.memory.history?.sheets ?? {}).filter(
      ([sheet]) => sheet in revision.ledger.written,
    ),
    ...plan.outputs.map(({ name }, index) => [name.toLowerCase(), accessIn(approved, index)] as const),
  ]);
  const how = consent.review ? 'review' : consent.lineage === undefined ? 'script' : 'refresh';
  const publish = { at: Date.now(), by: ownMember()?.address ?? '', how } as const;
  return { ...revision, history: extendHistory(clone, [plan.memory, revision], sheets, publish) };
}
