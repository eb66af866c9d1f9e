import { Dynamics } from '@solvkit/simulate';
import type { DynamicsOptions } from '@solvkit/simulate';
import { openmm, OPENMM_SOURCE, runOpenmm } from '../openmm';
import { printTable, target } from '../study';
import type { Study } from '../study';

const BOXES = [
  [30, 30],
  [30, 45],
  [45, 60],
  [60, 75],
];
const SUMS = ['direct', 'equivalent', 'fmm'] as const;

/** A run's steps number this over its waters. */
const WORK = 1e4;

const PME = `
import itertools, math, random, time
field = app.ForceField('tip3p.xml')
model = app.Modeller(app.Topology(), [])
model.addSolvent(field, numAdded=given['waters'])
edge = (given['waters'] / 33.33) ** (1 / 3)
model.topology.setUnitCellDimensions([edge] * 3)
system = field.createSystem(model.topology, nonbondedMethod=app.PME, nonbondedCutoff=1.0, rigidWater=True)
integrator = openmm.NoseHooverIntegrator(300, 20, 0.002)
context = openmm.Context(system, integrator, openmm.Platform.getPlatformByName('CPU'), {'Threads': '1'})
# Each water goes to a site of a lattice, as it is turned, so that none overlap at this density.
side = math.ceil(given['waters'] ** (1 / 3))
sites = random.Random(1).sample(list(itertools.product(range(side), repeat=3)), given['waters'])
at = model.positions.value_in_unit(unit.nanometer)
context.setPositions([at[i] - at[i - i % 3] + openmm.Vec3(*sites[i // 3]) * edge / side for i in range(len(at))])
context.setVelocitiesToTemperature(300, 1)
integrator.setStepSize(0.0005)
integrator.step(given['steps'])
integrator.setStepSize(0.002)
answer = []
for _ in range(given['repeats'] + 1):
    start = time.process_time()
    integrator.step(given['steps'])
    answer.append(1000 * (time.process_time() - start) / given['steps'])
`;

function millisecondsEach(run: Dynamics, steps: number): number {
  const before = process.cpuUsage();
  run.advance(steps);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / steps;
}

/** The waters' accelerations, as the velocities that a very short step from rest gives them. */
async function accelerations(run: Dynamics, sum: DynamicsOptions['sum']): Promise<Float64Array> {
  const settings = { ...run.settings, sum, timeStep: 0.01, couplingTime: 1e9 };
  const still = await Dynamics.resume({
    ...run.checkpoint(),
    settings,
    step: 0,
    velocities: Array.from(run.velocities, () => 0),
  });
  still.advance();
  return still.velocities;
}

export default {
  title: "A step of dynamics, beside OpenMM's CPU platform with particle-mesh Ewald on as many waters",
  about: `Both have rigid TIP3P, a Nosé–Hoover thermostat, 2 fs steps, a cutoff of 10 Å and one thread. Times are CPU time for
    a step, in ms; a star marks the sum that \`auto\` takes. In brackets is the rms error of the accelerations against
    the direct sum.`,
  needs: { [openmm()]: OPENMM_SOURCE },
  async run({ repeats }) {
    const rows = [];
    const ratios: [string, number][] = [];
    for (const [width, height] of BOXES) {
      const usual = await Dynamics.start({ width, height });
      const { waters, settings } = usual;
      const steps = Math.ceil(WORK / waters);
      usual.advance(2 * steps);
      const exact = await accelerations(usual, 'direct');
      const cells = [];
      let ours = NaN;
      for (const sum of SUMS) {
        const run = await Dynamics.resume({ ...usual.checkpoint(), settings: { ...settings, sum } });
        const time = Math.min(...Array.from({ length: repeats + 1 }, () => millisecondsEach(run, steps)));
        const error =
          Math.hypot(...(await accelerations(usual, sum)).map((value, k) => value - exact[k])) / Math.hypot(...exact);
        if (sum === settings.sum) ours = time;
        cells.push(
          `${time.toPrecision(3)}${sum === settings.sum ? '\\*' : ''}${error > 0 ? ` (${error.toExponential(0)})` : ''}`,
        );
      }
      const theirs = Math.min(...runOpenmm<number[]>(PME, { waters, repeats, steps: 3 * steps }));
      rows.push([`${width} × ${height}`, waters, ...cells, theirs.toPrecision(3)]);
      ratios.push([`a step in the box of ${width} × ${height} Å, over OpenMM's`, ours / theirs]);
    }
    printTable(['box (Å)', 'waters', ...SUMS, 'OpenMM'], rows);
    for (const [what, ratio] of ratios) target(what, ratio, 'at most', 3);
  },
} satisfies Study;
