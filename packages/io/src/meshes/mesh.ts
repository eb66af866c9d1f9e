/** Triangles as files hold them. Lengths are in Å. */
export interface MeshData {
  /** x, y, z of each vertex. */
  readonly positions: Float64Array;
  /** Three vertices each, counted from 0, anticlockwise as seen from the solvent. */
  readonly triangles: Uint32Array;
  readonly normals?: Float64Array;
  /** The atom of each vertex, counted from 0. */
  readonly atoms?: Int32Array;
}

/** What a file may hold beside the mesh. A format leaves out what it has no place for. */
export interface MeshExtras {
  /** Red, green and blue of each vertex, in sRGB from 0 to 255. */
  readonly colours?: Uint8Array;
  /** A number for each vertex, under a name of letters. */
  readonly values?: { readonly name: string; readonly unit: string; readonly data: Float64Array };
}

/** Unit normals: the mesh's own, or else the area-weighted mean of the triangles' round each vertex. */
export function normalsOf({ positions, triangles, normals }: MeshData): Float64Array {
  if (normals) return normals;
  const sums = new Float64Array(positions.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const normal = faceNormal(positions, triangles, at);
    for (let k = 0; k < 9; k++) sums[3 * triangles[at + Math.floor(k / 3)] + (k % 3)] += normal[k % 3];
  }
  return sums.map((sum, at) => sum / (Math.hypot(...sums.subarray(at - (at % 3), at - (at % 3) + 3)) || 1));
}

/** Twice the area times the normal of the triangle whose corners start at `at`. */
export function faceNormal(positions: Float64Array, triangles: Uint32Array, at: number): number[] {
  const side = (corner: number, k: number) =>
    positions[3 * triangles[at + corner] + (k % 3)] - positions[3 * triangles[at] + (k % 3)];
  return [0, 1, 2].map((k) => side(1, k + 1) * side(2, k + 2) - side(1, k + 2) * side(2, k + 1));
}
