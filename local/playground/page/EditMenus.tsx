import { columnLetter } from '../../../shared/a1.ts';
import { counted } from '../../../shared/wording.ts';
import type { Box, Edit, Tab } from '../contract.ts';
import { copy, pasteFromClipboard } from './clipboard.ts';
import { focusGrid } from './editing.ts';
import { Menu, type Item } from './Menu.tsx';
import { boxName, editSelection, selected } from './selection.ts';
import { canEdit, position } from './session.ts';

const SEPARATOR = { separator: true } as const;

const forEditors = (label: string, action: () => void): Item =>
  canEdit.value ? { label, action } : { label };
const item = (label: string, edit: Edit, box?: Box) => forEditors(label, () => editSelection(edit, box));

function editItems({ widths }: Tab, box: Box): Item[] {
  const { top, left, bottom, right } = box;
  const rows = bottom - top === 1 ? `row ${bottom}` : `rows ${top + 1} to ${bottom}`;
  const [first, last] = [columnLetter(left), columnLetter(right - 1)];
  const columns = first === last ? `column ${first}` : `columns ${first} to ${last}`;
  const move = (label: string, after: boolean, hasRoom: boolean) =>
    hasRoom ? item(label, { kind: 'moveLines', dimension: 'COLUMNS', after }) : { label };
  return [
    { label: 'Copy', action: copy },
    forEditors('Paste', () => pasteFromClipboard(false)),
    forEditors('Paste values only', () => pasteFromClipboard(true)),
    SEPARATOR,
    move(`Move ${columns} left`, false, left > 0),
    move(`Move ${columns} right`, true, right < widths.length),
    SEPARATOR,
    item(`Clear ${boxName(box)}`, { kind: 'clear' }),
    item(`Delete ${rows}`, { kind: 'deleteLines', dimension: 'ROWS' }),
    item(`Delete ${columns}`, { kind: 'deleteLines', dimension: 'COLUMNS' }),
    item('Delete cells and shift up', { kind: 'deleteCells', dimension: 'ROWS' }),
    item('Delete cells and shift left', { kind: 'deleteCells', dimension: 'COLUMNS' }),
  ];
}

function insertItems({ top, left, bottom, right }: Box): Item[] {
  const [rows, columns] = [counted(bottom - top, 'row'), counted(right - left, 'column')];
  return [
    item(`${rows} above`, { kind: 'insertLines', dimension: 'ROWS', after: false }),
    item(`${rows} below`, { kind: 'insertLines', dimension: 'ROWS', after: true }),
    item(`${columns} left`, { kind: 'insertLines', dimension: 'COLUMNS', after: false }),
    item(`${columns} right`, { kind: 'insertLines', dimension: 'COLUMNS', after: true }),
    SEPARATOR,
    item('Cells, and shift down', { kind: 'insertCells', dimension: 'ROWS' }),
    item('Cells, and shift right', { kind: 'insertCells', dimension: 'COLUMNS' }),
  ];
}

/** Sorting the sheet leaves its frozen rows in place, or else its first row. */
function dataItems({ frozenRows, rowCount, widths }: Tab, box: Box): Item[] {
  const { column } = position.value;
  const body = { top: Math.max(frozenRows, 1), left: 0, bottom: rowCount, right: widths.length };
  const sorts = (what: string, range: Box) =>
    [true, false].map((ascending) => {
      const label = `Sort ${what} by column ${columnLetter(column)}, ${ascending ? 'A to Z' : 'Z to A'}`;
      return range.bottom - range.top > 1
        ? item(label, { kind: 'sort', column, ascending }, range)
        : { label };
    });
  const range = box.bottom - box.top === rowCount ? { ...box, top: body.top } : box;
  return [...sorts('sheet', body), SEPARATOR, ...sorts(`only ${boxName(range)}`, range)];
}

export function EditMenus({ tab }: { tab: Tab }) {
  const box = selected.value;
  return (
    <>
      <Menu name="Edit" items={editItems(tab, box)} onChosen={focusGrid} />
      <Menu name="Insert" items={insertItems(box)} onChosen={focusGrid} />
      <Menu name="Data" items={dataItems(tab, box)} onChosen={focusGrid} />
    </>
  );
}
