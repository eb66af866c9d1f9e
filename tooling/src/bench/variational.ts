import { takeAtoms } from '@solvkit/core';
import type { Molecule } from '@solvkit/core';
import { variationalSolvation } from '@solvkit/level-set';
import { openMolecule, printTable } from '../study';
import type { Study } from '../study';
import { inCheckout } from '../system';
import { seconds } from '../timing';

export default {
  title: 'The variational surface of a 300-atom peptide at 0.5 Å, in its own box and in a much larger one',
  async run({ file }) {
    const whole: Molecule = await openMolecule(file ?? inCheckout('examples/1ubq.pqr'));
    const peptide = takeAtoms(
      whole,
      new Int32Array(Math.min(300, whole.radii.length)).map((_, atom) => atom),
    );
    const spread = { ...peptide, positions: peptide.positions.map((x, at) => (at < 3 ? x + 60 : x)) };
    const cases = [
      ['tight start', peptide, 'tight'],
      ['loose start', peptide, 'loose'],
      ['tight start, one atom 100 Å away', spread, 'tight'],
    ] as const;
    const rows = cases.map(([name, molecule, start]) => {
      const begin = performance.now();
      const { surface, bandNodes, iterations } = variationalSolvation(molecule, {}, { start });
      return [
        name,
        surface.spline.coefficients.values.size,
        bandNodes,
        iterations,
        seconds((performance.now() - begin) / 1000),
      ];
    });
    printTable(['case', 'nodes in the box', 'in the band', 'steps', 'time'], rows);
  },
} satisfies Study;
