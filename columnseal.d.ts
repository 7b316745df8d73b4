// Types for scripts that attach ColumnSeal as a library. If you attach it under another name, declare that:
//   declare const bmCrypter: typeof ColumnSeal;

declare namespace ColumnSeal {
  function newCrypter(options: CrypterOptions): Crypter;
  function newDecrypter(options?: { metaDataSettings?: MetaDataSettings }): Decrypter;
  function PreFiddler(): {
    getFiddler(options: FiddlerOptions): Fiddler;
    /** Null when there is no such sheet. */
    getSheet(options: FiddlerOptions): Sheet | null;
    /** By default, the active spreadsheet. */
    getss(options?: { id?: string }): Spreadsheet;
    /** With no sheet, an empty table. */
    Fiddler: new (sheet?: Sheet) => Fiddler;
  };
  /** 64 random hex digits. */
  function randomString(): string;

  const CrypterMeta: {
    readonly defaultMeta: MetaDataSettings;
    /** The tags of a sheet's encrypted columns. */
    findMetaData(options: {
      sheet?: Sheet;
      fiddler?: AnyFiddler;
      metaDataSettings?: MetaDataSettings;
    }): Metadata[];
    findMetaDataById(options: { sheet: Sheet; metaDataId: number }): Metadata[];
    /** The clone's public key. */
    findSpreadsheetMetaData(options: {
      spreadsheet: Spreadsheet;
      metaDataSettings?: MetaDataSettings;
    }): Metadata[];
    getAllMetaData(options: { spreadsheet: Spreadsheet }): Metadata[];
    /** Removes all of it. A clone with no About sheet cannot be opened afterwards. */
    clearAllMetaData(options: { spreadsheet: Spreadsheet }): Metadata[];
    unravelMeta(meta: Metadata): Unravelled;
    /** Opens one value that bmCrypter encrypted. */
    decrypt(options: { publicKey: string; privateKey: string; item: string }): Value;
    /** Throws: use `newCrypter`. */
    encrypt(options?: unknown): never;
  };

  const GasCrypt: {
    /** Random hex digits, two for every 8 bits. The default is 256 bits. */
    randomString(bits?: number): string;
    /** The library whose values `decrypt` opens. */
    getVersion(): string;
    newCrypto(key: string): {
      decrypt(item: string): Value;
      decryptObject(item: string): Value;
      encrypt(item?: unknown): never;
    };
  };

  type Spreadsheet = GoogleAppsScript.Spreadsheet.Spreadsheet;
  type Sheet = GoogleAppsScript.Spreadsheet.Sheet;
  type Range = GoogleAppsScript.Spreadsheet.Range;
  type Ranges = Pick<GoogleAppsScript.Spreadsheet.RangeList, 'getRanges'>;
  type Metadata = GoogleAppsScript.Spreadsheet.DeveloperMetadata;

  interface CrypterOptions {
    /** Settings, or the JSON text that the sidebar exports. */
    settings: Settings | string;
    metaDataSettings?: MetaDataSettings;
  }

  interface Settings {
    version?: 1;
    clone: {
      /** With no `id`, give a `title`, and each run makes a new spreadsheet. */
      id?: string;
      title?: string;
      /** The Drive folder for a new clone. */
      folder?: { id: string; name: string };
      /** When false, a missing sheet is an error. The default is true. */
      createIfMissing?: boolean;
      /** Adds the sheet "About this clone", with which a download opens without the add-on. Off by default, unless a sheet has `readers`. */
      portable?: boolean;
      /** The hosted reader page that people's links lead to. By default it is the installation's. */
      readerUrl?: string;
      /** What readers of a portable clone see and print. Anyone who can open the clone can read it. */
      statement?: {
        title?: string;
        sender?: string;
        text?: string;
        /** The columns to add up, and those to average, by their names in the clone. */
        totals?: string[];
        averages?: string[];
        groupBy?: string;
        /** How dates in `groupBy` are grouped. The default is the month. */
        period?: 'day' | 'month' | 'year';
        newestFirst?: boolean;
      };
      /** Called only when the clone has no public key yet. */
      generatePublicKey?: (() => string) | null;
    };
    masters: {
      id: string;
      title?: string;
      sheets: SheetSettings[];
      /** Set by the sidebar: the ids of the sheets that the master had at the review. */
      knownSheets?: number[];
    }[];
    /** Set by the sidebar: the keys that `columns` name. */
    keys?: { name: string; kind: 'generated' | 'password' | 'address'; address?: string; salt?: string }[];
    /** Ids that error messages gave, for doubts about a master that you have checked and found harmless. */
    accepted?: string[];
    /** Set by the sidebar. */
    basedOn?: string;
  }

  interface SheetSettings {
    /** With `stack`, a name such as `'2026-*'` stands for all the tabs that fit it. */
    name: string;
    /** If given, the sheet is found by this and not by `name`. */
    sheetId?: number;
    /** Its name in the clone. */
    renameAs?: string | null;
    /** Counted from one. By default it is found. */
    headerRow?: number;
    /** How many rows the header has, up to five. With 0 there is none, and columns go by their letters. */
    headerRows?: number;
    /** Columns whose link addresses are published beside them, with the same readers. */
    links?: string[];
    /** Unticked checkboxes count as empty, and show as checkboxes in the clone. */
    checkboxes?: boolean;
    /** Leaves out hidden and filtered rows. */
    skipHidden?: boolean;
    /** Leaves out rows that total others, such as a last row with `=SUM(…)`, and subtotals. */
    skipTotals?: boolean;
    /** Column names, in which `*` stands for any text. */
    copy?: string[] | null;
    encrypt?: string[] | null;
    /** Gives a column's private key: a password, a generated key, 64 hex digits, or a reader's address. With `keysByRow` it is also called for each group, and may return nothing to have a key generated. */
    generatePrivateKey?:
      | ((
          masterId: string,
          sheetName: string,
          columnName: string,
          group?: string,
        ) => string | null | undefined)
      | null;
    /** A column, such as Team. Each of its values gets a key that opens the encrypted columns in its own rows. The clone must be portable. */
    keysByRow?: string | null;
    /** Set by the sidebar: the columns that groups' keys open. Sheets with the same `set` share each group's key. */
    rowKeys?: { set: string; opens: string[] };
    /** Who may read the encrypted columns. Each person gets one key for the whole clone. */
    readers?: ReaderRule[];
    /** The rows that have one of these values in this column are for all whom the rules name. */
    everyReader?: { column: string; values: string[] };
    /** The sidebar's reviewed columns, which replace `copy`. */
    columns?: {
      name: string;
      header?: string;
      action: 'skip' | 'copy' | 'encrypt';
      tag?: string;
      keys?: string[];
      /** Set by the sidebar on a column that the owner has not yet decided on. */
      undecided?: true;
    }[];
    /** From a column's name in the master to its name in the clone. */
    rename?: Record<string, string>;
    /** Columns to put first, by their names in the master. */
    order?: string[];
    /** A row is published if all of these hold. Write a date as text, such as `'2026-03-31'`. */
    where?: {
      column: string;
      test: 'is' | 'isNot' | 'contains' | 'greater' | 'less' | 'blank' | 'notBlank' | 'oneOf' | 'noneOf';
      value?: string | number | boolean;
      /** For `oneOf` and `noneOf`. */
      values?: (string | number | boolean)[];
      /** Set by the sidebar: how the review read a value such as 2/9/2026 or 1.500. */
      dateOrder?: 'dm' | 'md';
      decimalMark?: '.' | ',';
    }[];
    /** Keeps only the last row for each value of this column. */
    lastFor?: string;
    /** Adds this sheet's columns to the rows of the sheet `to`, where this sheet's column `on` equals that sheet's column `matches`. With lists, every pair of columns must be equal. */
    join?: { to: string; on: string | string[]; matches: string | string[] };
    /** Sheets with one name in the clone are stacked, if all of them set this. */
    stack?: boolean;
    /** Set by the sidebar on each tab of a stack whose name fits it. New tabs that fit are taken in. */
    pattern?: string;
    /** The name of an added column that says where each row came from. */
    originColumn?: string;
    /** Whose name that column holds. By default, both. */
    originHolds?: 'file' | 'tab';
    /** The plain column that encrypted cells are tied to. By default, the first that tells rows apart. */
    anchor?: string;
  }

  /** It has either `people` or `column`. */
  interface ReaderRule {
    name?: string;
    /** E-mail addresses. They read every row. */
    people?: string[];
    /** A column of addresses. Each person reads the rows that name them. A cell may list several. */
    column?: string;
    /** The column in which a reader is looked up to find their own manager, who then reads the same rows. */
    above?: string;
    /** Column names, in which `*` stands for any text. */
    opens: string[];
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
    group?: undefined;
    person?: undefined;
  }

  /** Opens the encrypted columns of a sheet that has `keysByRow`, in one group's rows. */
  interface GroupKey {
    id: string;
    sheetName: string;
    /** The value that those rows have in the `keysByRow` column. */
    group: string;
    /** Null when `generatePrivateKey` gave an address. */
    privateKey: string | null;
    columnName?: undefined;
    person?: undefined;
  }

  /** Opens what the `readers` rules give one person, in every sheet. It is the same at every run. */
  interface PersonKey {
    id: string;
    /** Their e-mail address, in lower case. */
    person: string;
    privateKey: string;
    /** Null when there is no hosted reader page. */
    link: string | null;
    sheetName?: undefined;
    columnName?: undefined;
    group?: undefined;
  }

  interface Crypter {
    /** What it was made with. */
    readonly settings?: Settings | string;
    readonly metaDataSettings: MetaDataSettings;
    /** Publishes. The keys that it returns are kept nowhere else. Throws every problem at once, before it writes. */
    exec(): (ColumnKey | GroupKey | PersonKey)[];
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
      | 'anchor-lost'
      | 'deleted'
      | 'plain-changed';
    sheet: string;
    column?: string;
    /** In A1 form. */
    cells: string[];
    message: string;
  }

  interface DecryptOptions {
    /** Keys that a crypter returned, or their JSON text. With people's or groups' keys alone, the cells of other rows are left empty. */
    settings?: (ColumnKey | GroupKey | PersonKey)[] | string;
    /** Drops each opened column `X`, and leaves `X_decrypted`. */
    removeEncrypted?: boolean;
    /** Lists damaged, moved and missing values in `problems`, where the default is to throw. */
    keepGoing?: boolean;
  }

  interface Unravelled {
    /** Null for a column whose tag is only in the About sheet. */
    id: number | null;
    key: string;
    /** For an encrypted column, its header. */
    value: string;
    visibility: string;
    type: string;
    /** Each of these is null unless the metadata is on that kind of thing. Rows and columns count from 1. */
    spreadsheetId: string | null;
    sheetName: string | null;
    row: number | null;
    column: number | null;
    a1: string | null;
  }

  interface SheetMeta {
    unravelled: Unravelled;
    metaData: Metadata | null;
  }

  /** Unless `complain` is false, a sheet with no encrypted column is an error. */
  interface SheetOptions {
    sheet: Sheet;
    complain?: boolean;
  }

  type AnyFiddler = Pick<Fiddler, 'getSheet' | 'getHeaders'>;

  interface Decrypter {
    /** The keys of the last `exec`. */
    readonly settings: DecryptOptions['settings'];
    readonly metaDataSettings: MetaDataSettings;
    /** Writes nothing, except to finish an interrupted paste. Gives one table for each sheet, in the order of the keys. Throws on a wrong key. */
    exec(options?: DecryptOptions): Fiddler[] & { problems: Problem[] };
    /** Puts the sheet's tags back on the columns that hold their cells. */
    repairMetaData<Given extends AnyFiddler>(options: { fiddler: Given }): Given;
    unraveller(options: SheetOptions): Unravelled[];
    getUnravel(options: { fiddler: AnyFiddler }): Unravelled[];
    getSheetMeta(options: SheetOptions): SheetMeta[];
    findSheetMeta(options: SheetOptions): Metadata[];
    findMeta(options: { sheet: Sheet }): Metadata[];
    findMetaById(options: { sheet: Sheet; metaDataId: number }): Metadata[];
    unravelMeta(meta: Metadata): Unravelled;
  }

  interface FiddlerOptions {
    /** By default, the active spreadsheet. */
    id?: string;
    sheetName: string;
    createIfMissing?: boolean;
  }

  type Value = string | number | boolean | Date | null | undefined;
  type Row = Record<string, Value>;
  /** One column or several. With none, all. */
  type Names = string | string[] | null;

  /** What every function that a table calls is told. Offsets count from 0. */
  interface Properties {
    data: Row[];
    /** Each header's offset. */
    headers: Record<string, number>;
    rowOffset: number;
    columnOffset: number;
    fiddler: Fiddler;
  }

  interface RowProperties extends Properties {
    name: number;
    row: Row;
    values: Value[];
    /** In `mapRows`, after `needFormulas`: those of the sheet's row at this offset, whatever was sorted since. */
    rowFormulas?: Row;
  }

  interface ColumnProperties extends Properties {
    name: string;
    values: Value[];
    /** In `mapColumns`, after `needFormulas`. */
    formulas?: Value[];
  }

  type OnRow<Result> = (row: Row, properties: RowProperties) => Result;
  type OnColumn<Given, Result> = (given: Given, properties: ColumnProperties) => Result;
  type OnCell<Result> = (value: Value, properties: ColumnProperties & { row: Row }) => Result;
  type IsSame = (a: Value, b: Value) => unknown;

  /** The singular of each name works too. Null resets an option. */
  interface Format {
    /** Such as `'#ffcc00'` or `'yellow'`. */
    backgrounds?: string | null;
    fontColors?: string | null;
    fontFamilies?: string | null;
    fontSizes?: number | null;
    /** `'bold'` or `'normal'`. */
    fontWeights?: string | null;
    fontStyles?: 'italic' | 'normal' | null;
    fontLines?: 'underline' | 'line-through' | 'none' | null;
    horizontalAlignments?: 'left' | 'center' | 'right' | 'normal' | null;
    verticalAlignments?: 'top' | 'middle' | 'bottom' | null;
    numberFormats?: string | null;
    wraps?: boolean | null;
    wrapStrategies?: 'WRAP' | 'OVERFLOW' | 'CLIP' | GoogleAppsScript.Spreadsheet.WrapStrategy | null;
  }
  type HeaderFormat = Format;
  /** The formats that a table can read. */
  type FormatKind =
    'backgrounds' | 'fontColors' | 'fontFamilies' | 'fontSizes' | 'fontWeights' | 'fontStyles' | 'fontLines';
  /** Colours are `#rrggbb`. A colour, family or size that a cell does not set is null. */
  type FormatValue = string | number | null;

  interface SortOptions {
    /** What to sort by, one for each item. By default the items. */
    values?: unknown[] | null;
    descending?: boolean;
    extractFunction?(values: unknown[], index: number): unknown;
    compareFunc?(a: unknown, b: unknown): number;
  }

  interface JoinSide {
    data: Row[];
    /** By default, the row's `id`. */
    makeKey?(row: Row): unknown;
    makeColumnName?(name: string): string;
  }

  interface JoinOptions {
    left: JoinSide;
    right: JoinSide;
    compareKeys?(left: unknown, right: unknown): unknown;
    joinType?: 'inner' | 'left' | 'right' | 'full';
  }

  /** A size of 0 reaches to the sheet's edge. */
  interface RangeOptions {
    rowOffset?: number;
    columnOffset?: number;
    numberOfRows?: number;
    numberOfColumns?: number;
  }

  interface A1Options {
    columnNames?: Names;
    options?: RangeOptions;
    sheet?: Sheet;
    includeSheetName?: boolean;
  }

  interface ColumnDump {
    name: string;
    range: Range;
    values: Value[][];
  }

  /** A sheet's values in memory. They are not written until `dumpValues` or `dumpColumns`. */
  interface Fiddler {
    readonly problems: Problem[];

    getData(): Row[];
    getHeaders(): string[];
    getNumRows(): number;
    getNumColumns(): number;
    /** -1 when there is no such column. */
    getHeaderIndex(name: string): number;
    /** -1 is the last. */
    getHeaderByIndex(index: number): string | undefined;
    getHeadersBetween(start?: string | null, finish?: string | null): string[];
    getColumnValues(name: string): Value[];
    getRowValues(rowOffset: number): Value[];
    getUniqueValues(name: string, isSame?: IsSame): Value[];
    /** The header and the rows as they are now. */
    createValues(): Value[][];
    /** What the table was filled with. For a clone, that is the encrypted cells. */
    getValues(): Value[][] | undefined;
    /** True until the table is filled. It says nothing about the number of rows. */
    isEmpty(): boolean;
    hasHeaders(): true;
    /** The offsets of the rows that pass. */
    selectRows(name: string, select?: OnCell<unknown>): number[];
    /** Gives sorted rows, and leaves the table as it is. */
    sort(name: string, descending?: boolean, by?: Pick<Fiddler, 'getData'> | null): Row[];
    handySort<Item>(items: Item[], options?: SortOptions | null): Item[];
    join(options: JoinOptions): Row[];

    populate(sheet: Sheet): Fiddler;
    setData(rows: Row[], preserveOrder?: boolean): Fiddler;
    setValues(values: Value[][]): Fiddler;
    /** Goes back to `getValues()`. */
    init(): Fiddler;
    mapRows(change?: OnRow<Row>): Fiddler;
    filterRows(keep?: OnRow<unknown>): Fiddler;
    filterUnique(names?: Names, keepLast?: boolean, isSame?: IsSame): Fiddler;
    sortFiddler(name: string, descending?: boolean, by?: Pick<Fiddler, 'getData'> | null): Fiddler;
    insertRows(rowOffset?: number | null, numberOfRows?: number | null, data?: Row | Row[] | null): Fiddler;
    removeAllRows(): Fiddler;
    mapColumn(name: string, change?: OnCell<Value>): Fiddler;
    mapColumns(change?: OnColumn<Value[], Value[]>): Fiddler;
    mapHeaders(change?: OnColumn<string, string>): Fiddler;
    filterColumns(keep?: OnColumn<string, unknown>): Fiddler;
    insertColumn(name: string, before?: string | null): Fiddler;
    copyColumn(name: string, newName: string, before?: string | null): Fiddler;
    moveColumn(name: string, before?: string | null): Fiddler;

    /** Adds to the format set so far. Null forgets it. */
    setHeaderFormat(format: Format | null): Fiddler;
    getHeaderFormat(): Format;
    setColumnFormat(format: Format | null, names?: Names): Fiddler;
    clearColumnFormats(names?: Names): Fiddler;
    getColumnFormats(): Record<string, Format | null> | null;
    /** Whether writing also clears the formats around the table. */
    setTidyFormats(tidy: boolean): Fiddler;
    getTidyFormats(): boolean;
    /** Each kind is read for the whole sheet on first use. Offset -1 is the header. */
    getCellFormat(rowOffset: number, name: string, kind: FormatKind): FormatValue;
    /** Laid out as `createValues()`. */
    getCellFormats(kind: FormatKind): FormatValue[][];
    /** Changes one cell in memory, until `dumpFormats` or `dumpValues`. */
    setCellFormat(rowOffset: number, name: string, format: Pick<Format, FormatKind>): Fiddler;
    /** These four format a sheet at once. `corner` is where the table's header starts. */
    setFormats(range: Range, format: Format): Fiddler;
    setRangelistFormat(ranges: Ranges | null, format: Format): Fiddler;
    applyHeaderFormat(corner: Range, format?: Format): Fiddler;
    applyColumnFormats(corner: Range): Fiddler;

    getSheet(): Sheet;
    setSheet(sheet: Sheet): Fiddler;
    getRange(corner?: Range | null): Range;
    getRangeList(names?: Names, options?: RangeOptions | null, sheet?: Sheet | null): Ranges;
    getA1s(options?: A1Options): string[];
    getDumper(names?: Names): ColumnDump[];
    needFormulas(): Fiddler;
    getFormulaData(): Row[] | null;
    getColumnFormulaValues(name: string): Value[] | null;
    getColumnsWithFormulas(): string[];

    /** Replaces the content of a sheet, by default the table's own. With names, it writes only those columns. */
    dumpValues(sheet?: Sheet | null, names?: Names): Fiddler;
    dumpColumns(names?: Names, sheet?: Sheet | null): ColumnDump[];
    dumpFormats(sheet?: Sheet | null): Fiddler;

    setCustom(value: unknown): Fiddler;
    getCustom(): unknown;
    getSelf(): Fiddler;
  }
}
