import { checkAtoms, finish } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { BallWorkspace, checkWeights } from '@solvkit/geometry';
import type { BallKernels } from '@solvkit/geometry';
import { probeOf } from './balls';
import type { MeasureOptions } from './balls';
import { binaries } from './generated/wasm';

export interface UnionOptions extends MeasureOptions {
  /** One for each ball. With them, `area` is Σ wᵢAᵢ and `areaGradient` is its gradient. */
  readonly areaWeights?: Float64Array;
  /** The same for `volume` and `volumeGradient`. */
  readonly volumeWeights?: Float64Array;
  /** The most threads to use; one if unset. The result does not depend on it. */
  readonly threads?: number;
}

/** Of a union of balls, in Å and its powers. Voids count. Gradients hold x, y, z for each ball. */
export interface UnionMeasures {
  readonly area: number;
  readonly volume: number;
  /** Never weighted. Of two identical balls, the first owns the area and the volume. */
  readonly atomAreas: Float64Array;
  /** Each ball's intersection with its power cell. */
  readonly atomVolumes: Float64Array;
  readonly areaGradient: Float64Array;
  readonly volumeGradient: Float64Array;
}

/** For each neighbour it has room for a plane, and for four vertices with their places in two lists. */
const KERNEL: BallKernels = { binaries, name: 'cells', bytesPerNeighbour: 60 + 4 * (64 + 8), microseconds: 5 };

function total(values: Float64Array, weights?: Float64Array): number {
  let sum = 0;
  for (let ball = 0; ball < values.length; ball++) sum += (weights ? weights[ball] : 1) * values[ball];
  return sum;
}

/** A workspace and the result that it fills. */
function setUp(radii: Float64Array, options: UnionOptions, repeated: boolean) {
  const { areaWeights, volumeWeights, threads } = options;
  checkWeights(areaWeights, radii.length, 'areaWeights');
  checkWeights(volumeWeights, radii.length, 'volumeWeights');
  const outputs = [1, 1, 3, 3].map((perBall) => new Float64Array(perBall * radii.length));
  const [atomAreas, atomVolumes, areaGradient, volumeGradient] = outputs;
  const result = { area: 0, volume: 0, atomAreas, atomVolumes, areaGradient, volumeGradient };
  const settings = { probe: probeOf(options), threads, repeated, inputs: [areaWeights, volumeWeights], outputs };

  function addUp(): UnionMeasures {
    result.area = total(atomAreas, areaWeights);
    result.volume = total(atomVolumes, volumeWeights);
    return result;
  }
  return { workspace: new BallWorkspace(KERNEL, radii, settings), addUp };
}

/** `measureUnion` in steps, for `drive`. */
export function* measureUnionSteps(atoms: Balls, options: UnionOptions = {}): Steps<UnionMeasures> {
  checkAtoms(atoms);
  const { workspace, addUp } = setUp(atoms.radii, options, false);
  yield* workspace.runOnce('cutting power cells', atoms.positions);
  return addUp();
}

/**
 * The exact area and volume of the union of the balls, each grown by the probe: in total, per ball, and as
 * gradients. The formulas are those of Klenin, Tristram, Strunk & Wenzel (2011). Time and memory are linear.
 */
export function measureUnion(atoms: Balls, options?: UnionOptions): UnionMeasures {
  return finish(measureUnionSteps(atoms, options));
}

/** `measureUnion` for balls that move, as in a minimiser or a trajectory. It keeps its buffers and neighbour lists. */
export class UnionEvaluator {
  readonly #parts: ReturnType<typeof setUp>;

  /** The radii are copied. The weights are read at each call, and may be changed in place. */
  constructor(radii: Float64Array, options: UnionOptions = {}) {
    checkAtoms({ positions: new Float64Array(3 * radii.length), radii });
    this.#parts = setUp(radii, options, true);
  }

  /** Every call returns the same object, with its numbers and arrays overwritten. */
  evaluate(positions: Float64Array): UnionMeasures {
    this.#parts.workspace.run(positions);
    return this.#parts.addUp();
  }

  /** Ends its threads, if it has any. */
  close(): void {
    this.#parts.workspace.close();
  }
}
