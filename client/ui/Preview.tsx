interface Props {
  label: string;
  headers: string[];
  /** `null` is an encrypted cell. */
  rows: (string | null)[][];
}

/** A few rows of a table, which scroll sideways. */
export function Preview({ label, headers, rows }: Props) {
  return (
    <div class="preview" role="group" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {headers.map((header) => (
              <th scope="col">{header}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>{row.map((text) => (text === null ? <td class="sealed">Locked</td> : <td>{text}</td>))}</tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
