import type { MasterCells } from '../../shared/failure.ts';
import { linkToCells } from '../../shared/links.ts';

export const MasterLink = ({ cells }: { cells: MasterCells }) => (
  <a href={linkToCells(cells)} target="_blank" rel="noreferrer">
    {cells.range ? `Open ${cells.range} in the master` : 'Open the master'}
  </a>
);
