import * as v from 'valibot';
import { columnLetter } from '../../shared/a1.ts';
import { at, Failure } from '../../shared/failure.ts';
import { isAboutTitle } from '../../shared/format/about.ts';
import type { MetadataNames } from '../../shared/format/metadata.ts';
import { quoted } from '../../shared/wording.ts';
import { readLayouts, type Layout } from '../clone/layout.ts';
import { applyBatch } from '../google/sheets.ts';
import { Zone } from '../google/zone.ts';
import { CrypterMeta } from './crypter-meta.ts';
import { decrypt } from './decrypt.ts';
import { Fiddler } from './fiddler.ts';
import {
  AnyFiddler,
  checked,
  defaultMetaDataSettings,
  namesFrom,
  optionsOf,
  ScriptSheet,
  warnOfUnknown,
} from './options.ts';
import { identityOf, isDate, toValue } from './rows.ts';
import { sheetAddressOf, readSheetAt } from './source.ts';
import { repairs } from './tags.ts';

type Sheet = GoogleAppsScript.Spreadsheet.Sheet;

const SheetOptions = v.strictObject({ sheet: ScriptSheet, complain: v.nullish(v.boolean(), true) });
const FiddlerOptions = v.object({ fiddler: AnyFiddler });

function layoutOfSheet(sheet: Sheet, names: MetadataNames) {
  const opened = readSheetAt(sheetAddressOf('The sheet', sheet));
  return { book: opened.book, layout: at(readLayouts(opened.book, names, [opened.sheet]), 0) };
}

/** A portable clone's tags may be too large for metadata. Its columns are then listed from its About sheet. */
function columnsInAbout(sheet: Sheet, names: MetadataNames): ColumnSeal.SheetMeta[] {
  const hasAbout = sheet
    .getParent()
    .getSheets()
    .some((other) => isAboutTitle(other.getName()));
  const columns = hasAbout ? layoutOfSheet(sheet, names).layout.encryptedColumns : [];
  return columns
    .filter(({ stored }) => stored)
    .map(({ name, index }) => ({
      metaData: null,
      unravelled: {
        id: null,
        key: names.encrypted,
        value: name,
        visibility: names.visibility,
        type: 'COLUMN',
        sheetName: null,
        spreadsheetId: null,
        row: null,
        column: index + 1,
        a1: `${columnLetter(index)}:${columnLetter(index)}`,
      },
    }));
}

/** We name a column with a date for its header by the text that the sheet shows, so a `Date` is looked up there. */
function namesIn({ head, names }: Layout, zone: Zone, headers: unknown[]): string[] {
  const present = (head.rows[0] ?? []).map((cell) => identityOf(toValue(cell, zone)));
  return headers.map(
    (header) => (isDate(header) && names[present.indexOf(identityOf(header))]) || String(header),
  );
}

function repairMetaData(options: unknown, names: MetadataNames): void {
  const { fiddler } = optionsOf('repairMetaData', FiddlerOptions, options);
  const { book, layout } = layoutOfSheet(fiddler.getSheet(), names);
  // Our own tables move the tags when they are written, so their headers are not needed. Another library's table may be
  // about to write its columns in a new order, or may have done so, and its headers say where the tags belong.
  const headers =
    fiddler instanceof Fiddler ? [] : checked('getHeaders()', v.array(v.unknown()), fiddler.getHeaders());
  const requests = repairs(layout, names, namesIn(layout, new Zone(book.timeZone), headers));
  if (requests.length > 0) applyBatch(book, requests);
}

export function newDecrypter(options?: {
  metaDataSettings?: ColumnSeal.MetaDataSettings;
}): ColumnSeal.Decrypter {
  warnOfUnknown('newDecrypter', options, ['metaDataSettings']);
  const names = namesFrom(options?.metaDataSettings);
  const metaDataSettings = options?.metaDataSettings ?? defaultMetaDataSettings();
  let settings: ColumnSeal.DecryptOptions['settings'];

  /** What `find` gives for the sheet in `input`. Throws when that is nothing, unless told not to complain. */
  function inSheet<T>(method: string, input: unknown, find: (sheet: Sheet) => T[]): T[] {
    const { sheet, complain } = checked(`${method}(options)`, SheetOptions, input);
    const found = find(sheet);
    if (found.length > 0 || !complain) return found;
    throw new Failure(
      'not-a-clone',
      `${quoted(sheet.getName())} has no metadata for encrypted columns. To get an empty list, pass complain: false.`,
    );
  }

  const findTags = (sheet: Sheet) => CrypterMeta.findMetaData({ sheet, metaDataSettings });

  function describeColumns(sheet: Sheet): ColumnSeal.SheetMeta[] {
    const found = findTags(sheet).map((metaData) => ({
      metaData,
      unravelled: CrypterMeta.unravelMeta(metaData),
    }));
    return found.length > 0 ? found : columnsInAbout(sheet, names);
  }

  const unraveller = (input: unknown) =>
    inSheet('unraveller', input, describeColumns).map(({ unravelled }) => unravelled);

  return {
    metaDataSettings,
    get settings() {
      return settings;
    },
    exec(input) {
      settings = input?.settings;
      return decrypt(input, names);
    },
    repairMetaData(input) {
      repairMetaData(input, names);
      return input.fiddler;
    },
    unraveller,
    unravelMeta: CrypterMeta.unravelMeta,
    getUnravel: (input) =>
      unraveller({
        sheet: checked(
          'getUnravel(options)',
          v.strictObject({ fiddler: AnyFiddler }),
          input,
        ).fiddler.getSheet(),
      }),
    getSheetMeta: (input) => inSheet('getSheetMeta', input, describeColumns),
    findSheetMeta: (input) => inSheet('findSheetMeta', input, findTags),
    findMeta: (input) => inSheet('findMeta', { complain: false, ...input }, findTags),
    findMetaById: CrypterMeta.findMetaDataById,
  };
}
