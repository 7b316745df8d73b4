import type { Spreadsheet } from '../model/spreadsheet.ts';
import type { Infer, Schema } from './schema.ts';

/** One kind of request in a batch: the fields that it takes, and what it does. What `apply` returns is its reply. */
export interface Kind {
  schema: Schema;
  apply: (file: Spreadsheet, request: never) => unknown;
}

export const kind = <const S extends Schema>(
  schema: S,
  apply: (file: Spreadsheet, request: Infer<S>) => unknown,
): Kind => ({ schema, apply });
