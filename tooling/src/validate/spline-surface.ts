import { basename } from 'node:path';
import { compareMethods, parseProblem } from '@solvkit/core';
import { createRegistry } from '@solvkit/registry';
import { claim, openMolecule, percent, printTable } from '../study';
import type { Study } from '../study';
import { FREESASA_DATA, inCheckout } from '../system';

const QUANTITIES = ['excludedArea', 'excludedVolume'];

export default {
  title: 'How far the spline surface is from the exact one',
  needs: { [FREESASA_DATA]: 'freesasa' },
  async run({ file }) {
    const paths = file
      ? [file]
      : [`${FREESASA_DATA}/1ubq.pdb`, inCheckout('examples/1ubq.pqr'), `${FREESASA_DATA}/1a0q.pdb`];
    const rows: string[][] = [];
    let within = true;
    for (const path of paths) {
      const problem = parseProblem({}, await openMolecule(path));
      const request = { quantities: QUANTITIES, methods: ['excluded-surface', 'spline-surface'] };
      const { results, agree } = await compareMethods(createRegistry(), problem, request);
      const [exact, smooth] = request.methods.map((id) => results.find(({ method }) => method === id)?.quantities);
      rows.push([
        basename(path),
        ...QUANTITIES.map((name) => percent(Number(smooth?.[name].value) / Number(exact?.[name].value) - 1)),
      ]);
      within &&= agree === true && results.length === 2;
    }
    printTable(['structure', 'area', 'volume'], rows);
    claim(within, 'the declared model error covers the difference');
  },
} satisfies Study;
