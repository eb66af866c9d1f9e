import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('../..', import.meta.url));

const TESTS = {
  include: ['{packages,apps}/*/test/**/*.test.ts', 'tooling/test/**/*.test.ts'],
  testTimeout: 120_000,
  maxWorkers: availableParallelism(),
};

// These install and build whole checkouts.
const RELEASE = { include: ['tooling/release/*.test.ts'], testTimeout: 1_200_000, hookTimeout: 1_200_000 };

export default defineConfig(({ mode }) => ({
  root,
  resolve: {
    // Tests see the sources, so that one of them can be run again without a build.
    alias: [
      { find: '#testing', replacement: `${root}tooling/testing/index.ts` },
      { find: '@solvkit/registry', replacement: `${root}apps/registry/src/index.ts` },
      { find: /^@solvkit\/([\w-]+)\/method$/, replacement: `${root}packages/$1/src/method.ts` },
      { find: /^@solvkit\/([\w-]+)$/, replacement: `${root}packages/$1/src/index.ts` },
    ],
  },
  test: mode === 'release' ? RELEASE : TESTS,
}));
