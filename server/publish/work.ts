import { cellName } from '../../shared/a1.ts';
import { BLANK, cellOf, isBlank, showsError, type Cell } from '../../shared/cells.ts';
import { at, Failure } from '../../shared/failure.ts';
import { hashAnchor } from '../../shared/format/anchor.ts';
import { fromBase64, textToBytes } from '../../shared/format/bytes.ts';
import { CellCipher, MAX_TEXT_BYTES } from '../../shared/format/cell.ts';
import { parseAddress } from '../../shared/format/keys.ts';
import { sealTag, UNLISTED_FORMAT } from '../../shared/format/tag.ts';
import { figure } from '../../shared/wording.ts';
import { recordClearHistory } from '../clone/clear-history.ts';
import { addAnchor, addPublicKey, addTag, deleteTags, MADE_KEY } from '../clone/metadata.ts';
import { random } from '../google/execution.ts';
import { deleteSheet, onSheet, setMetadata } from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';
import type { Work } from '../jobs/job.ts';
import { freezeHeader, pasteStage, promoteStage } from '../jobs/replace.ts';
import { scanNext } from '../jobs/scan.ts';
import type { StageWriter } from '../jobs/writer.ts';
import type { PublishJob, SealedColumn } from './job.ts';
import { checkTagRoom, NOTHING_PUBLISHED } from './plan.ts';
import { rowMapper } from './rows.ts';

/** The tag lists a column's formats, and tags must stay small. */
const MOST_FORMATS = 24;

const dataKeyOf = ({ dataKey }: SealedColumn) => fromBase64(dataKey) ?? new Uint8Array(0);

function formatNumber({ formats }: SealedColumn, cell: Cell): number {
  if (isBlank(cell)) return 0;
  const known = formats.indexOf(cell.format);
  if (known >= 0) return known;
  return formats.length < MOST_FORMATS ? formats.push(cell.format) - 1 : UNLISTED_FORMAT;
}

function tooLong(place: string, cell: string, text: string): Failure {
  const size = `it has ${figure(textToBytes(text).length)} bytes, and the limit is ${figure(MAX_TEXT_BYTES)}`;
  return new Failure(
    'value-too-long',
    `Cell ${cell} in ${place} is too long to encrypt: ${size}. Shorten it, or skip its column. ${NOTHING_PUBLISHED}`,
  );
}

function copyPiece(job: PublishJob, scanIndex: number, writer: StageWriter): void {
  const scan = at(job.scans, scanIndex);
  const mapping = at(job.mappings, scanIndex);
  const { headers, anchor, secrets } = at(job.sheets, mapping.sheet);
  const stage = at(job.staging.stages, mapping.sheet);
  const mapRow = rowMapper(mapping);
  const sealers = secrets.map((secret) => ({
    secret,
    cipher: new CellCipher(secret.id, dataKeyOf(secret), secret.tally),
  }));

  function sealRow(cells: Cell[], masterRow: number): void {
    const anchorHash = hashAnchor(cells[anchor]?.value ?? '');
    for (const { secret, cipher } of sealers) {
      const cell = at(cells, secret.column);
      const sealed = cipher.seal(cell, formatNumber(secret, cell), anchorHash, random);
      if (sealed === undefined)
        throw tooLong(
          scan.place,
          cellName(masterRow, Number(mapping.from[secret.column])),
          String(cell.value),
        );
      cells[secret.column] = cellOf(sealed);
    }
  }

  scanNext(scan, (rows, firstRow) => {
    const output = stage.written === 0 ? [headers.map((header) => cellOf(header))] : [];
    rows.forEach((row, offset) => {
      const cells = mapRow(row);
      for (const cell of cells ?? mapping.conditions.map(({ index }) => row[index] ?? BLANK))
        if (showsError(cell)) job.errorCells += 1;
      if (!cells) return;
      if (sealers.length > 0) sealRow(cells, firstRow + offset);
      output.push(cells);
    });
    return writer.append(stage, output);
  });
}

function replaceSheet(job: PublishJob, index: number): Request[] {
  const { name, headers, anchor, secrets, target } = at(job.sheets, index);
  const stage = at(job.staging.stages, index);
  const { sheetId } = target ?? stage;
  const tags = secrets.map((secret) =>
    sealTag(secret, dataKeyOf(secret), job.publicKey, secret.addresses.map(parseAddress), random),
  );
  checkTagRoom(
    name,
    job.names,
    tags.map(({ length }) => length),
  );
  const anchorId = secrets[0]?.anchor;
  return [
    ...(target
      ? [...deleteTags(job.names, sheetId), ...pasteStage(stage, target)]
      : promoteStage(stage, name)),
    ...freezeHeader(sheetId, headers.length),
    ...setMetadata(onSheet(sheetId), MADE_KEY, job.lineage),
    ...secrets.map(({ column }, position) => addTag(job.names, sheetId, column, at(tags, position))),
    ...(anchorId ? [addAnchor(sheetId, anchor, anchorId)] : []),
  ];
}

export function publishWork(job: PublishJob): Work {
  const unusedPlaceholders = (job.staging.placeholders ?? []).filter(
    (id) => !job.sheets.some(({ target }) => target?.sheetId === id),
  );
  return {
    copyPiece: (scanIndex, writer) => copyPiece(job, scanIndex, writer),
    changes: () => [
      ...job.sheets.flatMap((_, index) => replaceSheet(job, index)),
      ...unusedPlaceholders.map(deleteSheet),
      ...(job.publicKeyIsNew ? [addPublicKey(job.names, job.publicKey)] : []),
      ...recordClearHistory(job.clearHistory),
    ],
  };
}
