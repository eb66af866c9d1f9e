// How large the meshes will be, from the solute alone. Light enough for a plugin's descriptor.
import type { CavitySolute, Cost, Electrolyte, MoleculeSolute } from '@solvkit/core';
import type { ElementSettings } from './options';

export type Body = MoleculeSolute | CavitySolute;

/** Measured on proteins, for Yoon and Lenhoff's equations in salt. */
export const BYTES_PER_NODE = 3000;
const SECONDS_PER_NODE = 2e-4;

/** Each mesh's edges are this much shorter than the last one's, or more: it has twice the nodes. */
export const REFINEMENT = 1.4;

const moment = (radii: Float64Array, power: number) => radii.reduce((sum, radius) => sum + radius ** power, 0);

/** The longest edge, in Å, that follows the solute's shape. */
export function longestEdge(solute: Body): number {
  if (solute.kind === 'cavity') return 0.25 * Math.min(...solute.semiAxes);
  return 0.6 * (moment(solute.radii, 3) / moment(solute.radii, 2) || 1);
}

/** The nodes of a mesh with edges of 1 Å, roughly. The share of the atoms' area that shows is fitted to proteins. */
export function unitNodes(solute: Body): number {
  if (solute.kind === 'cavity') return 15 * Math.max(...solute.semiAxes) ** 2;
  const showing = solute.surface === 'ses' ? 0.7 * solute.radii.length ** -0.25 : 0.3;
  return 4 * Math.PI * moment(solute.radii, 2) * (solute.radii.length < 10 ? 1 : showing);
}

/** Of one solution on a coarse mesh and a fine one. */
export function forecast(
  solute: Body,
  medium: Electrolyte,
  { tolerance, edgeLength, memory }: Omit<ElementSettings, 'formulation'>,
): Cost {
  const creased = solute.kind === 'molecule' && solute.surface !== 'ses';
  const usual = edgeLength ?? longestEdge(solute) / REFINEMENT;
  const edge = usual * Math.min(1, Math.sqrt((tolerance ?? 1) / (creased ? 0.02 : 0.003)));
  const nodes = Math.min(unitNodes(solute) / edge ** 2, tolerance ? (1e9 * memory) / BYTES_PER_NODE : Infinity);
  const layers = medium.kappa > 0 && medium.ionRadius > 0 ? 1.7 : 1;
  return { seconds: 0.3 + 1.5 * layers * SECONDS_PER_NODE * nodes, bytes: 3e7 + layers * BYTES_PER_NODE * nodes };
}
