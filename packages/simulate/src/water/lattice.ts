// A run's first positions.
import { InputError } from '@solvkit/core';
import { BallIndex } from '@solvkit/geometry';
import type { Random } from '@solvkit/numerics';
import { normalised, scaled, sumOf, wedge } from '../vectors';
import type { Vector } from '../vectors';
import type { Box } from './box';
import type { RigidSolute } from './solute';
import { TIP3P } from './tip3p';

/** Da/Å³ in 1 g/mL. */
const DALTONS = 0.602214076;

/** The volume that a protein takes from the water, in mL/g. */
const SPECIFIC_VOLUME = 0.73;

/** No oxygen starts nearer than this to another, or than this share of their σ to a solute's atom. */
const CLOSEST = { water: 2.2, share: 0.85 };

/** The points of a rectangular lattice that are in the box. With even counts it has the box's periods. */
function sitesOf(box: Box, [nx, ny, nz]: readonly number[]): Vector[] {
  const [sites, point] = [[] as Vector[], new Float64Array(3)];
  for (let i = 0; i < nx; i++) {
    for (let j = 0; j < ny; j++) {
      for (let k = 0; k < nz / 2; k++) {
        box.wrap((i * box.width) / nx, (j * box.width) / ny, (k * box.height) / nz, point);
        sites.push([point[0], point[1], point[2]]);
      }
    }
  }
  return sites;
}

function randomWater(oxygen: Vector, random: Random): number[] {
  const axis = random.direction();
  const side = scaled(normalised(wedge(axis, random.direction())), TIP3P.hh / 2);
  const middle = sumOf(oxygen, scaled(axis, Math.sqrt(TIP3P.oh ** 2 - TIP3P.hh ** 2 / 4)));
  return [...oxygen, ...sumOf(middle, side), ...sumOf(middle, scaled(side, -1))];
}

/**
 * Waters at random on the widest lattice that has room for them, turned at random. An ion replaces one, and a
 * molecule as many as a protein of its mass would.
 *
 * @param density in g/mL
 */
export function fillBox(box: Box, density: number, random: Random, solute?: RigidSolute): Float64Array {
  const { positions = new Float64Array(), masses = positions, sigmas = positions, epsilons = positions } = solute ?? {};
  const perVolume = (density * DALTONS) / (TIP3P.masses[0] + 2 * TIP3P.masses[1]);
  const taken = masses.length === 1 ? 1 : (perVolume * SPECIFIC_VOLUME * masses.reduce((a, b) => a + b, 0)) / DALTONS;
  const count = Math.round(perVolume * box.volume - taken);
  const radii = sigmas.map((sigma, i) => (epsilons[i] > 0 ? (CLOSEST.share * (sigma + TIP3P.sigma)) / 2 : 2));
  const index = new BallIndex({ positions, radii });
  const edges = [box.width, box.width, box.height];
  for (const counts = [2, 2, 2]; ;) {
    const spacings = counts.map((n, k) => edges[k] / n);
    if (Math.min(...spacings) < CLOSEST.water || count < 2)
      throw new InputError(`${count} waters do not suit this box; change its size a little, or the density`);
    const sites = counts[0] * counts[1] * counts[2] < 2 * count ? [] : sitesOf(box, counts);
    const free = sites.filter((site) => index.search(...site, 0).count === 0);
    if (free.length >= count) {
      while (free.length > count) free.splice(Math.floor(random.uniform(0, free.length)), 1);
      return Float64Array.from([...positions, ...free.flatMap((site) => randomWater(site, random))]);
    }
    const next = counts.map((n, k) => edges[k] / (n + 2));
    counts[next.indexOf(Math.max(...next))] += 2;
  }
}
