import { emailOf } from '../account.ts';
import type { Call } from '../api/call.ts';
import { parseMask, select } from '../api/mask.ts';
import { check, oneOf } from '../api/schema.ts';
import { FOLDER_TYPE, SHEETS_TYPE, type Item } from '../drive.ts';
import { Refusal, Unimplemented } from '../errors.ts';
import type { Execution } from '../execution.ts';
import { requireStorage } from '../limits.ts';
import { send } from './advanced.ts';
import { permissionsOf } from './permissions.ts';

const OPTIONS = { fileId: 'string', supportsAllDrives: 'boolean', fields: 'string' } as const;
const NEW_FILE = { name: 'string', mimeType: oneOf(SHEETS_TYPE), parents: ['string'] } as const;
const RESTRICTION = { restrictedForReaders: 'boolean', restrictedForWriters: 'boolean' } as const;
const FILE = {
  ...NEW_FILE,
  kind: 'string',
  id: 'string',
  trashed: 'boolean',
  downloadRestrictions: { effectiveDownloadRestrictionWithContext: RESTRICTION },
} as const;
const ABOUT = { user: { emailAddress: 'string', displayName: 'string' } } as const;

/** The `Drive` advanced service under `drive.file`: only what the add-on made or the user picked exists. */
export function createDrive(execution: Execution) {
  const { user } = execution;
  const { drive } = execution.google;
  const forbidden = () => new Refusal('The user does not have sufficient permissions for this file.', 403);

  function granted(id = ''): Item {
    const item = drive.items.get(id);
    if (!item?.grants.has(user) || !drive.roleOf(id, user)) throw new Refusal(`File not found: ${id}.`, 404);
    return item;
  }

  function create(body: unknown): Item {
    requireStorage(execution.google.limits, user);
    const { name, mimeType, parents = [] } = check(body, NEW_FILE, 'body');
    if (!mimeType) throw new Unimplemented('files other than spreadsheets');
    if (parents.length > 1) throw new Refusal('Increasing the number of parents is not allowed.', 403);
    const [folder] = parents.filter((parent) => parent !== 'root');
    if (folder !== undefined) {
      if (granted(folder).mimeType !== FOLDER_TYPE)
        throw new Refusal('The specified parent is not a folder.', 403);
      if (drive.roleOf(folder, user) === 'viewer') throw forbidden();
    }
    const id = drive.add({ properties: { title: name ?? 'Untitled' } }, { owner: user, folder });
    drive.grant(user, id);
    return drive.item(id);
  }

  function update(body: unknown, id: string | undefined): Item {
    const item = granted(id);
    const { trashed = item.trashed } = check(body, { trashed: 'boolean' }, 'body');
    if (drive.roleOf(item.id, user) !== 'owner') throw forbidden();
    return Object.assign(item, { trashed });
  }

  const call = (outgoing: Call, answer: (call: Call) => unknown) =>
    send(execution, outgoing, {
      service: 'Drive',
      scopes: ['drive.file'],
      overQuota: () => new Refusal('User rate limit exceeded.', 429),
      answer,
    });

  function carry(outgoing: Call, media: unknown, act: (body: unknown, fileId: string | undefined) => Item) {
    if (media !== undefined && media !== null) throw new Unimplemented('uploading media to Drive');
    return call(outgoing, ({ params, body }) => {
      const { fileId, fields = 'kind,id,name,mimeType' } = check(params, OPTIONS, 'params');
      const mask = parseMask(fields, FILE);
      const { id, name, spreadsheet, mimeType, folder, trashed, noDownload } = act(body, fileId);
      const parents = [folder ?? 'root'];
      const effectiveDownloadRestrictionWithContext = {
        restrictedForReaders: noDownload !== undefined,
        restrictedForWriters: noDownload === 'editors',
      };
      return select(
        {
          kind: 'drive#file',
          id,
          name: name ?? spreadsheet?.title,
          mimeType,
          parents,
          trashed,
          downloadRestrictions: { effectiveDownloadRestrictionWithContext },
        },
        mask,
      );
    });
  }

  return {
    About: {
      get: (options?: object) =>
        call({ method: 'drive.about.get', params: { ...options } }, ({ params }) => {
          const mask = parseMask(check(params, { fields: 'string' }, 'params').fields, ABOUT);
          return select({ user: { emailAddress: emailOf(user), displayName: user.split('@')[0] } }, mask);
        }),
    },
    Permissions: permissionsOf(execution, granted, call),
    Files: {
      get: (fileId: string, options?: object) =>
        carry({ method: 'drive.files.get', params: { fileId, ...options } }, null, (_, id) => granted(id)),
      create: (body: object, media?: unknown, options?: object) =>
        carry({ method: 'drive.files.create', params: { ...options }, body }, media, create),
      update: (body: object, fileId: string, media?: unknown, options?: object) =>
        carry({ method: 'drive.files.update', params: { fileId, ...options }, body }, media, update),
    },
  };
}
