import { parseProblem } from '@solvkit/core';
import type { Discrepancy, Problem } from '@solvkit/core';
import { compare, createRegistry } from '@solvkit/registry';
import { claim, openMolecule, percent, printTable } from '../study';
import type { Study } from '../study';
import { APBS_DATA, inCheckout } from '../system';

const CHARGES = [
  [0.5, 1, 3, 1],
  [-2, 0.3, -1, -0.5],
  [1, -2.5, 0.5, 0.7],
];
const POINTS = [
  [1, 1, 1],
  [-3, 0, 2],
];
const INSIDE = ['polarEnergy', 'reactionPotential', 'polarForces'];
const GEOMETRY = ['area', 'volume', 'areaGradient', 'excludedArea', 'excludedVolume'];

const cavity = (semiAxes: number[], medium = {}) =>
  parseProblem({ solute: { kind: 'cavity', semiAxes, charges: CHARGES }, medium, points: POINTS });

async function molecule(path: string, solute = {}, medium = {}): Promise<Problem> {
  const { positions, radii, charges } = await openMolecule(path);
  return parseProblem({ solute: { kind: 'molecule', ...solute }, medium }, { positions, radii, charges });
}

async function casesFor(file?: string): Promise<[string, Problem, string[]][]> {
  const [protein, ligand] = [file ?? inCheckout('examples/1ubq.pqr'), `${APBS_DATA}/hca-bind/acet.pqr`];
  const salt = { ionicStrength: 0.15 };
  const atoms = [
    [0, 0, 0, 2, 0.6],
    [2.5, 0, 0, 1.8, -0.4],
    [1.5, 4, 0, 1.9, 0.3],
    [4, 4, 0.5, 1.7, -0.5],
  ];
  const ion = { spheres: [[0, 0, 0, 5, 2]], charges: [[0, 0, 7, 1]] };
  const name = file ? 'the molecule' : 'ubiquitin';
  return [
    [name, await molecule(protein), GEOMETRY],
    [`${name}, 0.15 M`, await molecule(protein, {}, { ...salt, ionRadius: 2 }), ['polarEnergy']],
    ['acetazolamide, van der Waals, 0.15 M', await molecule(ligand, { surface: 'vdw' }, salt), ['polarEnergy']],
    ['sphere', cavity([6, 6, 6]), INSIDE],
    ['sphere, 0.15 M', cavity([6, 6, 6], salt), INSIDE],
    ['sphere, 0.15 M, ion-free layer', cavity([6, 6, 6], { ...salt, ionRadius: 2 }), INSIDE.slice(0, 2)],
    ['prolate spheroid', cavity([5, 5, 8]), INSIDE.slice(0, 2)],
    ['oblate spheroid', cavity([7, 7, 5]), INSIDE.slice(0, 2)],
    ['ellipsoid', cavity([5, 6, 7]), ['polarEnergy']],
    ['ion beside a sphere', parseProblem({ solute: { kind: 'spheres', ...ion } }), ['polarEnergy']],
    [
      'two atoms bound to two',
      parseProblem({ solute: { kind: 'molecule', atoms, ligand: [2, 3] } }),
      ['bindingEnergy', 'optimalCharges'],
    ],
  ];
}

const strainOf = ({ difference, allowed }: Discrepancy) => difference / allowed;

export default {
  title: 'Every method against every other that applies, at default settings',
  about: `The judge is the exact method, or else the one of least uncertainty. A difference is the largest over the largest
    entry. The last column sets it against what [the two errors allow](problems.md#agreement). All other pairs are judged too.`,
  needs: { [APBS_DATA]: 'apbs-data' },
  async run({ file }) {
    const [rows, checked] = [[] as string[][], new Set<string>()];
    const all: Discrepancy[] = [];
    for (const [name, problem, quantities] of await casesFor(file)) {
      const { results, verdicts } = await compare(problem, { quantities, all: true });
      for (const { quantity, methods, pairs } of verdicts.filter(({ pairs }) => pairs.length > 0)) {
        const entries = (numbers: number | Float64Array = 0) =>
          typeof numbers === 'number' ? [numbers] : [...numbers];
        const largest = (numbers: number[]) => Math.max(...numbers.map(Math.abs));
        const [judge, ...others] = results
          .filter(({ method }) => methods.includes(method))
          .map(
            ({
              method,
              quantities: {
                [quantity]: { value, uncertainty, modelError = 0 },
              },
            }) => ({
              method,
              values: entries(value),
              declared: largest(entries(uncertainty)) + modelError,
            }),
          )
          .sort((a, b) => a.declared - b.declared);
        const share = (error: number) =>
          ((x) => (x < 1e-5 ? x.toExponential(0) : percent(x)))(error / largest(judge.values));
        for (const [k, { method, values, declared }] of others.entries()) {
          const own = pairs.filter(({ methods }) => methods.includes(method) && methods.includes(judge.method));
          rows.push([
            ...(k === 0 ? [name, `\`${quantity}\``, `\`${judge.method}\``] : ['', '', '']),
            `\`${method}\``,
            share(largest(values.map((value, at) => value - judge.values[at]))),
            declared > 0 ? share(declared) : 'exact',
            Math.max(...own.map(strainOf)).toFixed(2),
          ]);
        }
        all.push(...pairs);
        for (const method of methods) checked.add(method);
      }
    }
    printTable(['problem', 'quantity', 'judge', 'method', 'difference', 'declared error', 'of what is allowed'], rows);
    claim(
      all.every((pair) => strainOf(pair) <= 1),
      `all ${all.length} pairs agree`,
    );
    const alone = createRegistry().methods.flatMap(({ id }) => (checked.has(id) ? [] : [`\`${id}\``]));
    console.log(`\nNo second method solves the problems of ${alone.join(', ')}. Their tests use closed forms.`);
  },
} satisfies Study;
