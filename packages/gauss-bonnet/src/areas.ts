import { checkAtoms, finish, resolveOptions, SOLUTE_FIELDS } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { BallWorkspace, checkWeights } from '@solvkit/geometry';
import { EXACT_KERNELS } from './kernels';
import { EXACT_OPTIONS } from './options';

export interface AreaOptions {
  /** Added to every radius, in Å; 1.4 if unset. */
  readonly probe?: number;
  /** How the exposed arcs are found; `half-spaces` if unset. */
  readonly algorithm?: 'half-spaces' | 'circles';
  /** One for each atom. With them, `area` is Σ wᵢAᵢ and `areaGradient` is its gradient. */
  readonly areaWeights?: Float64Array;
  /** The most threads to use; one if unset. The result does not depend on it. */
  readonly threads?: number;
}

/** In Å and its powers. Voids count. Gradients hold x, y, z for each atom. */
export interface AccessibleAreas {
  readonly area: number;
  /** Never weighted. Of two identical atoms, the first owns the area. */
  readonly atomAreas: Float64Array;
  readonly areaGradient: Float64Array;
  readonly volume: number;
  readonly volumeGradient: Float64Array;
}

/** A workspace and the result that it fills. */
function setUp(radii: Float64Array, options: AreaOptions, repeated: boolean) {
  const { probe, algorithm } = resolveOptions(
    { probe: SOLUTE_FIELDS.probe, ...EXACT_OPTIONS },
    { probe: options.probe, algorithm: options.algorithm },
    'options',
  );
  const { areaWeights, threads } = options;
  checkWeights(areaWeights, radii.length, 'areaWeights');
  const outputs = [1, 3, 3].map((perAtom) => new Float64Array(perAtom * radii.length));
  const [atomAreas, areaGradient, volumeGradient] = outputs;
  const result = { area: 0, atomAreas, areaGradient, volume: 0, volumeGradient };
  const settings = { probe, threads, repeated, inputs: [areaWeights], outputs };

  function addUp(positions: Float64Array): AccessibleAreas {
    // The divergence theorem, V = ⅓∮ x·n dA, with x measured from the first atom to keep the terms small.
    let area = 0;
    let flux = 0;
    for (let atom = 0; atom < radii.length; atom++) {
      if (atomAreas[atom] === 0) continue;
      area += (areaWeights ? areaWeights[atom] : 1) * atomAreas[atom];
      flux += (radii[atom] + probe) * atomAreas[atom];
      for (let axis = 0; axis < 3; axis++)
        flux += (positions[3 * atom + axis] - positions[axis]) * volumeGradient[3 * atom + axis];
    }
    result.area = area;
    result.volume = flux / 3;
    return result;
  }
  return { workspace: new BallWorkspace(EXACT_KERNELS[algorithm], radii, settings), addUp };
}

/** `accessibleAreas` in steps, for `drive`. */
export function* accessibleAreasSteps(atoms: Balls, options: AreaOptions = {}): Steps<AccessibleAreas> {
  checkAtoms(atoms);
  const { workspace, addUp } = setUp(atoms.radii, options, false);
  yield* workspace.runOnce('finding exposed arcs', atoms.positions);
  return addUp(atoms.positions);
}

/**
 * Exact solvent-accessible areas and their gradient, from the exposed arcs on each sphere (Mumenthaler & Braun 1995;
 * Fraczkiewicz & Braun 1998), and from the same arcs the enclosed volume and its gradient. Time and memory are linear.
 */
export function accessibleAreas(atoms: Balls, options?: AreaOptions): AccessibleAreas {
  return finish(accessibleAreasSteps(atoms, options));
}

/** `accessibleAreas` for atoms that move, as in a minimiser or a trajectory. It keeps its buffers and neighbour lists. */
export class AreaEvaluator {
  readonly #parts: ReturnType<typeof setUp>;

  /** The radii are copied. The weights are read at each call, and may be changed in place. */
  constructor(radii: Float64Array, options: AreaOptions = {}) {
    checkAtoms({ positions: new Float64Array(3 * radii.length), radii });
    this.#parts = setUp(radii.slice(), options, true);
  }

  /** Every call returns the same object, with its numbers and arrays overwritten. */
  evaluate(positions: Float64Array): AccessibleAreas {
    this.#parts.workspace.run(positions);
    return this.#parts.addUp(positions);
  }

  /** Ends its threads, if it has any. */
  close(): void {
    this.#parts.workspace.close();
  }
}
