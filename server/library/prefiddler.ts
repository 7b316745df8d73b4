import * as v from 'valibot';
import { at, failedWith, Failure } from '../../shared/failure.ts';
import { checkLimit, LIMITS } from '../../shared/limits.ts';
import { quoted } from '../../shared/wording.ts';
import { readLayouts } from '../clone/layout.ts';
import { readBook, sheetNamed, type Book } from '../google/book.ts';
import { applyBatch } from '../google/sheets.ts';
import { Keyring } from '../reveal/keyring.ts';
import { Fiddler } from './fiddler.ts';
import { checked, flushScriptChanges, namesInUse, Text } from './options.ts';
import { readTable } from './read.ts';

const Options = v.object({
  id: v.nullish(Text),
  sheetName: Text,
  createIfMissing: v.nullish(v.boolean(), false),
});

function withSheet(book: Book, title: string): Book {
  checkLimit('The sheet name has', title.length, LIMITS.sheetNameCharacters, 'characters', 'Shorten it.');
  try {
    applyBatch(book, [{ addSheet: { properties: { title } } }]);
  } catch (error) {
    // A lost reply makes the request come twice, and the second is refused.
    if (!failedWith(error, 'refused') || !sheetNamed(readBook(book), title)) throw error;
  }
  return readBook(book);
}

function getFiddler(options: ColumnSeal.FiddlerOptions): Fiddler {
  const { id: given, sheetName, createIfMissing } = checked('getFiddler(options)', Options, options);
  const id = given ?? SpreadsheetApp.getActiveSpreadsheet()?.getId();
  if (!id)
    throw new Failure(
      'bad-settings',
      'getFiddler(options).id is missing, and there is no active spreadsheet.',
    );
  flushScriptChanges();
  const found = readBook({ id });
  const book = createIfMissing && !sheetNamed(found, sheetName) ? withSheet(found, sheetName) : found;
  const sheet = sheetNamed(book, sheetName);
  if (!sheet?.isGrid) {
    throw new Failure(
      'sheet-missing',
      `${quoted(book.title)} has no sheet of cells called ${quoted(sheetName)}. Check the name, or pass createIfMissing: true.`,
    );
  }
  const layout = at(readLayouts(book, namesInUse(), [sheet]), 0);
  return new Fiddler(book, layout, namesInUse(), readTable(book, layout, [], new Keyring([])).columns);
}

export const PreFiddler: typeof ColumnSeal.PreFiddler = () => ({ getFiddler });
