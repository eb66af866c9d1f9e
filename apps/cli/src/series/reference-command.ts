import { drive, energyFactor, InputError, NotApplicableError, resolveOptions, settingsOf } from '@solvkit/core';
import type { NonlocalSolvent } from '@solvkit/core';
import { fitCharges, nonlocalPotentialsSteps, spherePotentialsSteps } from '@solvkit/nonlocal-series';
import type { NonlocalPotentials } from '@solvkit/nonlocal-series';
import { version } from '../../package.json';
import { openProblem, openRegistry } from '../files';
import type { SolveFlags } from '../flags';
import { checkOutput, writeOutput } from '../output';
import { checkMapFile, writeMapFile } from '../potentials/map-files';
import { csv, deliver } from '../report';
import { warn } from '../terminal';
import { watch } from '../watch';
import { REFERENCE_OPTIONS } from './commands';

const TITLES = { potential: 'Potential', reactionPotential: 'Reaction potential', convolution: 'Convolution' } as const;

/** The input as charges in a sphere, checked against the series that will sum it. */
async function openSphere(input: string, flags: SolveFlags) {
  const options = resolveOptions(
    REFERENCE_OPTIONS,
    Object.fromEntries(Object.keys(REFERENCE_OPTIONS).map((name) => [name, flags[name]])),
    'reference',
  );
  const opened = await openProblem(input, flags);
  const given = opened.prepare?.() ?? opened;
  const { positions, charges, kind } = given.solute;
  if (kind === 'spheres' || !charges)
    throw new NotApplicableError('reference needs a molecule with charges, or a spherical cavity');
  const { radius, fill, highFrequencyDielectric, length } = options;
  const solute =
    given.solute.kind === 'cavity'
      ? given.solute
      : {
          kind: 'cavity' as const,
          semiAxes: [radius, radius, radius] as const,
          ...fitCharges({ positions, charges }, fill * radius),
        };
  const nonlocal = options.nonlocal
    ? ({ model: Number(options.nonlocal), highFrequencyDielectric, length } as NonlocalSolvent)
    : given.medium.nonlocal;
  const problem = { ...given, solute, medium: { ...given.medium, nonlocal } };
  (await openRegistry(flags)).plan(problem, { method: nonlocal ? 'nonlocal' : 'kirkwood' });
  warn(given.warnings ?? []);
  return { problem, options };
}

export async function referenceCommand(input: string, flags: SolveFlags & { saveProblem?: string }): Promise<void> {
  const { output, saveProblem } = flags;
  const asMap = output !== undefined && !/\.(csv|txt)$|^\/dev\//i.test(output);
  if (asMap) checkMapFile(output, input);
  for (const path of [output, saveProblem]) if (path !== undefined) checkOutput(path, input, flags.points ?? input);
  const { problem, options } = await openSphere(input, flags);
  const { solute, medium } = problem;
  const [radius, { grid, terms }] = [solute.semiAxes[0], options];
  const own = flags.grid === undefined ? problem.points : undefined;
  if (asMap && own) throw new InputError('a map needs a grid, not points; give --grid, or write a CSV');
  const axis = Float64Array.from({ length: grid }, (_, i) => (2 * radius * (2 * i - grid + 1)) / (grid - 1));
  const points =
    own ?? Float64Array.from({ length: 3 * grid ** 3 }, (_, i) => axis[Math.floor(i / 3 / grid ** (i % 3)) % grid]);
  const steps = medium.nonlocal
    ? nonlocalPotentialsSteps(solute, { ...medium, ...medium.nonlocal, radius }, points, {
        terms,
        convolution: medium.nonlocal.model === 1,
      })
    : spherePotentialsSteps(solute, { ...medium, radius }, points, { terms });
  const values: NonlocalPotentials = await watch(1, (context) =>
    drive(steps, { ...context, onProgress: (progress) => context.onProgress?.({ ...progress, method: 'reference' }) }),
  );

  const settings = settingsOf(problem);
  if (saveProblem !== undefined) {
    const charges = Array.from(solute.charges, (q, i) => [...solute.positions.subarray(3 * i, 3 * i + 3), q]);
    writeOutput(
      saveProblem,
      `${JSON.stringify({ solute: { kind: 'cavity', semiAxes: solute.semiAxes, charges }, medium: settings.medium })}\n`,
    );
  }
  if (asMap) {
    const inKt = values.reactionPotential.map((value) => value * energyFactor('kT', medium.temperature));
    return writeMapFile(
      output,
      { kind: 'map', unit: 'kT/e', axes: [axis, axis, axis], values: inKt },
      'solvkit exact reaction potential',
    );
  }
  const places = [...'xyz'].map((name, k) => ({
    name,
    title: name,
    unit: 'Å',
    values: points.filter((_, at) => at % 3 === k),
  }));
  const columns = Object.entries(TITLES).flatMap(([name, title]) => {
    // The potential on a charge is left empty.
    const finite = values[name as keyof typeof TITLES]?.map((value) => (Number.isFinite(value) ? value : NaN));
    return finite ? [{ name, title, unit: 'kcal/(mol·e)', values: finite }] : [];
  });
  await deliver(output, [
    csv([...places, ...columns], {
      formatVersion: 1,
      solvkit: version,
      command: 'reference',
      input,
      options,
      settings,
    }),
  ]);
}
