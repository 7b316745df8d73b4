// Types for scripts that attach ColumnSeal as a library. If you attach it under another name, declare that:
//   declare const bmCrypter: typeof ColumnSeal;

declare namespace ColumnSeal {
  function newCrypter(options: CrypterOptions): Crypter;
  function newDecrypter(options?: { metaDataSettings?: MetaDataSettings }): Decrypter;
  function PreFiddler(): { getFiddler(options: FiddlerOptions): Fiddler };
  /** 64 random hex digits. */
  function randomString(): string;

  interface CrypterOptions {
    /** Settings, or the JSON text that the sidebar exports. */
    settings: Settings | string;
    metaDataSettings?: MetaDataSettings;
  }

  interface Settings {
    version?: 1;
    clone: {
      /** With no `id`, give a `title`, and a new spreadsheet is made. */
      id?: string;
      title?: string;
      folder?: { id: string; name: string };
      /** When false, a missing sheet is an error. The default is true. */
      createIfMissing?: boolean;
      /** Called only when the clone has no public key yet. */
      generatePublicKey?: (() => string) | null;
    };
    masters: { id: string; title?: string; sheets: SheetSettings[] }[];
    keys?: { name: string; kind: 'generated' | 'password' | 'address'; address?: string; salt?: string }[];
  }

  interface SheetSettings {
    name: string;
    sheetId?: number;
    renameAs?: string | null;
    /** Counted from one. By default it is found. */
    headerRow?: number;
    /** Column names, in which `*` stands for any text. */
    copy?: string[] | null;
    encrypt?: string[] | null;
    /** Gives a column's private key: a password, a generated key, 64 hex digits, or a reader's address. */
    generatePrivateKey?: ((masterId: string, sheetName: string, columnName: string) => string) | null;
    /** The sidebar's reviewed columns, which replace `copy`. */
    columns?: {
      name: string;
      header?: string;
      action: 'skip' | 'copy' | 'encrypt';
      tag?: string;
      keys?: string[];
    }[];
    rename?: Record<string, string>;
    order?: string[];
    where?: {
      column: string;
      test: 'is' | 'isNot' | 'contains' | 'greater' | 'less' | 'blank' | 'notBlank';
      value?: string | number | boolean;
    }[];
    stack?: boolean;
    originColumn?: string;
    anchor?: string;
  }

  interface MetaDataSettings {
    keys?: { public?: string; encrypted?: string };
    /** `'DOCUMENT'`, `'PROJECT'`, or a `SpreadsheetApp.DeveloperMetadataVisibility`. */
    visibility?: string | GoogleAppsScript.Spreadsheet.DeveloperMetadataVisibility;
  }

  interface ColumnKey {
    /** The clone's id, and the sheet's name in the clone. */
    id: string;
    sheetName: string;
    columnName: string;
    /** Null when the settings gave only addresses, so that the readers already have their keys. */
    privateKey: string | null;
  }

  interface Crypter {
    /** Publishes. The keys that it returns are kept nowhere else. Throws every problem at once, before it writes. */
    exec(): ColumnKey[];
    /** The warnings of the last `exec`. */
    readonly warnings: string[];
  }

  interface Problem {
    kind:
      | 'damaged'
      | 'typed-over'
      | 'cleared'
      | 'moved'
      | 'foreign'
      | 'row-count'
      | 'row-copied'
      | 'header-swapped'
      | 'mixed-publishes'
      | 'anchor-lost';
    sheet: string;
    column?: string;
    /** In A1 form. */
    cells: string[];
    message: string;
  }

  interface DecryptOptions {
    settings: ColumnKey[] | string;
    removeEncrypted?: boolean;
    /** Lists damaged, moved and missing values in `problems`, where the default is to throw. */
    keepGoing?: boolean;
  }

  interface Decrypter {
    /** Writes nothing. Gives one table for each sheet, in the order of the keys. Throws on a wrong key. */
    exec(options: DecryptOptions): Fiddler[] & { problems: Problem[] };
    /** Puts the sheet's tags back on the columns that hold their cells. */
    repairMetaData(options: { fiddler: Fiddler }): Fiddler;
  }

  interface FiddlerOptions {
    /** By default, the active spreadsheet. */
    id?: string;
    sheetName: string;
    createIfMissing?: boolean;
  }

  type Row = Record<string, string | number | boolean | Date | null | undefined>;

  interface RowProperties {
    rowOffset: number;
    row: Row;
    data: Row[];
    fiddler: Fiddler;
  }

  interface HeaderFormat {
    wraps?: boolean;
    /** Such as `'#ffcc00'` or `'yellow'`. */
    backgrounds?: string;
    fontWeights?: string;
  }

  /** A sheet's values in memory. Nothing is written until `dumpValues`. */
  interface Fiddler {
    readonly problems: Problem[];
    getData(): Row[];
    setData(rows: Row[]): Fiddler;
    getHeaders(): string[];
    getNumRows(): number;
    getSheet(): GoogleAppsScript.Spreadsheet.Sheet;
    mapRows(change: (row: Row, properties: RowProperties) => Row): Fiddler;
    filterRows(keep: (row: Row, properties: RowProperties) => unknown): Fiddler;
    filterColumns(
      keep: (
        name: string,
        properties: { name: string; columnOffset: number; values: Row[string][]; fiddler: Fiddler },
      ) => unknown,
    ): Fiddler;
    setHeaderFormat(format: HeaderFormat): Fiddler;
    /** Replaces the content of a sheet, by default the table's own, all at once. */
    dumpValues(sheet?: GoogleAppsScript.Spreadsheet.Sheet): Fiddler;
  }
}
