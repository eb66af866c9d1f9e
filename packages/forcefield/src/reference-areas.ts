// The area in Å² of a residue X in an extended Ala-X-Ala, with a probe of 1.4 Å, as FreeSASA 2.1 (Mitternacht 2016)
// has it: total, main chain, side chain, polar and apolar; with ProtOr's radii and then with NACCESS's.

const AREAS: Record<string, readonly number[]> = {
  ALA: [108.76, 43.96, 64.8, 37.75, 71.01, 107.89, 43.94, 63.94, 36.71, 71.17],
  ARG: [238.17, 42.0, 196.17, 165.0, 73.17, 238.33, 41.72, 196.61, 161.1, 77.23],
  ASN: [145.01, 41.53, 103.48, 103.46, 41.55, 143.97, 41.03, 102.94, 97.83, 46.14],
  ASP: [142.76, 42.29, 100.47, 100.27, 42.49, 140.48, 41.76, 98.72, 91.19, 49.29],
  CYS: [132.2, 42.55, 89.66, 92.74, 39.47, 134.24, 41.92, 92.33, 36.49, 97.75],
  GLN: [178.83, 42.0, 136.83, 131.85, 46.98, 178.24, 41.72, 136.52, 126.35, 51.89],
  GLU: [174.18, 42.0, 132.18, 122.48, 51.7, 172.09, 41.72, 130.37, 112.13, 59.96],
  GLY: [81.09, 81.09, 0.0, 44.65, 36.44, 80.3, 80.3, 0.0, 42.62, 37.69],
  HIS: [182.97, 39.09, 143.87, 85.94, 97.03, 182.75, 38.76, 143.99, 85.61, 97.14],
  ILE: [175.73, 41.49, 134.23, 36.85, 138.87, 175.1, 41.16, 133.94, 36.1, 139.0],
  LEU: [179.56, 39.78, 139.78, 37.16, 142.39, 178.4, 39.5, 138.9, 36.45, 141.95],
  LYS: [204.98, 42.0, 162.98, 93.88, 111.1, 200.21, 41.72, 158.49, 84.31, 115.9],
  MET: [193.1, 42.0, 151.1, 75.48, 117.62, 193.72, 41.72, 152.0, 36.45, 157.27],
  PHE: [199.88, 38.43, 161.45, 34.94, 164.94, 199.4, 38.12, 161.27, 34.25, 165.14],
  PRO: [137.21, 27.51, 109.7, 16.09, 121.12, 135.84, 27.09, 108.76, 15.17, 120.67],
  SER: [118.34, 43.41, 74.93, 71.38, 46.96, 116.56, 43.38, 73.18, 68.03, 48.53],
  THR: [140.6, 41.96, 98.64, 66.15, 74.45, 139.25, 41.7, 97.55, 63.5, 75.75],
  TRP: [249.19, 42.59, 206.6, 61.64, 187.55, 248.97, 42.38, 206.59, 59.83, 189.14],
  TYR: [214.19, 38.43, 175.76, 81.12, 133.07, 212.23, 38.13, 174.1, 76.34, 135.89],
  VAL: [151.97, 41.5, 110.46, 36.87, 115.09, 151.4, 41.17, 110.23, 36.12, 115.28],
};

/** An area in Å², and its parts. */
export interface AreaParts {
  readonly total: number;
  readonly mainChain: number;
  readonly sideChain: number;
  readonly polar: number;
  readonly apolar: number;
}

/** What relative accessibility is relative to, for the twenty amino acids under their standard names. */
export function referenceAreas(residueName: string, radii: 'protor' | 'naccess'): AreaParts | undefined {
  if (!Object.hasOwn(AREAS, residueName)) return undefined;
  const [total, mainChain, sideChain, polar, apolar] = AREAS[residueName].slice(radii === 'protor' ? 0 : 5);
  return { total, mainChain, sideChain, polar, apolar };
}
