import { Refusal } from '../errors.ts';
import { snapshot, unmerge } from './blocks.ts';
import { intersection, requireInGrid, without, type Area } from './boxes.ts';
import { editContents, editDetails, editFormats } from './cells.ts';
import { requireUntyped } from './obstacles.ts';
import { shifted } from './references.ts';
import type { Box, Content, Spreadsheet } from './spreadsheet.ts';

type Part = 'values' | 'formulas' | 'formats' | 'validation' | 'rules' | 'notes' | 'merges';

/** What each of Google's paste types carries. */
export const PASTE_TYPES: Record<string, Part[]> = {
  PASTE_NORMAL: ['formulas', 'formats', 'validation', 'rules', 'notes', 'merges'],
  PASTE_VALUES: ['values'],
  PASTE_FORMULA: ['formulas'],
  PASTE_FORMAT: ['formats', 'validation', 'rules', 'merges'],
  PASTE_DATA_VALIDATION: ['validation'],
  PASTE_CONDITIONAL_FORMATTING: ['rules'],
};

const heightOf = (box: Box) => box.bottom - box.top;
const widthOf = (box: Box) => box.right - box.left;

function bare(content: Content): Content {
  if (typeof content !== 'object') return content;
  return content.error ? { error: content.error } : content.value;
}

/** The area that a paste fills. Two rows pasted over six are repeated three times, but over five they go in once. */
function targetOf(source: Box, { sheet, box }: Area): Area {
  const tiled = (space: number, size: number) => (space > 0 && space % size === 0 ? space : size);
  const bottom = box.top + tiled(heightOf(box), heightOf(source));
  const right = box.left + tiled(widthOf(box), widthOf(source));
  return { sheet, box: { ...box, bottom, right } };
}

/** Where `boxes`, such as merges, end up after a paste: the part of each inside the source, once for each repeat. */
function landings(boxes: readonly Box[], source: Box, target: Box): Box[] {
  const landed: Box[] = [];
  for (const box of boxes.flatMap((whole) => intersection(whole, source) ?? [])) {
    for (let down = target.top - source.top; source.top + down < target.bottom; down += heightOf(source)) {
      for (let over = target.left - source.left; source.left + over < target.right; over += widthOf(source))
        landed.push({
          top: box.top + down,
          bottom: box.bottom + down,
          left: box.left + over,
          right: box.right + over,
        });
    }
  }
  return landed;
}

// A paste cuts its area out of the conditional rules that were there, even when the source has none.
function pasteRules(source: Area, { sheet, box }: Area): void {
  const copied = source.sheet.rules.map((rule) => ({
    ...rule,
    boxes: landings(rule.boxes, source.box, box),
  }));
  const kept = sheet.rules.map((rule) => ({
    ...rule,
    boxes: rule.boxes.flatMap((old) => without(old, box)),
  }));
  sheet.rules = [...kept, ...copied].filter(({ boxes }) => boxes.length > 0);
}

/** Rows of the destination that a filter hides keep what they had, and the source's rows for them are dropped. */
export function paste(file: Spreadsheet, source: Area, destination: Area, type = 'PASTE_NORMAL'): void {
  const [height, width] = [heightOf(source.box), widthOf(source.box)];
  if (height < 1 || width < 1) throw new Refusal('The source range must not be empty.');
  const target = targetOf(source.box, destination);
  const { sheet, box } = target;
  const carries = (part: Part) => PASTE_TYPES[type]?.includes(part) ?? false;
  requireInGrid(source);
  requireInGrid(target);
  if (source.sheet.filteredRows.some((row) => row >= source.box.top && row < source.box.bottom))
    throw new Refusal('This operation is not supported on a range with a filtered out row.');
  if (carries('formats') || carries('validation')) requireUntyped(target);
  const workload = file.caller?.workload;
  workload?.addRows(sheet, box.top, box.bottom);

  const [merges, merged] = [sheet.merges, landings(source.sheet.merges, source.box, box)];
  unmerge(target, "You can't perform a paste that partially intersects a merge.");
  sheet.merges = carries('merges') ? [...sheet.merges, ...merged] : merges;
  if (carries('rules')) pasteRules(source, target);

  const copied = snapshot(source);
  const skipped = new Set(sheet.filteredRows.map((row) => row - box.top));
  if (carries('values') || carries('formulas')) {
    editContents(file, sheet, box, (row, column, old) => {
      if (skipped.has(row)) return old;
      const original = copied[column % width]?.contents[row % height];
      const down = box.top + row - (row % height) - source.box.top;
      const over = box.left + column - (column % width) - source.box.left;
      const content = carries('values') ? bare(original) : shifted(original, down, over);
      workload?.addCell(content);
      return content;
    });
  }
  if (carries('formats')) {
    editFormats(file, sheet, box, (row, column, old) =>
      skipped.has(row) ? old : copied[column % width]?.formats[row % height],
    );
  }
  if (carries('validation')) {
    const hasNotes = carries('notes');
    editDetails(file, sheet, box, (row, column, old) => {
      if (skipped.has(row)) return old;
      const details = copied[column % width]?.details[row % height];
      return hasNotes ? details : { ...old, dataValidation: details?.dataValidation };
    });
  }
}
