import { defineConfig } from 'vitest/config';

/**
 * Tours of screen after screen, commands that are run whole, very large jobs and sweeps of generated cases. They run in
 * `.ci/run`, or when named, so that `npm test` stays short. It keeps an owner's and a reader's way through the browser,
 * and the simulation's first weeks.
 */
const LONG = [
  'tests/browser/!(main-job).test.ts',
  'tests/reader/{statement,page,link-page,journey}.test.ts',
  'tests/{playground/page,playground/editing,check/dialog}.test.ts',
  'tests/{deploy/deploy,standin/script-command,library/examples}.test.ts',
  'tests/simulation/{rules,firm-weeks}.test.ts',
  'tests/jobs/{fault-sweep,long-jobs,long-reading,big-pastes,edits-after-plan}.test.ts',
  'tests/slips/rates.test.ts',
];
const isNamed = process.argv.slice(3).some((word) => !word.startsWith('-'));
const leftOut = process.env.COLUMNSEAL_LONG === '1' || isNamed ? [] : LONG;

/**
 * These stretch passwords, or handle very large sheets. The other tests run many short executions, each in a new
 * context, where V8's optimiser spends more time than it saves.
 */
const NEED_OPTIMISER = [
  'tests/{format,keys,sample}/!(version-2-setups).test.ts',
  'tests/memory/{schedule,setups}.test.ts',
  'tests/jobs/{long-jobs,long-reading,big-pastes,traded-rows,edits-after-plan}.test.ts',
  'tests/{deploy,playground,reader,reference,slips}/*.test.ts',
];

/** These mock a module, the environment or the console, so each gets a process of its own. The others share theirs. */
const MOCKING = ['tests/{files/folder,standin/runtime,reader/command,sample/command,sample/table}.test.ts'];

const RATES = 'tests/slips/many-*.test.ts';

// Files named *.check.ts need reference data from outside the project.
const CHECKS = process.env.REFERENCE_DATA ? ['tests/**/*.check.ts'] : [];

export default defineConfig({
  test: {
    projects: [
      // Projects start in the order of their names, and this one's files take longest.
      { extends: true, test: { name: 'generated', include: [RATES] } },
      {
        extends: true,
        test: {
          name: 'interpreted',
          include: ['tests/**/*.test.ts'],
          exclude: [...NEED_OPTIMISER, ...MOCKING, ...leftOut],
          execArgv: ['--no-opt', '--min-semi-space-size=64', '--max-semi-space-size=64'],
        },
      },
      {
        extends: true,
        test: {
          name: 'optimised',
          include: [...NEED_OPTIMISER, ...CHECKS],
          exclude: [...MOCKING, RATES, ...leftOut],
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
