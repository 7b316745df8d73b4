// Builds the server with one rule switched off. The source is changed on its way into the bundle, so the product has no switch.
import ts from 'typescript';
import { build, mergeConfig } from 'vite';
import { ROOT } from '../../local/build/dist.ts';
import { Google } from '../../local/google/google.ts';
import { BUNDLE_NAME, bundleConfig } from '../../vite.config.ts';
import type { Build } from './week.ts';

/** What a function returns when it is off, or what stands in place of a constant or of an entry in a table. */
export interface Switch {
  file: string;
  name: string;
  gives: string;
}

function definitionsOf(name: string, node: ts.Node): ts.Node[] {
  if (node.name?.text === name) {
    if (ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node)) return [node.initializer];
    if (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) return [node];
  }
  return node.getChildren().flatMap((child) => definitionsOf(name, child));
}

function switchedOff(source: string, { file, name, gives }: Switch): string {
  const found = definitionsOf(name, ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true));
  if (found.length !== 1) throw new Error(`${file} defines ${name} ${found.length} times. Update rules.ts.`);
  const [node, text] =
    ts.isFunctionLike(found[0]) && !ts.isPropertyAssignment(found[0].parent)
      ? [found[0].body, `{ return ${gives}; }`]
      : [found[0], gives];
  return source.slice(0, node.getStart()) + text + source.slice(node.end);
}

export async function buildWithout(switches: Switch[]): Promise<Build> {
  const unused = new Set(switches);
  const transform = (source: string, id: string) =>
    switches.filter((one) => id.endsWith(one.file) && unused.delete(one)).reduce(switchedOff, source);
  const plugins = [{ name: 'switch-off', enforce: 'pre', transform }];
  const [{ output }] = [await build(mergeConfig(bundleConfig(ROOT, 'server/main.ts'), { plugins }))].flat();
  for (const { file } of unused) throw new Error(`${file} is not part of the server. Update rules.ts.`);
  const [{ code, exports }] = output;
  const entryPoints = exports.map(
    (name) => `function ${name}(...given) { return ${BUNDLE_NAME}.${name}(...given); }`,
  );
  return new Google({ code: [code, ...entryPoints].join('\n') }).project;
}
