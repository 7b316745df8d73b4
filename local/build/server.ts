import { parse } from 'acorn';
import { simple } from 'acorn-walk';
import { BUNDLE_NAME } from '../../vite.config.ts';
import { bundle } from './bundle.ts';
import { pooledNames } from './pooled-names.ts';

/** Throws on syntax that Apps Script refuses when a script is pushed. */
export function checkServerScript(script: string): void {
  simple(parse(script, { ecmaVersion: 2020, sourceType: 'script' }), {
    Literal(node) {
      if (node.bigint !== undefined) throw new Error(`Apps Script refuses the BigInt literal ${node.raw}.`);
    },
  });
}

/** Exports that are objects. A library shares its top-level variables as well as its functions. */
const OBJECTS = ['CrypterMeta', 'GasCrypt'];

/** Apps Script takes `?.` and `??`, and writing them out would add about 20 KB. */
export const bundleServer = (root: string) => bundle(root, 'server/main.ts', 'es2020', [pooledNames]);

/** The server bundle, plus the plain top-level functions that Apps Script needs to see. */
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
