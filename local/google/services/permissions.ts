import { createHash } from 'node:crypto';
import { emailOf } from '../account.ts';
import type { Call } from '../api/call.ts';
import { parseMask, select } from '../api/mask.ts';
import { check, oneOf } from '../api/schema.ts';
import { HOUR } from '../clock.ts';
import type { Item, Role } from '../drive.ts';
import { DriveRefusal, Refusal, Unimplemented } from '../errors.ts';
import type { Execution } from '../execution.ts';

const ANYONE = 'anyoneWithLink';
const MAX_PAGE = 100;
const ROLES = { owner: 'owner', editor: 'writer', viewer: 'reader' } as const;

const COMMON = { fileId: 'string', supportsAllDrives: 'boolean' } as const;
const LISTING = { ...COMMON, fields: 'string', pageSize: 'int', pageToken: 'string' } as const;
const CREATING = { ...COMMON, fields: 'string', sendNotificationEmail: 'boolean' } as const;
const NEW = {
  type: oneOf('user', 'anyone'),
  role: oneOf('reader', 'writer'),
  emailAddress: 'string',
} as const;
const PERMISSION = { ...NEW, kind: 'string', id: 'string', domain: 'string' } as const;
const LIST = { kind: 'string', nextPageToken: 'string', permissions: [PERMISSION] } as const;

/** A person's permission has the same id on every file. */
const idOf = (address: string) => createHash('sha256').update(address).digest().readBigUInt64BE().toString();

const forPerson = (address: string, role: Role) => ({
  kind: 'drive#permission',
  id: idOf(address),
  type: 'user',
  role: ROLES[role],
  emailAddress: address,
});

const forAnyone = (role: Role) => ({
  kind: 'drive#permission',
  id: ANYONE,
  type: 'anyone',
  role: ROLES[role],
});

const badRequest = (reason: string, text: string) =>
  new DriveRefusal(reason, `Bad Request. User message: "${text}"`, 400);

/** `Drive.Permissions`. `granted` finds a file under the rules of `drive.file`, and `call` carries a call. */
export function permissionsOf<Reply>(
  execution: Execution,
  granted: (id?: string) => Item,
  call: (outgoing: Call, answer: (call: Call) => unknown) => Reply,
) {
  const { google, user } = execution;
  const { drive, limits } = google;
  const domainOf = (someone: string) => emailOf(someone).split('@')[1];

  function shareable(id: string | undefined): Item {
    const item = granted(id);
    if (drive.roleOf(item.id, user) !== 'viewer') return item;
    throw new DriveRefusal(
      'insufficientFilePermissions',
      'The user does not have sufficient permissions for this file.',
      403,
    );
  }

  /** The file's own permissions, and those that its folders give. */
  function all(item: Item): { id: string }[] {
    const roles = new Map<string, Role>();
    for (let holder: Item | undefined = item; holder; holder = drive.items.get(holder.folder ?? ''))
      for (const [someone, role] of holder.roles) {
        const address = emailOf(someone);
        if ((roles.get(address) ?? 'viewer') === 'viewer')
          roles.set(address, role === 'owner' && holder !== item ? 'editor' : role);
      }
    const byLink = drive.linkRole(item.id);
    return [...(byLink ? [forAnyone(byLink)] : []), ...[...roles].map((pair) => forPerson(...pair))];
  }

  function list({ params }: Call) {
    const { fileId, fields, pageSize = MAX_PAGE, pageToken = '0' } = check(params, LISTING, 'params');
    if (pageSize < 1 || pageSize > MAX_PAGE) throw new Refusal(`Invalid value '${pageSize}'.`);
    const mask = parseMask(fields ?? 'kind,nextPageToken,permissions(kind,id,type,role)', LIST);
    const permissions = all(shareable(fileId));
    const end = Number(pageToken) + pageSize;
    const nextPageToken = end < permissions.length ? String(end) : undefined;
    const page = permissions.slice(Number(pageToken), end);
    return select({ kind: 'drive#permissionList', nextPageToken, permissions: page }, mask);
  }

  function requireWelcome(item: Item, address: string): void {
    if (!/^[^\s@,;<>]+@[^\s@,;<>]+\.\w+$/.test(address))
      throw new DriveRefusal('invalid', 'The specified emailAddress is invalid or not applicable.', 400);
    if (limits.closedDomains.has(user) && domainOf(address) !== domainOf(user))
      throw badRequest('shareOutNotPermitted', `An item can't be shared with ${address} outside the domain.`);
    if (limits.withoutAccount.has(address))
      throw badRequest(
        'invalidSharingRequest',
        `You are trying to invite ${address}. Since there is no Google account associated with this email address, you must check the "Notify people" box to invite this recipient.`,
      );
    if (item.roles.size >= limits.peoplePerFile)
      throw badRequest('invalidSharingRequest', 'This item is shared with too many people.');
    const recent = google.account(user).shares.filter((at) => execution.now() - at < 24 * HOUR);
    if (recent.length >= limits.sharesPerDay)
      throw new DriveRefusal(
        'sharingRateLimitExceeded',
        'Rate limit exceeded. User message: "Sorry, you have exceeded your sharing quota."',
        403,
      );
  }

  function create({ params, body }: Call) {
    const { fileId, fields = 'kind,id,type,role', sendNotificationEmail } = check(params, CREATING, 'params');
    const { type, role, emailAddress = '' } = check(body, NEW, 'body');
    const mask = parseMask(fields, PERMISSION);
    const item = shareable(fileId);
    if (!type || !role) throw new DriveRefusal('required', 'The permission type and role are required.', 400);
    const given = role === 'writer' ? 'editor' : 'viewer';
    if (type === 'anyone') {
      if (sendNotificationEmail) throw new Refusal('Notifications are only for users and groups.', 403);
      if (limits.closedDomains.has(user))
        throw badRequest('publishOutNotPermitted', 'Sharing by link is not allowed outside the domain.');
      drive.shareByLink(item.id, given);
      return select(forAnyone(given), mask);
    }
    if (sendNotificationEmail !== false) throw new Unimplemented("Drive's own notification mails");
    const address = emailAddress.toLowerCase();
    requireWelcome(item, address);
    if ([...item.roles].some(([someone, held]) => held === 'owner' && emailOf(someone) === address))
      return select(forPerson(address, 'owner'), mask);
    // This replaces the role that they had, so it can make a viewer of an editor.
    drive.share(item.id, address, given);
    google.account(user).shares.push(execution.now());
    return select(forPerson(address, given), mask);
  }

  function remove({ params }: Call) {
    const { fileId, permissionId } = check(params, { ...COMMON, permissionId: 'string' }, 'params');
    const item = shareable(fileId);
    if (!all(item).some(({ id }) => id === permissionId))
      throw new DriveRefusal('notFound', `Permission not found: ${permissionId}.`, 404);
    const [someone, role] = [...item.roles].find(([other]) => idOf(emailOf(other)) === permissionId) ?? [];
    if (role === 'owner')
      throw new DriveRefusal('cannotRemoveOwner', 'The owner of a file cannot be removed.', 403);
    if (someone !== undefined) drive.share(item.id, someone, null);
    else if (permissionId === ANYONE && item.anyone) drive.shareByLink(item.id, null);
    else throw new DriveRefusal('cannotDeletePermission', 'An inherited permission cannot be deleted.', 403);
    return null;
  }

  return {
    list: (fileId: string, options?: object) =>
      call({ method: 'drive.permissions.list', params: { fileId, ...options } }, list),
    create: (body: object, fileId: string, options?: object) =>
      call({ method: 'drive.permissions.create', params: { fileId, ...options }, body }, create),
    // Apps Script's name for the API's `delete`.
    remove: (fileId: string, permissionId: string, options?: object) =>
      call({ method: 'drive.permissions.delete', params: { fileId, permissionId, ...options } }, remove),
  };
}
