import { explicitHessian, reverseSchur } from '@solvkit/charge-optim';
import type { Measured, OptimalCharges } from '@solvkit/charge-optim';
import { display } from '@solvkit/core';
import type { MoleculeSolute } from '@solvkit/core';
import { solveQuantities } from '@solvkit/fd-poisson';
import { selectAtoms } from '@solvkit/io';
import { claim, openMolecule, printTable } from '../study';
import type { Study } from '../study';
import { APBS_DATA } from '../system';

const EDGE = { edgeLength: 0.75 };
const LIMITS = { netCharge: 0, lowerBound: -0.85, upperBound: 0.85 };

const shown = ({ value, uncertainty }: Measured<number>) => display.withUncertainty(value, uncertainty);

async function onGrid(solute: MoleculeSolute, { charges }: OptimalCharges): Promise<Measured<number>> {
  const all = Float64Array.from(solute.charges ?? []);
  solute.ligand?.forEach((atom, k) => (all[atom] = charges.value[k]));
  const { quantities } = await solveQuantities({ solute: { ...solute, charges: all } }, ['bindingEnergy'], {
    spacing: 0.35,
  });
  return quantities.bindingEnergy as Measured<number>;
}

export default {
  title: 'The two optimisers on FKBP with a small sulfoxide, and the optimum on a grid',
  about: `The complex is 1D7I from \`apbs-data\`: 1,677 atoms, 14 of them the ligand's, without salt. Meshes have edges of
    ${EDGE.edgeLength} Å, and \`fd\` a spacing of 0.35 Å. The bounded case has no net charge, and no charge beyond ±0.85 e.
    Energies are in kcal/mol. Applications are those of the complex's surface operator, in the optimisation.`,
  needs: { [APBS_DATA]: 'apbs-data' },
  async run() {
    const complex = await openMolecule(`${APBS_DATA}/FKBP/1d7i-dss-complex.pqr`);
    const solute = { ...complex, ligand: selectAtoms(complex, 'resn DSS') };
    const rows = [];
    const [apart, strains] = [[], []] as number[][];
    for (const [name, limits] of [
      ['free', {}],
      ['bounded', LIMITS],
    ] as const) {
      const both = [
        await reverseSchur({ solute }, { ...EDGE, ...limits }),
        await explicitHessian({ solute }, { ...EDGE, ...limits }),
      ];
      const [ours, judge] = both;
      const grid = await onGrid(solute, ours);
      const { binding } = ours.optimal;
      apart.push(Math.max(...ours.charges.value.map((charge, k) => Math.abs(charge - judge.charges.value[k]))));
      strains.push(Math.abs(grid.value - binding.value) / Math.hypot(grid.uncertainty, binding.uncertainty));
      rows.push(
        ...both.map(({ details, charges, present, optimal }, k) => [
          `${k ? 'explicit-hessian' : 'reverse-schur'}, ${name}`,
          String(details.applications),
          Math.max(...charges.uncertainty).toFixed(3),
          shown(present.binding),
          shown(optimal.binding),
          k ? '' : shown(grid),
        ]),
      );
    }
    printTable(['', 'applications', 'largest ± (e)', 'present', 'optimal', 'the optimum by fd'], rows);
    claim(
      Math.max(...apart) < 0.02,
      `the two methods' charges agree to 0.02 e: ${apart.map((most) => most.toFixed(4)).join(' and ')} e`,
    );
    claim(
      Math.max(...strains) <= 4,
      `fd confirms the optima, at ${strains.map((strain) => strain.toFixed(1)).join(' and ')} standard errors`,
    );
  },
} satisfies Study;
