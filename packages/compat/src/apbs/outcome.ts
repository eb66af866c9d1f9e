import type { MapArtifact } from '@solvkit/core';
import type { MediumOptions } from '@solvkit/fd-poisson';
import type { Grid } from '@solvkit/geometry';
import { ionRadiusOf } from './coefficients';
import type { Elec, MapType } from './elec';

/** What one ELEC section gives. Energies are in kcal/mol. */
export interface Outcome {
  readonly energy: number;
  readonly uncertainty?: number;
  /** For `calcenergy comps`. */
  readonly atomEnergies?: Float64Array;
  /** The finest grid, in words. */
  readonly grid?: string;
}

export interface DeckMap {
  /** The file's name as APBS would make it, ending in .dx, or in .dx.gz if it is to be compressed. */
  readonly path: string;
  readonly title: string;
  readonly map: MapArtifact;
}

export const mediumOf = (elec: Elec): MediumOptions => ({
  soluteDielectric: elec.pdie,
  solventDielectric: elec.sdie,
  temperature: elec.temp,
  equation: elec.equation,
  ions: elec.ions,
  ionRadius: ionRadiusOf(elec),
});

export const hasSalt = ({ ions }: Elec): boolean =>
  ions.some(({ charge, concentration }) => charge * concentration !== 0);

export const describeGrid = (grid: Grid): string =>
  `${grid.map((nodes) => nodes.length).join(' x ')} points, ${grid.map((nodes) => (nodes[1] - nodes[0]).toFixed(3)).join(' x ')} A apart`;

const CAPTIONS: Record<MapType, readonly [string, string]> = {
  pot: ['potential', 'kT/e'],
  charge: ['charge distribution', 'e/Å³'],
  kappa: ['kappa map', ''],
  dielx: ['x-shifted dielectric map', ''],
  diely: ['y-shifted dielectric map', ''],
  dielz: ['z-shifted dielectric map', ''],
  qdens: ['ion charge density', 'e·mol/L'],
  ndens: ['ion number density', 'mol/L'],
  smol: ['molecular accessibility', ''],
  sspl: ['spline-based accessibility', ''],
  vdw: ['van der Waals accessibility', ''],
  ivdw: ['ion accessibility', ''],
};

type Write = Elec['writes'][number];

export const pathOf = ({ stem, gzip }: Write, rank?: number): string =>
  `${stem}${rank === undefined ? '' : `-PE${rank}`}.dx${gzip ? '.gz' : ''}`;

export function deckMap(write: Write, rank: number | undefined, axes: Grid, values: MapArtifact['values']): DeckMap {
  const [title, unit] = CAPTIONS[write.type];
  return { path: pathOf(write, rank), title, map: { kind: 'map', unit, axes, values } };
}
