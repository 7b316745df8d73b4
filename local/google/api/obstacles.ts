// Protected ranges and Tables, to and from Google's JSON.
import { randomInt } from 'node:crypto';
import { Refusal } from '../errors.ts';
import { clip, overlaps, wholeOf } from '../model/boxes.ts';
import { editContents, editFormats } from '../model/cells.ts';
import { mayEdit, requireUnprotected } from '../model/obstacles.ts';
import type { Protection, Sheet, Spreadsheet, Table } from '../model/spreadsheet.ts';
import { kind } from './kind.ts';
import { unlessEmpty } from './mask.ts';
import { areaOf, boxOf, gridRangeOf } from './ranges.ts';
import { PROTECTED_RANGE, TABLE, type ProtectedRange, type TableJson } from './resources.ts';

export function protectionOf(sheet: Sheet, json: ProtectedRange): Protection {
  const { sheetId, ...bounds } = json.range ?? {};
  return {
    id: json.protectedRangeId ?? randomInt(1, 2 ** 31),
    box: Object.keys(bounds).length > 0 ? boxOf(sheet, bounds) : undefined,
    exceptions: (json.unprotectedRanges ?? []).map((range) => boxOf(sheet, range)),
    description: json.description,
    warningOnly: json.warningOnly ?? false,
    users: [...(json.editors?.users ?? [])],
  };
}

/** Only those who may edit a protected range are told who else may. */
export function describeProtection(file: Spreadsheet, sheet: Sheet, protection: Protection): ProtectedRange {
  const { id, box, exceptions, description, warningOnly, users } = protection;
  const isAllowed = mayEdit(file, protection);
  return {
    protectedRangeId: id,
    range: box ? gridRangeOf(sheet, box) : { sheetId: sheet.id || undefined },
    unprotectedRanges: unlessEmpty(exceptions.map((exception) => gridRangeOf(sheet, exception))),
    description,
    warningOnly: warningOnly || undefined,
    requestingUserCanEdit: isAllowed || undefined,
    editors: isAllowed && !warningOnly ? { users: unlessEmpty([...users]) } : undefined,
  };
}

export function tableOf(sheet: Sheet, json: TableJson): Table {
  return {
    id: json.tableId ?? String(randomInt(1, 2 ** 31)),
    name: json.name ?? `Table${sheet.tables.length + 1}`,
    box: clip({ sheet, box: boxOf(sheet, json.range ?? {}) }).box,
    columns: structuredClone(json.columnProperties ?? []),
  };
}

export const describeTable = (sheet: Sheet, { id, name, box, columns }: Table): TableJson => ({
  tableId: id,
  name,
  range: gridRangeOf(sheet, box),
  columnProperties: unlessEmpty(
    columns.map((column) => ({ ...column, columnIndex: column.columnIndex || undefined })),
  ),
});

export const OBSTACLE_KINDS = {
  addProtectedRange: kind({ protectedRange: PROTECTED_RANGE }, (file, { protectedRange = {} }) => {
    const { sheet } = areaOf(file, protectedRange.range);
    const protection = protectionOf(sheet, protectedRange);
    if (protection.box && protection.exceptions.length > 0)
      throw new Refusal('Unprotected ranges are only supported on protected sheets.');
    const users = [...new Set([...protection.users, file.caller?.user ?? []].flat())];
    sheet.protections = [...sheet.protections, { ...protection, users }];
    return { protectedRange: describeProtection(file, sheet, { ...protection, users }) };
  }),
  deleteProtectedRange: kind({ protectedRangeId: 'int' }, (file, { protectedRangeId }) => {
    for (const sheet of file.sheets) {
      const protection = sheet.protections.find(({ id }) => id === protectedRangeId);
      if (!protection) continue;
      requireUnprotected(file, { sheet, box: protection.box ?? wholeOf(sheet) });
      sheet.protections = sheet.protections.filter((other) => other !== protection);
      return;
    }
    throw new Refusal(`No protected range with id: ${protectedRangeId}`);
  }),
  addTable: kind({ table: TABLE }, (file, { table: json = {} }) => {
    const { sheet } = areaOf(file, json.range);
    const table = tableOf(sheet, json);
    requireUnprotected(file, { sheet, box: table.box });
    if (sheet.tables.some(({ box }) => overlaps(box, table.box)))
      throw new Refusal('A table cannot overlap another table.');
    sheet.tables = [...sheet.tables, table];
    return { table: describeTable(sheet, table) };
  }),
  // Deleting a Table also clears its cells.
  deleteTable: kind({ tableId: 'string' }, (file, { tableId }) => {
    for (const sheet of file.sheets) {
      const table = sheet.tables.find(({ id }) => id === tableId);
      if (!table) continue;
      editContents(file, sheet, table.box, () => undefined);
      editFormats(file, sheet, table.box, () => undefined);
      sheet.tables = sheet.tables.filter((other) => other !== table);
      return;
    }
    throw new Refusal(`No table with id: ${tableId}`);
  }),
};
