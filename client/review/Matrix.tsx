import type { ReviewedSheet } from '../../shared/contract.ts';
import type { Reader } from '../ui/readers.ts';

const ROWS: Record<Reader['kind'], string> = {
  anyone: 'All rows',
  key: 'All rows',
  listed: 'All rows',
  named: 'Own rows',
  values: 'Own rows',
  above: 'Rows below',
};

const KINDS: Record<Reader['kind'], string> = {
  anyone: 'with the clone',
  key: 'key',
  listed: 'list',
  named: 'each person',
  values: 'each value',
  above: 'and above',
};

/** A sheet's readers against its columns. Every reader sees the public ones too. */
export function Matrix({ sheet, readers }: { sheet: ReviewedSheet; readers: Reader[] }) {
  return (
    <div class="preview matrix" role="group" aria-label={`Who sees what in ${sheet.name}`} tabIndex={0}>
      <table>
        <thead>
          <tr>
            <th scope="col">Column</th>
            {readers.map(({ name, kind }) => (
              <th scope="col" title={name}>
                {name} <span class="hint">{KINDS[kind]}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sheet.columns.map(({ name, encrypted }) => (
            <tr>
              <th scope="row" title={name}>
                {name}
              </th>
              {readers.map(({ kind, columns }) =>
                !encrypted ? (
                  <td class="public">Public</td>
                ) : columns.includes(name) ? (
                  <td class="sealed">{ROWS[kind]}</td>
                ) : (
                  <td class="hint">Locked</td>
                ),
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
