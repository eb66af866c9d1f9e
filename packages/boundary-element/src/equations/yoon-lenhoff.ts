// Green's theorem in each region (Bardhan et al., eqs. 12 to 14, with a minus before the double layer of eq. 13).
//
// A surface has two unknowns at each node, the potential and its normal derivative on the inner side, and two
// equations, one for the region on either side. Vectors hold these halves for the dielectric boundary, and then for
// the edge of the ion-free layer.
import { COULOMB } from '@solvkit/core';
import type { Electrolyte, Steps } from '@solvkit/core';
import { between, joined } from '../surface/nodes';
import type { Nodes } from '../surface/nodes';
import { Green } from './green';
import type { Densities, SumSettings } from './green';
import { inverseSingleLayer } from './inverse-factor';
import { scaled, SiteSums } from './sites';
import type { Coupling, LinearMap, Region, SurfaceSystem } from './system';

interface Surface {
  readonly nodes: Nodes;
  /** Where its unknowns and its equations begin. */
  readonly start: number;
  /** The normal derivative outside it, over that inside. */
  readonly ratio: number;
  readonly inverse: LinearMap;
}

function halves(vector: Float64Array, { start, nodes }: Surface): [Float64Array, Float64Array] {
  const count = nodes.weights.length;
  return [vector.subarray(start, start + count), vector.subarray(start + count, start + 2 * count)];
}

function add(out: Float64Array, factor: number, values: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] += factor * values[i];
}

/** The exact inverse if the surfaces were flat, far apart and without salt: φ/2 − S·f = a and φ/2 + ratio·S·f = b. */
function precondition(surfaces: readonly Surface[], vector: Float64Array): Float64Array {
  const out = new Float64Array(vector.length);
  for (const surface of surfaces) {
    const { ratio, inverse, nodes } = surface;
    const [[a, b], [potential, flux]] = [halves(vector, surface), halves(out, surface)];
    const charges = inverse(b.map((value, i) => value - a[i]));
    for (let i = 0; i < a.length; i++) {
      potential[i] = (2 * (ratio * a[i] + b[i])) / (1 + ratio);
      flux[i] = charges[i] / (nodes.weights[i] * (1 + ratio));
    }
  }
  return out;
}

function preconditionTransposed(surfaces: readonly Surface[], vector: Float64Array): Float64Array {
  const out = new Float64Array(vector.length);
  for (const surface of surfaces) {
    const { ratio, inverse, nodes } = surface;
    const [[potential, flux], [a, b]] = [halves(vector, surface), halves(out, surface)];
    const charges = inverse(flux.map((value, i) => value / nodes.weights[i]));
    for (let i = 0; i < a.length; i++) {
      a[i] = (2 * ratio * potential[i] - charges[i]) / (1 + ratio);
      b[i] = (2 * potential[i] + charges[i]) / (1 + ratio);
    }
  }
  return out;
}

function densitiesOf(vector: Float64Array, surface: Surface, side: 'inner' | 'outer'): Required<Densities> {
  const [potential, flux] = halves(vector, surface);
  return { potential, flux: side === 'inner' ? flux : scaled(flux, surface.ratio) };
}

function layerDensities(vector: Float64Array, inner: Surface, outer: Surface): Required<Densities> {
  const [first, second] = [halves(vector, inner), halves(vector, outer)];
  return { potential: joined(first[0], second[0]), flux: joined(scaled(first[1], -inner.ratio), second[1]) };
}

interface Regions {
  readonly inner: Surface;
  /** The same as `inner` if there is no layer. */
  readonly outer: Surface;
  readonly solute: Green;
  readonly layer?: Green;
  readonly solvent: Green;
}

function multiply({ inner, outer, solute, layer, solvent }: Regions, vector: Float64Array): Float64Array {
  const out = new Float64Array(vector.length);
  add(halves(out, inner)[0], -1, solute.outside(densitiesOf(vector, inner, 'inner')));
  // The layer's equations, outside the inner surface and inside the outer one, are neighbours in the vector.
  if (layer) out.set(scaled(layer.outside(layerDensities(vector, inner, outer)), -1), inner.nodes.weights.length);
  const beyond = densitiesOf(vector, outer, 'outer');
  add(halves(out, outer)[1], 1, solvent.outside(beyond));
  add(halves(out, outer)[1], 1, beyond.potential);
  return out;
}

function multiplyTransposed({ inner, outer, solute, layer, solvent }: Regions, vector: Float64Array): Float64Array {
  const out = new Float64Array(vector.length);
  const give = (surface: Surface, { potential, flux }: Required<Densities>, sign: number, ratio: number, from = 0) => {
    add(halves(out, surface)[0], sign, potential.subarray(from));
    add(halves(out, surface)[1], sign * ratio, flux.subarray(from));
  };
  give(inner, solute.transposed(halves(vector, inner)[0]), -1, 1);
  if (layer) {
    const count = inner.nodes.weights.length;
    const both = layer.transposed(vector.subarray(count, count + layer.nodes.weights.length));
    give(inner, both, -1, -inner.ratio);
    give(outer, both, -1, 1, count);
  }
  give(outer, solvent.transposed(halves(vector, outer)[1]), 1, outer.ratio);
  add(halves(out, outer)[0], 1, halves(vector, outer)[1]);
  return out;
}

function coupling(inner: Surface, size: number, dielectric: number, sums: SiteSums): Coupling {
  const { weights } = inner.nodes;
  const padded = (start: Float64Array) => joined(start, new Float64Array(size - start.length));
  return {
    toSurface: {
      apply: (charges) => padded(scaled(sums.potential(charges), 1 / dielectric)),
      transposed: (v) => sums.collect({ flux: weights.map((weight, i) => v[i] / (weight * dielectric)) }).potentials,
    },
    toPotentials: {
      apply: (v) => scaled(sums.collect(densitiesOf(v, inner, 'inner')).potentials, COULOMB),
      transposed(charges) {
        const { potential, flux } = sums.densities(scaled(charges, COULOMB));
        return padded(
          joined(
            weights.map((weight, i) => -weight * flux[i]),
            weights.map((weight, i) => weight * potential[i]),
          ),
        );
      },
    },
    toFields: (v) => scaled(sums.collect(densitiesOf(v, inner, 'inner'), true).fields, COULOMB),
  };
}

function represent({ inner, outer, layer }: Regions, kappa: number, vector: Float64Array, region: Region) {
  if (region === 'solute')
    return { nodes: inner.nodes, ...densitiesOf(vector, inner, 'inner'), kappa: 0, reaction: true };
  if (region === 'layer' && layer)
    return { nodes: layer.nodes, ...layerDensities(vector, inner, outer), kappa: 0, reaction: false };
  const { potential, flux } = densitiesOf(vector, outer, 'outer');
  return { nodes: outer.nodes, potential: scaled(potential, -1), flux: scaled(flux, -1), kappa, reaction: false };
}

/** @param edge the outer edge of the ion-free layer, if there is one */
export function* yoonLenhoff(
  nodes: Nodes,
  edge: Nodes | undefined,
  medium: Electrolyte,
  settings: SumSettings,
): Steps<SurfaceSystem> {
  const { soluteDielectric, solventDielectric, kappa } = medium;
  const opened: Green[] = [];
  const kept = (green: Green) => (opened.push(green), green);
  const close = () => opened.splice(0).forEach((green) => green.close());
  let system: SurfaceSystem | undefined;
  try {
    const solute = kept(yield* Green.on(nodes, settings));
    const inner = {
      nodes,
      start: 0,
      ratio: soluteDielectric / solventDielectric,
      inverse: yield* inverseSingleLayer(solute),
    };
    const last = edge ? kept(yield* Green.on(edge, settings)) : solute;
    const outer = edge
      ? { nodes: edge, start: 2 * nodes.weights.length, ratio: 1, inverse: yield* inverseSingleLayer(last) }
      : inner;
    const layer = edge && kept(yield* Green.on(between(nodes, edge), settings));
    const regions = { inner, outer, solute, layer, solvent: kappa > 0 ? kept(last.screened(kappa, settings)) : last };
    const surfaces = edge ? [inner, outer] : [inner];
    const size = outer.start + 2 * outer.nodes.weights.length;
    return (system = {
      size,
      nodes,
      layer: edge,
      matrix: { apply: (v) => multiply(regions, v), transposed: (v) => multiplyTransposed(regions, v) },
      preconditioner: {
        apply: (v) => precondition(surfaces, v),
        transposed: (v) => preconditionTransposed(surfaces, v),
      },
      couple: (sites) => coupling(inner, size, soluteDielectric, new SiteSums(nodes, sites, settings)),
      represent: (v, region) => represent(regions, kappa, v, region),
      close,
    });
  } finally {
    if (!system) close();
  }
}
