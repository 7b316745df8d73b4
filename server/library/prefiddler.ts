import * as v from 'valibot';
import { failedWith, Failure } from '../../shared/failure.ts';
import { checkLimit, LIMITS } from '../../shared/limits.ts';
import { quoted } from '../../shared/wording.ts';
import { readBook, sheetNamed, type Book } from '../google/book.ts';
import { applyBatch } from '../google/sheets.ts';
import { readSettled } from '../jobs/paste-rest.ts';
import { Fiddler } from './fiddler.ts';
import { flushScriptChanges, optionsOf, Text } from './options.ts';
import { readPlain } from './source.ts';

const Id = v.nullish(Text);
const Options = v.object({
  id: Id,
  sheetName: Text,
  createIfMissing: v.nullish(v.boolean(), false),
});

function withSheet(book: Book, title: string): Book {
  checkLimit('The sheet name has', title.length, LIMITS.sheetNameCharacters, 'characters', 'Shorten it.');
  try {
    applyBatch(book, [{ addSheet: { properties: { title } } }]);
  } catch (error) {
    // If the reply is lost, the request is retried, and Google refuses it because the first try has added the sheet.
    if (!failedWith(error, 'refused') || !sheetNamed(readBook(book), title)) throw error;
  }
  return readBook(book);
}

function idOrActive(call: string, given: string | null | undefined): string {
  const id = given ?? SpreadsheetApp.getActiveSpreadsheet()?.getId();
  if (id) return id;
  throw new Failure('bad-settings', `${call}(options).id is missing, and there is no active spreadsheet.`);
}

function getFiddler(options: ColumnSeal.FiddlerOptions): Fiddler {
  const { id: given, sheetName, createIfMissing } = optionsOf('getFiddler', Options, options);
  const id = idOrActive('getFiddler', given);
  flushScriptChanges();
  const found = readSettled({ id });
  const book = createIfMissing && !sheetNamed(found, sheetName) ? withSheet(found, sheetName) : found;
  const sheet = sheetNamed(book, sheetName);
  if (!sheet?.isGrid) {
    throw new Failure(
      'sheet-missing',
      `${quoted(book.title)} has no sheet of cells called ${quoted(sheetName)}. Check the name, or pass createIfMissing: true.`,
    );
  }
  return Fiddler.of(readPlain(book, sheet));
}

function getss(options?: { id?: string }): GoogleAppsScript.Spreadsheet.Spreadsheet {
  const { id } = optionsOf('getss', v.object({ id: Id }), options ?? {});
  return id ? SpreadsheetApp.openById(id) : SpreadsheetApp.getActiveSpreadsheet();
}

function getSheet(options: ColumnSeal.FiddlerOptions): GoogleAppsScript.Spreadsheet.Sheet | null {
  const { id, sheetName, createIfMissing } = optionsOf('getSheet', Options, options);
  const spreadsheet = SpreadsheetApp.openById(idOrActive('getSheet', id));
  return (
    spreadsheet.getSheetByName(sheetName) ?? (createIfMissing ? spreadsheet.insertSheet(sheetName) : null)
  );
}

export const PreFiddler: typeof ColumnSeal.PreFiddler = () => ({ getFiddler, getSheet, getss, Fiddler });
