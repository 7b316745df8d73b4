import { useSignal } from '@preact/signals';
import type { CloneView } from '../../shared/contract.ts';
import { describeFreshness } from '../../shared/reveal/freshness.ts';
import { listedNames } from '../../shared/wording.ts';
import { obstaclesIn, openSheetsOf } from '../../shared/workbook/clone-file.ts';
import { SheetChoice } from '../table/SheetChoice.tsx';
import { isNarrow, SheetView } from '../table/SheetView.tsx';
import { Notice } from '../ui/Notice.tsx';
import type { OpenFile } from './file.ts';
import { closeFile, screen } from './state.ts';
import { Title } from './Title.tsx';

export function Opened({ open, view }: { open: OpenFile; view: CloneView }) {
  const chosen = useSignal(0);
  const sheets = openSheetsOf(view);
  const sheet = sheets[chosen.value];
  if (!sheet) return null;
  const freshness = sheet.freshness && describeFreshness(sheet.freshness, Date.now());
  const locked = sheet.columns.filter((column) => !column.open).map(({ name }) => name);
  const hasLocked = view.sheets.some(({ columns }) =>
    columns.some((column) => !column.open || column.ownRows),
  );
  const warnings = [freshness?.warning, open.warning.value, ...obstaclesIn(view.sheets)].filter(Boolean);
  return (
    <main class={isNarrow.value ? 'opened stack' : 'opened stack wide'} translate={false}>
      <header>
        <div class="row">
          <Title>{view.title}</Title>
          <button type="button" onClick={closeFile}>
            Lock
          </button>
        </div>
        <p class="hint">
          {freshness?.text} {locked.length > 0 && `Your key does not open ${listedNames(locked)}. `}
          {hasLocked && (
            <button type="button" class="link" onClick={() => (screen.value = 'start')}>
              Add a key
            </button>
          )}
        </p>
      </header>
      {warnings.length > 0 && <Notice tone="warning">{warnings.join('\n')}</Notice>}
      <SheetView table={open.tableFor(sheet.sheetId)} name={sheet.name}>
        <SheetChoice names={sheets.map(({ name }) => name)} chosen={chosen} />
      </SheetView>
    </main>
  );
}
