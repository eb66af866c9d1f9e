// Triangle meshes: their size, their pieces and their soundness.

export interface TriangleMesh {
  /** x, y, z of each vertex, in Å. */
  readonly positions: Float64Array;
  /** Three vertices each, anticlockwise as seen from the solvent. */
  readonly triangles: Uint32Array;
}

/** A mesh with a unit normal, into the solvent, at each vertex. */
export interface OrientedMesh extends TriangleMesh {
  readonly normals: Float64Array;
}

/** A connected piece of a closed mesh. */
export interface MeshComponent {
  /** `outer` has solute within it, and `void` has solvent. */
  readonly kind: 'outer' | 'void';
  /** In Å². */
  readonly area: number;
  /** In Å³; negative for a void. */
  readonly volume: number;
  readonly triangleCount: number;
}

/** Writes a triangle's normal times its area to `out`, and returns the area. */
export function triangleArea({ positions: p, triangles }: TriangleMesh, triangle: number, out: Float64Array): number {
  const a = 3 * triangles[3 * triangle];
  const b = 3 * triangles[3 * triangle + 1];
  const c = 3 * triangles[3 * triangle + 2];
  out[0] = 0.5 * ((p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) - (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1]));
  out[1] = 0.5 * ((p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]));
  out[2] = 0.5 * ((p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]));
  return Math.sqrt(out[0] * out[0] + out[1] * out[1] + out[2] * out[2]);
}

/** A third of the area of the triangles round each vertex, in Å². */
export function vertexAreas(mesh: TriangleMesh): Float64Array {
  const areas = new Float64Array(mesh.positions.length / 3);
  const normal = new Float64Array(3);
  for (let triangle = 0; 3 * triangle < mesh.triangles.length; triangle++) {
    const third = triangleArea(mesh, triangle, normal) / 3;
    for (let k = 0; k < 3; k++) areas[mesh.triangles[3 * triangle + k]] += third;
  }
  return areas;
}

/** For each vertex, the lowest vertex of its piece. */
function rootsOf({ positions, triangles }: TriangleMesh): Int32Array {
  const parents = new Int32Array(positions.length / 3).map((_, vertex) => vertex);
  const find = (vertex: number) => {
    for (; parents[vertex] !== vertex; vertex = parents[vertex]) parents[vertex] = parents[parents[vertex]];
    return vertex;
  };
  for (let corner = 0; corner < triangles.length; corner++) {
    if (corner % 3 === 0) continue;
    const a = find(triangles[corner - 1]);
    const b = find(triangles[corner]);
    parents[Math.max(a, b)] = Math.min(a, b);
  }
  return parents.map((_, vertex) => find(vertex));
}

/** The pieces of a closed mesh, outer ones first and the largest first, and the piece that each vertex is in. */
export function meshComponents(mesh: TriangleMesh): { components: MeshComponent[]; componentOf: Int32Array } {
  const { positions, triangles } = mesh;
  const roots = rootsOf(mesh);
  const sums = new Map<number, Float64Array>();
  const normal = new Float64Array(3);
  for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
    const vertex = triangles[3 * triangle];
    const root = roots[vertex];
    let sum = sums.get(root);
    if (!sum) sums.set(root, (sum = new Float64Array(3)));
    sum[0] += triangleArea(mesh, triangle, normal);
    for (let k = 0; k < 3; k++) sum[1] += (normal[k] * (positions[3 * vertex + k] - positions[3 * root + k])) / 3;
    sum[2]++;
  }
  const sorted = [...sums].sort(([, a], [, b]) => Number(a[1] < 0) - Number(b[1] < 0) || b[0] - a[0]);
  const ranks = new Map(sorted.map(([root], rank) => [root, rank]));
  return {
    components: sorted.map(([, [area, volume, triangleCount]]) => ({
      kind: volume < 0 ? 'void' : 'outer',
      area,
      volume,
      triangleCount,
    })),
    componentOf: roots.map((root) => ranks.get(root) ?? -1),
  };
}

/** The area, in Å², of the flat triangles, and the volume within them, in Å³. */
export function measureMesh(mesh: TriangleMesh): { area: number; volume: number } {
  const { components } = meshComponents(mesh);
  const total = (measure: 'area' | 'volume') => components.reduce((sum, piece) => sum + piece[measure], 0);
  return { area: total('area'), volume: total('volume') };
}

/** The mesh with only the triangles whose first vertex `keep` accepts, and only their vertices, which were `sources`. */
export function filterMesh(
  mesh: OrientedMesh,
  keep: (vertex: number) => boolean,
): OrientedMesh & { sources: Int32Array } {
  const numbers = new Int32Array(mesh.positions.length / 3).fill(-1);
  const [positions, normals] = [mesh.positions.slice(), mesh.normals.slice()];
  const triangles = new Uint32Array(mesh.triangles.length);
  const sources = new Int32Array(numbers.length);
  let vertices = 0;
  let corners = 0;
  for (let corner = 0; corner < triangles.length; corner++) {
    if (!keep(mesh.triangles[corner - (corner % 3)])) continue;
    const vertex = mesh.triangles[corner];
    if (numbers[vertex] < 0) {
      for (let k = 0; k < 3; k++) {
        positions[3 * vertices + k] = mesh.positions[3 * vertex + k];
        normals[3 * vertices + k] = mesh.normals[3 * vertex + k];
      }
      sources[vertices] = vertex;
      numbers[vertex] = vertices++;
    }
    triangles[corners++] = numbers[vertex];
  }
  return {
    positions: positions.slice(0, 3 * vertices),
    normals: normals.slice(0, 3 * vertices),
    triangles: triangles.slice(0, corners),
    sources: sources.slice(0, vertices),
  };
}

/** Corner c of the triangles also names the edge from it to the next corner. */
export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
export const previousCorner = (corner: number): number => (corner % 3 === 0 ? corner + 2 : corner - 1);

/** For each edge, the one that runs the other way: −1 if there is none, and −2 if there are several. */
export function twinEdges({ positions, triangles }: TriangleMesh): Int32Array {
  const heads = new Int32Array(positions.length / 3).fill(-1);
  const chain = new Int32Array(triangles.length);
  for (let edge = 0; edge < triangles.length; edge++) {
    chain[edge] = heads[triangles[edge]];
    heads[triangles[edge]] = edge;
  }
  const twins = new Int32Array(triangles.length).fill(-1);
  for (let edge = 0; edge < triangles.length; edge++) {
    for (let other = heads[triangles[nextCorner(edge)]]; other >= 0; other = chain[other])
      if (triangles[nextCorner(other)] === triangles[edge]) twins[edge] = twins[edge] === -1 ? other : -2;
  }
  return twins;
}

/** Why a mesh is not closed, manifold and consistently oriented, or nothing if it is. Vertices count from 0. */
export function meshFault(mesh: TriangleMesh): string | undefined {
  const { positions, triangles } = mesh;
  if (triangles.length === 0) return 'it has no triangles';
  const stray = triangles.findIndex(
    (vertex, corner) => 3 * vertex >= positions.length || vertex === triangles[nextCorner(corner)],
  );
  if (stray >= 0) return `triangle ${Math.floor(stray / 3)} does not have three vertices of the mesh`;
  const twins = twinEdges(mesh);
  const bad = twins.findIndex((twin) => twin < 0);
  if (bad >= 0) {
    const fault =
      twins[bad] === -1 ? 'borders a hole, or a triangle that faces the other way' : 'is in more than two triangles';
    return `the edge from vertex ${triangles[bad]} to ${triangles[nextCorner(bad)]} ${fault}`;
  }
  const [walked, seen] = [new Uint8Array(triangles.length), new Uint8Array(positions.length / 3)];
  for (let first = 0; first < triangles.length; first++) {
    if (walked[first]) continue;
    if (seen[triangles[first]]++) return `two sheets meet at vertex ${triangles[first]}`;
    for (let edge = first; !walked[edge]; edge = twins[previousCorner(edge)]) walked[edge] = 1;
  }
  return undefined;
}

/** The smallest angle of each triangle, in degrees. */
export function smallestAngles(mesh: TriangleMesh): Float64Array {
  const { positions: p, triangles } = mesh;
  const normal = new Float64Array(3);
  const side = (edge: number) => {
    const a = 3 * triangles[edge];
    const b = 3 * triangles[nextCorner(edge)];
    return (p[a] - p[b]) ** 2 + (p[a + 1] - p[b + 1]) ** 2 + (p[a + 2] - p[b + 2]) ** 2;
  };
  return new Float64Array(triangles.length / 3).map((_, triangle) => {
    const [a, b, c] = [side(3 * triangle), side(3 * triangle + 1), side(3 * triangle + 2)];
    return (180 / Math.PI) * Math.atan2(4 * triangleArea(mesh, triangle, normal), a + b + c - 2 * Math.min(a, b, c));
  });
}
