// What is printed. The screen draws only the rows in sight, so the paper has a tree of its own, drawn when it is needed.
import { render } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Freshness } from '../../../shared/contract.ts';
import { labels } from '../../../shared/language/words.ts';
import { describeFreshness } from '../../../shared/reveal/freshness.ts';
import type { Table } from '../table.ts';
import { Letterhead } from './Letterhead.tsx';
import { Statement } from './Statement.tsx';
import './paper.css';

export interface Source {
  /** The spreadsheet's title, and the sheet's name. */
  title: string;
  name: string;
  freshness?: Freshness;
  /** The spreadsheet has other sheets that the reader can open. */
  isOneOfSeveral: boolean;
}

const titleOf = (table: Table, { title }: Source) => table.sheet.value.statement?.title || title;

/** How many rows there are, and what was done to leave the others out. */
function Extent({
  table: { shown, offered, isNarrowed, search, tests, columns, onlyRow },
}: {
  table: Table;
}) {
  if (onlyRow.value) return null;
  if (!isNarrowed.value) return <p>{labels.rows(shown.value.length)}</p>;
  const terms = [
    ...(search.value.trim() ? [`${labels.search}: ${search.value.trim()}`] : []),
    ...tests.value.map(({ column, typed }) => `${columns.value[column]?.name}: ${typed}`),
  ];
  return <p>{[labels.rowsOf(shown.value.length, offered.value.length), ...terms].join(' · ')}</p>;
}

function Paper({ table, source }: { table: Table; source: Source }) {
  const { statement } = table.sheet.value;
  const freshness = source.freshness && describeFreshness(source.freshness, Date.now());
  const warnings = [freshness?.warning ?? [], table.problems.value.map(({ message }) => message)].flat();
  if (!table.complete.value) return <p>{table.loading.error.value ?? labels.printTooEarly}</p>;
  return (
    <>
      <Letterhead statement={statement}>
        <h1 dir="auto">{titleOf(table, source)}</h1>
        <div class="hint dateline">
          {(source.isOneOfSeveral || !statement?.title) && <p>{source.name}</p>}
          {freshness && <p>{freshness.text}</p>}
          <Extent table={table} />
        </div>
      </Letterhead>
      {warnings.length > 0 && <p class="notice warning">{warnings.join('\n')}</p>}
      <Statement table={table} on="paper" />
    </>
  );
}

/** Makes printing give this table, whether by the page's button or the browser's menu. */
export function usePaper(table: Table, source: Source): void {
  useEffect(() => {
    const paper = Object.assign(document.createElement('div'), { id: 'paper', translate: false });
    const root = document.documentElement.style;
    const pageTitle = document.title;
    function draw(): void {
      // The browser offers the title as the PDF's name.
      document.title = titleOf(table, source);
      root.setProperty('--running-title', `"${CSS.escape(document.title)}"`);
      document.body.append(paper);
      render(<Paper table={table} source={source} />, paper);
    }
    function clear(): void {
      render(null, paper);
      paper.remove();
      root.removeProperty('--running-title');
      document.title = pageTitle;
    }
    // A phone reports the end of printing while its preview can still be laid out anew. So the paper stays until the
    // reader is back on the page.
    const listening = new AbortController();
    const { signal } = listening;
    addEventListener('beforeprint', draw, { signal });
    matchMedia('print').addEventListener('change', ({ matches }) => matches && draw(), { signal });
    for (const sign of ['pointerdown', 'keydown', 'input'])
      addEventListener(sign, clear, { signal, capture: true });
    return () => {
      listening.abort();
      clear();
    };
  }, [table, source.name]);
}
