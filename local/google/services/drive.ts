import { emailOf } from '../account.ts';
import type { Call } from '../api/call.ts';
import type { SpreadsheetJson } from '../api/resources.ts';
import { parseMask, select } from '../api/mask.ts';
import { check, oneOf } from '../api/schema.ts';
import { FOLDER_TYPE, SHEETS_TYPE, type Item } from '../drive.ts';
import { Refusal, Unimplemented } from '../errors.ts';
import type { Execution } from '../execution.ts';
import { requireStorage } from '../limits.ts';
import { XLSX_TYPE } from '../stored-files.ts';
import { send } from './advanced.ts';
import { permissionsOf } from './permissions.ts';

const OPTIONS = {
  fileId: 'string',
  supportsAllDrives: 'boolean',
  ignoreDefaultVisibility: 'boolean',
  fields: 'string',
} as const;
const SEARCH = { q: 'string', pageSize: 'int', fields: 'string' } as const;
/** The one search that the stand-in knows. */
const BY_PROPERTY = /^appProperties has \{ key='(\w+)' and value='(\w+)' \} and 'me' in owners$/;
const NEW_FILE = {
  name: 'string',
  mimeType: oneOf(SHEETS_TYPE),
  parents: ['string'],
  appProperties: 'any',
} as const;
const RESTRICTION = { restrictedForReaders: 'boolean', restrictedForWriters: 'boolean' } as const;
const FILE = {
  ...NEW_FILE,
  kind: 'string',
  id: 'string',
  trashed: 'boolean',
  size: 'string',
  md5Checksum: 'string',
  version: 'string',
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

  function create(body: unknown, resource: SpreadsheetJson = {}): Item {
    requireStorage(execution.google.limits, user);
    const { name, mimeType, parents = [], appProperties } = check(body, NEW_FILE, 'body');
    if (!mimeType) throw new Unimplemented('files other than spreadsheets');
    if (parents.length > 1) throw new Refusal('Increasing the number of parents is not allowed.', 403);
    const [folder] = parents.filter((parent) => parent !== 'root');
    if (folder !== undefined) {
      if (granted(folder).mimeType !== FOLDER_TYPE)
        throw new Refusal('The specified parent is not a folder.', 403);
      if (drive.roleOf(folder, user) === 'viewer') throw forbidden();
    }
    const id = drive.add(
      { ...resource, properties: { ...resource.properties, title: name ?? 'Untitled' } },
      { owner: user, folder },
    );
    drive.grant(user, id);
    return Object.assign(drive.item(id), { appProperties });
  }

  function downloadable(id: string | undefined): Item {
    const item = granted(id);
    const role = drive.roleOf(item.id, user);
    if (role === 'viewer' ? item.noDownload : role === 'editor' && item.noDownload === 'editors')
      throw forbidden();
    return item;
  }

  /** Without `parents`, a copy lands in the original's folder, and is shared as that is. */
  function convert(body: unknown, id: string | undefined): Item {
    const { mimeType, content, folder } = downloadable(id);
    if (mimeType !== XLSX_TYPE) throw new Unimplemented('copying a file other than a workbook');
    if (!content?.convert)
      throw new Refusal('Conversion of the uploaded content to the requested output type is not supported.');
    const { parents, ...file } = check(body, NEW_FILE, 'body');
    const copy = create({ ...file, ...(parents && { parents }) }, content.convert());
    return parents ? copy : Object.assign(copy, { folder });
  }

  /** Apps Script hands over a text file as a string, which it has read as UTF-8. */
  function download({ params }: Call): string {
    const { fileId } = check(params, { ...OPTIONS, alt: oneOf('media') }, 'params');
    const { content, mimeType } = downloadable(fileId);
    if (!content || !mimeType.startsWith('text/'))
      throw new Unimplemented('downloading a file that is not text');
    return Buffer.from(content.bytes).toString();
  }

  function search({ params }: Call) {
    const { q = '', pageSize = 100, fields } = check(params, SEARCH, 'params');
    const [, key, value] = BY_PROPERTY.exec(q) ?? [];
    if (key === undefined) throw new Unimplemented(`the Drive search ${q}`);
    const files = [...drive.items.values()].filter(
      ({ id, appProperties, grants }) =>
        appProperties?.[key] === value && grants.has(user) && drive.roleOf(id, user) === 'owner',
    );
    return select({ files: files.slice(0, pageSize) }, parseMask(fields, { files: [{ id: 'string' }] }));
  }

  /** Deletes for good, with no stay in the trash. */
  function remove({ params }: Call): null {
    const { id } = granted(check(params, OPTIONS, 'params').fileId);
    if (drive.roleOf(id, user) !== 'owner') throw forbidden();
    drive.remove(id);
    return null;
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
      const { id, name, spreadsheet, content, mimeType, folder, trashed, noDownload } = act(body, fileId);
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
          size: content && String(content.bytes.length),
          md5Checksum: content?.md5,
          version: spreadsheet && String(spreadsheet.revision),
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
        options && 'alt' in options
          ? call({ method: 'drive.files.get', params: { fileId, ...options } }, download)
          : carry({ method: 'drive.files.get', params: { fileId, ...options } }, null, (_, id) =>
              granted(id),
            ),
      list: (options?: object) => call({ method: 'drive.files.list', params: { ...options } }, search),
      copy: (body: object, fileId: string, options?: object) =>
        carry({ method: 'drive.files.copy', params: { fileId, ...options }, body }, null, convert),
      remove: (fileId: string, options?: object) =>
        call({ method: 'drive.files.delete', params: { fileId, ...options } }, remove),
      create: (body: object, media?: unknown, options?: object) =>
        carry({ method: 'drive.files.create', params: { ...options }, body }, media, (file) => create(file)),
      update: (body: object, fileId: string, media?: unknown, options?: object) =>
        carry({ method: 'drive.files.update', params: { fileId, ...options }, body }, media, update),
    },
  };
}
