// What knip cannot find out from the manifests: the entries that a build, a worker or a script starts from.
const library = { entry: ['src/{index,method}.ts', 'assembly/kernels.ts', 'test/**/*.test.ts'] };

export default {
  // Tests reach their helpers, and the packages that judge theirs, through the aliases in vitest.js.
  ignoreIssues: { '**/test/**': ['unlisted', 'unresolved'], 'tooling/release/*': ['unresolved'] },
  ignoreBinaries: ['apbs', 'freesasa', 'msms', 'pdb2pqr'],
  ignoreDependencies: ['turbo'],
  workspaces: {
    '.': { entry: ['examples/plugin/darts.js'] },
    'packages/*': library,
    'apps/registry': { entry: ['test/**/*.test.ts'] },
    'apps/cli': { entry: ['src/{main,*-worker}.ts', 'test/**/*.test.ts'] },
    'apps/web': { entry: ['src/{index.ts,main.tsx}', 'viewer/{viewer.ts,vite.config.js}', 'test/**/*.test.ts'] },
    tooling: {
      entry: ['src/{bench,validate}/*.ts', '{config,scripts}/*.js', 'testing/*.ts', '{test,release}/*.test.ts'],
    },
  },
};
