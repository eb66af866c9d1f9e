import { inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import type { Point } from '@solvkit/geometry';
import { cutWeight } from '../grid/equations';
import type { Discretisation } from '../grid/equations';
import type { Ions } from '../solver/newton';
import { SOLVENT } from '../solute/regions';
import { locateNode } from '../grid/stretched-grid';
import type { SumOverSources } from './surface-energy';

/** Gauss's law at the nodes beside the boundary (Rocchia et al. 2002, eq. 1), times 4π, gathered edge by edge. */
function inducedAtNodes(model: Discretisation, potential: Float32Array): Map<number, number> {
  const { edges, labels, dielectrics, spacing } = model;
  const induced = new Map<number, number>();
  for (let edge = 0; edge < edges.count; edge++) {
    const drop = potential[edges.inner[edge]] - potential[edges.outer[edge]];
    for (const [node, outflow] of [
      [edges.inner[edge], drop],
      [edges.outer[edge], -drop],
    ]) {
      const charge = outflow * (spacing - cutWeight(model, edge) / dielectrics[labels.data[node]]);
      induced.set(node, (induced.get(node) ?? 0) + charge);
    }
  }
  return induced;
}

/**
 * The polar energy, in e²/Å, as the Coulomb energy between the fixed charges and those that they induce: on the
 * boundary, moved from their nodes to the nearest point of the true surface, and among the ions.
 *
 * @param ions with a `salt` only if the equation is nonlinear
 */
export function* inducedChargeEnergy(
  model: Discretisation,
  potential: Float32Array,
  ions: Partial<Ions>,
  project: (point: Point) => Point,
  sum: SumOverSources,
): Steps<number> {
  const induced = [...inducedAtNodes(model, potential)];
  const { salt, screening = new Float32Array() } = ions;
  const count = screening.reduce((total, own) => total + Number(own > 0), induced.length);
  const [positions, charges] = [new Float64Array(3 * count), new Float64Array(count)];
  const [point, response] = [new Float64Array(3), new Float64Array(3)];
  yield* inChunks('projecting the induced charges', induced.length, 500, (begin, end) => {
    for (let i = begin; i < end; i++) {
      positions.set(project(locateNode(model.grid, induced[i][0], point)), 3 * i);
      charges[i] = induced[i][1];
    }
  });
  for (let node = 0, i = induced.length; node < screening.length; node++) {
    if (screening[node] === 0) continue;
    positions.set(locateNode(model.grid, node, point), 3 * i);
    const density = salt ? salt.respond(potential[node], response)[1] : potential[node];
    charges[i++] = (-screening[node] * density) / model.dielectrics[SOLVENT];
  }
  const none = new Float32Array(count);
  const { value } = yield* sum({ positions, axes: new Uint8Array(count), back: none, forth: none });
  return charges.reduce((energy, charge, i) => energy + charge * value[i], 0) / (8 * Math.PI);
}
