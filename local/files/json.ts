// A saved spreadsheet can be larger than the heap. So its rows are packed away as they are parsed, a block at a time.
import { buffer } from 'node:stream/consumers';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { parseChunked } from '@discoveryjs/json-ext';
import { decodeText, EncodingError, GIVE_ENCODING } from './encoding.ts';
import { widthOf, type Block, type Imported, type Spreadsheet } from './resource.ts';
import { check, NOT_A_RESOURCE, Resource, Row } from './schema.ts';
import type { Source } from './source.ts';

type Packed = Omit<Block, 'rowData'> & { bytes: Buffer; end: number; width: number };

/** What is being parsed has not been checked yet. */
const listOf = <T>(list: T[] | undefined): T[] => (Array.isArray(list) ? list : []);
const TAKEN = {};

/** Checks rows and moves them into `packed`, but not the last `spared` of a list, which may be half parsed. */
function pack(json: Spreadsheet | undefined, packed: Packed[], spared: number): void {
  listOf(json?.sheets).forEach((sheetJson, sheet) =>
    listOf(sheetJson?.data).forEach((data, part) => {
      const list = listOf(data?.rowData);
      const [row, end] = [list.lastIndexOf(TAKEN) + 1, list.length - spared];
      if (end <= row) return;
      const rows = list.slice(row, end);
      rows.forEach((json, at) => check(Row, json, `sheets.${sheet}.data.${part}.rowData.${row + at}`));
      const bytes = deflateRawSync(JSON.stringify(rows), { level: 1 });
      packed.push({ sheet, part, row, end, width: widthOf(rows.map(({ values = [] }) => values)), bytes });
      list.fill(TAKEN, row, end);
    }),
  );
}

/** The files that we save are UTF-8, and may be too large for one string. A file in another encoding is read whole. */
async function* textOf(source: Source, encoding?: string): AsyncGenerator<string> {
  if (encoding) return yield decodeText(await buffer(source.open()), encoding);
  const decoder = new TextDecoder('utf-8', { fatal: true });
  for await (const bytes of source.open()) yield decoder.decode(bytes, { stream: true });
  yield decoder.decode();
}

async function refuse(
  source: Source,
  encoding: string | undefined,
  cause: NodeJS.ErrnoException,
): Promise<never> {
  if (cause.code?.startsWith('ERR_ENCODING'))
    throw new EncodingError(`It is not UTF-8 text. ${GIVE_ENCODING}`);
  if (!(cause instanceof SyntaxError)) throw cause;
  let [left, line] = [Number(/at position (\d+)/.exec(cause.message)?.[1] ?? 0), 0];
  for await (const text of textOf(source, encoding)) {
    if (left > 0) line = (line || 1) + text.slice(0, left).split('\n').length - 1;
    if ((left -= text.length) <= 0) break;
  }
  const place = line ? ` on line ${line}` : '';
  throw new Error(`It is not valid JSON${place}. Correct it, or save it again as UTF-8.`, { cause });
}

/** Reads a `Spreadsheet` resource. Fields that are not checked are kept as they are. */
export async function readJson(source: Source, encoding?: string): Promise<Imported> {
  const packed: Packed[] = [];
  const outline = (await parseChunked(textOf(source, encoding), {
    onChunk: (_parsed, _chunk, _pending, state) => pack(state.currentRootValue as Spreadsheet, packed, 1),
  }).catch((cause) => refuse(source, encoding, cause))) as Spreadsheet;
  pack(outline, packed, 0);
  check(Resource, outline);
  if (!outline.properties && !outline.sheets)
    throw new Error(`${NOT_A_RESOURCE}: it has neither properties nor sheets.`);
  // A file may state a grid that is smaller than its rows, or none. A new sheet has 1,000 rows by 26 columns.
  for (const { sheet, part, end, width } of packed) {
    const { properties = {}, data = [] } = outline.sheets?.[sheet] ?? {};
    const { startRow = 0, startColumn = 0 } = Object.assign(data[part] ?? {}, { rowData: [] });
    const { rowCount = 1000, columnCount = 26 } = properties.gridProperties ?? {};
    if (startRow + end > rowCount) (properties.gridProperties ??= {}).rowCount = startRow + end;
    if (startColumn + width > columnCount)
      (properties.gridProperties ??= {}).columnCount = startColumn + width;
  }
  function* blocks(): Generator<Block> {
    for (const { sheet, part, row, bytes } of packed)
      yield { sheet, part, row, rowData: JSON.parse(inflateRawSync(bytes).toString()) };
  }
  return { outline, blocks, warnings: [] };
}
