// Who may open a file. Drive answers only for files that the add-on made or the user picked: any other is `not-found`.
import { withoutQuotes } from '../../shared/platform-errors.ts';
import { driveService } from './drive.ts';
import { withRetries } from './retry.ts';
import { subjectOf, type File } from './sheets.ts';

const ALL_DRIVES = { supportsAllDrives: true };

export interface Permission {
  id: string;
  type: 'user' | 'group' | 'domain' | 'anyone';
  role: 'owner' | 'organizer' | 'fileOrganizer' | 'writer' | 'commenter' | 'reader';
  emailAddress?: string;
  domain?: string;
}

/** Why Drive would not share. `said` is Google's own text, without what it quotes. */
export interface NotShared {
  refused: 'domain' | 'no-account' | 'daily-limit' | 'other';
  said: string;
}

/** Google's published types lack `remove`'s options, and make every field optional. */
interface Service {
  About: { get(options: object): { user: { emailAddress: string; displayName: string } } };
  Files: {
    get(
      id: string,
      options: object,
    ): {
      downloadRestrictions?: { effectiveDownloadRestrictionWithContext?: { restrictedForReaders?: boolean } };
    };
  };
  Permissions: {
    list(id: string, options: object): { permissions?: Permission[]; nextPageToken?: string };
    create(permission: object, id: string, options: object): { id: string };
    remove(id: string, permissionId: string, options: object): void;
  };
}

const drive = () => driveService() as Service;

const detailsOf = (error: unknown) =>
  (error as { details?: { code?: number; message?: string; errors?: { reason?: string }[] } }).details ?? {};

let ownAddress: string | undefined;

/** The address of the account that this execution runs as. Drive tells it with no further permission. */
export const userAddress = (): string =>
  (ownAddress ??= withRetries({ name: 'your account', writing: false }, () =>
    drive().About.get({ fields: 'user(emailAddress)' }),
  ).user.emailAddress.toLowerCase());

/** Includes those that come from the file's folder. Only someone who may edit the file can list them. */
export function listPermissions(file: File): Permission[] {
  const fields = 'nextPageToken,permissions(id,type,role,emailAddress,domain)';
  const all: Permission[] = [];
  let pageToken: string | undefined;
  do {
    const options = { ...ALL_DRIVES, fields, pageSize: 100, ...(pageToken && { pageToken }) };
    const page = withRetries(subjectOf(file, true), () => drive().Permissions.list(file.id, options));
    all.push(...(page.permissions ?? []));
    pageToken = page.nextPageToken;
  } while (pageToken);
  return all;
}

/** Nothing, unless the error is about whom the file may be shared with. */
function refusalOf(error: unknown): NotShared | undefined {
  const { code, message = '', errors } = detailsOf(error);
  const reason = errors?.[0]?.reason ?? '';
  const said = withoutQuotes(message.replace(/^.*?User message: "(.*)"$/s, '$1'));
  if (reason === 'sharingRateLimitExceeded') return { refused: 'daily-limit', said };
  if (/^(publishOut|shareOut|shareIn)NotPermitted|^cannotShareTeamDrive|^teamDrive.*Restriction/.test(reason))
    return { refused: 'domain', said };
  if (/no Google account/i.test(message)) return { refused: 'no-account', said };
  return code === 400 || reason === 'invalidSharingRequest' ? { refused: 'other', said } : undefined;
}

function create(file: File, permission: object, options?: object): { id: string } | NotShared {
  return withRetries(subjectOf(file, true), () => {
    try {
      return drive().Permissions.create(permission, file.id, { ...ALL_DRIVES, fields: 'id', ...options });
    } catch (error) {
      const refusal = refusalOf(error);
      if (!refusal) throw error;
      return refusal;
    }
  });
}

/** Google sends no mail of its own. The role replaces any that the person had, so look at the list first. */
export const shareWith = (file: File, emailAddress: string, role: 'reader' | 'writer') =>
  create(file, { type: 'user', role, emailAddress }, { sendNotificationEmail: false });

export const shareByLink = (file: File) => create(file, { type: 'anyone', role: 'reader' });

/** Gives false for a permission that comes from the file's folder, and so stays. */
export function removePermission(file: File, permissionId: string): boolean {
  return withRetries(subjectOf(file, true), () => {
    try {
      drive().Permissions.remove(file.id, permissionId, ALL_DRIVES);
    } catch (error) {
      const { message = '', errors } = detailsOf(error);
      if (/^cannot(Delete|ModifyInherited)/.test(errors?.[0]?.reason ?? '')) return false;
      if (!/^Permission not found/.test(message)) throw error;
    }
    return true;
  });
}

/** Whether the owner, a shared drive or a rule of the organisation keeps viewers from downloading the file. */
export function isDownloadOff(file: File): boolean {
  const fields = 'downloadRestrictions(effectiveDownloadRestrictionWithContext)';
  const { downloadRestrictions } = withRetries(subjectOf(file, false), () =>
    drive().Files.get(file.id, { ...ALL_DRIVES, fields }),
  );
  return downloadRestrictions?.effectiveDownloadRestrictionWithContext?.restrictedForReaders ?? false;
}
