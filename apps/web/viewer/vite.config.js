// Mol* is the slow part of the page's build, so the viewer is built apart, and stays cached while the solvers change.
export default {
  logLevel: 'warn',
  define: { 'process.env': '{}' },
  build: {
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2000,
    modulePreload: false,
    license: { fileName: 'licenses.txt' },
    rolldownOptions: { input: 'viewer.ts', preserveEntrySignatures: 'strict', output: { entryFileNames: 'viewer.js' } },
  },
};
