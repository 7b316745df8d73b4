import { useSignal } from '@preact/signals';
import type { CloneView } from '../../../shared/contract.ts';
import { labels } from '../../../shared/language/words.ts';
import { groupColumnOf } from '../../../shared/statement/groups.ts';
import type { Table } from '../../table/table.ts';
import { Notice } from '../../ui/Notice.tsx';
import type { Visit } from './visit.ts';
import { Waiting } from './Waiting.tsx';

interface Props {
  visit: Visit;
  table: Table;
  sheet: CloneView['sheets'][number];
}

/** When only the reader's rows were fetched, offers the public columns of the others, unless those only title the groups. */
export function OtherRows({ visit, table, sheet }: Props) {
  const wasAsked = useSignal(false);
  const source = visit.source.value;
  const grouping = groupColumnOf(table.sheet.value);
  const hasPublic = table.columns.value.some(({ revealed }, column) => !revealed && column !== grouping);
  if (!source?.isPart.value || !hasPublic || !table.complete.value) return null;
  if (visit.isBusy.value) return <Waiting visit={visit} doing={labels.link.opening} />;
  async function load() {
    wasAsked.value = true;
    await visit.loadEveryRow();
    if (!source?.isPart.value) source?.tableFor(sheet).showOthers(true);
  }
  return (
    <>
      {wasAsked.value && visit.refusal.value && <Notice tone="error">{visit.refusal.value.message}</Notice>}
      <button type="button" class="link" onClick={load}>
        {labels.link.otherRows}
      </button>
    </>
  );
}
