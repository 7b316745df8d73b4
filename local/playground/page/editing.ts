import { computed, signal } from '@preact/signals';
import type { Position } from '../contract.ts';
import { cellName, layOut } from './geometry.ts';
import { attempt } from './notice.ts';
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

export function goTo(row: number, column: number): void {
  commit();
  attempt(select({ ...position.value, row, column }));
}

export function move(rows: number, columns: number): void {
  if (!tab.value) return;
  const { row, column } = position.value;
  const shown = layOut(tab.value).map((place) => place.column);
  const within = (index: number, size: number) => Math.max(0, Math.min(index, size - 1));
  goTo(
    within(row + rows, tab.value.rowCount),
    shown[within(shown.indexOf(column) + columns, shown.length)] ?? 0,
  );
}

export function onGridKey(event: KeyboardEvent): void {
  const { key } = event;
  const hasModifier = event.ctrlKey || event.metaKey;
  const [rows, columns] = MOVES[key] ?? [];
  const far = hasModifier ? Number.MAX_SAFE_INTEGER : 1;
  if (rows !== undefined && columns !== undefined) move(rows * far, columns * far);
  else if (hasModifier && key === 'c') attempt(navigator.clipboard.writeText(activeInput.value));
  else if (key === 'Enter' || key === 'F2') edit(activeInput.value);
  else if (key.length === 1 && !hasModifier) edit((draft.value?.text ?? '') + key);
  else if ((key === 'Delete' || key === 'Backspace') && canEdit.value) attempt(typeInto(position.value, ''));
  else return;
  event.preventDefault();
}
