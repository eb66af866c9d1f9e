// Radii by element, in Å, as FreeSASA 2.1 (Mitternacht 2016) assigns them to atoms that it has no entry for. Those of
// the main-group elements are van der Waals radii; those of most transition metals are smaller.

// prettier-ignore
const RADII = new Map(Object.entries({
  D: 1.1, H: 1.1, He: 1.4, Li: 1.81, Be: 1.53, B: 1.92, C: 1.7, N: 1.55, O: 1.52, F: 1.47, Ne: 1.54, Na: 2.27,
  Mg: 1.73, Al: 1.84, Si: 2.1, P: 1.8, S: 1.8, Cl: 1.75, Ar: 1.88, K: 2.75, Ca: 2.31, Sc: 2.11, Ti: 1.95, V: 1.06,
  Cr: 1.13, Mn: 1.19, Fe: 1.26, Co: 1.13, Ni: 1.63, Cu: 1.4, Zn: 1.39, Ga: 1.87, Ge: 2.11, As: 1.85, Se: 1.9,
  Br: 1.83, Kr: 2.02, Rb: 3.03, Sr: 2.49, Y: 1.61, Zr: 1.42, Nb: 1.33, Mo: 1.75, Tc: 2, Ru: 1.2, Rh: 1.22, Pd: 1.63,
  Ag: 1.72, Cd: 1.58, In: 1.93, Sn: 2.17, Sb: 2.06, Te: 2.06, I: 1.98, Xe: 2.16, Cs: 3.43, Ba: 2.68, La: 1.83,
  Ce: 1.86, Pr: 1.62, Nd: 1.79, Pm: 1.76, Sm: 1.74, Eu: 1.96, Gd: 1.69, Tb: 1.66, Dy: 1.63, Ho: 1.61, Er: 1.59,
  Tm: 1.57, Yb: 1.54, Lu: 1.53, Hf: 1.4, Ta: 1.22, W: 1.26, Re: 1.3, Os: 1.58, Ir: 1.22, Pt: 1.75, Au: 1.66,
  Hg: 1.55, Tl: 1.96, Pb: 2.02, Bi: 2.07, Po: 1.97, At: 2.02, Rn: 2.2, Fr: 3.48, Ra: 2.83, Ac: 2.12, Th: 1.84,
  Pa: 1.6, U: 1.86, Np: 1.71, Pu: 1.67, Am: 1.66, Cm: 1.65, Bk: 1.64, Cf: 1.63,
}));

/** @param symbol as chemists write it: C, Se */
export function elementRadius(symbol: string): number | undefined {
  return RADII.get(symbol);
}

// Bondi (1964), J. Phys. Chem. 68, 441.
// prettier-ignore
const BONDI = new Map(Object.entries({
  H: 1.2, D: 1.2, He: 1.4, Li: 1.82, C: 1.7, N: 1.55, O: 1.52, F: 1.47, Ne: 1.54, Na: 2.27, Mg: 1.73, Si: 2.1, P: 1.8,
  S: 1.8, Cl: 1.75, Ar: 1.88, K: 2.75, Ni: 1.63, Cu: 1.4, Zn: 1.39, Ga: 1.87, As: 1.85, Se: 1.9, Br: 1.85, Kr: 2.02,
  Pd: 1.63, Ag: 1.72, Cd: 1.58, In: 1.93, Sn: 2.17, Te: 2.06, I: 1.98, Xe: 2.16, Pt: 1.75, Au: 1.66, Hg: 1.55,
  Tl: 1.96, Pb: 2.02, U: 1.86,
}));

export function bondiRadius(symbol: string): number | undefined {
  return BONDI.get(symbol);
}
