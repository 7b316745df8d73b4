// Who can open the clone's file, and what that lets them read.
import type { Holder, Sharing, SharingWay } from '../../shared/contract/sending.ts';
import { failedWith, Failure } from '../../shared/failure.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import { MARKER_KEY } from '../../shared/plan/table.ts';
import type { Settings } from '../../shared/settings.ts';
import { quoted } from '../../shared/wording.ts';
import { readSheets, type Layout } from '../clone/layout.ts';
import { isOurs, STANDARD_NAMES } from '../clone/metadata.ts';
import { readBook, valueOf } from '../google/book.ts';
import {
  isDownloadOff,
  listPermissions,
  removePermission,
  shareByLink,
  type Permission,
} from '../google/permissions.ts';
import type { File } from '../google/sheets.ts';
import { noteLink } from '../memory/events.ts';
import { lastingSheets } from '../jobs/staging.ts';

/** Gives nothing for a file that was named by a pasted link, and never picked. */
export function permissionsIfKnown(file: File): Permission[] | undefined {
  try {
    return listPermissions(file);
  } catch (error) {
    if (failedWith(error, 'not-found', 'read-only', 'permission')) return undefined;
    throw error;
  }
}

export const linkAmong = (permissions: Permission[] | undefined) =>
  permissions?.find(({ type }) => type === 'anyone');

export const sharingUnknown = ({ title = '' }: File): Failure =>
  new Failure(
    'no-access',
    `Google does not let ColumnSeal change who can open ${quoted(title)}. Select that file under Share and send, or share it yourself.`,
  );

const holderOf = ({ type, role, emailAddress, domain }: Permission): Holder => ({
  type,
  name: emailAddress ?? domain ?? '',
  role: role === 'owner' ? role : role === 'reader' || role === 'commenter' ? 'viewer' : 'editor',
});

/** Readers' own columns count too. */
const readableIn = ({ names, encryptedColumns }: Layout) =>
  names.filter((name, index) => name !== '' && !encryptedColumns.some((column) => column.index === index));

const isMaster = ({ head }: Layout) =>
  head.columns.some(({ metadata }) => valueOf(metadata, MARKER_KEY) !== undefined);

export function describeSharing(clone: File, { masters }: Settings, chosen: SharingWay | undefined): Sharing {
  const book = readBook(clone);
  const { layouts, aboutSheet } = readSheets(book, STANDARD_NAMES);
  const published = layouts.filter(({ sheet }) => isOurs(sheet));
  const plain = published.map((layout) => ({ sheet: layout.sheet.title, columns: readableIn(layout) }));
  const otherSheets = lastingSheets(book)
    .filter((sheet) => !isOurs(sheet) && sheet !== aboutSheet?.sheet)
    .map(({ title }) => title);
  const permissions = permissionsIfKnown(book);
  return {
    way: linkAmong(permissions) ? 'link' : chosen === 'link' && permissions ? undefined : chosen,
    holders: permissions?.map(holderOf),
    plain,
    otherSheets,
    shownId: digestOf(JSON.stringify([book.id, plain, otherSheets]), 10),
    holdsMaster:
      masters.some(({ id }) => id === book.id) ||
      layouts.some((layout) => !published.includes(layout) && isMaster(layout)),
    isDownloadOff: permissions !== undefined && isDownloadOff(book),
  };
}

const masterInside = ({ title = '' }: File): Failure =>
  new Failure(
    'overwrites-master',
    `${quoted(title)} also holds a master, which everyone who opens it could read in full. Publish to a spreadsheet of its own, and share that.`,
  );

/** Returns false if the organisation forbids sharing by link. People are put on the file as they get their links. */
export function share(clone: File, now: Sharing, way: SharingWay, confirmed: string | undefined): boolean {
  if (way === 'own') return true;
  if (!now.holders) throw sharingUnknown(clone);
  if (now.holdsMaster) throw masterInside(clone);
  if (way === 'people') {
    const link = linkAmong(listPermissions(clone));
    if (!link) return true;
    if (removePermission(clone, link.id) && !linkAmong(listPermissions(clone))) {
      noteLink(clone, false);
      return true;
    }
    throw new Failure(
      'refused',
      'The folder that the clone is in is open to anyone with the link. Change that in Drive, or move the clone out of it.',
    );
  }
  if (confirmed !== now.shownId)
    throw new Failure(
      'unconfirmed',
      'The clone now shows other columns than those you ticked. Look at the list again. Nothing was shared.',
    );
  const outcome = shareByLink(clone);
  if ('id' in outcome) noteLink(clone, true);
  if ('id' in outcome || outcome.refused === 'domain') return 'id' in outcome;
  throw new Failure('refused', `Google would not share the clone by link. It said: ${outcome.said}`);
}
