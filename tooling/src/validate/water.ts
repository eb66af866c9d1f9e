import { Dynamics, WaterAnalysis } from '@solvkit/simulate';
import type { DynamicsOptions, Measured, Profile } from '@solvkit/simulate';
import { claim, printTable } from '../study';
import type { Study } from '../study';

const BOX = { width: 30, height: 45, buffer: 6, equilibration: 4 };
const INTERVAL = 0.2;

/** Deng et al. (2013), section 5, from runs of 1 ns. */
const PAPER = { position: 2.8, height: 2.75, diffusion: 6.28, control: 9.63 };

async function simulate(reactionField: DynamicsOptions['reactionField'], time: number) {
  const run = await Dynamics.start({ ...BOX, reactionField });
  const frames = Math.round(time / INTERVAL);
  const analysis = new WaterAnalysis({ ...run.settings, waters: run.waters, frames, interval: INTERVAL });
  run.advance(-run.step);
  for (let frame = 0; frame < frames; frame++) {
    run.advance((1000 * INTERVAL) / run.settings.timeStep);
    analysis.add(run.positions);
  }
  const { diffusion = { value: NaN, uncertainty: NaN }, ...rest } = analysis.result();
  console.error(`${reactionField}: done, with D = ${show(diffusion, 2)}`);
  return { name: reactionField as string, time, diffusion, ...rest };
}

const show = ({ value, uncertainty }: Measured, digits: number) =>
  `${value.toFixed(digits)} ± ${uncertainty.toFixed(digits)}`;
const rms = (values: readonly number[]) => Math.hypot(...values) / Math.sqrt(values.length);
const spread = ({ values }: Profile) => rms(values.map((value) => value - 1));
const flatness = (profile: Profile) => `${spread(profile).toFixed(4)} (${rms(profile.uncertainties).toFixed(4)})`;

export default {
  title: 'TIP3P water in box A of Deng et al. (2013), with and without the reaction field',
  about: `675 waters in a box of 30 × 45 Å with a buffer of 6 Å, at 300 K, after 4 ps of equilibration. Errors are standard
    errors over ten blocks. A density's figure is its rms distance from 1 over twelve equal volumes, and in brackets what
    the statistical errors alone would give. D is in 1e-9 m²/s. The study takes about a quarter of an hour.`,
  async run({ plot }) {
    const runs = [await simulate('ellipsoid-image', 32), await simulate('none', 24)];
    printTable(
      ['reaction field', 'ps', 'density, diagonal', 'density, shells', 'first peak (Å)', 'its height', 'D'],
      [
        ...runs.map(({ name, time, diagonalDensity, shellDensity, firstPeak, diffusion }) => [
          name,
          time,
          flatness(diagonalDensity),
          flatness(shellDensity),
          show(firstPeak.position, 3),
          show(firstPeak.height, 3),
          show(diffusion, 2),
        ]),
        ['the paper, with', 1000, 0.003, '', PAPER.position, PAPER.height, `${PAPER.diffusion} ± 0.01`],
        ['the paper, without', 1000, 0.011, '', '', '', `${PAPER.control} ± 0.17`],
      ],
    );
    const [{ diagonalDensity, shellDensity, firstPeak, diffusion }, control] = runs;
    claim(
      [diagonalDensity, shellDensity].every((profile) => spread(profile) < 2 * rms(profile.uncertainties)),
      'with the reaction field, both density profiles are flat to within twice their noise',
    );
    claim(
      Math.abs(firstPeak.position.value - PAPER.position) < 0.05 &&
        Math.abs(firstPeak.height.value / PAPER.height - 1) < 0.03,
      "the first peak of g(r) is within 0.05 Å of the paper's, and within 3% of its height",
    );
    claim(Math.abs(diffusion.value / PAPER.diffusion - 1) < 0.05, "D is within 5% of the paper's");
    claim(
      control.diffusion.value - diffusion.value > 3 * Math.hypot(control.diffusion.uncertainty, diffusion.uncertainty),
      'without the reaction field, D is larger by more than three standard errors',
    );
    const series = (of: 'radialDistribution' | 'shellDensity') =>
      runs.map((run) => ({ label: run.name, x: run[of].at, y: run[of].values, errors: run[of].uncertainties }));
    plot('water-rdf', {
      title: 'Oxygen–oxygen radial distribution',
      x: { label: 'r (Å)' },
      y: { label: 'g(r)' },
      series: series('radialDistribution').map(({ errors, ...curve }) => ({ ...curve, style: 'line' })),
    });
    plot('water-density', {
      title: 'Density from the centre to the faces',
      x: { label: 'Share of the way' },
      y: { label: 'Relative density' },
      series: series('shellDensity'),
    });
  },
} satisfies Study;
