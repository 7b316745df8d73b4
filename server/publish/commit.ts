// Turns a publish's finished stages into the clone's sheets.
import { at } from '../../shared/failure.ts';
import { fromBase64 } from '../../shared/format/bytes.ts';
import { parseAddress } from '../../shared/format/keys.ts';
import { sealTag } from '../../shared/format/tag.ts';
import { addAnchor, addPublicKey, addTag, deleteTags, MADE_KEY } from '../clone/metadata.ts';
import { valueOf, type Book } from '../google/book.ts';
import { random } from '../google/execution.ts';
import { onSheet, setMetadata } from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';
import type { Work } from '../jobs/job.ts';
import { freezeHeader, pasteStage, promoteStage } from '../jobs/replace.ts';
import type { PublishJob, SealedColumn } from './job.ts';
import { checkTagRoom, type Plan } from './plan.ts';
import { checkCloneAsPlanned, cloneAsPlanned, PUBLISH_KEY, type CloneAsPlanned } from './unchanged-clone.ts';

/** What a commit needs to know of the clone as it was when the publish was planned. */
export type CommitPlan = CloneAsPlanned;

/** In a new spreadsheet nothing is replaced: its empty first sheet makes way. */
export const planCommit = ({ outputs, destination }: Plan, book: Book): CommitPlan =>
  cloneAsPlanned(
    destination ? book : { ...book, sheets: [] },
    outputs.map(({ name }) => name),
  );

export const dataKeyOf = ({ dataKey }: SealedColumn): Uint8Array => fromBase64(dataKey) ?? new Uint8Array(0);

function replaceSheet(job: PublishJob, book: Book, index: number): Request[] {
  const { name, headers, anchor, encryptedColumns } = at(job.sheets, index);
  const target = book.sheets.find(({ sheetId }) => sheetId === at(job.commit.targets, index).sheetId);
  const stage = at(job.staging.stages, index);
  const { sheetId } = target ?? stage;
  const tags = encryptedColumns.map((column) =>
    sealTag(column, dataKeyOf(column), job.publicKey, column.addresses.map(parseAddress), random),
  );
  checkTagRoom(
    name,
    job.names,
    tags.map(({ length }) => length),
  );
  const anchorId = encryptedColumns[0]?.anchor;
  return [
    ...(target
      ? [...deleteTags(job.names, sheetId), ...pasteStage(stage, target)]
      : promoteStage(stage, name)),
    ...freezeHeader(sheetId, headers.length),
    ...setMetadata(onSheet(sheetId), MADE_KEY, job.lineage),
    ...setMetadata(onSheet(sheetId), PUBLISH_KEY, job.staging.id),
    ...encryptedColumns.map(({ column }, position) => addTag(job.names, sheetId, column, at(tags, position))),
    ...(anchorId ? [addAnchor(sheetId, anchor, anchorId)] : []),
  ];
}

const commitRequests = (job: PublishJob, book: Book): Request[] => [
  ...job.sheets.flatMap((_, index) => replaceSheet(job, book, index)),
  ...(job.publicKeyIsNew ? [addPublicKey(job.names, job.publicKey)] : []),
  ...job.alsoAtCommit,
];

export const commitWork = (job: PublishJob): Omit<Work, 'copyPiece'> => ({
  checkDestination(book) {
    const placeholders = job.staging.placeholders?.map(({ sheetId }) => sheetId) ?? [];
    const sheets = book.sheets.filter(
      ({ sheetId, metadata }) => !placeholders.includes(sheetId) || valueOf(metadata, MADE_KEY),
    );
    checkCloneAsPlanned(job.commit, { ...book, sheets });
  },
  changes: (book) => commitRequests(job, book),
});
