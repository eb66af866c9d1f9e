/** Triangles, anticlockwise as seen from the solvent. */
export interface MeshArtifact {
  readonly kind: 'mesh';
  readonly positions: Float64Array;
  readonly normals: Float64Array;
  readonly triangles: Uint32Array;
  /** The atom that each vertex belongs to. */
  readonly atoms?: Int32Array;
}

/** Values at the nodes of a rectilinear grid, x running fastest. */
export interface MapArtifact {
  readonly kind: 'map';
  readonly unit: string;
  /** The nodes' coordinates along x, y and z, in Å. */
  readonly axes: readonly [Float64Array, Float64Array, Float64Array];
  readonly values: Float32Array | Float64Array;
}

export interface Series {
  readonly label: string;
  readonly unit: string;
  readonly values: Float64Array;
  readonly uncertainties?: Float64Array;
}

export interface CurveArtifact {
  readonly kind: 'curve';
  readonly x: Series;
  readonly y: Series;
}

/** Closed pockets of solvent: the area of each in Å², its volume in Å³ and the atoms that line it. */
export interface VoidsArtifact {
  readonly kind: 'voids';
  readonly voids: readonly { readonly area: number; readonly volume: number; readonly atoms: Int32Array }[];
}

/** What a method can make beside its numbers. Artifacts are not compared, and are not part of a result's JSON. */
export type Artifact = MeshArtifact | MapArtifact | CurveArtifact | VoidsArtifact;
