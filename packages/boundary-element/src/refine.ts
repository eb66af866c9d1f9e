// Error estimates from a sequence of meshes, refined until they meet a tolerance.
import { entriesOf, largestEntry, NotApplicableError } from '@solvkit/core';
import type { Context, Estimate, Value } from '@solvkit/core';
import { BYTES_PER_NODE, REFINEMENT } from './forecast';
import type { ElementSettings } from './options';
import type { Mesher } from './surface/boundary';

/** The answers on one mesh. */
export interface Level {
  /** How many the dielectric boundary has. */
  readonly nodes: number;
  readonly values: Readonly<Record<string, Value>>;
  /** For a value that is a sum, its terms: their errors may cancel by chance on one mesh. */
  readonly terms?: Readonly<Record<string, Float64Array>>;
  /** For an array, errors that this mesh shows by itself. */
  readonly errors?: Readonly<Record<string, Float64Array>>;
  /** For a value that may vanish by symmetry, the least size that its uncertainty is compared with. */
  readonly floors?: Readonly<Record<string, number>>;
  /** The values that the tolerance is for; all if unset. */
  readonly judged?: readonly string[];
}

export interface Refined<Last extends Level> {
  readonly last: Last;
  readonly edgeLength: number;
  readonly estimates: Readonly<Record<string, Required<Estimate>>>;
  /** Why refining stopped before the tolerance was met. */
  readonly shortfall?: string;
}

const USUAL_AIM = 0.01;
/** Without a tolerance, no further mesh is made that would have more nodes than this. */
const MODERATE_NODES = 2.5e4;

/** Edges this many times the coarsest show nothing of the solute, and longer ones are not tried. */
const USELESS = 4;
/** Even on a sphere, the coarsest mesh errs by about this share. */
const LEAST_ERROR = 2e-4;
/** An error is about as large as its estimate, so refining aims for this share of a tolerance. */
const HEADROOM = 0.7;

/**
 * Adds up the charges' terms in runs whose net charge is whole, as a residue's is. The errors within a run cancel, since
 * its charges feel much the same error in the potential; those of different runs are independent.
 */
export function inRuns(terms: Float64Array, charges: Float64Array): Float64Array {
  const longest = Math.min(32, charges.length / 8);
  const sums = [0];
  for (let i = 0, net = 0, length = 0; i < charges.length; i++) {
    sums[sums.length - 1] += terms[i];
    net += charges[i];
    if (++length < longest && Math.abs(net - Math.round(net)) > 2e-3) continue;
    sums.push((length = 0));
  }
  return Float64Array.from(sums);
}

function distance(a: Float64Array, b: Float64Array): number {
  return Math.sqrt(a.reduce((sum, entry, i) => sum + (entry - b[i]) ** 2, 0));
}

/**
 * The error falls at least as the edge to the power `order`, so the change between two meshes measures it. The meshes are
 * unrelated, so a part of it is random, and may vanish by chance in any one number. That part is read from the changes
 * in a sum's terms, or in all the entries of an array. And two meshes may agree by chance, so an uncertainty is never
 * taken to fall faster than one order more.
 *
 * @param known the coarse mesh's uncertainty: one for each entry, or one for all
 */
function estimate(name: string, coarse: Level, fine: Level, order: number, known: Value): Required<Estimate> {
  const gain = (fine.nodes / coarse.nodes) ** (order / 2);
  const value = fine.values[name];
  const [before, after] = [entriesOf(coarse.values[name]), entriesOf(value)];
  const [earlier, later] = [coarse.terms?.[name], fine.terms?.[name]];
  const scatter = earlier && later ? distance(earlier, later) : distance(before, after) / Math.sqrt(after.length);
  const least = entriesOf(known).map((error) => error / gain ** (1 + 1 / order));
  const errors = after.map((entry, i) => {
    const seen = Math.hypot((entry - before[i]) / (gain - 1), scatter / gain);
    return Math.max(seen, least[i] ?? least[0], fine.errors?.[name]?.[i] ?? 0);
  });
  return { value, uncertainty: typeof value === 'number' ? errors[0] : errors };
}

/**
 * Solves on ever finer meshes, at least two, and gives each value of the last an uncertainty.
 *
 * @param solve the answers at an edge length in Å
 * @param settings `moderate` is the most nodes to refine to without a tolerance
 */
export async function refineMeshes<Last extends Level>(
  mesher: Pick<Mesher, 'coarsest' | 'nodes' | 'order'>,
  solve: (edgeLength: number) => Promise<Last>,
  {
    tolerance,
    edgeLength: fixed,
    memory,
    moderate = MODERATE_NODES,
  }: Omit<ElementSettings, 'formulation'> & { readonly moderate?: number },
  { onEstimate }: Context = {},
): Promise<Refined<Last>> {
  const most = (1e9 * memory) / BYTES_PER_NODE;
  let edgeLength = fixed === undefined ? mesher.coarsest : Math.min(fixed * REFINEMENT, USELESS * mesher.coarsest);
  const needed = mesher.nodes(edgeLength / REFINEMENT);
  if (needed > most) {
    throw new NotApplicableError(
      `edges of ${(edgeLength / REFINEMENT).toPrecision(2)} Å need about ${needed.toPrecision(2)} nodes, which would take more than ${memory} GB; set a longer edgeLength or more memory`,
    );
  }
  let coarse = await solve(edgeLength);
  const firstShare = LEAST_ERROR * Math.min(1, edgeLength / mesher.coarsest) ** mesher.order;
  let earlier: Refined<Last>['estimates'] | undefined;
  for (let step = REFINEMENT; ;) {
    edgeLength /= step;
    const last = await solve(edgeLength);
    // Edges longer than the atoms are wide all give the same mesh.
    if (last.nodes < 1.3 * coarse.nodes) continue;
    const estimates: Refined<Last>['estimates'] = Object.fromEntries(
      Object.keys(last.values).map((name) => [
        name,
        estimate(
          name,
          coarse,
          last,
          mesher.order,
          earlier?.[name].uncertainty ?? firstShare * largestEntry(coarse.values[name]),
        ),
      ]),
    );
    for (const [quantity, running] of Object.entries(estimates)) onEstimate?.({ quantity, ...running });
    const shares = (last.judged ?? Object.keys(estimates)).map((name) => {
      const { value, uncertainty } = estimates[name];
      return largestEntry(uncertainty) / Math.max(largestEntry(value), last.floors?.[name] ?? 0) || 0;
    });
    const excess = Math.max(...shares) / (tolerance ?? USUAL_AIM);
    const result = { last, edgeLength, estimates };
    if (excess <= (tolerance === undefined ? 1 : HEADROOM) || (fixed !== undefined && tolerance === undefined))
      return result;

    const limit = tolerance === undefined ? Math.min(most, moderate) : most;
    const fits = (by: number) => (last.nodes * mesher.nodes(edgeLength / by)) / mesher.nodes(edgeLength) <= limit;
    const wanted = Math.min(2, Math.max(REFINEMENT, 1.1 * (excess / HEADROOM) ** (1 / (mesher.order + 1))));
    step = fits(wanted) ? wanted : REFINEMENT;
    if (!fits(step))
      return tolerance === undefined || excess <= 1
        ? result
        : { ...result, shortfall: `a finer mesh would take more than ${memory} GB` };
    while (mesher.nodes(edgeLength / step) < 1.3 * mesher.nodes(edgeLength)) step *= REFINEMENT;
    [coarse, earlier] = [last, estimates];
  }
}
