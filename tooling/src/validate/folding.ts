import { readFile } from 'node:fs/promises';
import { prepareMolecule } from '@solvkit/forcefield';
import { readStructure } from '@solvkit/io';
import { fold, minimize, superpose } from '@solvkit/simulate';
import type { FoldOptions, FoldResult, NamedAtoms } from '@solvkit/simulate';
import { claim, printTable } from '../study';
import type { Study } from '../study';
import { trpCage } from '../trp-cage';

const HEAVY = 40;
const SETS = ['none', 'apolar', 'oons', 'wwe'] as const;

const fixed = (value = NaN) => value.toFixed(2);
const mean = (values: readonly number[]) => values.reduce((a, b) => a + b) / values.length;
const range = (values: readonly number[]) =>
  `${fixed(mean(values))} (${fixed(Math.min(...values))} to ${fixed(Math.max(...values))})`;

function correlation(x: readonly number[], y: readonly number[]): number {
  const [a, b] = [x, y].map((values) => values.map((value) => value - mean(values)));
  return a.reduce((sum, value, k) => sum + value * b[k], 0) / Math.hypot(...a) / Math.hypot(...b);
}

/** Prints a table, and returns the energy with the usual surface term. */
async function minimiseNative(native: NamedAtoms): Promise<number> {
  const cases = [
    ...SETS.map((solvation) => ({ solvation, surfaceWeight: 1 })),
    { solvation: 'apolar' as const, surfaceWeight: HEAVY },
  ];
  const results = [];
  for (const options of cases)
    for (const minimizer of ['lbfgs', 'cg', 'newton'] as const)
      results.push(await minimize(native, { ...options, minimizer }));
  console.log('The folded structure, minimised:');
  printTable(
    ['surface term', 'minimiser', 'energy', 'rmsd', 'iterations', 'evaluations', 'last gradient'],
    results.map(
      ({ settings: { solvation, surfaceWeight, minimizer }, finalEnergy, rmsd, iterations, evaluations, gradient }) => [
        surfaceWeight === 1 ? solvation : `${solvation} × ${surfaceWeight}`,
        minimizer,
        fixed(finalEnergy),
        fixed(rmsd),
        iterations,
        evaluations,
        gradient.toExponential(0),
      ],
    ),
  );
  claim(
    results.every(({ stop }) => stop !== 'iterations'),
    'every minimisation converges',
  );
  return results[3].finalEnergy;
}

/** Mumenthaler & Braun's figure 6. A search of one move by 0°, with no iterations, leaves only its last minimisation. */
async function minimiseOpened(native: NamedAtoms, search: FoldOptions): Promise<void> {
  const ends: FoldResult[] = [];
  for (const surfaceWeight of [0, HEAVY])
    ends.push(
      await fold(native, {
        ...search,
        runs: 25,
        minima: 1,
        stages: '1:0:0',
        stepIterations: 0,
        iterations: 500,
        minimizer: 'cg',
        surfaceWeight,
      }),
    );
  const [vacuum, surface] = ends.map(({ minima }) => minima.map(({ rmsd }) => rmsd));
  console.log('\n25 opened structures, after 500 steps of conjugate gradients:');
  printTable(
    ['', 'rmsd: mean (range)'],
    [
      ['at the start', range(ends[0].runs.map(({ rmsd }) => rmsd))],
      ['in vacuo', range(vacuum)],
      [`apolar × ${HEAVY}`, range(surface)],
    ],
  );
  claim(
    mean(surface) < mean(vacuum),
    'the heavy surface term takes them nearer to the fold than the force field alone',
  );
}

/** Fraczkiewicz & Braun's figure 8. */
async function rescore(native: NamedAtoms, { minima, settings }: FoldResult): Promise<void> {
  const rows = [];
  for (const solvation of SETS) {
    const found = [];
    for (const start of minima) {
      const { positions, finalEnergy } = await minimize(
        { ...native, positions: start.positions },
        { solvation, helices: settings.helices },
      );
      found.push({ energy: finalEnergy, rmsd: superpose({ ...native, positions }, native).rmsd });
    }
    found.sort((a, b) => a.energy - b.energy);
    const r = correlation(
      found.map(({ energy }) => energy),
      found.map(({ rmsd }) => rmsd),
    );
    rows.push([solvation, fixed(found[0].energy), fixed(found[0].rmsd), fixed(r)]);
  }
  console.log(`\nThose ${minima.length} minima, minimised again with each set of solvation parameters:`);
  printTable(['surface term', 'lowest energy', 'its rmsd', 'correlation of energy and rmsd'], rows);
}

export default {
  title: 'The experiments of Mumenthaler & Braun (1995) and Fraczkiewicz & Braun (1998), on Trp-cage',
  about: `The folded structure is built from its sequence with the torsions of PDB entry 1L2Y. Opening it gives φ and ψ of
    residues 9 to 16 random values, while the helix 2–8 is restrained. The search is the papers' own: 160 moves with 50
    iterations each under a heavy surface term, then minimisation with the usual one. Energies are in kcal/mol, and each
    rmsd is in Å, of the whole backbone from the folded structure. A structure of your own has all its loops opened.`,
  async run({ file, plot }) {
    const native = file ? prepareMolecule((await readStructure(await readFile(file), file)) as NamedAtoms) : trpCage();
    const search = { open: true, ...(file ? { helices: 'auto' } : { helices: '2-8', variable: 'backbone@9-16' }) };
    const nativeEnergy = await minimiseNative(native);
    await minimiseOpened(native, search);

    const result = await fold(native, { ...search, runs: 10 });
    const { minima, runs } = result;
    const best = minima.filter(({ run }, k) => minima.findIndex((other) => other.run === run) === k);
    console.log(`\nTen searches, and the lowest minimum of each. The folded structure's has ${fixed(nativeEnergy)}.`);
    printTable(
      ['energy', 'Lennard-Jones', 'Coulomb', 'torsions', 'surface', 'rmsd at the start', 'rmsd at the end'],
      best.map(({ run, energy, terms, rmsd }) =>
        [energy, terms.lennardJones, terms.coulomb, terms.torsions, terms.surface, runs[run].rmsd, rmsd].map(fixed),
      ),
    );
    claim(
      mean(best.map(({ rmsd }) => rmsd)) < mean(runs.map(({ rmsd }) => rmsd)),
      'on average, the searches end nearer to the fold than they began',
    );
    plot('folding', {
      title: 'Distinct minima of ten searches',
      x: { label: 'Backbone rmsd (Å)' },
      y: { label: 'Energy (kcal/mol)' },
      series: [{ x: minima.map(({ rmsd }) => rmsd), y: minima.map(({ energy }) => energy), style: 'points' }],
    });
    await rescore(native, result);
  },
} satisfies Study;
