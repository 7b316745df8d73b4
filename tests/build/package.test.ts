import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../../local/build/dist.ts';

const SHIPPED_CODE = ['bin', 'client', 'local', 'sample', 'server', 'shared'];
/** clasp is run as a program, and columnseal.d.ts names Google's types. */
const NOT_IMPORTED = ['@google/clasp', '@types/google-apps-script'];

function importsIn(folder: string): string[] {
  return readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(tsx?|mjs)$/.test(name))
    .flatMap((name) => ts.preProcessFile(readFileSync(join(ROOT, folder, name), 'utf8')).importedFiles)
    .flatMap(({ fileName }) => /^(?!\.|node:)(@[^/]+\/)?[^/]+/.exec(fileName)?.[0] ?? []);
}

test('the dependencies are exactly what the shipped code uses', () => {
  const { dependencies, files } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const used = new Set([...SHIPPED_CODE.flatMap(importsIn), ...NOT_IMPORTED]);
  expect(Object.keys(dependencies).sort()).toEqual([...used].sort());
  expect(files).toEqual(expect.arrayContaining(SHIPPED_CODE));
});
