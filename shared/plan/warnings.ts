import { quoted } from '../wording.ts';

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
    | 'no-baseline'
    | 'weak-anchor'
    | 'error-cells'
    | 'uncompared'
    | 'totals'
    | 'no-rows'
    | 'unmatched'
    | 'near-miss'
    | 'new-tab'
    | 'groups'
    | 'new-groups'
    | 'readers'
    | 'no-address'
    | 'people'
    | 'links-left-out'
    | 'holds-master'
    | 'was-clear'
    | 'still-readable'
    | 'left-over'
    | 'sheet-unfinished'
    | 'copies'
    | 'set-aside'
    | 'deputies'
    | 'replaces-settings'
    | 'not-remembered';
  message: string;
  /** The clone's sheets that it is about, which a publish can remove. It removes those that are `still-readable` unasked. */
  sheets?: { sheetId: number; name: string }[];
  /** What is `still-readable` there was encrypted in the publish's own sheets before. */
  wasSealed?: boolean;
}

/** `row` counts from 0. */
export const errorPlace = (header: string, row: number, place: string): string =>
  `under ${quoted(header)} in row ${row + 1} of ${place}`;

export const errorCellsWarning = (cells: string, place = 'in the masters'): Warning => ({
  code: 'error-cells',
  message: `${cells} showed an error, such as #N/A, or "Loading...". Look ${place}. Only that code is published, and a row whose condition rests on one is left out.`,
});
