// Turns a publish's finished stages into the clone's sheets.
import { at } from '../../shared/failure.ts';
import { fromBase64 } from '../../shared/format/bytes.ts';
import { parseAddress } from '../../shared/format/keys.ts';
import { sealTag } from '../../shared/format/tag.ts';
import { aboutAfterPublish, mayHaveAbout, type AboutPublish } from '../clone/about.ts';
import { addAnchor, addPublicKey, addTag, deleteTags, MADE_KEY, tagsFit } from '../clone/metadata.ts';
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

function replaceSheet(job: PublishJob, book: Book, index: number) {
  const { name, headers, anchor, encryptedColumns } = at(job.sheets, index);
  const target = book.sheets.find(({ sheetId }) => sheetId === at(job.commit.targets, index).sheetId);
  const stage = at(job.staging.stages, index);
  const { sheetId } = target ?? stage;
  const tags = encryptedColumns.map((column) =>
    sealTag(column, dataKeyOf(column), job.publicKey, column.addresses.map(parseAddress), random),
  );
  const lengths = tags.map(({ length }) => length);
  if (!job.portable) checkTagRoom(name, job.names, lengths);
  const stored = tagsFit(job.names, lengths) ? encryptedColumns : [];
  const anchorId = encryptedColumns[0]?.anchor;
  const requests = [
    ...(target
      ? [...deleteTags(job.names, sheetId), ...pasteStage(stage, target)]
      : promoteStage(stage, name)),
    ...freezeHeader(sheetId, headers.length),
    ...setMetadata(onSheet(sheetId), MADE_KEY, job.lineage),
    ...setMetadata(onSheet(sheetId), PUBLISH_KEY, job.staging.id),
    ...stored.map(({ column }, position) => addTag(job.names, sheetId, column, at(tags, position))),
    ...(anchorId ? [addAnchor(sheetId, anchor, anchorId)] : []),
  ];
  return { sheetId, name, headers, tags, requests };
}

function commitRequests(job: PublishJob, book: Book): Request[] {
  const { names, portable, publicKey, every } = job as PublishJob & Pick<AboutPublish, 'every'>;
  const sheets = job.sheets.map((_, index) => replaceSheet(job, book, index));
  return [
    ...sheets.flatMap(({ requests }) => requests),
    ...(portable || mayHaveAbout(book)
      ? aboutAfterPublish(book, names, { portable, publicKey, every, sheets })
      : []),
    ...(job.publicKeyIsNew ? [addPublicKey(names, publicKey)] : []),
    ...job.alsoAtCommit,
  ];
}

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
