// A solute's mesh and the potential on it, each worked out once.
import { meshSolute, surfacePotential } from '@solvkit/analysis';
import type { SurfacePotential } from '@solvkit/analysis';
import { drive } from '@solvkit/core';
import type { Context, MeshArtifact, Problem, Solute } from '@solvkit/core';
import type { Settings } from '../../model/settings';
import { optionsOf, planFor, registry } from './open';

const meshes = new WeakMap<Solute, MeshArtifact>();
const potentials = new WeakMap<MeshArtifact, Map<string, SurfacePotential>>();

export async function meshOf({ solute }: Problem, context: Context): Promise<MeshArtifact> {
  const mesh = meshes.get(solute) ?? (await drive(meshSolute(solute), context));
  meshes.set(solute, mesh);
  return mesh;
}

/** @param problem with its charges */
export async function potentialOf(
  problem: Problem,
  method: string,
  settings: Settings,
  context: Context,
): Promise<SurfacePotential> {
  const mesh = await meshOf(problem, context);
  // A tolerance that suits an energy would take far longer to meet at every vertex.
  const { tolerance, ...options } = optionsOf(settings, method);
  const [known, key] = [potentials.get(mesh) ?? new Map<string, SurfacePotential>(), JSON.stringify([method, options])];
  planFor({ ...problem, points: mesh.positions }, method, 'potential', options);
  const found = known.get(key) ?? (await surfacePotential(registry, problem, mesh, { method, options }, context));
  potentials.set(mesh, known.set(key, found));
  return found;
}
