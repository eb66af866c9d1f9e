import { inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { nextCorner as next, previousCorner as previous } from './mesh';
import type { OrientedMesh } from './mesh';
import { MeshEditor } from './mesh-editor';

/** Moves a point that is near a surface onto it, and writes the unit normal there. False if it finds no place. */
export type Projection = (point: Float64Array, normal: Float64Array) => boolean;

/** In edge lengths: the edges that each round merges away, and the longest that a merge may leave. */
const SHORT = [0.45, 0.62, 0.62];
const LONG = 1.6;
/** Qualities, as `MeshEditor` measures them: what tidying may bring a triangle down to, and what needs repair. */
const FAIR = 0.4;
const REPAIRS = [
  { leniency: 0, below: 0.45 },
  { leniency: 0.55, below: 0.35 },
  { leniency: 1, below: 0.25 },
];
/** A vertex this near the middle of its neighbours, in edge lengths, is left alone. */
const CENTRED = 0.12;
const REPAIR_ROUNDS = 4;
const PER_STEP = 2e4;

class Remesher {
  readonly mesh: MeshEditor;
  readonly #lengths: Float64Array;
  readonly #project: Projection;
  readonly #point = new Float64Array(3);
  readonly #normal = new Float64Array(3);

  constructor(mesh: OrientedMesh, lengths: Float64Array, project: Projection) {
    this.mesh = new MeshEditor(mesh);
    this.#lengths = lengths;
    this.#project = project;
  }

  /** Merges the ends of a short edge. Where the surface turns sharply, shorter edges are kept. */
  mergeIfShort(edge: number, share: number): void {
    const { mesh } = this;
    const { corners, normals: n } = mesh;
    const a = corners[edge];
    const b = corners[next(edge)];
    if (a < 0) return;
    const wanted = this.#lengths[a];
    const length2 = mesh.distance2(a, b) / (share * wanted) ** 2;
    if (length2 >= 1) return;
    if (length2 > 0.3 && n[3 * a] * n[3 * b] + n[3 * a + 1] * n[3 * b + 1] + n[3 * a + 2] * n[3 * b + 2] < 0.7) return;
    if (mesh.farthestAround(a, b) > (LONG * wanted) ** 2) return;
    const after = mesh.worstAround(a, b);
    if (after > FAIR || after > mesh.worstAround(a)) mesh.collapse(edge);
  }

  flipIfBetter(edge: number): boolean {
    const { mesh } = this;
    const { corners } = mesh;
    const a = corners[edge];
    if (a < 0) return false;
    const b = corners[next(edge)];
    const c = corners[previous(edge)];
    const d = corners[previous(mesh.twins[edge])];
    if (mesh.distance2(c, d) > 2 * mesh.distance2(a, b)) return false;
    const before = Math.min(mesh.quality(a, b, c), mesh.quality(b, a, d));
    return mesh.quality(a, d, c) > before && mesh.quality(b, c, d) > before && mesh.flip(edge);
  }

  /**
   * Slides a vertex a share of the way to the middle of its neighbours, if its triangles then are better than they
   * were, or than `enough`.
   */
  centre(vertex: number, share: number, enough: number): boolean {
    const { mesh } = this;
    const { positions, normals, corners } = mesh;
    const first = mesh.leaving[vertex];
    if (first < 0) return false;
    const point = this.#point;
    const at = 3 * vertex;
    let count = 0;
    let edge = first;
    point[0] = point[1] = point[2] = 0;
    do {
      for (let k = 0; k < 3; k++) point[k] += positions[3 * corners[next(edge)] + k] - positions[at + k];
      count++;
    } while ((edge = mesh.turn(edge)) !== first);
    const height = point[0] * normals[at] + point[1] * normals[at + 1] + point[2] * normals[at + 2];
    const slide2 = point[0] * point[0] + point[1] * point[1] + point[2] * point[2] - height * height;
    if (enough < 1 && slide2 < (CENTRED * this.#lengths[vertex] * count) ** 2) return false;
    // Tidying slides in the tangent plane. A repair heads straight for the middle, which also flattens a fold.
    const lift = enough < 1 ? height : 0;
    for (let k = 0; k < 3; k++) point[k] = positions[at + k] + (share * (point[k] - lift * normals[at + k])) / count;
    if (!this.#project(point, this.#normal)) return false;
    const before = mesh.worstAround(vertex);
    this.#swap(at);
    if (mesh.worstAround(vertex) > Math.min(before, enough)) return true;
    this.#swap(at);
    return false;
  }

  #swap(at: number): void {
    const { positions, normals } = this.mesh;
    for (let k = 0; k < 3; k++) {
      const position = positions[at + k];
      const normal = normals[at + k];
      positions[at + k] = this.#point[k];
      normals[at + k] = this.#normal[k];
      this.#point[k] = position;
      this.#normal[k] = normal;
    }
  }

  /** Makes the first change that improves a poor triangle's neighbourhood. False if it is not poor, or there is none. */
  repair(triangle: number, below: number): boolean {
    const { mesh } = this;
    const { corners, twins } = mesh;
    const first = 3 * triangle;
    if (corners[first] < 0 || mesh.quality(corners[first], corners[first + 1], corners[first + 2]) >= below)
      return false;
    const edges = [first, first + 1, first + 2];
    if (edges.some((edge) => this.flipIfBetter(edge))) return true;
    const merges = (edge: number) => {
      const [a, b] = [corners[edge], corners[next(edge)]];
      const wanted = this.#lengths[a];
      const fits = mesh.farthestAround(a, b) < (1.25 * LONG * wanted) ** 2 && mesh.distance2(a, b) < wanted ** 2;
      return fits && mesh.worstAround(a, b) > mesh.worstAround(a) && mesh.collapse(edge);
    };
    const length2 = (edge: number) => mesh.distance2(corners[edge], corners[next(edge)]);
    edges.sort((a, b) => length2(a) - length2(b));
    if (edges.some((edge) => merges(edge) || merges(twins[edge]))) return true;
    return edges.some((edge) => this.centre(corners[edge], 1, 1) || this.centre(corners[edge], 0.4, 1));
  }
}

/**
 * Evens out a closed mesh whose edges are about `edgeLength` or shorter, and removes its slivers, by merging, flipping
 * and sliding. Vertices stay on the surface, and the topology stays as it is. The arrays of `mesh` are used up.
 *
 * @param edgeLength in Å: one for the whole mesh, or one at each vertex
 */
export function* remesh(
  mesh: OrientedMesh,
  edgeLength: number | Float64Array,
  project: Projection,
): Steps<OrientedMesh> {
  const lengths =
    typeof edgeLength === 'number' ? new Float64Array(mesh.positions.length / 3).fill(edgeLength) : edgeLength;
  const remesher = new Remesher(mesh, lengths, project);
  const { twins, leaving } = remesher.mesh;
  const stage = 'evening out the mesh';
  const flipAll = () =>
    inChunks(stage, twins.length, 6 * PER_STEP, (begin, end) => {
      for (let edge = begin; edge < end; edge++) if (edge < twins[edge]) remesher.flipIfBetter(edge);
    });
  for (const share of SHORT) {
    yield* inChunks(stage, twins.length, 6 * PER_STEP, (begin, end) => {
      for (let edge = begin; edge < end; edge++) remesher.mergeIfShort(edge, share);
    });
    yield* flipAll();
    if (share === SHORT[0]) continue;
    yield* inChunks(stage, leaving.length, PER_STEP / 4, (begin, end) => {
      for (let vertex = begin; vertex < end; vertex++) remesher.centre(vertex, 1, 1.5 * FAIR);
    });
  }
  for (const { leniency, below } of REPAIRS) {
    remesher.mesh.leniency = leniency;
    for (let round = 0, changes = 1; round < REPAIR_ROUNDS && changes > 0; round++) {
      changes = 0;
      yield* inChunks('removing slivers', twins.length / 3, 4 * PER_STEP, (begin, end) => {
        for (let triangle = begin; triangle < end; triangle++) changes += Number(remesher.repair(triangle, below));
      });
    }
  }
  return remesher.mesh.result();
}
