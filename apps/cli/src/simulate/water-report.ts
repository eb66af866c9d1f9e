// What a finished run says about its water: tables, plots and a summary.
import { join } from 'node:path';
import type { Context } from '@solvkit/core';
import { readStructure, readTrajectory, WHOLE_MODEL, writeCsv, writePlot } from '@solvkit/io';
import { WaterAnalysis } from '@solvkit/simulate';
import type { Measured, Profile, WaterProperties } from '@solvkit/simulate';
import { readBytes, readPieces } from '../files';
import { withUncertainty } from '../numbers';
import { writeOutput } from '../output';
import { table } from '../table';
import { FILES } from './run-folder';
import type { RunFolder } from './run-folder';

/** For each curve: its files' name, its title, and the titles and units of its axes. */
const CURVES = {
  diagonalDensity: ['density', 'Density along the longest diagonal', ['Distance', 'Å'], ['Relative density']],
  shellDensity: ['density-shells', 'Density from the centre to the faces', ['Share of the way'], ['Relative density']],
  radialDistribution: ['rdf', 'Oxygen–oxygen radial distribution', ['r', 'Å'], ['g(r)']],
  ionDistribution: ['rdf-ion', 'Ion–oxygen radial distribution', ['r', 'Å'], ['g(r)']],
  meanSquareDisplacement: ['msd', 'Diffusion of the oxygens', ['Time', 'ps'], ['Mean square displacement', 'Å²']],
} as const;

/** From the trajectory on the disk, so that a resumed run gives the same as an unbroken one. */
export async function analyse({ path, run, recording }: RunFolder, context: Context): Promise<WaterProperties> {
  const { frames, stepsPerFrame } = recording;
  const interval = Number(((stepsPerFrame * run.settings.timeStep) / 1000).toPrecision(12));
  const analysis = new WaterAnalysis({ ...run.settings, waters: run.waters, frames, interval });
  const [topology, trajectory] = [join(path, FILES.topology), join(path, FILES.trajectory)];
  const structure = await readStructure(await readBytes(topology), topology, WHOLE_MODEL);
  let seen = 0;
  for await (const { positions } of readTrajectory(structure, readPieces(trajectory), trajectory)) {
    analysis.add(positions);
    context.onProgress?.({ stage: 'analysing', fraction: ++seen / frames });
  }
  return analysis.result();
}

export function writeCurves(folder: string, properties: WaterProperties): void {
  for (const [key, [name, title, x, y]] of Object.entries(CURVES)) {
    const { at = [], values = [], uncertainties = [] } = properties[key as keyof typeof CURVES] ?? {};
    if (at.length === 0) continue;
    const columns = [
      { name: 'at', title: x[0], unit: x[1], values: at.map((value) => Number(value.toPrecision(12))) },
      { name: 'value', title: y[0], unit: y[1], values },
      { name: 'uncertainty', title: 'Standard error', unit: y[1], values: uncertainties },
    ];
    writeOutput(join(folder, `${name}.csv`), writeCsv(columns));
    const [across, up] = [x, y].map(([label, unit]) => ({ label: unit ? `${label} (${unit})` : label }));
    const marks = name.startsWith('rdf') ? { style: 'line' as const } : { errors: uncertainties };
    writeOutput(
      join(folder, `${name}.svg`),
      writePlot({ title, x: across, y: up, series: [{ x: at, y: values, ...marks }] }),
    );
  }
}

const rootMeanSquare = (values: readonly number[]) => Math.hypot(...values) / Math.sqrt(values.length);

/** How far a profile is from flat, beside how far its statistical errors alone would take it. */
const flatness = ({ values, uncertainties }: Profile) => ({
  deviation: rootMeanSquare(values.map((value) => value - 1)),
  noise: rootMeanSquare(uncertainties),
});

export function summarise({ diagonalDensity, shellDensity, firstPeak, diffusion }: WaterProperties) {
  return {
    density: { diagonal: flatness(diagonalDensity), shells: flatness(shellDensity) },
    firstPeak,
    diffusion: diffusion && { ...diffusion, unit: '1e-9 m²/s' },
  };
}

export function summaryTable({ density, firstPeak, diffusion }: ReturnType<typeof summarise>): string {
  const show = ({ value, uncertainty }: Measured) => withUncertainty(value, uncertainty);
  const spread = ({ deviation, noise }: ReturnType<typeof flatness>) =>
    `${deviation.toFixed(4)} rms from flat; its noise is ${noise.toFixed(4)}`;
  return table('ll', [
    ['Density along the diagonal', spread(density.diagonal)],
    ['Density in shells', spread(density.shells)],
    ['First peak of g(r)', `${show(firstPeak.height)} high, at ${show(firstPeak.position)} Å`],
    ...(diffusion ? [['Diffusion coefficient', `(${show(diffusion)}) × ${diffusion.unit}`]] : []),
  ]);
}
