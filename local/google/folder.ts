import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { messageOf } from '../../shared/failure.ts';
import { describeInBlocks, loadBlocks } from '../files/blocks.ts';
import { EncodingError } from '../files/encoding.ts';
import { importInBlocks, wholeResource } from '../files/import.ts';
import type { Imported } from '../files/resource.ts';
import { saveJson } from '../files/save.ts';
import { sourceAt } from '../files/source.ts';
import { Refusal } from './errors.ts';
import type { Google } from './google.ts';
import { storedFile } from './stored-files.ts';

const PROPERTIES_FILE = '.user-properties';

/** Each id's files. A `.json` file wins over the others. */
function filesById(path: string): Map<string, string[]> {
  const files = new Map<string, string[]>();
  for (const name of readdirSync(path).filter((entry) => /^[^.].*\.(json|csv|xlsx)$/i.test(entry))) {
    if (!statSync(join(path, name), { throwIfNoEntry: false })?.isFile()) continue;
    const id = parse(name).name;
    files.set(id, [...(files.get(id) ?? []), name]);
  }
  for (const [id, names] of files) if (names.includes(`${id}.json`)) files.set(id, [`${id}.json`]);
  return files;
}

/** A folder on disk as one user's Drive. */
export class Folder {
  private readonly revisions = new Map<string, number>();
  /** The ids of files whose cells are not all loaded. Saving one would replace the file on disk with part of itself. */
  private readonly unread = new Set<string>();
  private properties = '{}';

  constructor(
    private readonly path: string,
    private readonly google: Google,
    private readonly user: string,
    private readonly warn = (warning: string): unknown => process.stderr.write(`Warning: ${warning}\n`),
  ) {}

  /**
   * Adds the folder's files to Drive. A file's error or warnings are held back until a script opens it, so a bad file
   * does not stop a script that never uses it.
   */
  async load(encoding: string | undefined): Promise<void> {
    const { drive } = this.google;
    const files = filesById(this.path);
    for (const [id, [name = '', ...rivals]] of files) {
      let imported: Imported | undefined;
      try {
        if (rivals.length > 0)
          throw new Error(`${[name, ...rivals].join(' and ')} have the same id. Rename one.`);
        this.add(id, (imported = await this.read(id, name, encoding)));
      } catch (error) {
        drive.addUnreadable(id, messageOf(error));
      }
      if (!/\.json$/i.test(name) && !files.has(name)) this.addAsItIs(name, imported);
    }
    const stored = join(this.path, PROPERTIES_FILE);
    if (!existsSync(stored)) return;
    this.properties = readFileSync(stored, 'utf8');
    try {
      Object.assign(this.google.properties(this.user), JSON.parse(this.properties));
    } catch (cause) {
      throw new Error(`${stored} is damaged. Delete it to start with no user properties.`, { cause });
    }
  }

  /** Writes each spreadsheet that is new or changed as `<id>.json`, and the user's properties. */
  save(): void {
    const { drive } = this.google;
    for (const { id } of drive.list(this.user)) {
      if (this.unread.has(id) || drive.spreadsheet(id).revision === this.revisions.get(id)) continue;
      saveJson(join(this.path, `${id}.json`), describeInBlocks(drive.spreadsheet(id)));
    }
    const properties = JSON.stringify(this.google.properties(this.user));
    if (properties !== this.properties)
      writeFileSync(join(this.path, PROPERTIES_FILE), properties, { mode: 0o600 });
  }

  /** The option answers for the files that ask for an encoding, so that one folder can hold UTF-8 files beside them. */
  private read(id: string, name: string, encoding: string | undefined): Promise<Imported> {
    const source = sourceAt(join(this.path, name));
    return importInBlocks(name, source, { id }).catch((error: unknown) => {
      if (encoding && error instanceof EncodingError) return importInBlocks(name, source, { id, encoding });
      throw error;
    });
  }

  /** Under its whole name, a workbook or CSV file is what it would be in Drive: a file that is no spreadsheet. */
  private addAsItIs(name: string, imported: Imported | undefined): void {
    const { drive } = this.google;
    const read = () => readFileSync(join(this.path, name));
    const file = storedFile(name, read, imported && (() => wholeResource(imported)));
    drive.grant(this.user, drive.store(file, { id: name, owner: this.user }));
  }

  /** The cells wait until the file is opened, so that the folder can hold more than fits in memory. */
  private add(id: string, imported: Imported): void {
    const { drive } = this.google;
    const item = drive.item(drive.add(imported.outline, { owner: this.user }));
    const file = drive.spreadsheet(id);
    this.unread.add(id);
    item.loadCells = () => {
      item.loadCells = undefined;
      try {
        loadBlocks(file, imported);
      } catch (error) {
        drive.addUnreadable(id, messageOf(error));
        throw new Refusal(messageOf(error));
      }
      this.unread.delete(id);
      this.revisions.set(id, file.revision);
      for (const warning of imported.warnings) this.warn(warning);
    };
  }
}
