// AssemblyScript. A convex polyhedron that is cut down plane by plane. src/polyhedron.ts is its plain twin.
import { overflow } from '../../geometry/assembly/neighbours';

/** The faces of the starting cube all carry labels below this, and cutting planes none. */
export const FIRST_PLANE = 6;
export const HALF: f64 = 1.0625;
const GRAZE: f64 = 1e-14;

@unmanaged
export class Vertex {
  x: f64;
  y: f64;
  z: f64;
  /** Above the plane that is cutting. */
  height: f64;
  /** A bit for each of its edges that the integrals have walked. */
  walked: i32;

  /** The far end of its k-th edge, anticlockwise as seen from outside. */
  @inline link(k: i32): Vertex {
    return load<Vertex>(changetype<usize>(this) + 4 * k, 36);
  }

  @inline setLink(k: i32, to: Vertex): void {
    store<Vertex>(changetype<usize>(this) + 4 * k, to, 36);
  }

  /** The label of the face to the left of that edge. */
  @inline face(k: i32): i32 {
    return load<i32>(changetype<usize>(this) + 4 * k, 48);
  }

  @inline setFace(k: i32, label: i32): void {
    store<i32>(changetype<usize>(this) + 4 * k, label, 48);
  }

  /** Its edge that has this face on the left. */
  @inline edgeAlong(label: i32): i32 {
    return <i32>(this.face(1) === label) + 2 * <i32>(this.face(2) === label);
  }
}

const VERTEX_BYTES = 64;
const VERTICES_PER_NEIGHBOUR = 4;

let vertices: usize = 0;
let verticesEnd: usize = 0;
/** The address of the next vertex to be made. */
let fresh: usize = 0;
let live: usize = 0;
let removed: usize = 0;
/** How many vertices remain. */
export let size: i32 = 0;
/** The square of the farthest one's distance from the origin. */
export let reach2: f64 = 0;

export function liveVertex(index: i32): Vertex {
  return load<Vertex>(live + 4 * index);
}

function corner(index: i32): Vertex {
  return changetype<Vertex>(vertices + VERTEX_BYTES * index);
}

/** Takes its share of the scratch space, and returns the address after it. A spare cube is kept before the vertices. */
export function claimPolyhedron(address: usize, capacity: i32): usize {
  vertices = address + 8 * VERTEX_BYTES;
  live = verticesEnd = address + VERTEX_BYTES * VERTICES_PER_NEIGHBOUR * capacity;
  removed = live + 4 * VERTICES_PER_NEIGHBOUR * capacity;
  for (let index = 0; index < 8; index++) {
    const vertex = changetype<Vertex>(address + VERTEX_BYTES * index);
    vertex.x = index & 1 ? HALF : -HALF;
    vertex.y = index & 2 ? HALF : -HALF;
    vertex.z = index & 4 ? HALF : -HALF;
    vertex.walked = 0;
    // A corner's edges run along x, y and z. Mirroring it in an axis reverses their order as seen from outside.
    const turn = popcnt(index) & 1 ? 1 : 2;
    for (let k = 0; k < 3; k++) {
      const across = (turn * (k + 2)) % 3;
      vertex.setLink(k, corner(index ^ (1 << ((turn * k) % 3))));
      vertex.setFace(k, 2 * across + ((index >> across) & 1));
    }
  }
  return removed + 4 * VERTICES_PER_NEIGHBOUR * capacity;
}

export function resetToCube(): void {
  for (let at = vertices; at < vertices + 8 * VERTEX_BYTES; at += 16)
    store<v128>(at, load<v128>(at - 8 * VERTEX_BYTES));
  for (let index = 0; index < 8; index++) store<Vertex>(live + 4 * index, corner(index));
  fresh = vertices + 8 * VERTEX_BYTES;
  size = 8;
  reach2 = 3 * HALF * HALF;
}

export function isCube(): bool {
  return fresh === vertices + 8 * VERTEX_BYTES;
}

/** Keeps the part where n·x ≤ offset, for a unit vector n, and gives the new face this label. */
export function cut(nx: f64, ny: f64, nz: f64, offset: f64, label: i32): void {
  let above = 0;
  for (let at = live, end = live + 4 * size; at < end; at += 4) {
    const vertex = load<Vertex>(at);
    const height = nx * vertex.x + ny * vertex.y + nz * vertex.z - offset;
    vertex.height = height;
    above |= <i32>(height > GRAZE);
  }
  if (above) truncate(label);
}

function truncate(label: i32): void {
  if (fresh + 2 * VERTEX_BYTES * size > verticesEnd) {
    size = 0;
    return overflow();
  }
  let kept = live;
  let lost = removed;
  for (let at = live, end = live + 4 * size; at < end; at += 4) {
    const vertex = load<Vertex>(at);
    const goes = 4 * <i32>(vertex.height > 0);
    store<Vertex>(lost, vertex);
    store<Vertex>(kept, vertex);
    lost += goes;
    kept += 4 - goes;
  }

  // A new vertex goes on each edge from a removed vertex to a kept one, and both ends are linked to it.
  const firstNew = fresh;
  let next = firstNew;
  for (let at = removed; at < lost; at += 4) {
    const from = load<Vertex>(at);
    let edges =
      (<i32>!(from.link(0).height > 0)) |
      ((<i32>!(from.link(1).height > 0)) << 1) |
      ((<i32>!(from.link(2).height > 0)) << 2);
    for (; edges; edges &= edges - 1, next += VERTEX_BYTES, kept += 4) {
      const k = ctz(edges);
      const to = from.link(k);
      const made = changetype<Vertex>(next);
      const share = to.height / (to.height - from.height);
      made.x = to.x + share * (from.x - to.x);
      made.y = to.y + share * (from.y - to.y);
      made.z = to.z + share * (from.z - to.z);
      made.walked = 0;
      const right = from.face(k - 1 + 3 * <i32>(k === 0));
      made.setFace(0, from.face(k));
      made.setFace(1, label);
      made.setFace(2, right);
      made.setLink(0, to);
      made.setLink(2, from);
      from.setLink(k, made);
      to.setLink(to.edgeAlong(right), made);
      store<Vertex>(kept, made);
    }
  }

  // Each face that was cut leads from one new vertex, through removed ones, to the next new vertex.
  for (let at = firstNew; at < next; at += VERTEX_BYTES) {
    const vertex = changetype<Vertex>(at);
    const face = vertex.face(2);
    let end = vertex.link(2);
    while (changetype<usize>(end) < firstNew) end = end.link(end.edgeAlong(face));
    vertex.setLink(2, end);
    end.setLink(1, vertex);
  }

  // Squares are not negative, so their bits are ordered as they are, and whole numbers compare without a branch.
  let farthest: i64 = 0;
  for (let at = live; at < kept; at += 4) {
    const vertex = load<Vertex>(at);
    farthest = max(farthest, reinterpret<i64>(vertex.x * vertex.x + vertex.y * vertex.y + vertex.z * vertex.z));
  }
  reach2 = reinterpret<f64>(farthest);
  size = <i32>((kept - live) >> 2);
  fresh = next;
}
