// The forces on atoms through the surfaces that move with them: the solvent's and the ions' pressure.
import { COULOMB, inChunks } from '@solvkit/core';
import type { Electrolyte, Steps } from '@solvkit/core';
import { BallIndex, grow } from '@solvkit/geometry';
import type { SurfaceSystem } from '../equations/system';
import type { Boundary, Sheet } from '../surface/boundary';
import { dot, NEXT, NodeIndex, rowOf, solveOuterSum } from './gradients';

/** A probe touches the atoms that are this near, in Å. */
const TOUCH = 1e-5;

/**
 * Passes the inward push on each node, in kcal/(mol·Å), to the atoms that hold the probe there. With the normal
 * written as Σ λ·d, over the directions d from those atoms to the probe, each takes λ·d of it.
 */
function* pushAtoms(forces: Float64Array, { mesh, source }: Sheet, push: (node: number) => number): Steps<void> {
  if (!source) return;
  const index = new BallIndex(grow(source.balls, source.probe));
  yield* inChunks('summing pressures', mesh.positions.length / 3, 2048, (begin, end) => {
    for (let node = begin; node < end; node++) {
      const [normal, size] = [rowOf(mesh.normals, node), push(node)];
      const [x, y, z] = rowOf(mesh.positions, node).map((along, k) => along + source.probe * normal[k]);
      const { count, balls, offsets } = index.search(x, y, z, TOUCH);
      const directions = Array.from({ length: count }, (_, hit) =>
        [0, 1, 2].map((k) => -offsets[4 * hit + k] / offsets[4 * hit + 3]),
      );
      const dual = solveOuterSum(directions, normal);
      directions.forEach((direction, hit) => {
        for (let k = 0; k < 3; k++) forces[3 * balls[hit] + k] -= size * dot(direction, dual) * direction[k];
      });
    }
  });
}

/** Adds (ε_out − ε_in)·E_in·E_out/8π on the dielectric boundary, and ε_out·κ²φ²/8π where the ions stop. */
export function* addPressures(
  forces: Float64Array,
  boundary: Boundary,
  system: SurfaceSystem,
  unknowns: Float64Array,
  medium: Electrolyte,
): Steps<void> {
  const { soluteDielectric: inner, solventDielectric: outer, kappa } = medium;
  const { nodes, potential, flux } = system.represent(unknowns, 'solute');
  const index = new NodeIndex(nodes, NEXT);
  yield* pushAtoms(forces, boundary.dielectric, (node) => {
    const across = flux?.[node] ?? 0;
    const gradient = index.gradient(node, potential, across);
    return (
      (COULOMB / 2) *
      nodes.weights[node] *
      (outer - inner) *
      (dot(gradient, gradient) + (inner / outer - 1) * across ** 2)
    );
  });
  if (kappa === 0) return;
  const edge = system.represent(unknowns, 'solvent');
  const push = (node: number) =>
    (COULOMB / 2) * edge.nodes.weights[node] * outer * (kappa * (edge.potential?.[node] ?? 0)) ** 2;
  yield* pushAtoms(forces, boundary.layer ?? boundary.dielectric, push);
}
