// The charges that the atoms feel: steps 1 and 2 of Deng, Xue, Baumketner, Jacobs & Cai (2013), section 3.5.
import { ComputationError, debyeKappa } from '@solvkit/core';
import { sphereImages } from '@solvkit/image-charges';
import type { SphereImages } from '@solvkit/image-charges';
import type { Box } from './box';
import type { DynamicsSettings } from './options';

/** An image farther than this, in Å, is brought in with the same potential. Its field is nothing either way. */
const FARTHEST = 1e5;

/** A charge nearer than this to the focal segment, in Å, is taken to be this near: on it, the image is singular. */
const NEAREST = 1e-6;

/** Charges per Å³ that there is room for: two and a half times water's. */
const ROOM = 0.25;

/** atanh(t)/t − 1, over t², where t² is known better than 1 − t²: `rest`. */
const excess = (t2: number, rest: number) =>
  t2 < 1e-3
    ? 1 / 3 + t2 * (1 / 5 + t2 * (1 / 7 + t2 * (1 / 9 + t2 / 11)))
    : (Math.log((1 + Math.sqrt(t2)) / Math.sqrt(rest)) / Math.sqrt(t2) - 1) / t2;

/** One list: the atoms, then their periodic images in the buffer, then the images of both in the cavity's wall. */
export class Sources {
  readonly positions: Float64Array;
  readonly charges: Float64Array;
  /** At least how far outside the box each is, in Å; for a periodic image its oxygen, and for an atom 0. */
  readonly distances: Float64Array;
  /** How many are in the cavity, and how many there are in all. */
  inside = 0;
  count = 0;
  /** With line images: those too far to be listed, as a field. */
  remainder?: SphereImages['remainder'];

  readonly #box: Box;
  readonly #settings: DynamicsSettings;

  constructor(box: Box, settings: DynamicsSettings, atoms: number) {
    const inside = atoms + ROOM * (4 / 3) * Math.PI * box.minor ** 2 * box.major;
    // A salt's two lines have a set of nodes each.
    const capacity = Math.ceil(inside * (2 + 2 * (settings.imageNodes ?? 0)));
    this.positions = new Float64Array(3 * capacity);
    this.charges = new Float64Array(capacity);
    this.distances = new Float64Array(capacity);
    this.#box = box;
    this.#settings = settings;
  }

  /** @param solute how many of the atoms come before the waters. Those are kept where they have no periodic images. */
  update(positions: Float64Array, charges: Float64Array, solute: number): void {
    this.positions.set(positions);
    this.charges.set(charges);
    this.count = charges.length;
    this.#fillBuffer(positions, charges, solute);
    this.inside = this.count;
    const { reactionField, imageNodes, solventDielectric } = this.#settings;
    const contrast = (1 - solventDielectric) / (1 + solventDielectric);
    if (imageNodes !== undefined) this.#addLines(imageNodes);
    else if (reactionField === 'images') this.#addSingles(contrast * (1 + 1 / solventDielectric));
    else if (reactionField === 'ellipsoid-image') this.#addSingles(contrast);
  }

  #add(x: number, y: number, z: number, charge: number, distance = this.#box.beyond(x, y, z)): void {
    const at = this.count++;
    if (at === this.charges.length) throw new ComputationError('the water has collapsed into the buffer');
    this.positions[3 * at] = x;
    this.positions[3 * at + 1] = y;
    this.positions[3 * at + 2] = z;
    this.charges[at] = charge;
    this.distances[at] = distance;
  }

  #fillBuffer(positions: Float64Array, charges: Float64Array, solute: number): void {
    const box = this.#box;
    const whole = this.#settings.bufferCut === 'molecules';
    const within1 = (1 + 1 / box.minor) ** 2;
    for (const [dx, dy, dz] of box.translations) {
      for (let oxygen = solute; oxygen < charges.length; oxygen += 3) {
        const ox = positions[3 * oxygen] + dx;
        const oy = positions[3 * oxygen + 1] + dy;
        const oz = positions[3 * oxygen + 2] + dz;
        if (box.level(ox, oy, oz) >= (whole ? 1 : within1)) continue;
        const distance = box.beyond(ox, oy, oz);
        for (let i = oxygen; i < oxygen + 3; i++) {
          const x = positions[3 * i] + dx;
          const y = positions[3 * i + 1] + dy;
          const z = positions[3 * i + 2] + dz;
          if (whole || box.level(x, y, z) < 1 - 1e-12) this.#add(x, y, z, charges[i], distance);
        }
      }
    }
  }

  /**
   * Eqs 15 and 16, which for a sphere give Friedman's image. They are `ellipsoidImages` for a prolate spheroid, where
   * Carlson's integrals are elementary. With u the squared minor semi-axis of the confocal spheroid through the charge,
   * A that of its major one, t² = 1 − u/A and e = `excess`: F = (1 + t²e)/√A, and the D's go as (A/u − e)/A^(3/2) across
   * and e/A^(3/2) along.
   */
  #addSingles(strength: number): void {
    const { minor, major } = this.#box;
    const { positions, charges, inside } = this;
    const focus2 = (major - minor) * (major + minor);
    const outer = excess(focus2 / major ** 2, (minor / major) ** 2);
    const outerF = (1 + (outer * focus2) / major ** 2) / major;
    const [outerAcross, outerAlong] = [((major / minor) ** 2 - outer) / major ** 3, outer / major ** 3];
    for (let i = 0; i < inside; i++) {
      let x = positions[3 * i];
      const y = positions[3 * i + 1];
      const z = positions[3 * i + 2];
      if (x * x + y * y < NEAREST * NEAREST) x = NEAREST;
      const rho2 = x * x + y * y;
      const b = rho2 + z * z - focus2;
      const root = Math.sqrt(b * b + 4 * focus2 * rho2);
      const u = b > 0 ? (b + root) / 2 : (2 * focus2 * rho2) / (root - b);
      const inverse = 1 / (u + focus2);
      const e = excess(focus2 * inverse, u * inverse);
      const f = ((1 + focus2 * inverse * e) * Math.sqrt(inverse)) / outerF;
      const common = (inverse * Math.sqrt(inverse)) / f;
      const across = (common * ((u + focus2) / u - e)) / outerAcross;
      const along = (common * e) / outerAlong;
      const distance2 = across * across * rho2 + along * along * z * z;
      const nearer = distance2 > FARTHEST * FARTHEST ? FARTHEST / Math.sqrt(distance2) : 1;
      this.#add(nearer * across * x, nearer * across * y, nearer * along * z, nearer * strength * f * charges[i]);
    }
  }

  #addLines(nodes: number): void {
    const { solventDielectric, ionicStrength, temperature } = this.#settings;
    const kappa = debyeKappa(ionicStrength, solventDielectric, temperature);
    const { positions, charges, remainder } = sphereImages(
      { positions: this.positions.subarray(0, 3 * this.inside), charges: this.charges.subarray(0, this.inside) },
      { radius: this.#box.minor, soluteDielectric: 1, solventDielectric, kappa },
      { nodes, sumTolerance: 1e-3 },
    );
    charges.forEach((charge, i) => this.#add(positions[3 * i], positions[3 * i + 1], positions[3 * i + 2], charge));
    this.remainder = remainder;
  }
}
