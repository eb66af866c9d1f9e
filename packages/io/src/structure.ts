import type { AtomLabels } from '@solvkit/core';

export type StructureFormat = 'pqr' | 'xyzr' | 'pdb' | 'mmcif' | 'bcif';

/** Atoms as a file gives them. PDB, mmCIF and BinaryCIF have labels but no radii, and XYZR radii but no labels. */
export type Structure = {
  readonly format: StructureFormat;
  /** x, y, z of each atom, in Å. */
  readonly positions: Float64Array;
  /** In e. */
  readonly charges?: Float64Array;
  /** What was left out or guessed, in a line or two. */
  readonly warnings: readonly string[];
} & (
  | { readonly radii: Float64Array; readonly labels?: AtomLabels }
  | { readonly radii?: undefined; readonly labels: AtomLabels }
);

/** One atom's record, whatever the format. */
export interface AtomRecord {
  readonly name: string;
  readonly element: string;
  readonly residueName: string;
  readonly residueNumber: number;
  readonly insertionCode: string;
  readonly chain: string;
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export function toColumns(records: readonly AtomRecord[]): { positions: Float64Array; labels: AtomLabels } {
  const positions = new Float64Array(3 * records.length);
  records.forEach(({ x, y, z }, atom) => {
    positions[3 * atom] = x;
    positions[3 * atom + 1] = y;
    positions[3 * atom + 2] = z;
  });
  const labels = {
    names: records.map(({ name }) => name),
    elements: records.map(({ element }) => element),
    residueNames: records.map(({ residueName }) => residueName),
    residueNumbers: new Int32Array(records.map(({ residueNumber }) => residueNumber)),
    insertionCodes: records.map(({ insertionCode }) => insertionCode),
    chains: records.map(({ chain }) => chain),
  };
  return { positions, labels };
}
