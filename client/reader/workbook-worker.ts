// A worker that reads and writes .xlsx files. Its libraries are over half of the page, and a link needs none of them,
// so it is a script of its own that stays packed until it is used.
import { catalogueFor } from '../../shared/language/catalogues.ts';
import { speak } from '../../shared/language/words.ts';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { toXlsx } from '../../shared/workbook/table.ts';
import { packSheets } from './packed-sheets.ts';
import { serve } from './serve.ts';

const handlers = {
  parse: async (bytes: Uint8Array) => packSheets(await readWorkbook(bytes)),
  toXlsx,
};

export type WorkbookLibrary = typeof handlers;

speak(catalogueFor(navigator.languages));
serve(handlers);
