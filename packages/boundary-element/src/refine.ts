// Error estimates from a sequence of meshes, refined until they meet a tolerance.
import { NotApplicableError } from '@solvkit/core';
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

const entries = (value: Value) => (typeof value === 'number' ? Float64Array.of(value) : value);
const largest = (value: Value) => entries(value).reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);

function distance(a: Float64Array, b: Float64Array): number {
  return Math.sqrt(a.reduce((sum, entry, i) => sum + (entry - b[i]) ** 2, 0));
}

/**
 * The error falls at least as the square of the edge, so the change between two meshes measures it. The meshes are
 * unrelated, so a part of it is random, and may vanish by chance in any one number. That part is read from the changes
 * in a sum's terms, or in all the entries of an array.
 */
function estimate(name: string, coarse: Level, fine: Level): Required<Estimate> {
  const gain = fine.nodes / coarse.nodes;
  const value = fine.values[name];
  const [before, after] = [entries(coarse.values[name]), entries(value)];
  const [earlier, later] = [coarse.terms?.[name], fine.terms?.[name]];
  const scatter = earlier && later ? distance(earlier, later) : distance(before, after) / Math.sqrt(after.length);
  const errors = after.map((entry, i) => Math.hypot((entry - before[i]) / (gain - 1), scatter / gain));
  return { value, uncertainty: typeof value === 'number' ? errors[0] : errors };
}

/**
 * Solves on ever finer meshes, at least two, and gives each value of the last an uncertainty.
 *
 * @param solve the answers at an edge length in Å
 */
export async function refineMeshes<Last extends Level>(
  mesher: Pick<Mesher, 'coarsest' | 'nodes'>,
  solve: (edgeLength: number) => Promise<Last>,
  { tolerance, edgeLength: fixed, memory }: Omit<ElementSettings, 'formulation'>,
  { onEstimate }: Context = {},
): Promise<Refined<Last>> {
  const most = (1e9 * memory) / BYTES_PER_NODE;
  let edgeLength = fixed === undefined ? mesher.coarsest : fixed * REFINEMENT;
  const needed = mesher.nodes(edgeLength / REFINEMENT);
  if (needed > most) {
    throw new NotApplicableError(
      `edges of ${(edgeLength / REFINEMENT).toPrecision(2)} Å need about ${needed.toPrecision(2)} nodes, which would take more than ${memory} GB; set a longer edgeLength or more memory`,
    );
  }
  let coarse = await solve(edgeLength);
  for (let step = REFINEMENT; ;) {
    edgeLength /= step;
    const last = await solve(edgeLength);
    // Edges longer than the atoms are wide all give the same mesh.
    if (last.nodes < 1.3 * coarse.nodes) continue;
    const estimates = Object.fromEntries(Object.keys(last.values).map((name) => [name, estimate(name, coarse, last)]));
    for (const [quantity, running] of Object.entries(estimates)) onEstimate?.({ quantity, ...running });
    const shares = Object.values(estimates).map(({ value, uncertainty }) => largest(uncertainty) / largest(value) || 0);
    const excess = Math.max(...shares) / (tolerance ?? USUAL_AIM);
    const result = { last, edgeLength, estimates };
    if (excess <= 1 || (fixed !== undefined && tolerance === undefined)) return result;

    const limit = tolerance === undefined ? Math.min(most, MODERATE_NODES) : most;
    const fits = (by: number) => (last.nodes * mesher.nodes(edgeLength / by)) / mesher.nodes(edgeLength) <= limit;
    const wanted = Math.min(2, Math.max(REFINEMENT, 1.1 * Math.cbrt(excess)));
    step = fits(wanted) ? wanted : REFINEMENT;
    if (!fits(step))
      return tolerance === undefined
        ? result
        : { ...result, shortfall: `a finer mesh would take more than ${memory} GB` };
    while (mesher.nodes(edgeLength / step) < 1.3 * mesher.nodes(edgeLength)) step *= REFINEMENT;
    coarse = last;
  }
}
