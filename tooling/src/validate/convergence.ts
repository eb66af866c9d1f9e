import { parseProblem } from '@solvkit/core';
import type { Problem } from '@solvkit/core';
import { solve } from '@solvkit/registry';
import { claim, openMolecule, printTable } from '../study';
import type { Setting, Study } from '../study';
import { inCheckout } from '../system';

/** A method, the option that refines it, that option's values, and other options. */
type Series = readonly [method: string, option: string, values: readonly number[], others?: object];

const entries = (numbers: number | Float64Array = 0) => (typeof numbers === 'number' ? [numbers] : [...numbers]);
const norm = (numbers: number[]) => Math.hypot(...numbers);

async function converge(
  { plot }: Setting,
  name: string,
  title: string,
  problem: Problem,
  quantity: string,
  all: Series[],
) {
  const quantities = [quantity];
  const exact = entries((await solve(problem, { quantities })).quantities[quantity].value);
  const curves = [];
  for (const [method, option, values, others] of all) {
    const points = [];
    for (const value of values) {
      const options = { ...others, [option]: value };
      const found = (await solve(problem, { method, quantities, options })).quantities[quantity];
      const error = norm(entries(found.value).map((x, at) => x - exact[at])) / norm(exact);
      points.push({
        value,
        error,
        declared: (norm(entries(found.uncertainty)) + (found.modelError ?? 0)) / norm(exact),
      });
    }
    curves.push({ label: `${method}, ${option} ${values[0]} to ${values.at(-1)}`, points });
  }
  const list = (numbers: number[]) => numbers.map((x) => x.toExponential(0)).join(', ');
  printTable(
    [title, 'relative errors', 'declared'],
    curves.map(({ label, points }) => [label, list(points.map((p) => p.error)), list(points.map((p) => p.declared))]),
  );
  plot(name, {
    title,
    x: { label: 'declared relative error', log: true },
    y: { label: 'true relative error', log: true },
    series: curves.map(({ label, points }) => ({
      label,
      x: points.map(({ declared }) => declared),
      y: points.map(({ error }) => error),
    })),
  });
  claim(
    curves.every(({ points }) => points[points.length - 1].error < points[0].error / 4),
    'every error falls at least fourfold',
  );
  claim(
    curves.every(({ points }) => points.every(({ error, declared }) => error <= 4 * declared)),
    'no error is more than four times what is declared',
  );
  console.log();
}

export default {
  title: 'True errors against declared ones, as each method is refined towards an exact answer',
  async run(setting) {
    const charges = [
      [0.5, 1, 4, 1],
      [-2, 0.3, -1, -0.5],
    ];
    const sphere = parseProblem({ solute: { kind: 'cavity', semiAxes: [6, 6, 6], charges }, medium: { kappa: 0.1 } });
    await converge(setting, 'sphere', 'The energy of two charges in a sphere, in salt', sphere, 'polarEnergy', [
      ['fd', 'spacing', [1, 0.7, 0.5, 0.35, 0.25, 0.18]],
      ['bem', 'edgeLength', [2, 1.4, 1, 0.7, 0.5]],
      ['wos', 'tolerance', [3e-3, 1e-3, 3e-4, 1e-4]],
      ['images', 'nodes', [2, 3, 4, 6]],
    ]);
    const protein = parseProblem({}, await openMolecule(setting.file ?? inCheckout('examples/1ubq.pdb')));
    await converge(setting, 'areas', "The areas of a protein's atoms", protein, 'atomAreas', [
      ['shrake-rupley', 'points', [30, 100, 300, 1000, 3000]],
      ['lee-richards', 'slices', [5, 10, 20, 50, 200]],
      ['triforce', 'grid', [8, 16, 32, 64]],
    ]);
  },
} satisfies Study;
