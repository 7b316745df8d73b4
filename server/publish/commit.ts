// Turns a publish's finished stages into the clone's sheets.
import { at } from '../../shared/failure.ts';
import { fromBase64 } from '../../shared/format/bytes.ts';
import { parseAddress } from '../../shared/format/keys.ts';
import { sealTag } from '../../shared/format/tag.ts';
import { addAnchor, addPublicKey, addTag, deleteTags, MADE_KEY } from '../clone/metadata.ts';
import { sheetNamed, type Book } from '../google/book.ts';
import { random } from '../google/execution.ts';
import { deleteSheet, onSheet, setMetadata } from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';
import type { Work } from '../jobs/job.ts';
import { freezeHeader, pasteStage, promoteStage, targetOf, type Target } from '../jobs/replace.ts';
import type { PublishJob, SealedColumn } from './job.ts';
import { checkTagRoom, type Plan } from './plan.ts';

/** What a commit needs to know of the clone as it was when the publish was planned. */
export interface CommitPlan {
  /** For each published sheet, the sheet that it replaces. */
  targets: (Target | null)[];
}

export const planCommit = ({ outputs }: Plan, book: Book): CommitPlan => ({
  targets: outputs.map(({ name }) => {
    const existing = sheetNamed(book, name);
    return existing ? targetOf(existing) : null;
  }),
});

export const dataKeyOf = ({ dataKey }: SealedColumn): Uint8Array => fromBase64(dataKey) ?? new Uint8Array(0);

function replaceSheet(job: PublishJob, index: number): Request[] {
  const { name, headers, anchor, encryptedColumns } = at(job.sheets, index);
  const target = job.commit.targets[index];
  const stage = at(job.staging.stages, index);
  const { sheetId } = target ?? stage;
  const tags = encryptedColumns.map((secret) =>
    sealTag(secret, dataKeyOf(secret), job.publicKey, secret.addresses.map(parseAddress), random),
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
    ...encryptedColumns.map(({ column }, position) => addTag(job.names, sheetId, column, at(tags, position))),
    ...(anchorId ? [addAnchor(sheetId, anchor, anchorId)] : []),
  ];
}

function commitRequests(job: PublishJob): Request[] {
  const unusedPlaceholders = (job.staging.placeholders ?? []).filter(
    (id) => !job.commit.targets.some((target) => target?.sheetId === id),
  );
  return [
    ...job.sheets.flatMap((_, index) => replaceSheet(job, index)),
    ...unusedPlaceholders.map(deleteSheet),
    ...(job.publicKeyIsNew ? [addPublicKey(job.names, job.publicKey)] : []),
    ...job.alsoAtCommit,
  ];
}

export const commitWork = (job: PublishJob): Omit<Work, 'copyPiece'> => ({
  changes: () => commitRequests(job),
});
