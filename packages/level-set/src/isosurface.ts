import { ComputationError, inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { marchingCubes, nodePosition, remesh } from '@solvkit/geometry';
import type { OrientedMesh } from '@solvkit/geometry';
import { createJet, principalCurvatures } from './derivatives';
import { gridOf } from './field';
import type { Field } from './field';
import type { TricubicSpline } from './spline';

/** In Å. */
const ON_SURFACE = 1e-9;
const PER_STEP = 4096;

/** The surface where a spline takes one value. Lower values are inside. */
export class Isosurface {
  readonly spline: TricubicSpline;
  readonly level: number;
  readonly #jet = createJet();

  constructor(spline: TricubicSpline, level = 0) {
    this.spline = spline;
    this.level = level;
  }

  /** Moves a point onto the surface by Newton's method, and writes the normal there. False if it is not near. */
  readonly project = (point: Float64Array, normal: Float64Array): boolean => {
    const jet = this.#jet;
    for (let step = 0, travelled = 0; step < 12; step++) {
      this.spline.jet(point, jet);
      const slope = Math.sqrt(jet[1] * jet[1] + jet[2] * jet[2] + jet[3] * jet[3]);
      const height = (jet[0] - this.level) / slope;
      if (!((travelled += Math.abs(height)) < this.spline.coefficients.spacing)) return false;
      for (let k = 0; k < 3; k++) point[k] -= height * (normal[k] = jet[1 + k] / slope);
      if (height * height < ON_SURFACE) return true;
    }
    return false;
  };

  /** The mean and the Gaussian curvature at each of these points, in Å⁻¹ and Å⁻². A ball's are positive. */
  curvatures(positions: Float64Array): { mean: Float64Array; gaussian: Float64Array } {
    const [mean, gaussian] = [0, 1].map(() => new Float64Array(positions.length / 3));
    const principal = new Float64Array(2);
    for (let i = 0; i < mean.length; i++) {
      principalCurvatures(this.spline.jet(positions.subarray(3 * i, 3 * i + 3), this.#jet), principal);
      mean[i] = (principal[0] + principal[1]) / 2;
      gaussian[i] = principal[0] * principal[1];
    }
    return { mean, gaussian };
  }

  /** Moves `point` to where the surface crosses the way from it to `outside`: Newton's method, kept in a bracket. */
  #cross(point: Float64Array, outside: Float64Array, normal: Float64Array): void {
    const jet = this.#jet;
    const axis = point[0] !== outside[0] ? 0 : point[1] !== outside[1] ? 1 : 2;
    let [within, without] = [point[axis], outside[axis]];
    point[axis] = (within + without) / 2;
    for (let step = 0; step < 40; step++) {
      const height = this.spline.jet(point, jet)[0] - this.level;
      if (Math.abs(height) < ON_SURFACE) break;
      if (height < 0) within = point[axis];
      else without = point[axis];
      const guess = point[axis] - height / jet[1 + axis];
      point[axis] = (guess - within) * (guess - without) < 0 ? guess : (within + without) / 2;
    }
    const slope = Math.sqrt(jet[1] * jet[1] + jet[2] * jet[2] + jet[3] * jet[3]) || 1;
    for (let k = 0; k < 3; k++) normal[k] = jet[1 + k] / slope;
  }

  /**
   * A closed, manifold mesh with edges of about the spacing of `samples`.
   *
   * @param samples a signed distance that the spline approximates. Far from the level it is believed.
   */
  *mesh(samples: Field): Steps<OrientedMesh> {
    const grid = gridOf(samples);
    const { data } = samples.values;
    const [point, outside, normal] = [0, 1, 2].map(() => new Float64Array(3));
    const inside = new Uint8Array(data.length);
    yield* inChunks('meshing', data.length, 100 * PER_STEP, (begin, end) => {
      for (let node = begin; node < end; node++) {
        const isNear = Math.abs(data[node] - this.level) < 2 * samples.spacing;
        inside[node] = Number((isNear ? this.spline.value(nodePosition(grid, node, point)) : data[node]) < this.level);
      }
    });
    const { edges, triangles } = yield* marchingCubes(grid, inside);
    if (triangles.length === 0) throw new ComputationError('the surface has shrunk to nothing');
    const [positions, normals] = [0, 1].map(() => new Float64Array(1.5 * edges.length));
    yield* inChunks('meshing', edges.length / 2, PER_STEP, (begin, end) => {
      for (let vertex = begin; vertex < end; vertex++) {
        this.#cross(
          nodePosition(grid, edges[2 * vertex], point),
          nodePosition(grid, edges[2 * vertex + 1], outside),
          normal,
        );
        positions.set(point, 3 * vertex);
        normals.set(normal, 3 * vertex);
      }
    });
    return yield* remesh({ positions, normals, triangles }, samples.spacing, this.project);
  }
}
