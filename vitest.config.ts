import { defineConfig } from 'vitest/config';

/** These visit screen after screen in a browser. They run in `.ci/run`, or when named, so that `npm test` stays short. */
const TOURS = ['pages', 'publishing', 'revealing', 'team'].map((name) => `tests/browser/${name}.test.ts`);
const withTours =
  process.env.COLUMNSEAL_LONG === '1' || process.argv.some((word) => word.includes('browser'));

export default defineConfig({
  test: {
    // Files named *.check.ts need reference data from outside the project.
    include: ['tests/**/*.test.ts', ...(process.env.REFERENCE_DATA ? ['tests/**/*.check.ts'] : [])],
    exclude: withTours ? [] : TOURS,
    setupFiles: ['tests/support/seed.ts'],
    testTimeout: 600_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000 } },
    maxWorkers: 2,
  },
});
