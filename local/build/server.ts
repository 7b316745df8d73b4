import { parse } from 'acorn';
import { simple } from 'acorn-walk';
import { BUNDLE_NAME } from '../../vite.config.ts';
import { bundle } from './bundle.ts';

/** Throws on syntax that Apps Script refuses when a script is pushed. */
export function checkServerScript(script: string): void {
  simple(parse(script, { ecmaVersion: 2020, sourceType: 'script' }), {
    Literal(node) {
      if (node.bigint !== undefined) throw new Error(`Apps Script refuses the BigInt literal ${node.raw}.`);
    },
  });
}

/** The exports that are objects. They become top-level variables, which Apps Script shares with a library's callers. */
const OBJECTS = ['CrypterMeta', 'GasCrypt'];

/** The target is ES2020 because Apps Script accepts `?.` and `??`. An older target would add about 20 KB. */
export const bundleServer = (root: string) => bundle(root, 'server/main.ts', 'es2020');

/** The server bundle, plus a top-level function or variable for each export, as Apps Script sees only those. */
export async function buildServer(root: string): Promise<string> {
  const { script, exports } = await bundleServer(root);
  const entryPoints = exports.map((name) =>
    OBJECTS.includes(name)
      ? `var ${name} = ${BUNDLE_NAME}.${name};`
      : `function ${name}() { return ${BUNDLE_NAME}.${name}.apply(null, arguments); }`,
  );
  const code = [script, ...entryPoints, ''].join('\n');
  checkServerScript(code);
  return code;
}
