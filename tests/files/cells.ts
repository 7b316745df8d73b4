import { importFile, type ImportOptions, type Spreadsheet } from '../../local/files/import.ts';

export const cellsOf = (resource: Spreadsheet, sheet = 0) =>
  resource.sheets?.[sheet]?.data?.[0]?.rowData?.map(({ values = [] }) => values) ?? [];

export const valuesOf = (resource: Spreadsheet, sheet = 0) =>
  cellsOf(resource, sheet).map((cells) =>
    cells.map((cell) => Object.values(cell.effectiveValue ?? {})[0] ?? ''),
  );

export const importCsv = (content: string | Uint8Array, options?: ImportOptions) =>
  importFile('people.csv', Buffer.from(content), options);

export const csvValues = async (content: string | Uint8Array, options?: ImportOptions) =>
  valuesOf(await importCsv(content, options));

export async function importWarned(fileName: string, content: string | Uint8Array) {
  const warnings: string[] = [];
  const resource = await importFile(fileName, Buffer.from(content), {
    warn: (warning) => warnings.push(warning),
  });
  return { resource, rows: valuesOf(resource), warnings };
}
