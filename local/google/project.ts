import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { parse } from 'acorn';
import { DIST, ROOT } from '../build/dist.ts';
import type { Manifest } from '../build/manifest.ts';

export type { Manifest };

/** With `code`, nothing is read from `dist/`. */
export interface ProjectOptions {
  code?: string;
  pages?: Record<string, string>;
  manifest?: Manifest;
}

/** A script project, compiled once. */
export class Project {
  readonly script: Script;
  private compiledLibrary: Script | undefined;

  constructor(
    private readonly code: string,
    readonly pages: Record<string, string>,
    readonly manifest: Manifest,
  ) {
    this.script = new Script(code, { filename: 'Code.js' });
  }

  /** The same code in a scope of its own. It evaluates to an object of the public top-level functions. */
  get library(): Script {
    if (!this.compiledLibrary) {
      const names = parse(this.code, { ecmaVersion: 'latest' })
        .body.flatMap((node) => (node.type === 'FunctionDeclaration' ? [node.id.name] : []))
        .filter((name) => !name.endsWith('_'));
      const source = `(function () {${this.code}\n;return { ${names.join(', ')} };})()`;
      this.compiledLibrary = new Script(source, { filename: 'Code.js' });
    }
    return this.compiledLibrary;
  }
}

const read = (folder: string, name: string) => readFileSync(join(folder, name), 'utf8');

function builtPages(): Record<string, string> {
  const names = readdirSync(DIST).filter((name) => name.endsWith('.html'));
  return Object.fromEntries(names.map((name) => [name.slice(0, -'.html'.length), read(DIST, name)]));
}

export function loadProject({ code, pages, manifest }: ProjectOptions): Project {
  const isBuilt = code === undefined;
  return new Project(
    code ?? read(DIST, 'Code.js'),
    pages ?? (isBuilt ? builtPages() : {}),
    manifest ?? (JSON.parse(read(isBuilt ? DIST : ROOT, 'appsscript.json')) as Manifest),
  );
}
