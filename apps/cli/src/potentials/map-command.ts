import { resolve } from 'node:path';
import { InputError } from '@solvkit/core';
import { solveMaps } from '@solvkit/fd-poisson';
import type { SolveFlags } from '../flags';
import { print } from '../terminal';
import { openGridJob, watchGrid } from './grid-job';
import { checkMapFile, writeMapFile } from './map-files';

const KINDS = {
  potential: 'potential',
  dielectric: 'dielectric',
  ionCharge: 'ion-charge',
  ionDensity: 'ion-density',
} as const;

interface MapFlags extends SolveFlags {
  readonly mapSpacing?: number;
  readonly mapMargin?: number;
}

export async function mapCommand(input: string, flags: MapFlags): Promise<void> {
  const wanted = Object.entries(KINDS).flatMap(([flag, kind]) =>
    flags[flag] === undefined ? [] : [{ kind, path: String(flags[flag]) }],
  );
  if (wanted.length === 0)
    throw new InputError('name a file with --potential, --dielectric, --ion-charge or --ion-density');
  if (new Set(wanted.map(({ path }) => resolve(path))).size < wanted.length)
    throw new InputError('each map needs a file of its own');
  for (const { path } of wanted) checkMapFile(path, input);
  const { problem, options } = await openGridJob(input, flags);
  if (options.tolerance !== undefined)
    throw new InputError('a map comes from one grid, so it takes a spacing and not a tolerance');
  if (!problem.medium?.kappa && wanted.some(({ kind }) => kind.startsWith('ion')))
    throw new InputError('there are no ions to map; give --ionic-strength');
  const request = { kinds: wanted.map(({ kind }) => kind), spacing: flags.mapSpacing, margin: flags.mapMargin };
  const maps = await watchGrid(flags, (context) => solveMaps(problem, request, options, context));
  for (const [i, { kind, path }] of wanted.entries()) {
    const { axes, unit } = maps[i];
    writeMapFile(path, maps[i], `solvkit ${kind}`);
    const lattice = `${axes.map((nodes) => nodes.length).join(' × ')} points, ${Number((axes[0][1] - axes[0][0]).toPrecision(3))} Å apart`;
    print(`Wrote ${path}: ${kind}${unit && ` in ${unit}`}, ${lattice}.`);
  }
}
