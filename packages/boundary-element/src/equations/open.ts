import type { Electrolyte, Steps } from '@solvkit/core';
import type { Formulation } from '../options';
import type { Boundary } from '../surface/boundary';
import { nodesOf } from '../surface/nodes';
import { apparentCharge } from './apparent-charge';
import type { SumSettings } from './green';
import type { SurfaceSystem } from './system';
import { yoonLenhoff } from './yoon-lenhoff';

export interface SystemSettings extends SumSettings {
  readonly formulation: Formulation;
}

/** The field equations on a meshed boundary. */
export function* openSystem(
  { dielectric, layer }: Boundary,
  medium: Electrolyte,
  { formulation, ...settings }: SystemSettings,
): Steps<SurfaceSystem> {
  const nodes = nodesOf(dielectric.mesh);
  // In a uniform medium the apparent charge is exactly zero, where Green's theorem would leave its quadrature's error.
  const uniform = medium.soluteDielectric === medium.solventDielectric && medium.kappa === 0;
  if (formulation === 'apparent-charge' || uniform) return yield* apparentCharge(nodes, medium, settings);
  return yield* yoonLenhoff(nodes, layer && nodesOf(layer.mesh), medium, settings);
}
