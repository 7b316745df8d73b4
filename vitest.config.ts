import { defineConfig } from 'vitest/config';

/** These visit screen after screen in a browser. They run in `.ci/run`, or when named, so that `npm test` stays short. */
const TOURS = ['pages', 'publishing', 'revealing', 'team', 'tour-*'].map(
  (name) => `tests/browser/${name}.test.ts`,
);
const withTours =
  process.env.COLUMNSEAL_LONG === '1' || process.argv.some((word) => word.includes('browser'));

/**
 * These run thousands of short executions, and the stand-in gives each a new context. V8's optimiser would spend more
 * time on that code than it saves. The other tests need it, to stretch passwords or to handle large sheets.
 */
const SHORT_EXECUTIONS = [
  'tests/{browser,library,publish,simulation}/*.test.ts',
  'tests/jobs/{fault-sweep,paused-jobs,readers-columns}.test.ts',
  'tests/memory/refresh.test.ts',
  'tests/reveal/tampering.test.ts',
  'tests/send/{deputies,groups,sending,sharing}.test.ts',
];

const RATES = 'tests/slips/many-*.test.ts';

// Files named *.check.ts need reference data from outside the project.
const ALL = ['tests/**/*.test.ts', ...(process.env.REFERENCE_DATA ? ['tests/**/*.check.ts'] : [])];

export default defineConfig({
  test: {
    projects: [
      // Projects start in the order of their names, and this one's files take longest.
      { extends: true, test: { name: 'generated', include: [RATES] } },
      {
        extends: true,
        test: {
          name: 'interpreted',
          include: SHORT_EXECUTIONS,
          exclude: withTours ? [] : TOURS,
          execArgv: ['--no-opt'],
        },
      },
      { extends: true, test: { name: 'optimised', include: ALL, exclude: [...SHORT_EXECUTIONS, RATES] } },
    ],
    setupFiles: ['tests/support/seed.ts'],
    testTimeout: 600_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000 } },
    maxWorkers: 2,
  },
});
