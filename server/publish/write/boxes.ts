// Seals the readers' boxes once all the rows are written, and stages them in a sheet that stays hidden.
import { hex } from '@scure/base';
import { cellOf } from '../../../shared/cells.ts';
import { at } from '../../../shared/failure.ts';
import { boxesTitle } from '../../../shared/format/boxes.ts';
import { sealBoxes, type ReaderKey } from '../../../shared/format/seal-boxes.ts';
import { fieldsOf, sealFormats } from '../../../shared/format/tag.ts';
import { positionsOf, type Audience } from '../../../shared/plan/audience.ts';
import { random } from '../../google/execution.ts';
import { renameSheet, setGrid } from '../../google/requests.ts';
import type { Request } from '../../google/sheets.ts';
import type { StageWriter } from '../../jobs/writer.ts';
import { groupIdOf, GroupSet } from '../../memory/groups.ts';
import type { Revision } from '../../memory/ledger.ts';
import { boxesOf } from '../plan/boxes.ts';
import { dataKeyOf, type PublishJob } from './job.ts';
import { isWrittenAsPlanned } from './rows.ts';

/** Gives a key that a script brings for a group in one of the job's sheets, in place of the derived one. */
export type OwnKeyOf = (sheet: number, set: string, value: string) => ReaderKey | undefined;

export function stageBoxes(
  job: PublishJob,
  sheet: number,
  audience: Audience,
  { groups }: Revision['ledger'],
  ownKeyOf: OwnKeyOf,
  writer: StageWriter,
): void {
  const task = at(job.sheets, sheet);
  const keyed = task.encryptedColumns.filter(({ keyedBy }) => keyedBy !== undefined);
  const columns = keyed.map((column) => {
    const dataKey = dataKeyOf(column);
    column.moreFormats = sealFormats(column, dataKey, random);
    return { fields: fieldsOf(column), dataKey, hasFormats: column.moreFormats !== '' };
  });
  const readers = boxesOf(
    audience,
    keyed.map(({ column }) => column),
  ).flatMap(({ set, reader, box }) => {
    const id = groupIdOf(reader);
    const planned = groups[set]?.[id];
    // Someone whose access was removed is in no sheet. Those above them still read their team.
    if (!planned?.sheets.includes(task.name.toLowerCase())) return [];
    const key = ownKeyOf(sheet, set, reader) ?? {
      secret: new GroupSet(job.staging.file.id, set).secretOf(id, planned.counter),
    };
    return { key, box };
  });
  const title = boxesTitle(hex.encode(random(6)));
  const { boxes, cells } = sealBoxes(
    {
      sheet: title,
      publicKey: job.publicKey,
      columns,
      positions: positionsOf(audience),
      // The sums are of the planned cells, which a master that was edited meanwhile no longer has.
      plain: isWrittenAsPlanned(task) ? audience.plain : undefined,
      readers,
    },
    random,
  );
  task.boxes = boxes;
  writer.append(
    at(job.staging.stages, task.boxesStage ?? -1),
    cells.map((text) => [cellOf(text)]),
  );
}

/** Gives each stage of boxes its lasting name, at the commit. */
export const keepBoxes = ({ sheets, staging }: PublishJob): Request[] =>
  sheets.flatMap(({ boxes, boxesStage = -1 }) => {
    if (!boxes) return [];
    const { sheetId } = at(staging.stages, boxesStage);
    return [renameSheet(sheetId, boxes.sheet), setGrid(sheetId, { rowCount: boxes.cells })];
  });
