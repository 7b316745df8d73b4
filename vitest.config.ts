import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // Files named *.check.ts need reference data from outside the project.
    include: ['tests/**/*.test.ts', ...(process.env.REFERENCE_DATA ? ['tests/**/*.check.ts'] : [])],
    setupFiles: ['tests/support/seed.ts'],
    testTimeout: 600_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000 } },
    maxWorkers: 2,
  },
});
