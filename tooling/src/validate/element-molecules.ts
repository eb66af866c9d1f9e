import { solvePolarEnergy } from '@solvkit/fd-poisson';
import { display, parseProblem } from '@solvkit/core';
import { solve } from '@solvkit/registry';
import { claim, openMolecule, percent, printTable } from '../study';
import type { Study } from '../study';
import { APBS_DATA, inCheckout } from '../system';

const MOLECULES = [
  ['ionize/acetate.pqr', 'ses'],
  ['hca-bind/acet.pqr', 'ses'],
  ['hca-bind/acet.pqr', 'vdw'],
  ['pka-lig/bx6_7_lig_apbs.pqr', 'ses'],
  ['ion-protein/small491.pqr', 'ses'],
  ['bem/test_proteins/1ajj.pqr', 'ses'],
].map(([name, surface]) => [`${APBS_DATA}/${name}`, surface]);
const SALT = { ionicStrength: 0.15, ionRadius: 2 };

export default {
  title: 'The error and uncertainty of `bem` and `bibee` over molecules, against a fine grid',
  about: `Default settings, in 0.15 M salt with an ion radius of 2 Å. The grid's spacing is 0.3 Å, or 0.15 Å for fewer than 100
    atoms. Energies are in kcal/mol.`,
  needs: { [APBS_DATA]: 'apbs-data' },
  async run({ file }) {
    const rows = [];
    let [worst, strain, bounded] = [0, 0, true];
    for (const [path, surface] of file ? [[file, 'ses']] : [...MOLECULES, [inCheckout('examples/1ubq.pqr'), 'ses']]) {
      const { positions, radii, charges } = await openMolecule(path);
      const problem = parseProblem(
        { solute: { kind: 'molecule', surface }, medium: SALT },
        { positions, radii, charges },
      );
      if (problem.solute.kind !== 'molecule') continue;
      const grid = await solvePolarEnergy(problem.solute, SALT, { spacing: radii.length < 100 ? 0.15 : 0.3 });
      const [bem, bibee] = [await solve(problem, { method: 'bem' }), await solve(problem, { method: 'bibee' })];
      const { value, uncertainty } = bem.quantities.polarEnergy as { value: number; uncertainty: number };
      const rough = bibee.quantities.polarEnergy as { value: number; modelError: number };
      const error = Math.abs(value - grid.polarEnergy);
      if (surface === 'ses') worst = Math.max(worst, error / -grid.polarEnergy);
      strain = Math.max(strain, error / Math.hypot(uncertainty, grid.uncertainty));
      bounded &&= rough.value < grid.polarEnergy && grid.polarEnergy - rough.value <= rough.modelError;
      rows.push([
        `${path.split('/').at(-1)}, ${surface}`,
        radii.length,
        display.withUncertainty(grid.polarEnergy, grid.uncertainty),
        display.withUncertainty(value, uncertainty),
        percent(value / grid.polarEnergy - 1),
        String(bem.details.nodes),
        percent(rough.value / grid.polarEnergy - 1),
      ]);
    }
    printTable(['molecule', 'atoms', 'fd', 'bem', 'difference', 'nodes', "bibee's difference"], rows);
    claim(worst <= 0.01, `on the excluded surface, bem and fd agree to 1%: the worst is ${percent(worst)}`);
    claim(strain <= 4, `the uncertainties cover every difference: the worst is ${strain.toFixed(1)} of them`);
    claim(bounded, "bibee's energy is a lower bound, and within its declared error");
  },
} satisfies Study;
