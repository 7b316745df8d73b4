// The cell that the user last worked at. It is kept as metadata on its row and on its column, so it follows the cell
// when the sheet is rearranged.
import { cellName } from '../../shared/a1.ts';
import type { Book } from '../google/book.ts';
import { addMetadata, deleteMetadata, onColumn, onRow } from '../google/requests.ts';
import { searchMetadata, type File, type Request } from '../google/sheets.ts';
import { userId } from './user.ts';

export interface CellPlace {
  sheetId: number;
  row: number;
  column: number;
}

const cellKey = () => `columnseal-cell-${userId()}`;

export const unmarkLastCell = (): Request => deleteMetadata(cellKey());

export const markLastCell = ({ sheetId, row, column }: CellPlace): Request[] => [
  unmarkLastCell(),
  addMetadata(onRow(sheetId, row), cellKey(), 'row'),
  addMetadata(onColumn(sheetId, column), cellKey(), 'column'),
];

/** Gives nothing once the cell's row or column has been deleted. */
export function findLastCell(host: File): CellPlace | undefined {
  const ranges = searchMetadata(host, cellKey()).flatMap(({ location }) => location?.dimensionRange ?? []);
  const [row, column] = ['ROWS', 'COLUMNS'].map((wanted) =>
    ranges.find(({ dimension }) => dimension === wanted),
  );
  return (
    row && column && { sheetId: row.sheetId ?? 0, row: row.startIndex ?? 0, column: column.startIndex ?? 0 }
  );
}

export function describePlace(host: Book, { sheetId, row, column }: CellPlace): string {
  return `${host.sheets.find((sheet) => sheet.sheetId === sheetId)?.title ?? ''} ${cellName(row, column)}`;
}
