import type { OpenFile } from '../contract.ts';
import { CellBar } from './CellBar.tsx';
import { Grid } from './Grid.tsx';
import { tab } from './session.ts';
import { Tabs } from './Tabs.tsx';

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
      <Tabs file={file} />
    </>
  );
}
