import { filterMesh, nextCorner as next, previousCorner as previous, twinEdges } from './mesh';
import type { OrientedMesh } from './mesh';

/** The vertex of every corner of a triangle that has been removed. */
const GONE = -1;

/** Local changes to a closed, manifold mesh that keep it so. An edge is named by the corner that it leaves. */
export class MeshEditor {
  readonly positions: Float64Array;
  readonly normals: Float64Array;
  /** The vertex at each corner; negative once its triangle is gone. */
  readonly corners: Int32Array;
  readonly twins: Int32Array;
  /** An edge that leaves each vertex; negative once the vertex is gone. */
  readonly leaving: Int32Array;

  /** From 0 to 1: how far `quality` goes by a triangle's shape alone, for creases, where normals say little. */
  leniency = 0;

  /** Positions and normals are changed in place. */
  constructor(mesh: OrientedMesh) {
    this.positions = mesh.positions;
    this.normals = mesh.normals;
    this.corners = new Int32Array(mesh.triangles);
    this.twins = twinEdges(mesh);
    this.leaving = new Int32Array(mesh.positions.length / 3).fill(GONE);
    for (let edge = 0; edge < this.corners.length; edge++) this.leaving[this.corners[edge]] = edge;
  }

  /** The next edge, anticlockwise, that leaves the same vertex. */
  turn(edge: number): number {
    return this.twins[previous(edge)];
  }

  distance2(a: number, b: number): number {
    const p = this.positions;
    const x = p[3 * a] - p[3 * b];
    const y = p[3 * a + 1] - p[3 * b + 1];
    const z = p[3 * a + 2] - p[3 * b + 2];
    return x * x + y * y + z * z;
  }

  /** 1 for an equilateral triangle that faces the way its vertices' normals do, 0 for a sliver, less if it is folded over. */
  quality(a: number, b: number, c: number): number {
    const { positions: p, normals: n } = this;
    const ux = p[3 * b] - p[3 * a];
    const uy = p[3 * b + 1] - p[3 * a + 1];
    const uz = p[3 * b + 2] - p[3 * a + 2];
    const vx = p[3 * c] - p[3 * a];
    const vy = p[3 * c + 1] - p[3 * a + 1];
    const vz = p[3 * c + 2] - p[3 * a + 2];
    const nx = n[3 * a] + n[3 * b] + n[3 * c];
    const ny = n[3 * a + 1] + n[3 * b + 1] + n[3 * c + 1];
    const nz = n[3 * a + 2] + n[3 * b + 2] + n[3 * c + 2];
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    let size = (nx * x + ny * y + nz * z) / Math.sqrt(nx * nx + ny * ny + nz * nz + 1e-300);
    if (this.leniency > 0) size += this.leniency * (Math.sqrt(x * x + y * y + z * z) - size);
    const sides = ux * (ux - vx) + uy * (uy - vy) + uz * (uz - vz) + vx * vx + vy * vy + vz * vz;
    return (Math.sqrt(3) * size) / (sides + 1e-300);
  }

  /** The worst quality round a vertex, if it stood where the vertex `at` does. Triangles that hold both are left out. */
  worstAround(vertex: number, at = vertex): number {
    const { corners } = this;
    const first = this.leaving[vertex];
    let worst = 1;
    let edge = first;
    do {
      const b = corners[next(edge)];
      const c = corners[previous(edge)];
      if (b !== at && c !== at) worst = Math.min(worst, this.quality(at, b, c));
    } while ((edge = this.turn(edge)) !== first);
    return worst;
  }

  /** The squared distance from the vertex `at` to the farthest neighbour of `vertex`. */
  farthestAround(vertex: number, at: number): number {
    const first = this.leaving[vertex];
    let farthest = 0;
    let edge = first;
    do farthest = Math.max(farthest, this.distance2(at, this.corners[next(edge)]));
    while ((edge = this.turn(edge)) !== first);
    return farthest;
  }

  areJoined(a: number, b: number): boolean {
    const first = this.leaving[a];
    let edge = first;
    do if (this.corners[next(edge)] === b) return true;
    while ((edge = this.turn(edge)) !== first);
    return false;
  }

  #link(a: number, b: number): void {
    this.twins[a] = b;
    this.twins[b] = a;
  }

  /** Replaces an edge by the other diagonal of its two triangles, unless that is an edge already. */
  flip(edge: number): boolean {
    const { corners, twins, leaving } = this;
    const twin = twins[edge];
    const c = corners[previous(edge)];
    const d = corners[previous(twin)];
    if (c === d || this.areJoined(c, d)) return false;
    leaving[corners[edge]] = edge;
    leaving[corners[twin]] = twin;
    this.#link(edge, twins[next(twin)]);
    this.#link(twin, twins[next(edge)]);
    this.#link(next(edge), next(twin));
    corners[next(edge)] = d;
    corners[next(twin)] = c;
    return true;
  }

  /** Merges an edge's start into its end, unless that would pinch the surface or flatten a tetrahedron. */
  collapse(edge: number): boolean {
    const { corners, twins, leaving } = this;
    const twin = twins[edge];
    const a = corners[edge];
    const b = corners[twin];
    const [left, right] = [this.turn(edge), next(twin)];
    if (this.turn(left) === right && this.turn(this.turn(this.turn(twin))) === twin) return false;
    for (let spoke = this.turn(left); spoke !== right; spoke = this.turn(spoke))
      if (this.areJoined(b, corners[next(spoke)])) return false;

    for (let spoke = left; spoke !== edge; spoke = this.turn(spoke)) corners[spoke] = b;
    for (let side = edge, k = 0; k < 2; side = twin, k++) {
      const [into, outOf] = [twins[next(side)], twins[previous(side)]];
      this.#link(into, outOf);
      leaving[corners[into]] = into;
      leaving[b] = outOf;
      corners[side] = corners[next(side)] = corners[previous(side)] = GONE;
    }
    leaving[a] = GONE;
    return true;
  }

  /** The mesh as it stands, renumbered. */
  result(): OrientedMesh {
    const { positions, normals } = this;
    const triangles = new Uint32Array(this.corners.buffer);
    const { sources, ...kept } = filterMesh(
      { positions, normals, triangles },
      (vertex) => vertex < this.leaving.length,
    );
    return kept;
  }
}
