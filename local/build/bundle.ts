import { build, mergeConfig } from 'vite';
import { bundleConfig } from '../../vite.config.ts';

export interface Bundle {
  script: string;
  styles: string;
  exports: string[];
  /** The files that have code in the script. */
  modules: string[];
}

/**
 * zip.js reads `import.meta.url`, which only a module has. Our bundles are not modules, and zip.js works without it.
 */
const NO_MODULE_URL = { 'import.meta.url': 'undefined' };

const escapeUnit = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Bundles an entry file into one ASCII-only classic script and its styles. The default target suits browsers. */
export async function bundle(root: string, entry: string, target = 'es2022'): Promise<Bundle> {
  const results = [
    await build(mergeConfig(bundleConfig(root, entry), { define: NO_MODULE_URL, build: { target } })),
  ].flat();
  const files = results.flatMap((result) => ('output' in result ? result.output : []));
  const chunk = files.find((file) => file.type === 'chunk');
  if (!chunk) throw new Error(`${entry} gave no script.`);
  return {
    script: chunk.code.replace(/[^\t\n -~]/g, escapeUnit),
    styles: files.map((file) => (file.type === 'asset' ? file.source.toString() : '')).join(''),
    exports: chunk.exports,
    modules: chunk.moduleIds,
  };
}
