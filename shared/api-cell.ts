// A cell as the Sheets API gives it, for the add-on and the hosted page alike.
import { BLANK, cellOf, type Cell } from './cells.ts';

export interface ApiCell {
  effectiveValue?: {
    stringValue?: string;
    numberValue?: number;
    boolValue?: boolean;
    errorValue?: { type?: string };
  };
  effectiveFormat?: { numberFormat?: { type?: string; pattern?: string } };
}

/** An error's message can quote the value that a formula looked up, so it is never even fetched. */
export const CELL_FIELDS =
  'effectiveValue(stringValue,numberValue,boolValue,errorValue.type),effectiveFormat.numberFormat';

const ERROR_CODES: Record<string, string> = {
  NULL_VALUE: '#NULL!',
  DIVIDE_BY_ZERO: '#DIV/0!',
  VALUE: '#VALUE!',
  REF: '#REF!',
  NAME: '#NAME?',
  NUM: '#NUM!',
  N_A: '#N/A',
  LOADING: 'Loading...',
};

export function toCell({ effectiveValue, effectiveFormat }: ApiCell): Cell {
  if (!effectiveValue) return BLANK;
  const numberFormat = effectiveFormat?.numberFormat;
  const format = numberFormat?.type ? `${numberFormat.type}:${numberFormat.pattern ?? ''}` : '';
  const { stringValue, numberValue, boolValue, errorValue } = effectiveValue;
  if (errorValue) return { kind: 'error', value: ERROR_CODES[errorValue.type ?? ''] ?? '#ERROR!', format };
  return cellOf(stringValue ?? numberValue ?? boolValue ?? '', format);
}
