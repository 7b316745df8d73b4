import type { CloneWithKeys, CloneView } from '../../shared/contract.ts';
import { toXlsx } from '../../shared/workbook/table.ts';
import { call } from '../bridge.ts';
import { tableFrom, type Table } from '../table/table.ts';

export type { Table };

/**
 * A sheet that the server reveals page by page. With `firstCursor`, the first load need not inspect the clone again.
 */
export function createTable(
  access: CloneWithKeys,
  { sheetId, statement }: CloneView['sheets'][number],
  locale: string,
  firstCursor?: string,
): Table {
  const unused = [firstCursor];
  return tableFrom({
    locale,
    statement,
    toXlsx,
    readPage: (cursor) => call('readPage', { access, sheetId, cursor: cursor ?? unused.pop() }),
  });
}
