import type { NeededFile } from '../../../shared/contract.ts';
import { linkTo } from '../../../shared/links.ts';

const ROLES: Record<NeededFile['role'], string> = {
  host: 'This spreadsheet',
  master: 'Master',
  clone: 'Clone',
  record: 'ColumnSeal’s encrypted record',
};

/** With `needs`, each says what a deputy must be allowed to do with it. */
export function Files({ files, needs }: { files: NeededFile[]; needs?: boolean }) {
  return (
    <ul class="needed-files">
      {files.map(({ id, title, role }) => (
        <li key={id}>
          <a href={linkTo(id)} target="_blank" rel="noreferrer">
            {title}
          </a>
          <p class="hint">
            {ROLES[role]}
            {needs && (role === 'master' ? ' · as Viewer' : ' · as Editor')}
          </p>
        </li>
      ))}
    </ul>
  );
}
