import { defineConfig } from 'vitest/config';

/**
 * Tours of screen after screen, deployments, very large jobs and sweeps of generated cases. They run in `.ci/run`, or
 * when named, so that `npm test` stays short. It keeps an owner's and a reader's way through the browser, and the
 * simulation's first weeks.
 */
const LONG = [
  'tests/browser/!(main-job).test.ts',
  'tests/reader/{statement,page,link-page}.test.ts',
  'tests/playground/page.test.ts',
  'tests/deploy/deploy.test.ts',
  'tests/simulation/{rules,firm-weeks}.test.ts',
  'tests/jobs/{fault-sweep,long-jobs,long-reading,big-pastes}.test.ts',
  'tests/slips/rates.test.ts',
];
const isNamed = process.argv.slice(3).some((word) => !word.startsWith('-'));
const leftOut = process.env.COLUMNSEAL_LONG === '1' || isNamed ? [] : LONG;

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

/** These mock a module, the environment or the console, so each gets a process of its own. The others share theirs. */
const MOCKING = ['tests/{files/folder,standin/runtime,reader/command,sample/command,sample/table}.test.ts'];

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
          exclude: leftOut,
          execArgv: ['--no-opt', '--min-semi-space-size=64', '--max-semi-space-size=64'],
        },
      },
      {
        extends: true,
        test: {
          name: 'optimised',
          include: ALL,
          exclude: [...SHORT_EXECUTIONS, ...MOCKING, RATES, ...leftOut],
        },
      },
      { extends: true, test: { name: 'with mocks', include: MOCKING, isolate: true } },
    ],
    isolate: false,
    setupFiles: ['tests/support/seed.ts'],
    testTimeout: 600_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000 } },
    maxWorkers: 2,
  },
});
