import { sampleMasters, type SampleMaster, type SampleOptions } from '../sample/masters.ts';
import { cellJson, sheetJson, spreadsheetJson, type Spreadsheet } from './files/resource.ts';

export const toSpreadsheet = ({ id, title, sheets }: SampleMaster): Spreadsheet =>
  spreadsheetJson(
    id,
    title,
    sheets.map(({ name, headers, formats, rows }, index) =>
      sheetJson(index, name, [
        headers.map((header) => cellJson(header)),
        ...rows.map((row) => row.map((value, column) => cellJson(value, formats[column]))),
      ]),
    ),
  );

export const sampleSpreadsheets = (options: SampleOptions): Spreadsheet[] =>
  sampleMasters(options).map(toSpreadsheet);
