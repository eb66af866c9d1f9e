// The equations of Gan, Jiang, Luijten & Xu (2016), section 4, at one order. Outside sphere k the induced potential is
//
//   the images of near ions + the moments Bᵏ + the images of the moments Bʲ of near spheres,
//
// and Bᵏ is the sphere's response to all that those images have not answered. Potentials here are sums of q/r.
import { finish } from '@solvkit/core';
import type { Balls, PointCharges, Steps } from '@solvkit/core';
import { sumSteps } from '@solvkit/fmm';
import { BallIndex } from '@solvkit/geometry';
import { gmres } from '@solvkit/numerics';
import { BallSum } from './ball-tree';
import { addCharge, addValue, degreeAt, emptyExpansion, HIGHEST_DEGREE } from './harmonics';
import type { Expansion, PointValues } from './harmonics';
import { LineRules, seenFromInside } from './ion-images';
import { ImageList, joined } from './reaction';
import type { Images } from './reaction';
import { translate } from './translate';

export interface DielectricSpheres extends Balls {
  readonly dielectrics: Float64Array;
}

export interface Setting {
  readonly ions: PointCharges;
  readonly spheres: DielectricSpheres;
  readonly solventDielectric: number;
  /** Whether near ions and spheres have images. Without them this is the plain method of moments. */
  readonly images: boolean;
  /** The relative size at which sums and the iteration are cut. */
  readonly error: number;
  readonly threads?: number;
}

interface Body {
  /** εₛ/(εₖ + εₛ). */
  readonly lambda: number;
  /** The unknowns. */
  readonly moments: Expansion;
  /** The moments plus the images of near spheres' moments, as one longer series. */
  readonly outgoing: Expansion;
  /** The potential that it must answer. */
  readonly incoming: Expansion;
  readonly neighbours: readonly { readonly index: number; readonly order: number }[];
}

const MOST_ITERATIONS = 300;
/** Sums from and to points are cut this much finer: their terms cancel, and fields converge later than potentials. */
const FINER = 10;

/** What a potential of degree n on the surface induces there (eq. 61). */
const response = (lambda: number, n: number) => (n * (2 * lambda - 1)) / (n + lambda);

/** out += the response to `terms`, up to the length of `out`. */
function addResponse(out: Float64Array, terms: Float64Array, lambda: number, sign = 1): void {
  for (let n = 0, k = 0; k < out.length; n++) {
    const factor = sign * response(lambda, n);
    for (const end = degreeAt(n + 1); k < end; k++) out[k] += factor * terms[k];
  }
}

export class HybridSystem {
  /** The moments of all spheres, end to end. */
  readonly solution: Float64Array;
  iterations = 0;
  residual = 0;
  /** The relative size of the first term that an image's series had to leave out for want of degrees. */
  truncation = 0;
  readonly #setting: Setting;
  readonly #order: number;
  readonly #bodies: Body[];
  /** The ions' images, owned by their spheres. */
  readonly #images: Images;

  constructor(setting: Setting, order: number, previous?: HybridSystem) {
    this.#setting = setting;
    this.#order = order;
    const { spheres } = setting;
    const size = degreeAt(order + 1);
    // Within this many radii of a centre, the part of a source's response beyond the order is not negligible.
    const reach = setting.images ? Math.min(8, setting.error ** (-0.5 / (order + 1))) : 0;
    const index = new BallIndex(spheres);
    this.#bodies = Array.from(spheres.radii, (_, k) => this.#body(k, index, reach));
    this.solution = new Float64Array(size * spheres.radii.length);
    if (previous) previous.#bodies.forEach(({ moments }, k) => this.solution.set(moments.terms, size * k));
    this.#images = this.#placeImages(reach);
  }

  #body(k: number, index: BallIndex, reach: number): Body {
    const { spheres, solventDielectric, error } = this.#setting;
    const [x, y, z] = spheres.positions.subarray(3 * k, 3 * k + 3);
    const ball = { x, y, z, radius: spheres.radii[k] };
    const { count, balls, offsets } = index.search(x, y, z, reach * ball.radius);
    const neighbours = [];
    for (let j = 0; j < count; j++) {
      if (balls[j] === k) continue;
      // The image lies about the Kelvin point, at `depth` of the radius, and sharpens with the source's degree.
      const depth = ball.radius / Math.hypot(offsets[4 * j], offsets[4 * j + 1], offsets[4 * j + 2]);
      const wanted = (this.#order * depth) / (1 - depth) + (0.6 * Math.log(error)) / Math.log(depth);
      const order = Math.max(this.#order + 2, Math.min(Math.ceil(wanted), HIGHEST_DEGREE));
      if (order < wanted) this.truncation = Math.max(this.truncation, depth ** order);
      neighbours.push({ index: balls[j], order });
    }
    return {
      lambda: solventDielectric / (spheres.dielectrics[k] + solventDielectric),
      moments: emptyExpansion(ball, this.#order),
      outgoing: emptyExpansion(
        ball,
        neighbours.reduce((most, { order }) => Math.max(most, order), this.#order),
      ),
      incoming: emptyExpansion(ball, this.#order),
      neighbours,
    };
  }

  /** Gives near ions their images, and takes their potential out of what the moments must answer. */
  #placeImages(reach: number): Images {
    const { ions, spheres, error } = this.#setting;
    const index = new BallIndex({ positions: spheres.positions, radii: spheres.radii.map((radius) => reach * radius) });
    const rules = new LineRules(error);
    const list = new ImageList();
    ions.charges.forEach((q, i) => {
      const { count, balls, offsets } = index.search(
        ions.positions[3 * i],
        ions.positions[3 * i + 1],
        ions.positions[3 * i + 2],
        0,
      );
      for (let j = 0; j < count; j++) {
        const { incoming, lambda } = this.#bodies[balls[j]];
        const [x, y, z] = [offsets[4 * j], offsets[4 * j + 1], offsets[4 * j + 2]];
        const depth = incoming.radius / Math.sqrt(x * x + y * y + z * z);
        const add = (t: number, share: number) => {
          const scale = t * depth * depth;
          const charge = share * (1 - 2 * lambda) * q * depth;
          list.add(balls[j], incoming.x - scale * x, incoming.y - scale * y, incoming.z - scale * z, charge);
        };
        add(1, -1);
        rules.forEach(lambda, Math.max(1e-15, 1 / depth - 1), add);
        addCharge(incoming, ions.positions, i, -q, this.#order, false);
      }
    });
    return list.done();
  }

  /** Sets the moments, and from them each sphere's outgoing series. What the images answer leaves `incoming`. */
  #reflect(moments: Float64Array): void {
    const size = degreeAt(this.#order + 1);
    this.#bodies.forEach((body, k) => body.moments.terms.set(moments.subarray(size * k, size * (k + 1))));
    for (const { moments, outgoing, incoming, neighbours, lambda } of this.#bodies) {
      outgoing.terms.fill(0);
      for (const { index, order } of neighbours)
        translate('across', outgoing, this.#bodies[index].moments, order, this.#order);
      for (let k = 0; k < size; k++) incoming.terms[k] = -outgoing.terms[k];
      for (let n = 0, k = 0; n <= outgoing.order; n++) {
        for (const factor = response(lambda, n); k < degreeAt(n + 1); k++) outgoing.terms[k] *= factor;
      }
      for (let k = 0; k < size; k++) outgoing.terms[k] += moments.terms[k];
    }
  }

  #addResponses(out: Float64Array, sign: number): void {
    const size = degreeAt(this.#order + 1);
    this.#bodies.forEach(({ incoming, lambda }, k) =>
      addResponse(out.subarray(size * k, size * (k + 1)), incoming.terms, lambda, sign),
    );
  }

  /** Finds the moments. To be run once. */
  *solve(): Steps<void> {
    const { ions, error } = this.#setting;
    const stage = `solving at order ${this.#order}`;
    const incoming = this.#bodies.map((body) => body.incoming);
    const owners = new Int32Array(this.#images.owners.length + ions.charges.length).fill(-1);
    owners.set(this.#images.owners);
    const fixed = new BallSum(
      { positions: joined(this.#images.positions, ions.positions), owners },
      incoming,
      error / FINER,
    );
    yield* fixed.add('expanding the ions', { charges: joined(this.#images.charges, ions.charges) });
    const right = new Float64Array(this.solution.length);
    this.#addResponses(right, 1);

    const mutual = new BallSum(
      this.#bodies.map((body) => body.outgoing),
      incoming,
      error,
    );
    const multiply = (out: Float64Array, moments: Float64Array) => {
      this.#reflect(moments);
      finish(mutual.add(stage));
      out.set(moments);
      this.#addResponses(out, -1);
    };
    for (const residual of gmres(multiply, right, this.solution, { restart: 40 })) {
      this.residual = residual;
      if (++this.iterations === MOST_ITERATIONS || residual < error) break;
      yield { stage, fraction: Math.max(0, Math.log(residual) / Math.log(error)) };
    }
    this.#reflect(this.solution);
  }

  /** The induced potential at any points, and its field at those in the solvent. */
  *induced(targets: Float64Array, fields: boolean): Steps<PointValues> {
    const { spheres, error, threads } = this.#setting;
    const { positions: sources, charges } = this.#images;
    const values = yield* sumSteps({
      sources,
      charges,
      targets,
      fields,
      threads,
      tolerance: Math.max(1e-9, error / FINER),
    });
    const index = new BallIndex(spheres);
    const owners = new Int32Array(targets.length / 3).map((_, i) => {
      const { count, balls } = index.search(targets[3 * i], targets[3 * i + 1], targets[3 * i + 2], 0);
      return count ? balls[0] : -1;
    });
    const outgoing = this.#bodies.map((body) => body.outgoing);
    const imagesOf = outgoing.map((): number[] => []);
    this.#images.owners.forEach((owner, j) => imagesOf[owner].push(j));
    owners.forEach((owner, i) => {
      if (owner < 0) return;
      const point = targets.subarray(3 * i, 3 * i + 3);
      values.potentials[i] = seenFromInside(
        outgoing[owner],
        point,
        this.#images,
        imagesOf[owner],
        values.potentials[i],
      );
      addValue(values, outgoing[owner], targets, i, outgoing[owner].order, true);
    });
    const moments = new BallSum(outgoing, { positions: targets, owners }, error / FINER);
    yield* moments.add('summing the moments', { values });
    return values;
  }
}
