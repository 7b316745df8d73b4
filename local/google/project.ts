import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { parse } from 'acorn';
import { builtFrom, DIST, ROOT } from '../build/dist.ts';
import type { Manifest } from '../build/manifest.ts';

export type { Manifest };

/** With `code`, nothing is read from `dist/`. */
export interface ProjectOptions {
  code?: string;
  pages?: Record<string, string>;
  manifest?: Manifest;
}

/** What a library shares: its top-level functions and `var`s, unless the name ends in an underscore. */
function publicNames(code: string): { functions: string[]; variables: string[] } {
  const { body } = parse(code, { ecmaVersion: 'latest' });
  const functions = body.flatMap((node) => (node.type === 'FunctionDeclaration' ? node.id.name : []));
  const variables = body
    .flatMap((node) => (node.type === 'VariableDeclaration' && node.kind === 'var' ? node.declarations : []))
    .flatMap(({ id }) => (id.type === 'Identifier' ? id.name : []));
  const isPublic = (name: string) => !name.endsWith('_');
  return { functions: functions.filter(isPublic), variables: variables.filter(isPublic) };
}

/** A project's code, compiled once. It holds no state, since each execution evaluates it in a new context. */
class Compiled {
  readonly script: Script;
  private compiledLibrary: Script | undefined;

  constructor(readonly code: string) {
    this.script = new Script(code, { filename: 'Code.js' });
  }

  get library(): Script {
    if (!this.compiledLibrary) {
      const { functions, variables } = publicNames(this.code);
      const held = variables.map((name) => `${name}: { value: ${name} }`);
      const shared = `Object.defineProperties({ ${functions.join(', ')} }, { ${held.join(', ')} })`;
      const source = `(function () {${this.code}\n;return ${shared};})()`;
      this.compiledLibrary = new Script(source, { filename: 'Code.js' });
    }
    return this.compiledLibrary;
  }
}

/** Tests make a stand-in each, and nearly all have the same code. */
let lastCompiled: Compiled | undefined;

export class Project {
  private readonly compiled: Compiled;

  constructor(
    code: string,
    readonly pages: Record<string, string>,
    readonly manifest: Manifest,
  ) {
    this.compiled = lastCompiled = lastCompiled?.code === code ? lastCompiled : new Compiled(code);
  }

  get script(): Script {
    return this.compiled.script;
  }

  /**
   * The code as a library, in a scope of its own. It evaluates to an object with the public top-level functions and
   * variables, of which only the functions are enumerable.
   */
  get library(): Script {
    return this.compiled.library;
  }
}

const read = (folder: string, name: string) => readFileSync(join(folder, name), 'utf8');

function readBuilt() {
  const names = readdirSync(DIST).filter((name) => name.endsWith('.html'));
  const pages = names.map((name) => [name.slice(0, -'.html'.length), read(DIST, name)] as const);
  return { stamp: builtFrom(), code: read(DIST, 'Code.js'), pages };
}

/** Reading these takes longer than most executions, so they are read once for each build. */
let lastBuilt: ReturnType<typeof readBuilt> | undefined;
const built = () => (lastBuilt = lastBuilt?.stamp === builtFrom() ? lastBuilt : readBuilt());

export function loadProject({ code, pages, manifest }: ProjectOptions): Project {
  const isBuilt = code === undefined;
  return new Project(
    code ?? built().code,
    pages ?? (isBuilt ? Object.fromEntries(built().pages) : {}),
    manifest ?? (JSON.parse(read(isBuilt ? DIST : ROOT, 'appsscript.json')) as Manifest),
  );
}
