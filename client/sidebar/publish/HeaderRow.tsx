// Where a sheet's header is, with the rows around it for the owner to judge by.
import type { SheetDescription } from '../../../shared/contract.ts';
import { MOST_HEADER_ROWS, type SheetChoice } from '../../../shared/settings.ts';
import { counted } from '../../../shared/wording.ts';
import { Field } from '../../ui/fields.tsx';
import { Notice } from '../../ui/Notice.tsx';

type Header = Pick<SheetChoice, 'headerRow' | 'headerRows'>;

function TopRows({ top, headerRow, headerRows }: SheetDescription) {
  return (
    <div class="preview" role="group" aria-label="The first rows" tabIndex={0}>
      <table>
        <tbody>
          {top.rows.map((cells, offset) => {
            const row = top.first + offset;
            const isHeader = row >= headerRow && row < headerRow + headerRows;
            return (
              <tr>
                <td class="hint">{row}</td>
                {cells.map((text) => (isHeader && text ? <th scope="col">{text}</th> : <td>{text}</td>))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}

interface Props {
  /** Absent if the sheet could not be read with the header that is chosen. */
  described?: SheetDescription;
  chosen: Header;
  onChange: (header: Header) => void;
}

export function HeaderRow({ described, chosen: { headerRow, headerRows }, onChange }: Props) {
  const [row, rows = 1] = [described?.headerRow, described?.headerRows];
  const setRow = (to?: number) => onChange({ headerRow: to, headerRows });
  const question = described?.headerQuestion;
  return (
    <div class="stack">
      {question && (
        <Notice tone="warning">
          Is the row in bold the whole header? If it is a title, or a row of data, correct that below.
        </Notice>
      )}
      {described && <TopRows {...described} />}
      {question && (
        <button type="button" onClick={() => setRow(row)}>
          Yes, row {row} is the header
        </button>
      )}
      <Field
        label={rows === 0 ? 'First row of data' : 'Header row'}
        hint={
          rows === 0
            ? 'Rows above it are left out.'
            : 'Rows above it are left out. Everyone can read this row, even over private columns.'
        }
      >
        <input
          type="number"
          min={1}
          step={1}
          value={row}
          onChange={({ currentTarget }) =>
            currentTarget.reportValidity() && setRow(currentTarget.valueAsNumber || undefined)
          }
        />
      </Field>
      {!question && rows > 0 && (headerRow ?? row) !== undefined && (
        <button type="button" class="link" onClick={() => setRow(headerRow === undefined ? row : undefined)}>
          {headerRow === undefined ? `Always use row ${row}` : 'Find it automatically'}
        </button>
      )}
      <Field
        label="The header takes"
        hint={
          rows === 0
            ? 'Columns go by their letters. You can name them under Layout.'
            : rows > 1 && 'Its rows are joined: Q1 over Salary becomes "Q1 Salary".'
        }
      >
        <select
          value={rows}
          onChange={({ currentTarget }) => {
            const count = Number(currentTarget.value);
            // With no header there is nothing by which to find the first row again.
            onChange({ headerRow: count === 0 ? (headerRow ?? row) : headerRow, headerRows: count });
          }}
        >
          {Array.from({ length: MOST_HEADER_ROWS + 1 }, (_, count) => (
            <option value={count}>
              {count === 0 ? 'No row: there is no header' : counted(count, 'row')}
            </option>
          ))}
        </select>
      </Field>
    </div>
  );
}
