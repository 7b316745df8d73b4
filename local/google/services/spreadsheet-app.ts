import { Refusal } from '../errors.ts';
import type { Execution } from '../execution.ts';
import { findSheet, formatBox, parseArea } from '../model/boxes.ts';
import { addSheet, deleteSheet, moveSheet, sheetById } from '../model/sheets.ts';
import { urlOf, type Sheet } from '../model/spreadsheet.ts';
import { addTag, finderOf, tagsOn } from './developer-metadata.ts';
import { openFile, type OpenFile } from './open-file.ts';
import { enumOf } from './script-app.ts';
import { createSheet } from './sheet.ts';
import { accessFor } from './sheets.ts';
import { createUi } from './ui.ts';

type SheetObject = ReturnType<typeof createSheet>;

export function createSpreadsheet(open: OpenFile) {
  const { file } = open;
  const present = (sheetId: number): SheetObject => createSheet(open, sheetId, (): object => spreadsheet);
  const presentIfFound = (sheet: Sheet | undefined) => (sheet ? present(sheet.id) : null);
  const getActiveSheet = () => present(open.selection().sheetId);

  const spreadsheet = {
    getId: () => file.id,
    getName: () => file.title,
    getUrl: () => urlOf(file.id),
    getSpreadsheetTimeZone: () => file.timeZone,
    getSpreadsheetLocale: () => file.locale,
    getSheets: () => file.sheets.map(({ id }) => present(id)),
    getNumSheets: () => file.sheets.length,
    getSheetByName: (title: string) => presentIfFound(findSheet(file, title)),
    getSheetById: (sheetId: number) => presentIfFound(file.sheets.find(({ id }) => id === sheetId)),
    getActiveSheet,
    getCurrentCell: () => getActiveSheet().getCurrentCell(),
    getActiveRange: () => getActiveSheet().getCurrentCell(),
    getRange(text: string) {
      const { sheet, box } = parseArea(file, text);
      return present(sheet.id).getRange(formatBox(box));
    },
    getRangeList: (notations: string[]) => getActiveSheet().getRangeList(notations),
    setSpreadsheetTimeZone: (timeZone: string) => void open.change(() => (file.timeZone = timeZone)),
    insertSheet: (title?: string, index?: number) =>
      open.change(() => {
        const sheet = addSheet(file, { title });
        if (index !== undefined) moveSheet(file, sheet, index);
        return present(sheet.id);
      }),
    deleteSheet: (sheet: SheetObject) =>
      open.change(() => deleteSheet(file, sheetById(file, sheet.getSheetId()))),
    createDeveloperMetadataFinder: () => finderOf(open, () => true),
    getDeveloperMetadata: () => tagsOn(open, {}),
    addDeveloperMetadata(...args: string[]): object {
      addTag(open, {}, args);
      return spreadsheet;
    },
  };
  return spreadsheet;
}

export function createSpreadsheetApp(execution: Execution) {
  function getActive() {
    execution.requireEnabled('SpreadsheetApp.getActiveSpreadsheet');
    if (execution.isAuthorized)
      execution.requireScope(
        'SpreadsheetApp.getActiveSpreadsheet',
        'spreadsheets.currentonly',
        'spreadsheets',
      );
    const id = execution.spreadsheetId;
    return id === undefined ? null : createSpreadsheet(openFile(execution, id));
  }

  function openById(id: string) {
    execution.requireScope('SpreadsheetApp.openById', 'spreadsheets');
    return createSpreadsheet(openFile(execution, id));
  }

  return {
    DeveloperMetadataVisibility: enumOf('DOCUMENT', 'PROJECT'),
    DeveloperMetadataLocationType: enumOf('SPREADSHEET', 'SHEET', 'ROW', 'COLUMN'),
    getUi: () => createUi(execution),
    flush: () => undefined,
    getActive,
    getActiveSpreadsheet: getActive,
    getActiveSheet: () => getActive()?.getActiveSheet() ?? null,
    getCurrentCell: () => getActive()?.getCurrentCell() ?? null,
    getActiveRange: () => getActive()?.getCurrentCell() ?? null,
    openById,
    openByUrl(url: string) {
      const id = /\/spreadsheets\/d\/([^/?#]+)/.exec(url)?.[1];
      if (!id) throw new Refusal('Invalid argument: url');
      return openById(id);
    },
    create(title: string, rowCount?: number, columnCount?: number) {
      execution.requireScope('SpreadsheetApp.create', 'spreadsheets');
      const sheets = [{ properties: { gridProperties: { rowCount, columnCount } } }];
      return openById(accessFor(execution).create({ properties: { title }, sheets }).id);
    },
  };
}
