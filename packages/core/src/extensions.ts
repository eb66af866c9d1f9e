// What a problem may hold beyond atoms and 1:1 salt: objects, spread charges, multipoles and mixed salts.

/** x, y and z. */
export type Triple = readonly [number, number, number];

/** A convex body. Lengths are in Å. */
export type SolidShape =
  | { readonly shape: 'sphere'; readonly centre: Triple; readonly radius: number }
  | { readonly shape: 'cylinder'; readonly from: Triple; readonly to: Triple; readonly radius: number }
  | { readonly shape: 'cone'; readonly base: Triple; readonly apex: Triple; readonly radius: number }
  | { readonly shape: 'box'; readonly corner: Triple; readonly edges: readonly Triple[] };

/** A figure without volume, which can only carry charge. */
export type ThinShape =
  | { readonly shape: 'point'; readonly centre: Triple }
  | { readonly shape: 'line'; readonly from: Triple; readonly to: Triple }
  | { readonly shape: 'ring' | 'disc'; readonly centre: Triple; readonly normal: Triple; readonly radius: number }
  | { readonly shape: 'rectangle'; readonly corner: Triple; readonly edges: readonly Triple[] };

/** A body that keeps solvent and ions out. Without a `dielectric` it has the solute's. */
export type DielectricObject = SolidShape & { readonly dielectric?: number };

/** A charge, in e, spread evenly over a figure. The `side` of a cylinder or cone is its surface less its flat ends. */
export type ChargeDistribution = { readonly charge: number } & (
  ThinShape | (SolidShape & { readonly over: 'volume' | 'surface' | 'side' })
);

/** Cartesian moments Σ q·xᵃyᵇzᶜ about a point, in e·Åⁿ. Traces may stay in: they have no effect. */
export interface Multipole {
  readonly position: Triple;
  /** x, y, z. */
  readonly dipole?: readonly number[];
  /** xx, xy, xz, yy, yz, zz. */
  readonly quadrupole?: readonly number[];
  /** xxx, xxy, xxz, xyy, xyz, xzz, yyy, yyz, yzz, zzz. */
  readonly octupole?: readonly number[];
}

/** One species of a mixed salt: its charge in e, and its concentration in mol/L. */
export interface Ion {
  readonly charge: number;
  readonly concentration: number;
}
