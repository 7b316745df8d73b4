import { ESLint } from 'eslint';
import { describe, expect, it } from 'vitest';

const eslint = new ESLint();

async function rulesBrokenBy(source: string, filePath: string) {
  const [result] = await eslint.lintText(source, { filePath });
  return result?.messages.map(({ ruleId }) => ruleId);
}

describe('the linter keeps the seeded generator away from keys', () => {
  it.each(['shared/format/a.ts', 'shared/keys/a.ts', 'server/publish/a.ts', 'client/sidebar/a.ts'])(
    '%s may not import it',
    async (file) => {
      for (const from of [
        '../../sample/stream.ts',
        '@faker-js/faker',
        '@faker-js/faker/locale/en',
        'd3-random',
      ])
        expect(await rulesBrokenBy(`export * from '${from}';`, file), from).toEqual([
          'no-restricted-imports',
        ]);
    },
  );

  it.each(['sample/fields/a.ts', 'client/try/a.ts'])(
    '%s may use it, but not the stored format',
    async (file) => {
      expect(await rulesBrokenBy("import 'd3-random';", file)).toEqual([]);
      expect(await rulesBrokenBy("import '../../shared/format/random.ts';", file)).toEqual([
        'no-restricted-imports',
      ]);
    },
  );

  it('nothing may use Math.random', async () => {
    expect(await rulesBrokenBy('Math.random();', 'shared/keys/a.ts')).toEqual(['no-restricted-properties']);
  });
});
