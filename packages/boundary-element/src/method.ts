import { defineMethod } from '@solvkit/core';
import type { Solver } from '@solvkit/core';
import { forecast } from './forecast';
import { BEM_OPTIONS, obstacle, QUANTITIES } from './options';
import type { ElementQuantity } from './options';
import type { GivenMeshes } from './surface/given';

export { forecast } from './forecast';
export { BEM_OPTIONS, obstacle } from './options';

const SOURCES = ['Bardhan, Altman, Tidor & White (2009), J. Chem. Theory Comput. 5, 3260'];

async function solverOn(meshes: GivenMeshes): Promise<Solver<typeof BEM_OPTIONS, 'molecule' | 'cavity'>> {
  const { solveElements } = await import('./solve');
  return async ({ problem, options, quantities }, context) => {
    const { mesh, ...solution } = await solveElements(
      problem,
      quantities as ElementQuantity[],
      { ...options, ...meshes },
      context,
    );
    const { positions, normals, triangles } = mesh;
    return { ...solution, artifacts: { mesh: { kind: 'mesh', positions, normals, triangles } } };
  };
}

export const bem = defineMethod({
  id: 'bem',
  package: '@solvkit/boundary-element',
  summary: 'The linear Poisson–Boltzmann equation on a surface mesh, with an error estimate',
  sources: SOURCES,
  quantities: QUANTITIES,
  options: BEM_OPTIONS,
  solutes: ['molecule', 'cavity'],
  needsCharges: true,
  accuracy: 'numerical',
  whyNot: ({ problem: { solute, medium }, options, quantities }) =>
    obstacle(medium, options.formulation, solute.kind === 'molecule' && quantities.includes('polarForces')),
  cost({ problem, options, quantities }) {
    const { seconds, bytes } = forecast(problem.solute, problem.medium, options);
    const beyondEnergy = quantities.some((name) => name !== 'polarEnergy') ? 3 : 1;
    return { seconds: seconds * beyondEnergy * (quantities.includes('bindingEnergy') ? 2 : 1), bytes };
  },
  load: () => solverOn({}),
});

/** `bem` with meshes of the caller's own in place of the solute's surfaces. */
export const bemOn = (meshes: GivenMeshes): typeof bem => ({ ...bem, load: () => solverOn(meshes) });

export const bibee = defineMethod({
  id: 'bibee',
  package: '@solvkit/boundary-element',
  summary: 'A lower bound on the polar energy, from the diagonal of the surface-charge equation (BIBEE/P)',
  sources: SOURCES,
  quantities: ['polarEnergy'],
  options: {
    edgeLength: { ...BEM_OPTIONS.edgeLength, help: "the triangles' usual side; if unset, about 1 for a protein" },
  },
  solutes: ['molecule', 'cavity'],
  needsCharges: true,
  accuracy: 'model',
  // Each mode of the surface charge is off by at most γ/(1 + γ) of itself. An ion attains that, DNA has 0.46 and neutral
  // proteins have 0.29. Salt can add no more than a conductor would, and the one mesh errs by up to 2%.
  modelError({ problem: { medium } }) {
    const ratio = medium.soluteDielectric / medium.solventDielectric;
    return 0.02 + Math.max((1 - ratio) / 2, medium.kappa > 0 ? ratio / (1 - ratio) : 0);
  },
  whyNot: ({ problem: { medium } }) =>
    obstacle(medium) ??
    (medium.soluteDielectric < medium.solventDielectric ? undefined : 'needs a solvent more polar than the solute'),
  cost({ problem, options }) {
    const { seconds, bytes } = forecast(
      problem.solute,
      { ...problem.medium, kappa: 0 },
      { ...options, tolerance: undefined, memory: 4 },
    );
    return { seconds: seconds / 5, bytes: bytes / 4 };
  },
  async load() {
    const { bibeeEnergy } = await import('./bibee');
    return async ({ problem, options }, context) => ({
      quantities: { polarEnergy: { value: await bibeeEnergy(problem, options, context) } },
    });
  },
});

export const methods = [bem, bibee];
