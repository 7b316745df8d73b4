// The calls by which the owner shares a clone, and mails each reader their link.
import * as v from 'valibot';
import { Index } from '../settings.ts';
import { Id, Nothing } from './basics.ts';

export const MOST_SUBJECT_CHARACTERS = 150;
export const MOST_BODY_CHARACTERS = 2_000;
/** Google gives no exact figure. */
export const MOST_VIEWERS = 600;
export const RECIPIENTS_A_PAGE = 30;

const Letter = v.object({
  subject: v.pipe(v.string(), v.maxLength(MOST_SUBJECT_CHARACTERS)),
  body: v.pipe(v.string(), v.maxLength(MOST_BODY_CHARACTERS)),
});

/** `link` hands out a key. `notice` says that the reader's own rows have changed. */
const Letters = v.object({ link: Letter, notice: Letter });

/** With `own`, ColumnSeal adds nobody to the file. */
const Way = v.picklist(['link', 'people', 'own']);
const Status = v.picklist(['unsent', 'waiting', 'sent', 'handed-out', 'failed']);

/** `search` is part of a name or an address. */
const Filter = v.object({ search: v.optional(v.string()), status: v.optional(Status) });

const Choices = v.object({
  letters: v.optional(Letters),
  sendsToNew: v.optional(v.boolean()),
  tellsOfChanges: v.optional(v.boolean()),
  /** The sets of keys by row whose groups are mailed, each with the column that has their addresses. */
  addressColumns: v.optional(v.array(v.object({ set: Id, column: Id }))),
});

export const SENDING_INPUTS = {
  describeSharing: Nothing,
  /** Sharing by link needs the `shownId` that the owner ticked. */
  shareClone: v.object({ way: Way, confirmed: v.optional(v.string()) }),
  describeMailing: v.object({ ...Filter.entries, count: v.optional(Index) }),
  /** Choices that are left out stay as they are. */
  saveMailing: Choices,
  sendTest: v.object({ letter: Letter }),
  /** Puts mails in the queue, for those with a status or for one recipient. `sendStep` and the trigger send them. */
  sendLinks: v.object({ to: v.union([v.picklist(['unsent', 'failed', 'everyone']), v.object({ id: Id })]) }),
  sendStep: Nothing,
  stopSending: Nothing,
  listLinks: Filter,
  confirmLinksSaved: v.object({ keys: v.array(v.object({ id: Id, keyId: Id })) }),
};

export type Letter = v.InferOutput<typeof Letter>;
export type Letters = v.InferOutput<typeof Letters>;
export type SharingWay = v.InferOutput<typeof Way>;
export type MailStatus = v.InferOutput<typeof Status>;
export type MailFilter = v.InferOutput<typeof Filter>;
export type MailChoices = v.InferOutput<typeof Choices>;

/** A person, a Google group, a domain, or anyone with the link. */
export interface Holder {
  type: 'user' | 'group' | 'domain' | 'anyone';
  name: string;
  role: 'owner' | 'editor' | 'viewer';
}

export interface Sharing {
  /** Absent until the owner chooses, and after link sharing was turned off in Drive. */
  way?: SharingWay;
  /** Absent when Drive does not let ColumnSeal see the file's sharing. */
  holders?: Holder[];
  /** What someone who opens the file can read with no key. */
  plain: { sheet: string; columns: string[] }[];
  /** Sheets that ColumnSeal did not write. They can be read in full. */
  otherSheets: string[];
  shownId: string;
  /** The file has a master in it, so ColumnSeal will not share it. */
  holdsMaster: boolean;
  isDownloadOff: boolean;
}

export interface ListedRecipient {
  id: string;
  address: string;
  name?: string;
  status: MailStatus;
  sentAt?: number;
  /** Why it failed. */
  reason?: string;
}

export interface MailProgress {
  counts: Record<MailStatus, number>;
  /** Why the waiting mails cannot go now. */
  held?: string;
  /** Another step would get further. */
  canGoOn: boolean;
}

export interface Mailing extends MailProgress {
  choices: MailChoices;
  /** What {name} is for one of the recipients. */
  exampleName?: string;
  /** The first `count` of those who fit the filter. */
  recipients: ListedRecipient[];
  found: number;
  /** The sets of keys by row, with the columns that could hold addresses, and how many groups have none there. */
  sets: { set: string; column: string; candidates: string[]; withoutAddress: number }[];
  /** Why some groups cannot be listed now. */
  problem?: string;
  hasReaderPage: boolean;
  /** How many more mails Google allows today. Absent without the permission to send any. */
  mailsLeft?: number;
  authorizationUrl?: string;
  /** A trigger of this user's will send what is waiting. */
  goesOnAlone: boolean;
}

export interface HandedLink {
  id: string;
  keyId: string;
  address: string;
  name?: string;
  /** The personal link, or with no hosted page the clone's own. */
  link: string;
  privateKey: string;
}

export interface SendingOutputs {
  describeSharing: Sharing;
  /** `isForbidden` means that the organisation allows no sharing by link, and nothing was changed. */
  shareClone: Sharing & { isForbidden?: true };
  describeMailing: Mailing;
  saveMailing: null;
  sendTest: { to: string };
  sendLinks: MailProgress;
  sendStep: MailProgress;
  stopSending: null;
  listLinks: { links: HandedLink[] };
  confirmLinksSaved: null;
}
