/** Something that the owner should know, which does not stop a publish. */
export interface Warning {
  code:
    | 'new-column'
    | 'column-gone'
    | 'column-renamed'
    | 'columns-moved'
    | 'no-key'
    | 'condition-on-secret'
    | 'secret-elsewhere'
    | 'weak-anchor'
    | 'error-cells'
    | 'holds-master'
    | 'was-clear'
    | 'left-over'
    | 'replaces-settings'
    | 'not-remembered';
  message: string;
}

export const errorCellsWarning = (cells: string): Warning => ({
  code: 'error-cells',
  message: `${cells} showed an error, such as #N/A, or "Loading...". Only that code is published, and a row whose condition rests on one is left out. Check the formulas in the masters.`,
});
