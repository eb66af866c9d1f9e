/** The faces of the starting cube all carry labels below this, and cutting planes none. */
export const FIRST_PLANE = 6;

/** Half the cube's side: it holds the unit ball with room to spare. */
const HALF = 1.0625;

/** A plane that removes no more than this is a repeat of a face, or touches a corner, and is passed over. */
const GRAZE = 1e-14;

const CUBE = { points: new Float64Array(24), links: new Int32Array(24), faces: new Int32Array(24) };
for (let corner = 0; corner < 8; corner++) {
  // A corner's edges run along x, y and z. Mirroring it in an axis reverses their order as seen from outside.
  const flipped = ((corner ^ (corner >> 1) ^ (corner >> 2)) & 1) === 0;
  const axes = flipped ? [0, 2, 1] : [0, 1, 2];
  for (let slot = 0; slot < 3; slot++) {
    const across = axes[(slot + 2) % 3];
    CUBE.points[3 * corner + slot] = corner & (1 << slot) ? HALF : -HALF;
    CUBE.links[3 * corner + slot] = corner ^ (1 << axes[slot]);
    CUBE.faces[3 * corner + slot] = 2 * across + ((corner >> across) & 1);
  }
}

/**
 * A convex polyhedron that starts as a cube round the unit ball and is cut down plane by plane.
 *
 * Every vertex has three edges. A cut decides once for each vertex which side it is on, and the rest is relinking,
 * so the graph stays a closed surface whatever rounding does. Where more than three planes meet, edges simply have
 * no length: no tie needs breaking.
 */
export class Polyhedron {
  /** x, y, z of each vertex ever made. */
  points = new Float64Array(0);
  /** Entry 3v + k is the far end of vertex v's k-th edge, anticlockwise as seen from outside. */
  links = new Int32Array(0);
  /** Entry 3v + k labels the face to the left of that edge. */
  faces = new Int32Array(0);
  /** The first `size` entries are the vertices that remain. */
  live = new Int32Array(0);
  size = 0;
  /** How many vertices have been made since the last reset. */
  made = 0;
  /** The square of the farthest vertex's distance from the origin. */
  reach2 = 0;
  #heights = new Float64Array(0);
  #removed = new Int32Array(0);

  constructor() {
    this.#reserve(128);
  }

  #reserve(vertices: number): void {
    if (vertices <= this.live.length) return;
    const longer = <T extends Float64Array | Int32Array>(old: T, perVertex: number): T => {
      const array = new (old.constructor as new (length: number) => T)(2 * vertices * perVertex);
      array.set(old);
      return array;
    };
    this.points = longer(this.points, 3);
    this.links = longer(this.links, 3);
    this.faces = longer(this.faces, 3);
    this.live = longer(this.live, 1);
    this.#heights = longer(this.#heights, 1);
    this.#removed = longer(this.#removed, 1);
  }

  reset(): void {
    this.points.set(CUBE.points);
    this.links.set(CUBE.links);
    this.faces.set(CUBE.faces);
    for (let vertex = 0; vertex < 8; vertex++) this.live[vertex] = vertex;
    this.size = this.made = 8;
    this.reach2 = 3 * HALF * HALF;
  }

  /** The edge that leaves `vertex` with `face` on its left, as an index into `links`. */
  edgeAlong(vertex: number, face: number): number {
    const { faces } = this;
    return 3 * vertex + +(faces[3 * vertex + 1] === face) + 2 * +(faces[3 * vertex + 2] === face);
  }

  /** Keeps the part where n·x ≤ offset, for a unit vector n, and gives the new face the label `face`. */
  cut(nx: number, ny: number, nz: number, offset: number, face: number): void {
    const { points, live, size } = this;
    const heights = this.#heights;
    let above = 0;
    for (let i = 0; i < size; i++) {
      const vertex = live[i];
      const height = nx * points[3 * vertex] + ny * points[3 * vertex + 1] + nz * points[3 * vertex + 2] - offset;
      heights[vertex] = height;
      above |= +(height > GRAZE);
    }
    if (above) this.#truncate(face);
  }

  #truncate(face: number): void {
    this.#reserve(this.made + 2 * this.size);
    const { points, links, faces, live, size, made: firstNew } = this;
    const heights = this.#heights;
    const removed = this.#removed;
    let kept = 0;
    let lost = 0;
    for (let i = 0; i < size; i++) {
      const vertex = live[i];
      const goes = +(heights[vertex] > 0);
      removed[lost] = live[kept] = vertex;
      lost += goes;
      kept += 1 - goes;
    }

    // A new vertex goes on each edge from a removed vertex to a kept one, and both ends are linked to it.
    let made = firstNew;
    for (let i = 0; i < lost; i++) {
      const from = removed[i];
      for (let slot = 0; slot < 3; slot++) {
        const to = links[3 * from + slot];
        if (heights[to] > 0) continue;
        const share = heights[to] / (heights[to] - heights[from]);
        for (let axis = 0; axis < 3; axis++) {
          points[3 * made + axis] = points[3 * to + axis] + share * (points[3 * from + axis] - points[3 * to + axis]);
        }
        const right = faces[3 * from + (slot === 0 ? 2 : slot - 1)];
        faces[3 * made] = faces[3 * from + slot];
        faces[3 * made + 1] = face;
        faces[3 * made + 2] = right;
        links[3 * made] = to;
        links[3 * made + 2] = from;
        links[3 * from + slot] = links[this.edgeAlong(to, right)] = live[kept++] = made++;
      }
    }

    // Each face that was cut leads from one new vertex, through removed ones, to the next new vertex.
    for (let vertex = firstNew; vertex < made; vertex++) {
      let next = links[3 * vertex + 2];
      while (next < firstNew) next = links[this.edgeAlong(next, faces[3 * vertex + 2])];
      links[3 * vertex + 2] = next;
      links[3 * next + 1] = vertex;
    }

    let reach2 = 0;
    for (let i = 0; i < kept; i++) {
      const at = 3 * live[i];
      const distance2 = points[at] * points[at] + points[at + 1] * points[at + 1] + points[at + 2] * points[at + 2];
      if (distance2 > reach2) reach2 = distance2;
    }
    this.size = kept;
    this.made = made;
    this.reach2 = reach2;
  }
}
