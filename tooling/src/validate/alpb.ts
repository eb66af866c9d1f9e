import { closedFormPotentials } from '@solvkit/alpb';
import { parseProblem } from '@solvkit/core';
import type { Problem, Result, Value } from '@solvkit/core';
import { spherePotentials } from '@solvkit/nonlocal-series';
import { Random } from '@solvkit/numerics';
import { solve } from '@solvkit/registry';
import { claim, openMolecule, percent, printTable } from '../study';
import type { Study } from '../study';
import { APBS_DATA, inCheckout } from '../system';

// prettier-ignore
const MOLECULES = [
  'solv/methanol.pqr', 'FKBP/dmso-min.pqr', 'ionize/acetic-acid.pqr', 'ionize/acetate.pqr', 'hca-bind/acet.pqr',
  'pka-lig/bx6_7_lig_apbs.pqr', 'ion-protein/small491.pqr', 'protein-rna/model_outNpep.pqr', 'protein-rna/model_outBoxB19.pqr',
  'protein-rna/model_outNB.pqr', 'FKBP/1d7h-min.pqr', 'bem/test_proteins/1ajj.pqr', 'bem/test_proteins/1bbl.pqr', 'bem/test_proteins/451c.pqr', 'misc/fas2.pqr', 'pbsam-barn_bars/barnase.pqr', 'bem-binding-energy/test_proteins/1d30.pqr', 'geoflow/1a63.pqr', 'hca-bind/hca.pqr',
];

const entries = (value: Value) => (typeof value === 'number' ? [value] : Array.from(value));
const largest = (values: number[]) => values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

/** The largest error over the largest entry, and that error over what `compare` allows. */
function strain(ours: Result, judge: Result, name: string): [error: number, share: number] {
  const [{ value, modelError = 0 }, { value: truth, uncertainty = 0 }] = [
    ours.quantities[name],
    judge.quantities[name],
  ];
  const error = largest(entries(value).map((x, k) => x - entries(truth)[k]));
  return [error / largest(entries(truth)), error / (modelError + 4 * largest(entries(uncertainty)))];
}

async function paperSpheres(): Promise<void> {
  const rows = [];
  const medium = { soluteDielectric: 1, solventDielectric: 80 };
  const points = Float64Array.from(
    { length: 3 * 181 },
    (_, k) => 15 * [Math.sin, () => 0, Math.cos][k % 3]((Math.floor(k / 3) * Math.PI) / 180),
  );
  for (const [r, second] of [
    [6, -1],
    [6, 1],
    [13, -1],
    [13, 1],
  ]) {
    const cavity = {
      semiAxes: [15, 15, 15] as const,
      positions: Float64Array.of(0, 0, r, 0, 0, -r),
      charges: Float64Array.of(1, second),
    };
    const exact = spherePotentials(cavity, { ...medium, radius: 15 }, points).potential;
    const errors = Array.from(
      (await closedFormPotentials(cavity, medium, points)).potential,
      (value, p) => value - exact[p],
    );
    rows.push([
      `${second < 0 ? 'opposite' : 'like'} charges at ±${r} Å`,
      (Math.hypot(...errors) / Math.sqrt(errors.length)).toFixed(3),
      largest(errors).toFixed(3),
    ]);
  }
  printTable(['on a 15 Å sphere, in kcal/(mol·e)', 'rms error', 'largest'], rows);
}

export default {
  title: "The closed forms' errors, against Kirkwood's series and the grid",
  about: `The first table has the test spheres of Fenley, Gordon & Onufriev, who report a root mean square error under 0.1 and at most
    0.4 kcal/(mol·e). The molecules are in 0.15 M salt with an ion radius of 2 Å. The last table sets each worst error against the
    declared model error.`,
  needs: { [APBS_DATA]: 'apbs-data' },
  async run({ file }) {
    await paperSpheres();
    const worst = new Map<string, number[][]>();
    const judge = async (kind: string, problem: Problem, quantities: string[]) => {
      const [ours, truth] = [
        await solve(problem, { method: 'alpb', quantities }),
        await solve(problem, { method: kind.includes('sphere') ? 'kirkwood' : 'fd', quantities }),
      ];
      for (const name of quantities)
        worst.set(`${kind}: ${name}`, [...(worst.get(`${kind}: ${name}`) ?? []), strain(ours, truth, name)]);
      return [ours, truth].map(({ quantities: { polarEnergy } }) => polarEnergy?.value as number);
    };
    const random = new Random(1);
    for (let trial = 0; trial < 90; trial++) {
      const semiAxes = trial % 9 === 0 ? [8, random.uniform(5, 8), random.uniform(8, 12)] : [8, 8, 8];
      const within = (least: number, most: number) =>
        ((scale) => random.direction().map((x, k) => x * scale * semiAxes[k]))(random.uniform(least, most));
      const solute = {
        kind: 'cavity',
        semiAxes,
        charges: Array.from({ length: 4 }, () => [...within(0.2, 0.85), random.uniform(-1, 1)]),
      };
      const medium = {
        soluteDielectric: random.uniform(1, 10),
        ...(trial % 2 && { ionicStrength: random.uniform(0, 1), ionRadius: random.uniform(0, 2) }),
      };
      const kind = `${trial % 9 === 0 ? 'ellipsoids' : trial % 2 ? 'spheres in salt' : 'spheres'}`;
      const points = Array.from({ length: 6 }, () => (trial % 4 < 2 ? within(1.05, 2) : within(0, 0.9)));
      await judge(kind, parseProblem({ solute, medium, points }), [
        'polarEnergy',
        'polarForces',
        trial % 4 < 2 ? 'potential' : 'reactionPotential',
      ]);
    }

    const rows = [];
    for (const path of file
      ? [file]
      : [...MOLECULES.map((name) => `${APBS_DATA}/${name}`), inCheckout('examples/1ubq.pqr')]) {
      const { positions, radii, charges } = await openMolecule(path);
      const points = Array.from({ length: 40 }, (_, k) =>
        random.direction().map((x, axis) => positions[3 * Math.floor((k * radii.length) / 40) + axis] + 3 * x),
      );
      const problem = (surface: string) =>
        parseProblem(
          { solute: { kind: 'molecule', surface }, medium: { ionicStrength: 0.15, ionRadius: 2 }, points },
          { positions, radii, charges },
        );
      const [ours, truth] = await judge('molecules', problem('ses'), ['polarEnergy']);
      if (radii.length < 400)
        await judge('molecules', problem('ses'), ['polarForces', 'reactionPotential', 'potential']);
      if (radii.length < 400) await judge('molecules, van der Waals surface', problem('vdw'), ['polarEnergy']);
      rows.push([
        path.split('/').at(-1) ?? '',
        radii.length,
        truth.toFixed(1),
        ours.toFixed(1),
        percent(ours / truth - 1),
      ]);
    }
    printTable(['molecule', 'atoms', 'fd (kcal/mol)', 'alpb', 'difference'], rows);
    const summary = [...worst]
      .sort()
      .map(
        ([what, all]) =>
          [
            what,
            all.length,
            percent(largest(all.map(([error]) => error))),
            largest(all.map(([, share]) => share)),
          ] as const,
      );
    printTable(
      ['', 'cases', 'worst error', 'of what is declared'],
      summary.map(([what, count, error, share]) => [what, count, error, share.toFixed(2)]),
    );
    claim(
      summary.every(([, , , share]) => share <= 1),
      'the declared model errors cover every case',
    );
  },
} satisfies Study;
