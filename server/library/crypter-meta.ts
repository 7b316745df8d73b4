// The `CrypterMeta` and `GasCrypt` objects that scripts written for bmCrypter use to look at a clone's developer
// metadata. They find the columns of both bmCrypter's format and ours.
import { hex } from '@scure/base';
import * as v from 'valibot';
import { collecting, Failure } from '../../shared/failure.ts';
import { bmSecretOf, guessBmValue, isBmCell, openBmCell } from '../../shared/format/bmcrypter.ts';
import { describeCell } from '../../shared/format/cell.ts';
import { namesToTry, type MetadataNames } from '../../shared/format/metadata.ts';
import { isTag, parseTag } from '../../shared/format/tag.ts';
import { randomHex } from '../clone/metadata.ts';
import { random } from '../google/execution.ts';
import {
  AnyFiddler,
  checked,
  defaultMetaDataSettings,
  Name,
  namesFrom,
  ScriptSheet,
  withMethods,
} from './options.ts';

type Metadata = GoogleAppsScript.Spreadsheet.DeveloperMetadata;
type Range = GoogleAppsScript.Spreadsheet.Range;
type Searchable = Pick<GoogleAppsScript.Spreadsheet.Sheet, 'createDeveloperMetadataFinder'>;

const AnySettings = v.optional(v.unknown());
const InSpreadsheet = {
  spreadsheet: withMethods<Searchable>('a spreadsheet', 'createDeveloperMetadataFinder'),
};

/** Finds a clone's metadata under the script's own key names, then under ours, and then under bmCrypter's. */
function find(place: Searchable, chosen: MetadataNames, kind: 'public' | 'encrypted'): Metadata[] {
  const all = place.createDeveloperMetadataFinder().find();
  const type = kind === 'public' ? 'SPREADSHEET' : 'COLUMN';
  const keys = new Set(namesToTry(chosen).map((names) => names[kind]));
  return [...keys].flatMap((key) =>
    all.filter((entry) => entry.getKey() === key && String(entry.getLocation().getLocationType()) === type),
  );
}

/**
 * The name to report for a tag's column. It may have been renamed since it was published, so we give its present
 * header, provided that its first cell has the tag's id. Otherwise we give the header that the tag recorded.
 */
function headerOf(text: string, column: Range): string {
  const tag = collecting([], () => parseTag(text, 'the column'));
  const rows = Math.min(2, column.getNumRows());
  const [header = '', cell = ''] = column.offset(0, 0, rows, 1).getDisplayValues().flat();
  return tag && (header === '' || describeCell(cell)?.id !== tag.id) ? tag.header : header;
}

function unravelMeta(given: Metadata): ColumnSeal.Unravelled {
  const entry = checked(
    'unravelMeta(meta)',
    withMethods<Metadata>('developer metadata', 'getLocation'),
    given,
  );
  const location = entry.getLocation();
  const [row, column, value] = [location.getRow(), location.getColumn(), entry.getValue() ?? ''];
  return {
    id: entry.getId(),
    key: entry.getKey(),
    value: column && isTag(value) ? headerOf(value, column) : value,
    visibility: String(entry.getVisibility()),
    type: String(location.getLocationType()),
    sheetName: location.getSheet()?.getName() ?? null,
    spreadsheetId: location.getSpreadsheet()?.getId() ?? null,
    row: row?.getRow() ?? null,
    column: column?.getColumn() ?? null,
    a1: (column ?? row)?.getA1Notation() ?? null,
  };
}

function getAllMetaData(options: unknown): Metadata[] {
  const { spreadsheet } = checked('getAllMetaData(options)', v.strictObject(InSpreadsheet), options);
  return spreadsheet.createDeveloperMetadataFinder().find();
}

function decryptCell(publicKey: string, privateKey: string, item: unknown): ColumnSeal.Value {
  if (typeof item !== 'string' || !isBmCell(item)) {
    throw new Failure(
      'bad-call',
      "decrypt opens single values in bmCrypter's format only, and this is not one. For a ColumnSeal clone, use newDecrypter().exec({ settings }).",
    );
  }
  const text = openBmCell(item, bmSecretOf(publicKey, privateKey));
  if (text === undefined)
    throw new Failure('wrong-key', 'These keys do not open that value, or it is damaged.');
  return guessBmValue(text);
}

const lacking = (method: string) => (): never => {
  throw new Failure(
    'bad-call',
    `ColumnSeal has no ${method}, as it only reads bmCrypter's format. Use newCrypter({ settings }).exec() to encrypt columns.`,
  );
};

const encrypt = lacking('encrypt');

export const CrypterMeta: typeof ColumnSeal.CrypterMeta = {
  get defaultMeta() {
    return defaultMetaDataSettings();
  },
  unravelMeta,
  getAllMetaData,
  clearAllMetaData(options) {
    const entries = getAllMetaData(options);
    for (const entry of entries) entry.remove();
    return entries;
  },
  findMetaData(options) {
    const schema = v.strictObject({
      sheet: v.optional(ScriptSheet),
      fiddler: v.optional(AnyFiddler),
      metaDataSettings: AnySettings,
    });
    const { sheet, fiddler, metaDataSettings } = checked('findMetaData(options)', schema, options);
    const place = checked('findMetaData(options).sheet', ScriptSheet, sheet ?? fiddler?.getSheet());
    return find(place, namesFrom(metaDataSettings), 'encrypted');
  },
  findMetaDataById(options) {
    const schema = v.strictObject({ sheet: ScriptSheet, metaDataId: v.number() });
    const { sheet, metaDataId } = checked('findMetaDataById(options)', schema, options);
    return sheet.createDeveloperMetadataFinder().withId(metaDataId).find();
  },
  findSpreadsheetMetaData(options) {
    const schema = v.strictObject({ ...InSpreadsheet, metaDataSettings: AnySettings });
    const { spreadsheet, metaDataSettings } = checked('findSpreadsheetMetaData(options)', schema, options);
    return find(spreadsheet, namesFrom(metaDataSettings), 'public');
  },
  decrypt(options) {
    const schema = v.strictObject({ publicKey: Name, privateKey: Name, item: v.unknown() });
    const { publicKey, privateKey, item } = checked('decrypt(options)', schema, options);
    return decryptCell(publicKey, privateKey, item);
  },
  encrypt,
};

/** Scripts make keys with this, so a number must not shorten the result, as it does in `GasCrypt.randomString`. */
export function randomString(length?: unknown): string {
  // A script may use the function itself as `generatePrivateKey`, which is called with text.
  if (typeof length === 'number') console.warn('For another length, use GasCrypt.randomString(bits).');
  return randomHex();
}

const Bits = v.pipe(v.number(), v.minValue(1), v.maxValue(65_536));

export const GasCrypt: typeof ColumnSeal.GasCrypt = {
  randomString: (bits = 256) => hex.encode(random(Math.ceil(checked('randomString(bits)', Bits, bits) / 8))),
  // This names the library whose values `decrypt` opens, as bmCrypter's answer does.
  getVersion: () => 'simple-crypto 2.5.0',
  newCrypto(given) {
    const key = checked('newCrypto(key)', Name, given);
    const decrypt = (item: string) => decryptCell('', key, item);
    const missing = ['encryptObject', 'append', 'update', 'setEncoder', 'setSecret'];
    return {
      ...Object.fromEntries(missing.map((method) => [method, lacking(method)])),
      encrypt,
      decrypt,
      decryptObject: decrypt,
    };
  },
};
