// The selected range, which reaches from the active cell to a far corner.
import { computed, signal } from '@preact/signals';
import { columnLetter } from '../../../shared/a1.ts';
import type { Box, Edit, Position, Range } from '../contract.ts';
import { attempt } from './notice.ts';
import { applyEdit, file, position, tab } from './session.ts';

export type Corner = Omit<Position, 'sheetId'>;

const extension = signal<{ from: string; to: Corner } | null>(null);
const activePlace = computed(() => {
  const { sheetId, row, column } = position.value;
  return [file.value?.id, sheetId, row, column].join();
});

/** The active cell itself, unless the selection has been extended since that cell became active. */
export const farCorner = computed((): Corner => {
  const { row, column } = extension.value?.from === activePlace.value ? extension.value.to : position.value;
  const { rowCount = 1, widths = [0] } = tab.value ?? {};
  return { row: Math.min(row, rowCount - 1), column: Math.min(column, widths.length - 1) };
});

export function extendTo(to: Corner): void {
  extension.value = { from: activePlace.value, to };
}

export const selected = computed((): Box => {
  const [near, far] = [position.value, farCorner.value];
  return {
    top: Math.min(near.row, far.row),
    left: Math.min(near.column, far.column),
    bottom: Math.max(near.row, far.row) + 1,
    right: Math.max(near.column, far.column) + 1,
  };
});

export const selectedRange = (): Range => ({
  fileId: file.value?.id ?? '',
  sheetId: position.value.sheetId,
  box: selected.value,
});

export function boxName({ top, left, bottom, right }: Box): string {
  const [first, last] = [`${columnLetter(left)}${top + 1}`, `${columnLetter(right - 1)}${bottom}`];
  return first === last ? first : `${first}:${last}`;
}

export function editSelection(edit: Edit, box = selected.value): void {
  attempt(applyEdit({ ...selectedRange(), box }, edit));
}
