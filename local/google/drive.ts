import { randomBytes } from 'node:crypto';
import { emailOf } from './account.ts';
import { describe } from './api/describe.ts';
import { load } from './api/load.ts';
import type { SpreadsheetJson } from './api/resources.ts';
import { SAVED } from './api/saved.ts';
import { Refusal } from './errors.ts';
import type { Spreadsheet } from './model/spreadsheet.ts';

export const SHEETS_TYPE = 'application/vnd.google-apps.spreadsheet';
export const FOLDER_TYPE = 'application/vnd.google-apps.folder';

export type Role = 'owner' | 'editor' | 'viewer';

export interface Sharing {
  owner: string;
  editors?: string[];
  viewers?: string[];
  folder?: string;
}

/** What an uploaded file holds. */
export interface Content {
  bytes: Uint8Array;
  md5: string;
  /** For a workbook that is not damaged. Its sheets get new ids each time. */
  convert?: () => SpreadsheetJson;
}

/** A spreadsheet, an uploaded file with its name and content, or a folder with its name. */
export interface Item {
  id: string;
  mimeType: string;
  name?: string;
  spreadsheet?: Spreadsheet;
  content?: Content;
  appProperties?: Record<string, string>;
  /**
   * Reads the cells of a file on disk, which is put off until something needs them. Throws a `Refusal` if they are
   * damaged.
   */
  loadCells?: () => void;
  folder?: string;
  trashed: boolean;
  roles: Map<string, Role>;
  /** What anyone who has the link may do. */
  anyone?: 'editor' | 'viewer';
  /** Who may not download it. A restriction on editors holds for viewers too. */
  noDownload?: 'viewers' | 'editors';
  /** The users for whom the add-on holds `drive.file` on it. */
  grants: Set<string>;
}

const newId = () => `1${randomBytes(32).toString('base64url')}`;

/** Everyone's files, and who may do what with them. */
export class Drive {
  readonly items = new Map<string, Item>();
  private readonly unreadable = new Map<string, string>();

  constructor(private readonly keepHistory: boolean) {}

  /** Adds a spreadsheet under its `spreadsheetId`, or a new id if it has none. Returns the id. */
  add(resource: SpreadsheetJson, options: Sharing & { mimeType?: string }): string {
    const id = resource.spreadsheetId ?? newId();
    const spreadsheet = load(id, resource, this.keepHistory, options.owner);
    return this.insert({ id, mimeType: options.mimeType ?? SHEETS_TYPE, spreadsheet }, options);
  }

  addFolder({ id = newId(), name, ...sharing }: Sharing & { id?: string; name: string }): string {
    return this.insert({ id, mimeType: FOLDER_TYPE, name }, sharing);
  }

  /** Adds an uploaded file, or replaces the one with that id. `storeFile` prepares it. */
  store(
    file: { name: string; mimeType: string; content: Content },
    { id = newId(), ...sharing }: Sharing & { id?: string },
  ): string {
    const earlier = this.items.get(id);
    return earlier?.content ? Object.assign(earlier, file).id : this.insert({ id, ...file }, sharing);
  }

  /** Makes opening `id` fail with that message. */
  addUnreadable(id: string, message: string): void {
    this.unreadable.set(id, message);
  }

  share(id: string, user: string, role: 'editor' | 'viewer' | null): void {
    const { roles } = this.item(id);
    const known = [...roles.keys()].find((other) => emailOf(other) === emailOf(user)) ?? user;
    if (roles.get(known) === 'owner') throw new Error(`${user} owns ${id}.`);
    if (role) roles.set(known, role);
    else roles.delete(known);
  }

  shareByLink(id: string, role: 'editor' | 'viewer' | null): void {
    this.item(id).anyone = role ?? undefined;
  }

  /** What someone who is not signed in may do, by the file's own link or its folder's. */
  linkRole(id: string): 'editor' | 'viewer' | null {
    const item = this.items.get(id);
    const inherited = item?.folder === undefined ? null : this.linkRole(item.folder);
    return inherited === 'editor' ? inherited : (item?.anyone ?? inherited);
  }

  /** What picking a file or folder in the Picker does. */
  grant(user: string, id: string): void {
    if (!this.roleOf(id, user)) throw new Error(`${user} cannot see ${id}, and so cannot pick it.`);
    this.item(id).grants.add(user);
  }

  remove(id: string): void {
    this.items.delete(this.item(id).id);
  }

  copy(id: string, owner: string): string {
    const { spreadsheetId, properties, ...rest } = this.export(id);
    return this.add(
      { ...rest, properties: { ...properties, title: `Copy of ${properties?.title}` } },
      { owner },
    );
  }

  /** The files that a user can see, without the trash. */
  list(user: string): { id: string; title: string; role: Role; folder: string | undefined }[] {
    return [...this.items.values()].flatMap(({ id, spreadsheet, trashed, folder }) => {
      const role = this.roleOf(id, user);
      return spreadsheet && role && !trashed ? [{ id, title: spreadsheet.title, role, folder }] : [];
    });
  }

  folders(user: string): { id: string; name: string; role: Role }[] {
    return [...this.items.values()].flatMap(({ id, name = '', mimeType, trashed }) => {
      const role = this.roleOf(id, user);
      return mimeType === FOLDER_TYPE && role && !trashed ? [{ id, name, role }] : [];
    });
  }

  /** The uploaded files that a user can see. */
  uploads(user: string): { id: string; name: string }[] {
    return [...this.items.values()].flatMap(({ id, name = '', content, trashed }) =>
      content && this.roleOf(id, user) && !trashed ? [{ id, name }] : [],
    );
  }

  /** The better of a user's own role and those that the link and the folder give. */
  roleOf(id: string, user: string): Role | null {
    const item = this.items.get(id);
    const named = item?.roles.get(user) ?? item?.roles.get(emailOf(user));
    const own = (named === 'viewer' ? (item?.anyone ?? named) : (named ?? item?.anyone)) ?? null;
    const inherited = item?.folder === undefined ? null : this.roleOf(item.folder, user);
    if (own === 'owner' || !inherited) return own;
    return inherited === 'viewer' ? (own ?? inherited) : 'editor';
  }

  /** Google's `Spreadsheet` resource with all its grid data. */
  export(id: string): SpreadsheetJson {
    return withoutUndefined(describe(this.spreadsheet(id), SAVED, [], { lineMetadata: true, saving: true }));
  }

  /** Every value, title, number pattern and piece of metadata that the file ever held, one to a line. */
  history(id: string): string {
    const { history } = this.spreadsheet(id);
    if (!history) throw new Error('History is switched off.');
    return history.join('\n');
  }

  /** Opens a file as a user would through the Sheets API, and throws what that would. */
  open(id: string, user: string, need: 'read' | 'write'): Spreadsheet {
    const problem = this.unreadable.get(id);
    if (problem) throw new Refusal(problem);
    const item = this.items.get(id);
    const role = this.roleOf(id, user);
    if (!item || item.mimeType === FOLDER_TYPE) throw new Refusal('Requested entity was not found.', 404);
    if (!role || (role === 'viewer' && need === 'write'))
      throw new Refusal('The caller does not have permission', 403);
    if (item.mimeType !== SHEETS_TYPE || !item.spreadsheet)
      throw new Refusal('This operation is not supported for this document', 400, 'FAILED_PRECONDITION');
    item.loadCells?.();
    return item.spreadsheet;
  }

  item(id: string): Item {
    const item = this.items.get(id);
    if (!item) throw new Error(`Drive has no ${id}.`);
    return item;
  }

  spreadsheet(id: string): Spreadsheet {
    const { spreadsheet, loadCells } = this.item(id);
    if (!spreadsheet) throw new Error(`${id} is not a spreadsheet.`);
    loadCells?.();
    return spreadsheet;
  }

  private insert(
    item: Pick<Item, 'id' | 'mimeType' | 'name' | 'spreadsheet' | 'content'>,
    sharing: Sharing,
  ): string {
    if (this.items.has(item.id)) throw new Error(`Drive already has ${item.id}.`);
    const { owner, editors = [], viewers = [], folder } = sharing;
    const roles = new Map<string, Role>();
    for (const user of viewers) roles.set(user, 'viewer');
    for (const user of editors) roles.set(user, 'editor');
    roles.set(owner, 'owner');
    this.items.set(item.id, {
      ...item,
      folder: folder && this.item(folder).id,
      trashed: false,
      roles,
      grants: new Set(),
    });
    return item.id;
  }
}

// A deep copy without `undefined` fields. `JSON.stringify` would do that, but a large file does not fit in one string.
function withoutUndefined<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(withoutUndefined) as T;
  const copy: Partial<T> = {};
  for (const name in value) if (value[name] !== undefined) copy[name] = withoutUndefined(value[name]);
  return copy as T;
}
