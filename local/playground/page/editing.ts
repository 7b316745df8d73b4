import { computed, signal } from '@preact/signals';
import { parseRange, type Span } from '../../../shared/a1.ts';
import type { Position } from '../contract.ts';
import { copy, pasteText } from './clipboard.ts';
import { cellName, layOut, scrollTo } from './geometry.ts';
import { attempt, notify } from './notice.ts';
import { editSelection, extendTo, farCorner, type Corner } from './selection.ts';
import { canEdit, file, position, select, tab, typeInto } from './session.ts';

const PAGE_ROWS = 25;
const MOVES: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE_ROWS, 0],
  PageDown: [PAGE_ROWS, 0],
};

/** What is being typed over a cell. */
export const draft = signal<{ where: Position; text: string } | null>(null);

/** The active cell's full value, once the server has sent it. */
export const activeInput = computed(() => {
  const selection = file.value?.selection;
  const isCurrent =
    selection?.sheetId === position.value.sheetId && cellName(selection) === cellName(position.value);
  return isCurrent ? selection.input : '';
});

export function edit(text: string): void {
  if (canEdit.value) draft.value = { where: draft.value?.where ?? position.value, text };
}

export function commit(): void {
  if (draft.value) attempt(typeInto(draft.value.where, draft.value.text));
  draft.value = null;
}

/** Makes a cell the active one, and selects from there to `far`. */
export function goTo(row: number, column: number, far: Corner = { row, column }): void {
  commit();
  if (row !== position.value.row || column !== position.value.column)
    attempt(select({ ...position.value, row, column }));
  extendTo(far);
}

/** Selects a range that was typed, such as B2:C300. */
export function goToRange(typed: string): void {
  const cells = typed.trim().toUpperCase();
  const { rows, columns } = parseRange(`''!${cells.includes(':') ? cells : `${cells}:${cells}`}`) ?? {};
  const { rowCount = 0, widths = [] } = tab.value ?? {};
  const isInside = ({ start, end }: Span, size: number) => start >= 0 && start < size && end > 0;
  if (rows && columns && isInside(rows, rowCount) && isInside(columns, widths.length))
    goTo(rows.start, columns.start, { row: rows.end - 1, column: columns.end - 1 });
  else notify(`"${typed}" is not in this sheet. Type a cell such as B2, or a range such as B2:C30.`);
}

function stepped({ row, column }: Corner, rows: number, columns: number): Corner {
  const shown = tab.value ? layOut(tab.value).map((place) => place.column) : [];
  const within = (index: number, size: number) => Math.max(0, Math.min(index, size - 1));
  return {
    row: within(row + rows, tab.value?.rowCount ?? 0),
    column: shown[within(shown.indexOf(column) + columns, shown.length)] ?? 0,
  };
}

export function move(rows: number, columns: number): void {
  const { row, column } = stepped(position.value, rows, columns);
  goTo(row, column);
}

/** Scrolls only in the direction of the step, so that a selection of whole columns stays in view. */
function extend(grid: HTMLElement, rows: number, columns: number): void {
  const far = stepped(farCorner.value, rows, columns);
  extendTo(far);
  const unmoved = rows === 0 ? { top: grid.scrollTop } : { left: grid.scrollLeft };
  if (tab.value) scrollTo(grid, tab.value, { ...position.value, ...far });
  grid.scrollTo(unmoved);
}

export const focusGrid = () => document.querySelector<HTMLElement>('[role=grid]')?.focus();

export function onGridKey(event: KeyboardEvent): void {
  const { key } = event;
  const hasModifier = event.ctrlKey || event.metaKey;
  const [rows, columns] = MOVES[key]?.map((step) => step * (hasModifier ? Number.MAX_SAFE_INTEGER : 1)) ?? [];
  if (rows !== undefined && columns !== undefined) {
    if (event.shiftKey) extend(event.currentTarget as HTMLElement, rows, columns);
    else move(rows, columns);
  } else if (hasModifier && key === 'c') copy();
  else if (hasModifier && key === 'a') goTo(0, 0, { row: Infinity, column: Infinity });
  else if (key === 'Enter' || key === 'F2') edit(activeInput.value);
  else if (key.length === 1 && !hasModifier) edit((draft.value?.text ?? '') + key);
  else if ((key === 'Delete' || key === 'Backspace') && canEdit.value) editSelection({ kind: 'clear' });
  else return;
  event.preventDefault();
}

/** A paste goes to the grid unless a field or a dialog has the focus. */
export function onPaste({ clipboardData }: ClipboardEvent): void {
  if (canEdit.value && !document.activeElement?.closest('input, textarea, dialog'))
    pasteText(clipboardData?.getData('text/plain') ?? '');
}
