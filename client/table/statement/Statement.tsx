// The rows as a document to read and keep, on the screen and on paper.
import { useSignal } from '@preact/signals';
import { useEffect, useMemo } from 'preact/hooks';
import { labels } from '../../../shared/language/words.ts';
import { lineGroupsOf } from '../../../shared/statement/groups.ts';
import { Fields } from '../Fields.tsx';
import type { Table } from '../table.ts';
import { Cards } from './Cards.tsx';
import { Figures } from './Figures.tsx';
import { Ledger } from './Ledger.tsx';
import { outlineOf } from './outline.ts';
import { partsOf } from './parts.ts';
import { Slip } from './Slip.tsx';
import './statement.css';

/**
 * How many characters fit across each medium, at the sizes in statement.css, in a wide font such as DejaVu Sans. Paper
 * is A4, which is narrower than Letter. Rows that need more are laid out as cards.
 */
const CHARACTERS = { phone: 0, screen: 88, paper: 92, smallPrint: 116 };
const ROWS_AT_A_TIME = { phone: 50, screen: 200, paper: Infinity };

export function Statement({ table, on }: { table: Table; on: keyof typeof ROWS_AT_A_TIME }) {
  const { shown, search, filters, sort, sheet, totals, leftOut, onlyRow } = table;
  const count = useSignal(ROWS_AT_A_TIME[on]);
  useEffect(() => void (count.value = ROWS_AT_A_TIME[on]), [table, search.value, filters.value, sort.value]);
  const groups = useMemo(() => lineGroupsOf(shown.value, sheet.value), [shown.value, sheet.value]);
  if (onlyRow.value) return <Slip table={table} row={onlyRow.value} />;
  const parts = partsOf(groups, count.value);
  const outline = outlineOf(
    table,
    parts.flatMap(({ drawn }) => drawn),
  );
  const left = shown.value.length - count.value;
  const [first] = shown.value;
  const room = CHARACTERS[on === 'paper' ? 'smallPrint' : on];
  const Rows = outline.characters > 0 && outline.characters <= room ? Ledger : Cards;
  // A phone has the totals in a panel, and puts them first only where the owner chose some.
  const leads = sheet.value.statement?.totals ?? sheet.value.statement?.averages;
  const notes = leftOut.value.map((note) => <p class="hint">{note}</p>);
  const summary = (
    <>
      <Figures table={table} totals={totals.value} class="summary" />
      {notes}
    </>
  );
  return (
    <div
      class={Rows === Ledger && outline.characters > CHARACTERS.paper ? 'statement small-print' : 'statement'}
    >
      {first && outline.common.length > 0 && (
        <div class="common">
          <Fields table={table} row={first} columns={outline.common} as="tiles" />
        </div>
      )}
      {leads && summary}
      <Rows table={table} outline={outline} parts={parts} isWhole={left <= 0} />
      {left > 0 && (
        <button type="button" onClick={() => (count.value += ROWS_AT_A_TIME[on])}>
          {labels.showMore(left)}
        </button>
      )}
      {!leads && on !== 'phone' && (Rows === Cards || left > 0 ? summary : notes)}
    </div>
  );
}
