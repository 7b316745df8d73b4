import { build } from 'vite';
import { bundleConfig } from '../../vite.config.ts';

export interface Bundle {
  script: string;
  styles: string;
  exports: string[];
}

const escapeUnit = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Bundles an entry file into one ASCII-only classic script and its styles. */
export async function bundle(root: string, entry: string): Promise<Bundle> {
  const results = [await build(bundleConfig(root, entry))].flat();
  const files = results.flatMap((result) => ('output' in result ? result.output : []));
  const chunk = files.find((file) => file.type === 'chunk');
  if (!chunk) throw new Error(`${entry} gave no script.`);
  return {
    script: chunk.code.replace(/[\u0080-\uffff]/g, escapeUnit),
    styles: files.map((file) => (file.type === 'asset' ? file.source.toString() : '')).join(''),
    exports: chunk.exports,
  };
}
