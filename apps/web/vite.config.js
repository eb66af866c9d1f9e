// Two builds: the page, in dist/page, and for the command line the module that writes reports, dist/index.js.
import { readFileSync } from 'node:fs';

const { version } = JSON.parse(readFileSync(new URL('../cli/package.json', import.meta.url), 'utf8'));

export default {
  base: './',
  logLevel: 'warn',
  define: { 'import.meta.env.VERSION': JSON.stringify(version) },
  worker: { format: 'es' },
  builder: {},
  build: {
    rolldownOptions: { checks: { bundlerTimings: false } },
    target: 'es2023',
    reportCompressedSize: false,
    assetsInlineLimit: 0,
  },
  environments: {
    client: {
      build: { outDir: 'dist/page', license: { fileName: 'licenses.txt' }, modulePreload: { polyfill: false } },
    },
    ssr: {
      resolve: { noExternal: true, external: ['@solvkit/analysis', '@solvkit/core'] },
      build: { outDir: 'dist', emptyOutDir: false, minify: true, rolldownOptions: { input: 'src/index.ts' } },
    },
  },
};
