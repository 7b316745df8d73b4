import type { OpenFile } from '../contract.ts';
import { CellBar } from './CellBar.tsx';
import { Grid } from './Grid.tsx';
import { attempt } from './notice.ts';
import { select, tab } from './session.ts';

export function Workbook({ file }: { file: OpenFile }) {
  const current = tab.value;
  return (
    <>
      <CellBar />
      {current?.widths.length ? (
        <Grid key={`${file.id} ${current.id}`} file={file} tab={current} />
      ) : (
        <p class="grid quiet">This sheet has no cells.</p>
      )}
      <div class="tabs" role="tablist" aria-label="Sheets">
        {file.tabs.map(({ id, title }) => (
          <button
            key={id}
            role="tab"
            aria-selected={id === current?.id}
            onClick={() => attempt(select({ sheetId: id, row: 0, column: 0 }))}
          >
            {title}
          </button>
        ))}
      </div>
    </>
  );
}
