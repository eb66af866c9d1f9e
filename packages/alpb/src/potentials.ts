import {
  checkAtoms,
  COULOMB,
  drive,
  inChunks,
  InputError,
  NotApplicableError,
  resolveOptions,
  SOLUTE_FIELDS,
} from '@solvkit/core';
import type { CavitySolute, Context, Electrolyte, Molecule, PointCharges, Steps } from '@solvkit/core';
import { checkedMedium, ClosedForm } from './model';
import { ALPB_OPTIONS, whyNotOrder } from './options';
import { corrections, legendreSum } from './orders';
import { cavityShape, ellipsoidHeight, moleculeShape } from './shapes';
import type { Shape } from './shapes';

export type Cavity = Omit<CavitySolute, 'kind'>;

export interface OrderOptions {
  /** How many Legendre orders are exact, the paper's k; 1 if unset. More need a sphere without salt. */
  readonly order?: number;
}

/** In kcal/(mol·e), one for each point. */
export interface ClosedFormPotentials {
  /** Infinite at a point that lies on a charge. */
  readonly potential: Float64Array;
  readonly reactionPotential: Float64Array;
  /** For a sphere without salt: the most by which either can be wrong (eq. 15, and its like inside). */
  readonly errorBound?: Float64Array;
}

const PAIRS_PER_STEP = 5e5;

const dot = (a: Float64Array, i: number, b: Float64Array, j: number) =>
  a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];
const apart2 = (a: Float64Array, i: number, b: Float64Array, j: number) =>
  (a[3 * i] - b[3 * j]) ** 2 + (a[3 * i + 1] - b[3 * j + 1]) ** 2 + (a[3 * i + 2] - b[3 * j + 2]) ** 2;

/** (A² − r²)/A for r = A + height: eq. 10 has f² = d² + the product of two of these. */
const bornRadius = (size: number, height: number) => size - Math.max(0, size + height) ** 2 / size;

function setUp(
  { positions, charges }: PointCharges,
  shape: Shape,
  electrolyte: Partial<Electrolyte>,
  options: OrderOptions,
) {
  const medium = checkedMedium(electrolyte);
  const { order } = resolveOptions(ALPB_OPTIONS, { order: options.order }, 'alpb');
  const reason = whyNotOrder(order, shape.isSphere, medium.kappa);
  if (reason) throw new NotApplicableError(`alpb ${reason}`);
  const radii = charges.map((q, j) =>
    q === 0 ? shape.size : bornRadius(shape.size, shape.height(positions.subarray(3 * j))),
  );
  const stray = radii.findIndex((radius) => !(radius > 0));
  if (stray >= 0) throw new InputError(`charge ${stray} is not inside the solute`);
  return { form: new ClosedForm(medium, shape.size, order), weights: corrections(medium, order), radii, order, medium };
}

function* potentialsSteps(
  sources: PointCharges,
  shape: Shape,
  electrolyte: Partial<Electrolyte>,
  points: Float64Array,
  options: OrderOptions,
): Steps<ClosedFormPotentials> {
  const { positions, charges } = sources;
  const { form, weights, radii, order, medium } = setUp(sources, shape, electrolyte, options);
  const { size } = shape;
  const [potential, reactionPotential, errorBound] = [0, 1, 2].map(() => new Float64Array(points.length / 3));
  const bounded = shape.isSphere && medium.kappa === 0;
  const beta = medium.soluteDielectric / medium.solventDielectric;
  // No coefficient from order k on is farther than this from the closed form's.
  const worst = Math.abs(form.contrast) * (1 / (1 + (beta * order) / (order + 1)) - 1 / (1 + beta));
  const series = new Float64Array(3);
  yield* inChunks(
    'summing at points',
    potential.length,
    PAIRS_PER_STEP / (order * charges.length + 1000),
    (begin, end) => {
      for (let p = begin; p < end; p++) {
        const height = shape.height(points.subarray(3 * p));
        const [own, r] = [bornRadius(size, height), Math.max(size, size + height)];
        let [sum, coulomb] = [0, 0];
        for (let j = 0; j < charges.length; j++) {
          if (charges[j] === 0) continue;
          const d2 = apart2(points, p, positions, j);
          coulomb += (COULOMB * charges[j]) / (medium.soluteDielectric * Math.sqrt(d2));
          sum +=
            charges[j] *
            (height < 0 ? form.inside(Math.sqrt(d2 + own * radii[j])) : form.outside(Math.sqrt(d2), height));
          if (!bounded) continue;
          const t2 = (dot(points, p, points, p) * dot(positions, j, positions, j)) / r ** 4;
          errorBound[p] += (worst * Math.abs(charges[j]) * t2 ** (order / 2)) / (r * (1 - Math.sqrt(t2)));
          legendreSum(weights, dot(points, p, positions, j) / (r * r), t2, series);
          sum -= (form.contrast * charges[j] * series[0]) / r;
        }
        [potential[p], reactionPotential[p]] = height < 0 ? [sum + coulomb, sum] : [sum, sum - coulomb];
      }
    },
  );
  return { potential, reactionPotential, ...(bounded && { errorBound }) };
}

/**
 * The closed-form potential of Fenley, Gordon & Onufriev (2008), inside and outside a cavity or a molecule.
 *
 * @param points x, y, z of each, in Å
 */
export async function closedFormPotentials(
  solute: Cavity | (Molecule & { readonly probe?: number }),
  medium: Partial<Electrolyte>,
  points: Float64Array,
  options: OrderOptions = {},
  context: Context = {},
): Promise<ClosedFormPotentials> {
  const { positions, charges } = solute;
  checkAtoms(solute);
  checkAtoms({ positions: points });
  if (!charges) throw new InputError('the atoms have no charges');
  const shape =
    'semiAxes' in solute
      ? cavityShape(solute.semiAxes)
      : await drive(
          moleculeShape(
            solute,
            solute.probe ?? SOLUTE_FIELDS.probe.default,
            (await import('@solvkit/surface')).excludedSurfaceSteps,
          ),
          context,
        );
  return drive(potentialsSteps({ positions, charges }, shape, medium, points, options), context);
}

export interface CavitySolvation {
  /** In kcal/mol. */
  readonly polarEnergy: number;
  /** Minus its derivative by each charge's position, in kcal/(mol·Å). */
  readonly polarForces: Float64Array;
}

function* cavitySolvationSteps(
  cavity: Cavity,
  electrolyte: Partial<Electrolyte> = {},
  options: OrderOptions = {},
): Steps<CavitySolvation> {
  checkAtoms(cavity);
  const { positions: x, charges, semiAxes } = cavity;
  const shape = cavityShape(semiAxes);
  const { form, weights, radii, order } = setUp(cavity, shape, electrolyte, options);
  const { size } = shape;
  const [polarForces, series] = [new Float64Array(x.length), new Float64Array(3)];
  let polarEnergy = 0;
  yield* inChunks('summing over pairs', charges.length, PAIRS_PER_STEP / (order * charges.length), (begin, end) => {
    for (let i = begin; i < end; i++) {
      const { height, normal } = ellipsoidHeight(semiAxes, x.subarray(3 * i));
      const radiusSlope = (-2 * Math.max(0, size + height)) / size;
      for (let j = 0; j < charges.length; j++) {
        const [strength, f] = [charges[i] * charges[j], Math.sqrt(apart2(x, i, x, j) + radii[i] * radii[j])];
        legendreSum(weights, dot(x, i, x, j) / size ** 2, (dot(x, i, x, i) * dot(x, j, x, j)) / size ** 4, series);
        polarEnergy += 0.5 * strength * (form.inside(f) - (form.contrast * series[0]) / size);
        for (let k = 0; k < 3; k++) {
          const byF = (x[3 * i + k] - x[3 * j + k] + 0.5 * radii[j] * radiusSlope * normal[k]) / f;
          const bySeries =
            (series[1] * x[3 * j + k]) / size ** 3 + (2 * series[2] * dot(x, j, x, j) * x[3 * i + k]) / size ** 5;
          polarForces[3 * i + k] -= strength * (form.insideSlope(f) * byF - form.contrast * bySeries);
        }
      }
    }
  });
  return { polarEnergy, polarForces };
}

/** The closed-form energy of charges in an ellipsoid about the origin (eq. 16), and the forces on them. */
export function cavitySolvation(
  cavity: Cavity,
  medium?: Partial<Electrolyte>,
  options?: OrderOptions,
  context?: Context,
): Promise<CavitySolvation> {
  return drive(cavitySolvationSteps(cavity, medium, options), context);
}
