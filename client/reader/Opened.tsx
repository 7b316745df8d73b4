import { useSignal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import type { CloneView } from '../../shared/contract.ts';
import { labels } from '../../shared/language/words.ts';
import { deletedBeside } from '../../shared/reveal/deleted.ts';
import { describeFreshness } from '../../shared/reveal/freshness.ts';
import { obstaclesIn, openSheetsOf } from '../../shared/workbook/clone-file.ts';
import { SheetChoice } from '../table/SheetChoice.tsx';
import { isNarrow, SheetView } from '../table/SheetView.tsx';
import { Letterhead } from '../table/statement/Letterhead.tsx';
import type { Table } from '../table/table.ts';
import { Notice } from '../ui/Notice.tsx';
import type { Source } from './source.ts';
import { Title } from './Title.tsx';

interface Props {
  open: Source;
  view: CloneView;
  onLock: () => void;
  onAddKey: () => void;
  /** What follows a sheet's rows. */
  footer?: (table: Table, sheet: CloneView['sheets'][number]) => ComponentChildren;
}

export function Opened({ open, view, onLock, onAddKey, footer }: Props) {
  const chosen = useSignal(0);
  const sheets = openSheetsOf(view);
  const sheet = sheets[chosen.value];
  if (!sheet) return null;
  const { statement } = sheet;
  const freshness = sheet.freshness && describeFreshness(sheet.freshness, Date.now());
  const locked = sheet.columns.filter((column) => !column.open).map(({ name }) => name);
  const hasLocked = view.sheets.some(({ columns }) =>
    columns.some((column) => !column.open || column.ownRows),
  );
  const warnings = [
    freshness?.warning,
    open.warning.value,
    ...obstaclesIn(view.sheets),
    ...deletedBeside(view, [sheet]),
  ].filter(Boolean);
  const isOneOfSeveral = sheets.length > 1;
  return (
    <main class={isNarrow.value ? 'opened stack' : 'opened stack wide'} translate={false}>
      <header>
        <button type="button" class="lock" onClick={onLock}>
          {labels.lock}
        </button>
        <Letterhead statement={statement}>
          <Title>{statement?.title || view.title}</Title>
          <p class="hint">
            {freshness?.text} {locked.length > 0 && `${labels.keyDoesNotOpen(locked)} `}
            {hasLocked && (
              <button type="button" class="link" onClick={onAddKey}>
                {labels.addKey}
              </button>
            )}
          </p>
        </Letterhead>
      </header>
      {warnings.length > 0 && <Notice tone="warning">{warnings.join('\n')}</Notice>}
      <SheetView table={open.tableFor(sheet)} source={{ ...sheet, title: view.title, isOneOfSeveral }}>
        {isOneOfSeveral || !statement?.title ? (
          <SheetChoice names={sheets.map(({ name }) => name)} chosen={chosen} />
        ) : (
          <h2 class="unseen">{sheet.name}</h2>
        )}
      </SheetView>
      {footer?.(open.tableFor(sheet), sheet)}
    </main>
  );
}
